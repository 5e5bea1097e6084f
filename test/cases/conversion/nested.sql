-- ansi: both
select cast(a as array<int>), cast(a as string) from values (array('1', null)) t(a);
select cast(a as array<int>) from values (array('1', 'x')) t(a);
select try_cast(a as array<int>) from values (array('1', 'x')) t(a);
select cast(a as map<string,double>), cast(a as string) from values (map(2, 1, 1, null)) t(a);
select cast(a as map<int,int>) from values (map('1', 1)) t(a);
select try_cast(a as map<int,int>) from values (map('1', 1)) t(a);
select cast(a as struct<x:string,y:array<bigint>>), cast(a as string) from values (named_struct('a', 1.5, 'b', array(1, null))) t(a);
select cast(struct(1) as struct<a:int,b:int>);
select cast(struct('1') as struct<a:int not null>);
select cast(array(1) as int);
select cast('[1]' as array<int>);
select cast(array(1) as array<binary>);
select cast(null as array<int>), cast(array() as array<date>), cast(null as void), cast(null as string);
select cast(struct(x'41', date'2020-01-01', interval 1 day, null) as string), array(x'41'), array(interval 1 day), map('b', array('x'), 'a', null);
select cast(cast(a as variant) as string), cast(cast(a as variant) as array<double>) from values (array(1, 2)) t(a);
