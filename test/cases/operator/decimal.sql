-- ansi: both
select a + b, a - b, a * b, a / b, a % b, pmod(a, b), a div b from values (12.345, 0.07), (-12.345, 5.00), (0.001, -3.00) t(a, b);
select a + 1, a * 100, a / 3, a % 7, 1000L - a, a * 2y, a * 2s, a + int(1), a * 0 from values (12.345) t(a);
select a + b, a - b, a * b, a / b, a % b from (select cast(x as decimal(38,18)) a, cast(y as decimal(38,18)) b from values ('123456789.123456789123456789', '0.000000000000000007'), ('-1.999999999999999999', '3'), ('0.0000005', '1') t(x, y));
select a * b, a / b, b / a from (select cast(x as decimal(38,37)) a, cast(y as decimal(20,2)) b from values ('1.2345678901234567890123456789012345678', '99999.99') t(x, y));
select a + a from values (99999999999999999999999999999999999999) t(a);
select a * 10 from values (99999999999999999999999999999999999999) t(a);
select a / 0.1 from values (99999999999999999999999999999999999999) t(a);
select a div 1 from values (99999999999999999999999999999999999999) t(a);
select a div 0.1 from values (99999999999999999999999999999999999999) t(a);
select a % 0.7 from values (99999999999999999999999999999999999999) t(a);
select try_add(a, a), try_multiply(a, a), try_divide(a, 0.0) from values (99999999999999999999999999999999999999) t(a);
select a / 0.0 from values (1.5) t(a);
select a * a, a + a from values (94906267.5), (9007199254.740993) t(a);
select a + 1d, a * 1f from values (0.1) t(a);
