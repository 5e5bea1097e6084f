-- ansi: both
select date_add(d, n), dateadd(d, n), date_sub(d, n), add_months(d, n), datediff(d, '2000-01-01'), date_diff('2000-01-01', d) from values (date'2020-01-31', 1), (date'2020-02-29', -12), (date'0001-01-01', -1), (null, 1) t(d, n);
select date_add('2020-01-01', '1'), date_add(timestamp'2020-01-01 23:00', 1y), date_sub(null, 1), date_add(date'2020', null);
select date_add(date'2020', '1.5');
select date_add(date'2020', a) from values ('1') t(a);
select date_add(date'2020', 1L);
select add_months(date'2020', a) from values (2147483647) t(a);
select next_day(date'2020-01-01', a) from values ('MO'), ('wed'), ('Thursday'), (null) t(a);
select next_day(date'2020-01-01', a) from values ('mond') t(a);
select months_between(a, b), months_between(a, b, false) from values (timestamp'1997-02-28 10:30', timestamp'1996-10-30'), (timestamp'2020-02-29 01:00', timestamp'2020-01-31'), (timestamp'2020-03-08 12:00', timestamp'2020-04-09'), (timestamp'2020-01-15 23:00', timestamp'2020-03-15') t(a, b);
select u, trunc(date'2019-08-04', u), date_trunc(u, timestamp'2019-08-04 05:06:07.891234'), date_trunc(u, timestamp'1800-08-04 05:06:07.891234') from values ('year'), ('YYYY'), ('yy'), ('quarter'), ('mm'), ('MON'), ('month'), ('week'), ('day'), ('dd'), ('hour'), ('minute'), ('second'), ('millisecond'), ('microsecond'), ('decade'), (null) t(u);
select unix_seconds(date_trunc('hour', t)), unix_seconds(date_trunc('day', t)) from values (timestamp'2020-11-01 08:30:00Z'), (timestamp'2020-11-01 09:30:00Z') v(t);
select timestampadd(year, n, t), timestampadd(quarter, n, t), timestampadd(month, n, t), timestampadd(week, n, t), timestampadd(day, n, t), timestampadd(dayofyear, n, t), timestampadd(hour, n, t), timestampadd(minute, n, t), timestampadd(second, n, t), timestampadd(millisecond, n, t), dateadd(microsecond, n, t) from values (timestamp'2020-03-07 12:00', 25), (timestamp'2020-03-31 02:30', -23) v(t, n);
select timestampadd(day, 1, timestamp_ntz'2020-03-07 02:30'), timestampadd(day, 1, date'2020-01-01'), timestampadd(hour, '1', '2020-01-01');
select timestampadd(year, n, timestamp'2020') from values (1000000) t(n);
select timestampadd(day, n, timestamp'2020') from values (9223372036854775807L) t(n);
select timestampdiff(year, a, b), timestampdiff(quarter, a, b), timestampdiff(month, a, b), timestampdiff(week, a, b), timestampdiff(day, a, b), timestampdiff(hour, a, b), timestampdiff(minute, a, b), timestampdiff(second, a, b), timestampdiff(millisecond, a, b), datediff(microsecond, a, b) from values (timestamp'2020-03-07 12:00', timestamp'2020-03-08 12:00'), (timestamp'2020-01-31 12:00', timestamp'2021-01-31 11:00'), (timestamp'2020-03-01 11:00', timestamp'2020-02-01 12:00'), (timestamp'2020-01-31', timestamp'2020-02-29'), (timestamp'9999-01-01', timestamp'0001-01-01') t(a, b);
select timestampdiff(dayofyear, '2020', '2021');
