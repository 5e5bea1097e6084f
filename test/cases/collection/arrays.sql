-- ansi: both
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (array(3, NULL, 1, 3), array(1, 5), 3, map('a', 1, 'b', NULL), 'a', array(0.0D, -0.0D, double('NaN'), double('NaN'))),
  (array(2), array(), NULL, map('c', 3), 'z', array(1.5D)),
  (array(), array(NULL), -1, map(), NULL, array()),
  (NULL, NULL, 1, NULL, '😀b', NULL) AS t(a, b, i, m, s, d);

-- Making
SELECT array(), array(i, 1.5), array(i, NULL), array_repeat(s, i), array(array(i), b) FROM t;
SELECT array(i, a) FROM t;
SELECT sequence(1, i), sequence(i, 10L, 4), sequence(1Y, 1Y, 0Y) FROM t;
SELECT sequence(1, 5, -1) FROM t;
SELECT sequence(1, 2.5) FROM t;
SELECT sequence(DATE'2024-01-31', DATE'2024-05-01', INTERVAL 1 MONTH), sequence(DATE'2024-03-12', DATE'2024-03-09') AS back FROM t;
SELECT sequence(TIMESTAMP'2024-03-09 02:30:00', TIMESTAMP'2024-03-11 03:00:00', INTERVAL 1 DAY) AS days, sequence(TIMESTAMP_NTZ'2024-03-10 01:00:00', TIMESTAMP_NTZ'2024-03-10 03:00:00', INTERVAL 1 HOUR) AS hours FROM t;
SELECT sequence(DATE'2024-01-01', DATE'2024-01-02', INTERVAL 1 HOUR) FROM t;

-- Reading
SELECT get(a, i), try_element_at(a, i), size(a), cardinality(m), array_size(a), array_min(a), array_max(d) FROM t;
SELECT a[i] FROM t;
SELECT element_at(a, i) FROM t;
SELECT element_at(a, 0) FROM t;
SELECT element_at(a, 1L) FROM t;
SELECT array(1, 2)[0], element_at(array(1, i), 1), array(named_struct('x', i), NULL).x FROM t;
SELECT array_contains(a, i), array_contains(a, 1.0), array_contains(d, double('NaN')), array_position(a, i), array_position(d, -0.0D) FROM t;
SELECT array_contains(a, NULL) FROM t;
SELECT array_contains(a, 'x') FROM t;
SELECT i[0] FROM t;

-- Changing
SELECT array_append(a, i), array_prepend(a, 0.5D), array_remove(a, i), array_compact(a) FROM t;
SELECT array_insert(a, i, 9), array_insert(a, -6, 9), array_insert(a, 6, NULL) FROM t;
SELECT array_insert(a, 0, 9) FROM t;
SELECT slice(a, i, 2), slice(a, -9, 1), sort_array(a), sort_array(d, false), reverse(a), reverse(s) FROM t;
SELECT slice(a, 0, 1) FROM t;
SELECT slice(a, 1, -1) FROM t;
SELECT flatten(array(a, b)), concat(a, b), a || array(1.5), arrays_zip(a, d, array(s)) FROM t;
SELECT concat(s, i, '!'), concat(binary(s), x'00') IS NULL AS no_bytes, concat() FROM t;
SELECT concat(a, s) FROM t;
SELECT array_join(a, '-'), array_join(array(s, NULL), ', ', '?') FROM t;
SELECT size(shuffle(a)), shuffle(array(1, 2, 3, 4, 5, 6, 7), 11) FROM t;

-- As sets
SELECT array_distinct(a), array_union(a, b), array_intersect(a, b), array_except(a, b), arrays_overlap(a, b) FROM t;
SELECT array_distinct(d), array_union(d, d), array_except(d, array(0.0D)), array_intersect(d, array(double('NaN'))) FROM t;
SELECT array_union(a, array('x')) FROM t;
SELECT array_distinct(array(m)) FROM t;
SELECT array_append(a, f), array_insert(a, 1, f), array_remove(a, f), array_contains(a, f), array_union(a, array(f)), element_at(map(a[0], 1), f) FROM VALUES (array(16777217), 16777216F) t(a, f);
SELECT array_remove(1, 1);
SELECT array_insert(NULL, 1, 1);
SELECT map_contains_key(1, 1);
SELECT element_at(array(1), NULL);
SELECT array_join(array('a', 'b'), 1);
SELECT get(array(1), 0.0);
SELECT get(array(1, 2), i) FROM VALUES (1L), (4294967296L), (-1L) t(i);
SELECT sort_array(NULL);
SELECT array_position(NULL, 1);
