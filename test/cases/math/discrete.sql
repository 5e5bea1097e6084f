-- ansi: both
select bin(x) from values (0L), (13L), (-13L), (9223372036854775807L), (null) t(x);
select bin(13.7), bin('5');
select x, conv(x, 10, 16), conv(x, 10, -16), conv(x, 36, 2), conv(x, 2, 10) from values ('100'), ('-10'), (' 12 '), ('1z'), ('z'), (''), (' '), ('-'), ('-0'), ('é1') t(x);
select conv(x, 10, 10), conv(x, 10, -10) from values ('18446744073709551615'), ('9223372036854775808'), ('-9223372036854775808'), ('-18446744073709551615') t(x);
select conv(x, 10, 16) from values ('18446744073709551616') t(x);
select conv('1', 1, 2), conv('1', 2, 37), conv('1', -10, 2), conv(255, 10, 16), conv('1', null, 2);
select factorial(x) from values (-1), (0), (5), (20), (21), (null) t(x);
select width_bucket(x, 0, 10, 5), width_bucket(x, 10, 0, 5), width_bucket(x, 1, 1, 5), width_bucket(x, 0, 10, 0), width_bucket(x, 0, double('inf'), 5) from values (-1d), (0d), (5.3d), (10d), (double('inf')), (double('nan')) t(x);
select width_bucket(interval 1 year, interval 0 months, interval 10 years, 10), width_bucket(interval 1 day, interval 0 days, interval 240 hours, 10);
select width_bucket(interval 1 day, 1, 2, 3);
SELECT width_bucket(1D, 1.7976931348623157e308, 0D, 9007199254740993);
