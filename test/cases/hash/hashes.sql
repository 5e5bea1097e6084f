SELECT hash(n), xxhash64(n), hash(int(n % 1000)), xxhash64(tinyint(n % 100)), hash(n, n > 0), xxhash64(n, n > 0) FROM VALUES (0L), (-1), (4294967296), (-9007199254740993), (9223372036854775807), (NULL) t(n);
SELECT hash(d), xxhash64(d), hash(float(d)), xxhash64(float(d)) FROM VALUES (0D), (-0.0D), (1.5D), (double('nan')), (double('-inf')) t(d);
SELECT hash(s), xxhash64(s), hash(binary(s)), hash(s COLLATE utf8_lcase), crc32(s), md5(s), sha(s), sha1(binary(s)), sha2(s, 0), sha2(s, 224), sha2(s, 384), sha2(s, 512), sha2(s, 1) FROM VALUES (''), ('Abc'), ('Spark'), ('é😀'), (repeat('0123456789', 7)), (repeat('x', 5000)), (string(x'FF')), (NULL) t(s);
SELECT hash(d), xxhash64(d), hash(CAST(d AS DECIMAL(19,2))), xxhash64(CAST(d AS DECIMAL(38,20))) FROM VALUES (0.00), (1.28), (-1.28), (-1234567.89) t(d);
SELECT hash(d, t, n, y, i), xxhash64(d, t, n, y, i), hash(c), xxhash64(c), hash(a), xxhash64(a), hash(NULL) FROM VALUES (DATE'2020-01-02', TIMESTAMP'2020-01-02 03:04:05.6', TIMESTAMP_NTZ'1900-01-01', INTERVAL '1' YEAR, INTERVAL '-1' DAY, make_interval(1, 2, 3, 4, 5, 6, 7), array(struct(1, 'a'), NULL)) t(d, t, n, y, i, c, a);
SELECT hash(array(map(1, 2)));
SELECT xxhash64(parse_json('1'));
SELECT hash();
SELECT md5(1);
