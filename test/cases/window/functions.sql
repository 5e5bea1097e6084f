-- ansi: on
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (1, 'a', 1, 10.5D, 'p', DATE'2024-01-01'), (2, 'a', 1, NULL, NULL, DATE'2024-01-03'),
  (3, 'a', 3, 1.0E300D, 'q', DATE'2024-01-04'), (4, 'a', 4, double('NaN'), NULL, DATE'2024-02-10'),
  (5, 'a', 9, 0.1D, 'r', NULL), (6, 'a', NULL, 0.2D, 's', DATE'2024-02-11'), (7, 'b', 2147483647, 0.3D, NULL, DATE'2024-01-01'),
  (8, 'b', 2, -7.0D, 't', DATE'2024-01-01'), (9, NULL, 5, 1.0D, 'u', DATE'2023-12-31') AS t(id, k, o, d, s, day);

-- Ranking
SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w FROM t WINDOW w AS (PARTITION BY k ORDER BY o);
SELECT id, row_number() OVER w, ntile(4) OVER w, ntile(20) OVER w FROM t WINDOW w AS (PARTITION BY k ORDER BY o DESC NULLS FIRST, id);
SELECT ntile(0) OVER (ORDER BY id) FROM t;

-- Offsets
SELECT id, lag(s) OVER w, lead(o, 2) OVER w, lag(id, 2, -1) OVER w, lead(s, -1, k) OVER w, lag(o, 0) OVER w FROM t WINDOW w AS (PARTITION BY k ORDER BY id);
SELECT id, lag(s) IGNORE NULLS OVER w, lead(s, 2, 'none') IGNORE NULLS OVER w FROM t WINDOW w AS (ORDER BY id);
SELECT id, nth_value(s, 2) OVER w, nth_value(s, 2) IGNORE NULLS OVER w, first(s) OVER w, last(s, true) OVER w FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING);
SELECT lag(id, o) OVER (ORDER BY id) FROM t;
SELECT lag(id, 1, 'x') OVER (ORDER BY id) FROM t;
SELECT nth_value(id, 0) OVER (ORDER BY id) FROM t;
