-- ansi: both
select k, count(*) over (order by k range 3 preceding) n from values (-2147483647), (-2147483646), (5) t(k);
select k, count(*) over (order by k range between current row and 3 following) n from values (5), (2147483646), (2147483647) t(k);
select k, count(*) over (order by k range between 3 preceding and 3 following) n from values (-2147483647), (0), (2), (2147483646) t(k);
select k, count(*) over (order by k desc range 3 preceding) n from values (5), (4), (2147483646), (2147483647), (null) t(k);
select k, count(*) over (order by k range between 3 preceding and unbounded following) n from values (-2147483647), (1), (5) t(k);
select k, count(*) over (order by k range between unbounded preceding and 3 following) n from values (1), (5), (2147483647) t(k);
select k, count(*) over (order by k range between 3 preceding and 1 preceding) n from values (-2147483648), (-2147483647), (4), (5) t(k);
select k, sum(1) over (order by k range 3 preceding) n from values (-9223372036854775807L), (4L), (5L) t(k);
select k, max(k) over (order by k range between 1 following and 3 following) n from values (4L), (5L), (9223372036854775806L), (9223372036854775807L) t(k);
select k, count(*) over (order by k range between 3 preceding and 3 following) n from values (-127Y), (0Y), (1Y), (126Y) t(k);
select k, count(*) over (order by k range between 3 preceding and 3 following) n from values (-99999999999999999999999999999999999999), (1), (2), (99999999999999999999999999999999999998), (99999999999999999999999999999999999999) t(k);
select k, count(*) over (order by k desc range 3 preceding) n from values (1), (99999999999999999999999999999999999998), (99999999999999999999999999999999999999) t(k);
select k, count(*) over (order by k range between current row and 5 following) n from (select cast(k as decimal(38, 37)) k from values (1.5), (6.0), (9.5) t(k));
