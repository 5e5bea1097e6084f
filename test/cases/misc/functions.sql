-- ansi: on
CREATE TEMP VIEW t AS SELECT int(id) AS i FROM range(0, 4, 1, 1);

-- Seeded draws
SELECT rand(42), random(-7L), randn(3), rand(NULL), randstr(6, 9), uuid(5) FROM t;
SELECT uniform(0, 100, 1), uniform(1.5, 20.25, 2), uniform(0, 1.0F, 3), uniform(10L, 1S, 4) FROM t;
SELECT rand() < 1 AS ok, length(uuid()) AS size FROM t;
SELECT rand(i) FROM t;
SELECT randstr(-1, 0) FROM t;
SELECT uniform(i, 5, 0) FROM t;

-- The environment
SELECT current_catalog(), current_schema(), current_database(), version(), spark_partition_id(), monotonically_increasing_id() FROM t;
SELECT current_user() = user() AS same, session_user() IS NOT NULL AS known, input_file_name(), input_file_block_start(), input_file_block_length() FROM t;
SELECT typeof(i), typeof(array(1.5)), typeof(NULL) FROM t;

-- Errors on request
SELECT assert_true(i < 9, 'too big') FROM t;
SELECT assert_true(i < 2) AS checked FROM t;
SELECT if(i > 2, raise_error('three'), i) FROM t;

-- Java methods
SELECT reflect('java.lang.Math', 'max', i, 2), java_method('java.lang.Integer', 'toHexString', -i), reflect('java.lang.Math', 'sqrt', double(i)) FROM t;
SELECT reflect('java.net.URLDecoder', 'decode', 'a%20b+c'), reflect('java.net.URLEncoder', 'encode', 'a b&é', 'UTF-8') FROM t;
SELECT try_reflect('java.util.UUID', 'fromString', '1-2-3-4-5'), try_reflect('java.util.UUID', 'fromString', string(i)) FROM t;
SELECT try_reflect('java.lang.Integer', 'parseInt', string(i), 2) FROM t;
SELECT reflect('globalThis', 'eval', 'x') FROM t;
SELECT reflect('java.lang.Math', 'constructor', i) FROM t;
SELECT reflect('java.lang.Math', 'abs', 1.5) FROM t;
SELECT assert_true('true');
