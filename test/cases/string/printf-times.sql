-- Spark writes %t in the JVM's zone, which is UTC for the judge.
-- set: spark.sql.session.timeZone=UTC
CREATE TEMP VIEW t AS SELECT * FROM VALUES (1615717800123L), (-1500L), (NULL) t(m);
SELECT format_string('%tY-%<tm-%<td %<tH:%<tM:%<tS.%<tL %<tN %<tp %<Tp %<tz %<tZ %<ts %<tQ', m) FROM t;
SELECT format_string('%tB %<tb %<th %<tA %<ta %<tC %<ty %<tj %<te %<tI %<tk %<tl|%<-10TB|', m) FROM t;
SELECT format_string('%tR %<tT %<tr %<tD %<tF %<tc', m) FROM t;
SELECT format_string('%tF', DATE '2020-01-01');
SELECT format_string('%tq', 1L);
SELECT format_string('%t', 1L);
SELECT format_string('%h %h %h %h %H %h %h %.2h', 1, m, 'abc', 1.5D, 255, true, NULL, 2.5F) FROM t;
