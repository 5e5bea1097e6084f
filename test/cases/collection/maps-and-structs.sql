-- ansi: both
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (array(3, NULL, 1, 3), array(1, 5), 3, map('a', 1, 'b', NULL), 'a', array(0.0D, -0.0D, double('NaN'), double('NaN'))),
  (array(2), array(), NULL, map('c', 3), 'z', array(1.5D)),
  (array(), array(NULL), -1, map(), NULL, array()),
  (NULL, NULL, 1, NULL, '😀b', NULL) AS t(a, b, i, m, s, d);

-- Maps
SELECT map(), map(1, s, 2L, 'x'), m[s], element_at(m, s), try_element_at(m, 'b'), map_contains_key(m, s) FROM t;
SELECT map_keys(m), map_values(m), map_entries(m), map_from_entries(map_entries(m)), map_concat(m, map('q', 1.5)), map_concat() FROM t;
SELECT map_from_arrays(array(1, 2), array(s, s)) FROM t;
SELECT map_from_arrays(array(1), b) FROM t;
SELECT map(s, 1) FROM t;
SELECT map(1, i, 1, 2) FROM t;
SELECT map(1) FROM t;
SELECT map(m, 1) FROM t;
SELECT map_concat(m, a) FROM t;
SELECT element_at(m, 1) FROM t;

-- Structs
SELECT struct(i, s, i + 1), named_struct('x', i, 'y', a), named_struct('x', i).X FROM t;
SELECT named_struct(s, 1) FROM t;
SELECT named_struct('x', i).y FROM t;
