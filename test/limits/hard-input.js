// Each case is run by hard-input.test.js in a process with a small heap, and prints its result or its error's class.
import { gzipSync } from 'node:zlib';
import { SparkSession, Window } from 'flintframe';
import { abs, array, col, greatest, lit, row_number, struct, sum, when } from 'flintframe/functions';

const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC').getOrCreate();
const upTo = count => Array.from({ length: count }, (_, index) => index);
const first = frame => Object.values(frame.first()).at(-1);
const sql = text => () => first(spark.sql(text));
const chained = (count, step) => upTo(count).reduce(step, spark.range(1000).withColumn('x', col('id')));
const wide = () =>
  spark.createDataFrame(
    [upTo(5000), upTo(5000)],
    upTo(5000).map(index => `c${index}`),
  );
const nested = (open, inner, close, depth = 50_000) => open.repeat(depth) + inner + close.repeat(depth);

/** Which limit comes first depends on the size of the runtime's stack. */
function isLimit(work) {
  try {
    return work();
  } catch (error) {
    return error.errorClass?.startsWith('LIMIT_EXCEEDED.');
  }
}

const [NESTING, LENGTH, ELEMENTS] = [
  'LIMIT_EXCEEDED.NESTING',
  'LIMIT_EXCEEDED.VALUE_LENGTH',
  'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION',
];

/** By title: what to run, and what it gives. */
export const CASES = {
  '5,000 new columns': [() => first(chained(5000, (df, i) => df.withColumn(`c${i}`, col('x').plus(i)))), 4999],
  '5,000 rewrites of one column': [() => first(chained(5000, df => df.withColumn('x', col('x').plus(1)))), 5000],
  '5,000 filters and columns in turn': [
    () => chained(2500, df => df.withColumn('x', col('x').plus(1)).filter('x > 0')).count(),
    1000,
  ],
  '5,000 conditions joined by or': [
    () =>
      spark
        .range(10_000)
        .filter(
          upTo(5000)
            .map(i => col('id').equalTo(2 * i))
            .reduce((a, b) => a.or(b)),
        )
        .count(),
    5000,
  ],
  '5,000 conditions joined by AND in SQL': [
    sql(
      `SELECT count(*) FROM range(6000) WHERE ${upTo(5000)
        .map(i => `id <> ${i}`)
        .join(' AND ')}`,
    ),
    1000,
  ],
  '5,000 branches of when': [
    () =>
      first(
        spark
          .range(4999, 5000)
          .select(upTo(5000).reduce((chain, i) => chain.when(col('id').equalTo(i), i), when(lit(false), -1))),
      ),
    4999,
  ],
  'a sum of 1,000 columns': [
    () =>
      first(
        wide().select(
          upTo(1000)
            .map(i => col(`c${i}`))
            .reduce((a, b) => a.plus(b)),
        ),
      ),
    499_500,
  ],
  'isin with 100,000 values': [
    () =>
      spark
        .range(200_000)
        .filter(col('id').isin(upTo(100_000)))
        .count(),
    100_000,
  ],
  '5,000 columns, sorted, joined and made distinct': [
    () => wide().distinct().join(wide(), 'c0').orderBy('c0').collect().length,
    2,
  ],
  '5,000 aggregates': [
    () =>
      first(
        wide()
          .groupBy('c0')
          .agg(upTo(5000).map(i => sum(`c${i}`))),
      ),
    9998,
  ],
  '5,000 arguments': [() => first(wide().select(greatest(...wide().columns))), 4999],
  '1,000 unioned frames': [
    () =>
      upTo(1000)
        .map(i => spark.range(i, i + 2))
        .reduce((a, b) => a.union(b))
        .distinct()
        .count(),
    1001,
  ],
  '300 windows and joins in a chain': [
    () =>
      chained(300, df =>
        df.withColumn('x', row_number().over(Window.orderBy('x'))).join(spark.range(1000), 'id'),
      ).count(),
    1000,
  ],
  'a column rebuilt from itself twice, 50 times': [
    () => first(chained(50, df => df.withColumn('x', col('x').plus(col('x')))).filter('x > 0')),
    2 ** 50,
  ],
  '1,000 unions, each made distinct': [
    () => chained(1000, df => df.union(spark.range(5).select('id', 'id')).distinct()).count(),
    1000,
  ],
  'one Column object doubled 50 times': [
    () => spark.range(1).select(upTo(50).reduce(column => column.plus(column), col('id'))),
    'LIMIT_EXCEEDED.EXPRESSION_SIZE',
  ],
  'a frame unioned with itself 50 times': [
    () => chained(50, df => df.union(df).distinct()).count(),
    'LIMIT_EXCEEDED.PLAN_SIZE',
  ],
  'a cached frame unioned with itself 50 times': [
    () => chained(50, df => df.union(df).distinct().cache()).count(),
    1000,
  ],
  'a struct doubled 50 times': [
    () => first(chained(50, df => df.withColumn('x', struct(col('x').as('a'), col('x').as('b'))))),
    'LIMIT_EXCEEDED.TYPE_SIZE',
  ],
  'an array of itself twice, 50 times': [() => first(chained(50, df => df.withColumn('x', array('x', 'x')))), ELEMENTS],
  'a struct wrapped 5,000 times': [() => first(chained(5000, df => df.withColumn('x', struct('x')))), NESTING],
  '5,000 calls, one inside another': [
    () => isLimit(() => first(spark.range(1).select(upTo(5000).reduce(column => abs(column), col('id'))))),
    true,
  ],
  '5,000 sorts in a chain': [() => chained(5000, df => df.orderBy('x')).count(), 'LIMIT_EXCEEDED.RUNTIME'],
  'nested brackets': [sql(`SELECT ${nested('(', '1', ')')}`), NESTING],
  'nested subqueries': [sql(nested('SELECT * FROM (', 'SELECT 1', ')')), NESTING],
  'a nested type': [() => spark.createDataFrame([], `a ${nested('ARRAY<', 'INT', '>')}`), NESTING],
  'nested JSON': [sql(`SELECT parse_json('${nested('[', '1', ']')}')`), NESTING],
  'nested XML': [sql(`SELECT xpath_string('${nested('<a>', '1', '</a>')}', 'a')`), NESTING],
  'a value that holds itself': [
    () => {
      const row = {};
      row.self = row;
      return spark.createDataFrame([row]);
    },
    NESTING,
  ],
  'a huge repeat': [sql("SELECT repeat('abc', 2000000000)"), LENGTH],
  'huge padding': [sql("SELECT lpad('a', 2000000000, 'b')"), LENGTH],
  'a huge space': [sql('SELECT space(2000000000)'), LENGTH],
  'a huge sequence': [sql('SELECT sequence(1, 2000000000)'), ELEMENTS],
  'a huge array_repeat': [sql('SELECT array_repeat(1, 2000000000)'), ELEMENTS],
  'a huge array_repeat of arrays': [sql('SELECT array_repeat(array_repeat(1, 100000), 100000)'), ELEMENTS],
  'a huge split': [sql("SELECT split(repeat('a', 100000000), '')"), ELEMENTS],
  'a huge hex': [sql("SELECT hex(repeat('a', 100000000))"), LENGTH],
  'a file that inflates to one line of 4 GB': [
    () => spark.read.csv(new Blob(Array(256).fill(gzipSync(Buffer.alloc(2 ** 24, 'a'))))),
    'LIMIT_EXCEEDED.DECOMPRESSED_SIZE',
  ],
  'a huge array_insert': [sql('SELECT array_insert(array(1), 2000000000, 1)'), ELEMENTS],
  'a string doubled 40 times': [() => first(chained(40, df => df.selectExpr('x || x AS x'))), LENGTH],
  'a LIKE that would backtrack': [sql(`SELECT repeat('a', 5000) LIKE '${'%a'.repeat(40)}%b'`), false],
};

if (process.argv[1] === import.meta.filename) {
  try {
    console.log(JSON.stringify(await CASES[process.argv[2]][0]()));
  } catch (error) {
    console.log(JSON.stringify(error.errorClass ?? `${error}`));
  }
}
