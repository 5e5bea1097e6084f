-- ansi: on
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (array(3, NULL, 1, 3), array(1, 5), 3, map('a', 1, 'b', NULL), 'a', array(0.0D, -0.0D, double('NaN'), double('NaN'))),
  (array(2), array(), NULL, map('c', 3), 'z', array(1.5D)),
  (array(), array(NULL), -1, map(), NULL, array()),
  (NULL, NULL, 1, NULL, '😀b', NULL) AS t(a, b, i, m, s, d);

-- Arrays
SELECT transform(a, x -> x + i), transform(a, (x, at) -> at), transform(a, x -> transform(b, y -> x * y)), transform(a, 0) FROM t;
SELECT filter(a, x -> x > 1), filter(a, (x, at) -> at % 2 = 1), exists(a, x -> x = 1), exists(a, x -> x = 9), forall(a, x -> x > 0) FROM t;
SELECT aggregate(a, 0, (total, x) -> total + coalesce(x, 0)), reduce(a, 1L, (product, x) -> product * coalesce(x, 1), p -> string(p)) FROM t;
SELECT zip_with(a, b, (x, y) -> coalesce(x, y)), array_sort(a), array_sort(array_compact(a), (x, y) -> y - x) FROM t;
SELECT aggregate(a, 0, (total, x) -> total + 0.5) FROM t;
SELECT filter(a, x -> x) FROM t;
SELECT transform(i, x -> x) FROM t;
SELECT transform(a, (x, y, z) -> x) FROM t;
SELECT array_sort(a, (x, y) -> 'x') FROM t;

-- Maps
SELECT map_filter(m, (k, v) -> v > 1), transform_keys(m, (k, v) -> upper(k)), transform_values(m, (k, v) -> v + i) FROM t;
SELECT map_zip_with(m, map('a', 10, 'z', 20), (k, x, y) -> array(x, y)) FROM t;
SELECT transform_keys(m, (k, v) -> 1) FROM t;
SELECT map_zip_with(m, map(array(1), 1), (k, x, y) -> x) FROM t;
