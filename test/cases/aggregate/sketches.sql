-- ansi: on
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  ('a', 1, 10L, 1.5D, 1.25, 'x', true, DATE'2024-01-31', INTERVAL '1' DAY, INTERVAL '1' MONTH),
  ('a', 2, 9007199254740993L, -0.0D, -2.50, 'y', false, DATE'2023-06-01', INTERVAL '2' DAY, INTERVAL '4' MONTH),
  ('a', 2, NULL, 4.25D, 7.77, 'x', NULL, NULL, NULL, NULL),
  ('b', NULL, -3L, double('NaN'), NULL, NULL, true, DATE'2020-02-29', INTERVAL '-5' DAY, INTERVAL '-2' MONTH),
  ('b', 7, 4L, 2.0D, 0.01, 'é', true, DATE'2020-03-01', INTERVAL '0' DAY, INTERVAL '9' MONTH),
  ('c', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) AS t(k, i, l, d, n, s, b, day, dt, ym);

-- HyperLogLog++
SELECT k, approx_count_distinct(i), approx_count_distinct(s, 0.01), approx_count_distinct(d), approx_count_distinct(n) FROM t GROUP BY k;
SELECT approx_count_distinct(id % 300) a, approx_count_distinct(id % 1500) b, approx_count_distinct(id % 2400) c, approx_count_distinct(id) d FROM range(50000);
SELECT approx_count_distinct(string(id), 0.01) a, approx_count_distinct(id % 40, 0.3) b FROM range(50000);
SELECT approx_count_distinct(i, 0.5) FROM t GROUP BY k;

-- DataSketches, byte for byte
SELECT k, hex(hll_sketch_agg(i)), hex(hll_sketch_agg(s, 4)), hex(hll_sketch_agg(l, 21)), hex(hll_sketch_agg(binary(s))) FROM t GROUP BY k;
SELECT hex(hll_sketch_agg(id, 5)) AS sketch FROM range(0, 500, 1, 1);
SELECT hll_sketch_estimate(hll_sketch_agg(id % 20)) a, hll_sketch_estimate(hll_sketch_agg(id % 380)) b, hll_sketch_estimate(hll_sketch_agg(id)) c FROM range(0, 20000, 1, 1);
SELECT hll_sketch_estimate(hll_sketch_agg(repeat(string(id), 9), 8)) AS n FROM range(0, 3000, 1, 1);
SELECT hll_sketch_estimate(hll_union_agg(s)) AS n FROM (SELECT hll_sketch_agg(id) s FROM range(0, 9000, 1, 1) GROUP BY id % 3);
SELECT hll_sketch_estimate(hll_union_agg(s)) AS n FROM (SELECT hll_sketch_agg(id) s FROM range(0, 1500, 1, 1) GROUP BY id % 3);
SELECT hll_sketch_estimate(hll_union(hll_sketch_agg(id, 10), hll_sketch_agg(-id, 8), true)) AS n FROM range(0, 5000, 1, 1);
SELECT hll_union(hll_sketch_agg(i, 10), hll_sketch_agg(i, 8)) FROM t GROUP BY k;
SELECT hll_sketch_estimate(binary(k)) FROM t GROUP BY k;
SELECT hll_sketch_agg(i, 3) FROM t GROUP BY k;
SELECT hll_sketch_agg(d) FROM t GROUP BY k;

-- Count-min and bitmaps
SELECT k, hex(count_min_sketch(l, 0.7D, 0.8D, 3)), hex(count_min_sketch(s, 0.5D, 0.9D, 1L)) FROM t GROUP BY k;
SELECT count_min_sketch(i, 0D, 0.5D, 1) FROM t GROUP BY k;
SELECT bitmap_bucket_number(x), bitmap_bit_position(x) FROM VALUES (0L), (1L), (32768L), (32769L), (-1L), (-32768L), (-9223372036854775808L), (NULL) AS v(x);
SELECT k, bitmap_count(bitmap_construct_agg(i)), substring(hex(bitmap_or_agg(binary(s))), 1, 8) AS bits FROM t GROUP BY k;
SELECT bitmap_construct_agg(-i) FROM t GROUP BY k;
SELECT hll_sketch_estimate(hll_union_agg(s, CAST(NULL AS BOOLEAN))) FROM (SELECT hll_sketch_agg(id) s FROM range(5) UNION ALL SELECT NULL);
SELECT histogram_numeric(v, 2) FROM VALUES (1.5), (99999999999999999999.999999999999999999) t(v);
