-- ansi: both
CREATE TEMP VIEW t AS SELECT * FROM VALUES ('abcde'), ('😀é😁z'), (NULL) a(s), VALUES (-9), (-2), (0), (1), (3), (9) b(n);
SELECT s, n, substring(s, n), substr(s, n, 2), substring(s FROM 2 FOR n), substring(s, n, 2147483647), substring(s, -2147483648, n), left(s, n), right(s, n), hex(substring(binary(s), n, 3)), hex(left(binary(s), n)) FROM t;
SELECT s, n, lpad(s, n), rpad(s, n, '😀y'), lpad(s, n, ''), hex(lpad(binary(s), abs(n))), hex(rpad(binary(s), abs(n), x'0102')), lpad(binary(s), n, 'x'), repeat(s, n), space(n) FROM t;
SELECT s, n, overlay(s, '😀_', n), overlay(s PLACING 'xy' FROM 2 FOR n), hex(overlay(binary(s), x'00', n, 1)) FROM t;
SELECT overlay('a', x'00', 1);
SELECT left('abc', 'x');
SELECT trim(s), ltrim(s), rtrim(s), btrim(s), btrim(s, c), trim(BOTH c FROM s), trim(LEADING c FROM s), trim(TRAILING c FROM s), ltrim(c, s) FROM VALUES (' \ta ', ' a'), ('😀x😁😀', '😀'), ('xx', 'x'), ('a', ''), ('a', NULL) t(s, c);
SELECT elt(n, 'a', NULL, 3), elt(n, x'61', x'62', x'63') FROM VALUES (1), (2), (3), (NULL) t(n);
SELECT elt(n, 'a') FROM VALUES (2) t(n);
SELECT elt(1);
SELECT concat_ws(s, 'a', NULL, array('b', NULL), 1), concat_ws(s), concat_ws('-', s, s), concat_ws(s, array()) FROM VALUES (','), (''), (NULL) t(s);
SELECT concat_ws(',', array(1, 2));
SELECT concat_ws(',', map(1, 2));
SELECT concat_ws();
