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
