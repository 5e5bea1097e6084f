import test from 'ava';
import { col, lit, struct, udf } from 'flintframe/functions';
import { session } from '../support/random-tables.js';

const TEXTS = [
  '__proto__',
  'constructor',
  'toString',
  `'"\\`,
  'a`b',
  ['$', '{globalThis.leaked = 1}'].join(''),
  '*/ globalThis.leaked = 1 /*',
  '\n]; globalThis.leaked = 1; //',
  'a.b',
];

for (const mode of ['CODEGEN_ONLY', 'NO_CODEGEN']) {
  test(`any text is safe as a column's name, a key or a value with ${mode}`, t => {
    const spark = session({ 'spark.sql.codegen.factoryMode': mode });
    for (const text of TEXTS) {
      const column = col(`\`${text.replaceAll('`', '``')}\``);
      const rows = Array.from({ length: 600 }, () => ({ [text]: text }));
      const same = udf(value => value, 'string').withName(text);
      const frame = spark.createDataFrame(rows).filter(same(column).equalTo(lit(text)));
      t.deepEqual(frame.collect().map(Object.entries), rows.map(Object.entries));
      t.deepEqual(Object.keys(frame.toColumns()), [text]);
      t.deepEqual(Object.entries(frame.select(struct(column).as('s')).first().s), [[text, text]]);
      t.deepEqual(frame.groupBy(column).count().collect().map(Object.entries), [
        [
          [text, text],
          ['count', 600],
        ],
      ]);
    }
    t.is(globalThis.leaked, undefined);
  });
}

test('a failed or aborted query leaves its frames usable', async t => {
  const spark = session();
  const cached = spark.range(3).selectExpr('id', '1 / id AS ratio').cache();
  t.is(t.throws(() => cached.collect()).errorClass, 'DIVIDE_BY_ZERO');
  t.is(t.throws(() => cached.collect()).errorClass, 'DIVIDE_BY_ZERO');
  const endless = spark.range(1e13).filter('id % 2 = 0');
  const controller = new AbortController();
  await t.throwsAsync(endless.countAsync({ signal: controller.signal, onProgress: () => controller.abort() }), {
    name: 'AbortError',
  });
  t.deepEqual(endless.limit(2).collect(), [{ id: 0 }, { id: 2 }]);
});
