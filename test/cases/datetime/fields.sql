-- ansi: both
select d, year(d), quarter(d), month(d), day(d), dayofmonth(d), dayofyear(d), dayofweek(d), weekday(d), weekofyear(d), dayname(d), monthname(d), last_day(d) from values (date'2020-02-29'), (date'2021-01-03'), (date'2024-12-30'), (date'1582-10-10'), (date'-0001-03-01'), (date'1900-02-01'), (date'123456-07-08'), (null) t(d);
select hour(t), minute(t), second(t), year(t), day(t) from values (timestamp'2020-11-01 09:30:59.9Z'), (timestamp'1800-01-01 00:00:00Z'), (timestamp'12000-07-01 00:00:00Z'), (timestamp'1969-12-31 23:59:59.999999Z') v(t);
select hour(timestamp_ntz'2020-03-08 02:30'), hour(date'2020-01-01'), hour('2020-01-01 05:00'), year('2020'), year(null);
select year('x');
select year(1);
select extract(year from t), extract(yearofweek from t), extract(qtr from t), extract(mons from t), extract(week from t), extract(d from t), extract(dow from t), extract(dow_iso from t), extract(doy from t), extract(hr from t), extract(m from t), extract(second from t), date_part('SECS', t), datepart('y', t) from values (timestamp'2021-01-03 04:05:06.789') v(t);
select extract(year from i), extract(month from i) from values (interval '-2-11' year to month) t(i);
select extract(day from i), extract(hour from i), extract(minute from i), extract(second from i) from values (interval '-12 3:4:5.678' day to second) t(i);
select extract(year from i), extract(month from i), extract(day from i), extract(hour from i), extract(minute from i), extract(second from i) from (select make_interval(1, 14, 1, 1, 50, 61, a) i from values (7.5) t(a));
select extract(hour from interval 30 hours), extract(month from interval 14 months), date_part(null, date'2020'), extract(second from date'2020'), extract(year from null);
select extract(day from interval 30 hours);
select extract(century from date'2020');
select date_part(a, date'2020') from values ('year') t(a);
select current_date() = curdate(), now() = current_timestamp(), localtimestamp() = cast(now() as timestamp_ntz), current_timezone(), current_date = date(now()), unix_timestamp() = unix_seconds(now());
