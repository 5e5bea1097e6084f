-- ansi: both
-- set: spark.sql.datetime.java8API.enabled=true
select make_date(y, m, d) from values (2020, 2, 29), (-44, 3, 15), (null, 1, 1) t(y, m, d);
select make_date(y, 2, 29) from values (2021) t(y);
select make_date(y, 1, 1) from values (999999999) t(y);
select make_timestamp(2020, 3, 8, 2, 30, s), make_timestamp(2020, 3, 8, 2, 59, s, 'Asia/Kolkata'), make_timestamp_ltz(2020, 3, 8, 2, 30, s, '+01:00'), make_timestamp_ntz(2020, 12, 31, 23, 59, s) from values (1.0000005), (60), (null) t(s);
select make_timestamp(2020, 1, 1, 1, 1, s) from values (60.5) t(s);
select make_timestamp(2020, 1, 1, 1, 1, s) from values (-0.5) t(s);
select make_timestamp(2020, 1, 1, h, 1, 1) from values (24) t(h);
select make_timestamp(2020, 1, 1, 1, 1, 1, z) from values ('Mars/Olympus') t(z);
select try_make_timestamp(2020, m, 1, 1, 1, '1.5'), try_make_timestamp_ltz(2020, m, 1, 1, 1, 1d, 'UTC'), try_make_timestamp_ntz(2020, m, 1, 1, 1, 1) from values (1), (13) t(m);
select make_interval(), make_interval(a), make_interval(a, 2, 3, 4, 5, 6, 7.008), make_interval(0, 0, 0, -a, 0, 0, -0.5), try_make_interval(a, 1), make_dt_interval(), make_dt_interval(a, 25, -1, 0.000001), make_ym_interval(), make_ym_interval(a), make_ym_interval(a, -13) from values (1), (null) t(a);
select make_interval(a) from values (2147483647) t(a);
select try_make_interval(a) from values (2147483647) t(a);
select make_interval(0, 0, 0, 0, 0, 0, a) from values (1234567890123456789L) t(a);
select make_dt_interval(a) from values (2147483647) t(a);
select make_ym_interval(a) from values (2147483647) t(a);
select unix_seconds(t), unix_millis(t), unix_micros(t), unix_date(date(t)) from values (timestamp'1969-12-31 23:59:59.9995Z'), (timestamp'9999-12-31 23:59:59.999999Z'), (null) v(t);
select unix_seconds('2020');
select date_from_unix_date(n), timestamp_seconds(n), timestamp_millis(n), timestamp_micros(n) from values (0), (-1), (1000000), (null) t(n);
select timestamp_seconds(1.5), timestamp_seconds(-1.0000019d), timestamp_seconds(double('nan')), timestamp_seconds(1.5f), timestamp_micros(9223372036854775807L), timestamp_micros(-9223372036854775808L);
select timestamp_seconds(n) from values (0.1234567) t(n);
select timestamp_seconds(n) from values (9223372036854775807L) t(n);
select timestamp_millis(1.5);
select z, from_utc_timestamp(timestamp'2020-07-01', z), to_utc_timestamp(timestamp'2020-07-01', z), convert_timezone('UTC', z, timestamp_ntz'1890-01-01'), convert_timezone(z, timestamp_ntz'2500-07-01') from values ('Asia/Kathmandu'), ('Australia/Lord_Howe'), ('America/Sao_Paulo'), ('PST'), ('EST'), ('IST'), ('CET'), ('Etc/GMT+5'), ('GMT+5'), ('UT-03:30'), ('+1'), ('-0130'), ('+01:02:03'), ('Z'), ('US/Eastern'), ('EST5EDT') t(z);
select convert_timezone('Pacific/Apia', 'UTC', t), convert_timezone('Europe/Oslo', 'UTC', t) from values (timestamp_ntz'2011-12-30 12:00'), (timestamp_ntz'2020-03-29 02:30'), (timestamp_ntz'2020-10-25 02:30') v(t);
select from_utc_timestamp('2020', z) from values ('utc') t(z);
select from_utc_timestamp('2020', z) from values ('+18:01') t(z);
select try_make_timestamp(2020, 1, 1, 1, 1, 1, z), try_make_timestamp_ltz(2020, 1, 1, 1, 1, 1, z) from values ('CET') t(z);
