-- ansi: both
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (1, 'a', 1, 10.5D, 'p', DATE'2024-01-01'), (2, 'a', 1, NULL, NULL, DATE'2024-01-03'),
  (3, 'a', 3, 1.0E300D, 'q', DATE'2024-01-04'), (4, 'a', 4, double('NaN'), NULL, DATE'2024-02-10'),
  (5, 'a', 9, 0.1D, 'r', NULL), (6, 'a', NULL, 0.2D, 's', DATE'2024-02-11'), (7, 'b', 2147483647, 0.3D, NULL, DATE'2024-01-01'),
  (8, 'b', 2, -7.0D, 't', DATE'2024-01-01'), (9, NULL, 5, 1.0D, 'u', DATE'2023-12-31') AS t(id, k, o, d, s, day);

-- Each kind of frame, with ties, nulls, NaN and a huge value
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (PARTITION BY k);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (PARTITION BY k ORDER BY o);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (PARTITION BY k ORDER BY id ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (PARTITION BY k ORDER BY o RANGE BETWEEN 2 PRECEDING AND CURRENT ROW);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY o DESC RANGE BETWEEN CURRENT ROW AND 2 FOLLOWING);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY o NULLS LAST RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY d RANGE BETWEEN 0.15 PRECEDING AND 0.15 FOLLOWING);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY day RANGE BETWEEN INTERVAL '2' DAY PRECEDING AND CURRENT ROW);
SELECT id, count(*) OVER w c, count(s) OVER w n, sum(o) OVER w t, avg(d) OVER w a, min(d) OVER w lo, max(s) OVER w hi, round(var_pop(id) OVER w, 9) v, sort_array(collect_list(id) OVER w) ids FROM t WINDOW w AS (ORDER BY day DESC RANGE BETWEEN INTERVAL '1' MONTH PRECEDING AND INTERVAL '1' MONTH FOLLOWING);

-- An edge that overflows
SELECT id, count(*) OVER (ORDER BY o RANGE BETWEEN CURRENT ROW AND 1 FOLLOWING) c FROM t;
