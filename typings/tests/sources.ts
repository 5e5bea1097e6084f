import { type DayTimeInterval, type Decimal, type OpenRow, types as T } from 'flintframe';
import { List, Record as RecordOf } from 'immutable';
import { nested, rowsAre, type Sale, sales, spark } from './support.js';

rowsAre<Sale>()(sales.collect());
rowsAre<{ id: number; tags: string[]; at: { x: number; y: string }; counts: Map<string, number>; on: Date }>()(
  nested.collect(),
);
rowsAre<{ a: number; b: string | null; c: number | bigint | null }>()(
  spark
    .createDataFrame([
      { a: 1, b: 'x' },
      { a: 2, c: 1n },
    ])
    .collect(),
);
rowsAre<{ a: number; b: string }>()(spark.createDataFrame({ a: new Float64Array(1), b: ['x'] }).collect());
rowsAre<{ a: number; b: string }>()(spark.createDataFrame([[1, 'x']], ['a', 'b']).collect());
rowsAre<{ value: number }>()(spark.createDataFrame([1, 2]).collect());
rowsAre<{ a: number }>()(spark.createDataFrame(List([RecordOf({ a: 1 })()])).collect());
rowsAre<{ id: number }>()(spark.range(3).collect());
rowsAre<OpenRow>()(spark.sql('SELECT 1').collect());
rowsAre<{ a: number }>()(spark.sql<{ a: number }>('SELECT 1 a').collect());

rowsAre<{ id: number | null; tags: (string | null)[] | null }>()(
  spark.createDataFrame([], 'id INT, tags ARRAY<STRING>').collect(),
);
rowsAre<{
  'a b': number | bigint;
  cost: Decimal | null;
  at: { x: number; y: Map<string, (Date | null)[] | null> | null } | null;
  span: DayTimeInterval | null;
  name: string;
}>()(
  spark
    .createDataFrame(
      [],
      `\`a b\` bigint not null, cost DECIMAL(10, 2) COMMENT 'not, this',
       at STRUCT<x: INT NOT NULL, y MAP<STRING, ARRAY<TIMESTAMP>>>, span INTERVAL DAY TO SECOND,
       name: VARCHAR(3) NOT NULL`,
    )
    .collect(),
);
rowsAre<{ a: number | null }>()(spark.createDataFrame([], 'struct<a:int>').collect());
rowsAre<{ value: number | null }>()(spark.createDataFrame([1], 'int').collect());
rowsAre<OpenRow>()(spark.createDataFrame([], 'a INT' as string).collect());

const listed = T.StructType([
  T.StructField('id', T.IntegerType, false),
  new T.StructField('cost', new T.DecimalType(10, 2)),
  T.StructField('tags', T.ArrayType(T.StringType(), false)),
]);
rowsAre<{ id: number; cost: Decimal | null; tags: string[] | null }>()(spark.createDataFrame([], listed).collect());
const added = new T.StructType().add('id', 'int', false).add('at', T.StructType([T.StructField('on', T.DateType)]));
rowsAre<{ id: number; at: { on: Date | null } | null }>()(spark.createDataFrame([], added).collect());
rowsAre<OpenRow>()(spark.createDataFrame([], sales.schema).collect());

rowsAre<{ id: bigint | null }>()(spark.createDataFrame([], 'id BIGINT').collect({ longs: 'bigint' }));
rowsAre<number>()(sales.toColumns().price);
rowsAre<Sale>()([...sales]);
rowsAre<Sale>()(await sales.collectAsync({ onProgress: ({ rowsRead }) => rowsRead }));
