-- set: spark.sql.session.timeZone=America/Sao_Paulo
select cast(d as timestamp), date_trunc('day', d + interval 12 hours), date_trunc('week', d), unix_timestamp(d), d + interval 1 hour from values (date'2017-10-15'), (date'2018-02-17'), (date'1900-01-01') t(d);
select date_format(t, 'z zzzz XXX') from values (timestamp'2020-07-01') v(t);
