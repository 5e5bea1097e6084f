-- ansi: both
-- set: spark.sql.datetime.java8API.enabled=true
create temp view moments as select * from values (timestamp'2020-07-04 00:05:06.012345'), (timestamp'1850-12-31 12:00'), (timestamp'-0044-03-15 23:59:59.9'), (timestamp'12345-01-01'), (null) v(t);
select date_format(t, 'y yy yyy yyyy yyyyy'), date_format(t, 'G GGGG y yy yyyy'), date_format(t, 'M MM MMM MMMM L LLL'), date_format(t, 'd dd D DD DDD E EEEE Q QQ QQQ QQQQ q') from moments;
select date_format(t, 'a h hh K KK k kk H HH m mm s ss S SSS SSSSSSSSS'), date_format(t, "'at' HH 'o''clock' '' [mm[:ss]] é") from moments;
select date_format(t, 'VV z zzzz O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ') from moments;
select date_format(date'2020-01-02', 'yyyyMMdd'), date_format('2020-01-02', ''), date_format(timestamp_ntz'2020-03-08 02:30', 'HH:mm'), date_format(null, 'y');
select date_format(timestamp'2020', p) from values ('YYYY') t(p);
select date_format(timestamp'2020', 'e');
select date_format(timestamp'2020', 'n');
select date_format(timestamp'2020', 'MMMMM');
select date_format(timestamp'2020', 'ddd');
select date_format(timestamp'2020', 'yyyy-MM-ddTHH');
select date_format(timestamp'2020', "'open");
select date_format(timestamp'2020', 'y]');
select date_format(timestamp'2020', '#');
select from_unixtime(n), from_unixtime(n, 'yyyy') from values (0L), (-1L), (253402329600L), (null) t(n);
select a, p, try_to_timestamp(a, p) from values ('2020-1-2', 'y-M-d'), ('2020-1-2', 'yyyy-MM-dd'), ('20200102030405', 'yyyyMMddHHmmss'), ('20200102030405678', 'yyyyMMddHHmmssSSS'), ('202012', 'yyyyMd'), ('99', 'yy'), ('+12345', 'yyyy'), ('12345', 'yyyy'), ('-0001', 'yyyy'), ('+2020', 'yyyy'), ('44 BC', 'y G'), ('0 AD', 'y G'), ('2 jAn 2020', 'd MMM y'), ('January', 'MMM'), ('March', 'MMMM'), ('2020-366', 'y-D'), ('2021-366', 'y-D'), ('02-29', 'MM-dd'), ('12 AM', 'hh a'), ('12', 'hh'), ('0', 'h'), ('PM', 'a'), ('11 pm', 'K a'), ('13 AM', 'H a'), ('24', 'H'), ('24', 'k'), ('1.5', 's.SSS'), ('1.1234', 's.SSS'), ('1.123456789', 's.SSSSSSSSS'), ('60', 's'), ('2020 ', 'yyyy'), ('2020t1', "yyyy'T'H"), ('2020', 'yyyy[-MM[-dd]]'), ('2020-03', 'yyyy[-MM[-dd]]'), ('1 2', 'd d'), ('', '') t(a, p);
select a, p, try_to_timestamp('2020-07-01 ' || a, 'yyyy-MM-dd ' || p) from values ('Z', 'X'), ('+01', 'X'), ('+0130', 'X'), ('+01:30', 'X'), ('+01:30', 'XXX'), ('Z', 'xxx'), ('-0800', 'Z'), ('+19:00', 'XXX'), ('GMT+8', 'O'), ('GMT+08:00', 'OOOO'), ('Europe/Oslo', 'VV'), ('UTC+01:00', 'VV'), ('UTC', 'z'), ('PST', 'z'), ('EDT', 'z'), ('CET', 'z'), ('JST', 'z'), ('Asia/Tokyo', 'z'), ('Eastern Standard Time', 'zzzz'), ('Nowhere', 'z') t(a, p);
select to_timestamp(a, 'yyyy') from values ('x') t(a);
select to_timestamp('Monday', 'EEEE');
select to_date(a, 'dd/MM/yyyy'), to_timestamp(a, 'dd/MM/yyyy'), to_timestamp_ltz(a, 'dd/MM/yyyy'), to_timestamp_ntz(a, 'dd/MM/yyyy'), unix_timestamp(a, 'dd/MM/yyyy'), to_unix_timestamp(a, 'dd/MM/yyyy') from values ('08/03/2020'), (null) t(a);
select to_date(a), to_timestamp(a), to_timestamp_ltz(a), to_timestamp_ntz(a), try_to_timestamp(a), unix_timestamp(a) from values ('2020-03-08 02:30:00') t(a);
select to_date(a) from values ('x') t(a);
select try_to_timestamp(a) from values ('x') t(a);
select to_date(d), to_date(d, 'x'), to_timestamp(d), to_timestamp(d, 'y'), unix_timestamp(d), to_timestamp_ntz(d) from values (date'2020-01-01') t(d);
select to_timestamp(1.5), to_timestamp_ntz(2020), to_date(2020), to_date(20200102, 'yyyyMMdd'), unix_timestamp(timestamp'1969-12-31 23:59:59.5Z'), unix_timestamp(timestamp_ntz'1970-01-02'), to_timestamp('2020', null);
select unix_timestamp(1);
