-- ansi: on
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  ('a', 1, 10L, 1.5D, 1.25, 'x', true, DATE'2024-01-31', INTERVAL '1' DAY, INTERVAL '1' MONTH),
  ('a', 2, 9007199254740993L, -0.0D, -2.50, 'y', false, DATE'2023-06-01', INTERVAL '2' DAY, INTERVAL '4' MONTH),
  ('a', 2, NULL, 4.25D, 7.77, 'x', NULL, NULL, NULL, NULL),
  ('b', NULL, -3L, double('NaN'), NULL, NULL, true, DATE'2020-02-29', INTERVAL '-5' DAY, INTERVAL '-2' MONTH),
  ('b', 7, 4L, 2.0D, 0.01, 'é', true, DATE'2020-03-01', INTERVAL '0' DAY, INTERVAL '9' MONTH),
  ('c', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(k, i, l, d, n, s, b, day, dt, ym);

-- Extremes
SELECT k, min(i), max(l), min(d), max(d), min(n), max(s), min(b), max(day), min(dt), max(array(i, 1)), min(struct(s, i)) FROM t GROUP BY k;
SELECT k, max_by(s, i), min_by(s, i), max_by(i, d) FROM t GROUP BY k;
SELECT min(map(1, i)) FROM t GROUP BY k;
SELECT max_by(i, map(1, i)) FROM t GROUP BY k;

-- By position
SELECT k, first(i), first_value(i, true), last(l), last_value(l) IGNORE NULLS, any_value(s), any_value(s, true) FROM t GROUP BY k;
SELECT first(i, b) FROM t GROUP BY k;

-- Logic and bits
SELECT k, bool_and(b), every(b), bool_or(b), any(b), some(b), bit_and(i), bit_or(l), bit_xor(l) FROM t GROUP BY k;
SELECT bit_and(d) FROM t GROUP BY k;
SELECT bool_and(i) FROM t GROUP BY k;

-- Lists
SELECT k, collect_list(i), array_agg(s), sort_array(collect_set(i)) FROM t GROUP BY k;
SELECT k, sort_array(array_agg(DISTINCT s)) FROM t GROUP BY k;
SELECT collect_set(map(1, i)) FROM t GROUP BY k;
SELECT k, listagg(s), string_agg(s, ', '), listagg(i, '-') WITHIN GROUP (ORDER BY d DESC, s) FROM t GROUP BY k;
SELECT k, listagg(DISTINCT s, '|') WITHIN GROUP (ORDER BY s DESC) FROM t GROUP BY k;
SELECT k, hex(listagg(binary(s), x'00')) AS bytes FROM t GROUP BY k;
SELECT listagg(s, k) FROM t GROUP BY k;
SELECT listagg(s, x'00') FROM t GROUP BY k;
SELECT listagg(DISTINCT s) WITHIN GROUP (ORDER BY i) FROM t GROUP BY k;
SELECT k, mode(i), mode(d, true), mode() WITHIN GROUP (ORDER BY day), mode() WITHIN GROUP (ORDER BY day DESC) FROM t GROUP BY k;
SELECT mode() FROM t GROUP BY k;
SELECT mode(i, b) FROM t GROUP BY k;
SELECT mode(i) WITHIN GROUP (ORDER BY i) FROM t GROUP BY k;
SELECT mode(id), mode(id * 1.5D), mode(string(id)), mode(id * 1000000000000L), mode(date_from_unix_date(id)) FROM range(200);
SELECT mode(v), mode(v * 1.5F), mode(v > 0) FROM VALUES (-10), (0), (10), (20) t(v);
SELECT collect_set(int(id * 37 % 101) - 40), collect_set(string(id)), collect_set(id * id * 1000000007), collect_set(id / 10) FROM range(25);
