-- ansi: on
CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (array(3, NULL, 1, 3), array(1, 5), 3, map('a', 1, 'b', NULL), 'a', array(0.0D, -0.0D, double('NaN'), double('NaN'))),
  (array(2), array(), NULL, map('c', 3), 'z', array(1.5D)),
  (array(), array(NULL), -1, map(), NULL, array()),
  (NULL, NULL, 1, NULL, '😀b', NULL) AS t(a, b, i, m, s, d);

-- In a select list
SELECT i, explode(a) FROM t;
SELECT i, explode_outer(m) FROM t;
SELECT i, posexplode(m) FROM t;
SELECT i, posexplode_outer(a) FROM t;
SELECT inline(array(struct(i, s), NULL)) FROM t;
SELECT i, inline_outer(map_entries(m)) FROM t;
SELECT stack(2, i, s, NULL) FROM t;
SELECT stack(2, i, s) FROM t;
SELECT stack(0, i) FROM t;
SELECT explode(i) FROM t;
