-- ansi: both
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  ('a', 1, 10L, 1.5D, 1.25, 'x', true, DATE'2024-01-31', INTERVAL '1' DAY, INTERVAL '1' MONTH),
  ('a', 2, 9007199254740993L, -0.0D, -2.50, 'y', false, DATE'2023-06-01', INTERVAL '2' DAY, INTERVAL '4' MONTH),
  ('a', 2, NULL, 4.25D, 7.77, 'x', NULL, NULL, NULL, NULL),
  ('b', NULL, -3L, double('NaN'), NULL, NULL, true, DATE'2020-02-29', INTERVAL '-5' DAY, INTERVAL '-2' MONTH),
  ('b', 7, 4L, 2.0D, 0.01, 'é', true, DATE'2020-03-01', INTERVAL '0' DAY, INTERVAL '9' MONTH),
  ('c', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(k, i, l, d, n, s, b, day, dt, ym);

-- Counts
SELECT k, count(*), count(i), count(i, s), count(DISTINCT i), count(DISTINCT i, s), count_if(b), regr_count(i, d) FROM t GROUP BY k;
SELECT k, count(*) FILTER (WHERE i > 1), sum(10 / (i - 1)) FILTER (WHERE i <> 1) FROM t GROUP BY k;
SELECT k, sum(DISTINCT i) FILTER (WHERE b) FROM t GROUP BY k;
SELECT count() FROM t GROUP BY k;

-- Sums and means
SELECT k, sum(i), sum(l), sum(d), sum(n), sum(dt), sum(ym), sum(NULL), sum(float(d)) FROM t GROUP BY k;
SELECT k, avg(i), mean(l), avg(d), avg(n), avg(dt), avg(ym), avg(NULL) FROM t GROUP BY k;
SELECT k, try_sum(l), try_avg(n), regr_avgx(i, n), regr_avgy(i, n) FROM t GROUP BY k;
SELECT sum(b) FROM t GROUP BY k;
SELECT sum(s) FROM t GROUP BY k;
SELECT sum(i), avg(i), count(*), max(s), collect_list(i) FROM t WHERE i > 100;

-- Overflow
SELECT sum(x) FROM VALUES (9223372036854775807L), (1L) AS v(x);
SELECT try_sum(x), try_avg(x), avg(x) FROM VALUES (9223372036854775807L), (776627963145224193L) AS v(x);
SELECT sum(x) FROM VALUES (9007199254740991L), (9007199254740990L), (5L) AS v(x);
SELECT sum(x) FROM VALUES (99999999999999999999999999999999999999BD), (1BD) AS v(x);
SELECT avg(x) FROM VALUES (99999999999999999999999999999999999BD), (1BD) AS v(x);
SELECT try_sum(x), try_avg(x) FROM VALUES (99999999999999999999999999999999999999BD), (1BD) AS v(x);
SELECT sum(x) FROM VALUES (INTERVAL '2147483647' MONTH), (INTERVAL '1' MONTH) AS v(x);
SELECT try_sum(x), try_avg(x) FROM VALUES (INTERVAL '2147483647' MONTH), (INTERVAL '1' MONTH) AS v(x);
