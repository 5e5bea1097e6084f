import { statSync, utimesSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { col, input_file_name } from 'flintframe/functions';
import { scratch, shown, spark } from './support.js';

async function twoFiles(t, format) {
  const path = scratch(t);
  const names = [path(`a b é.${format}`), path(`c.${format}`)];
  for (const [index, name] of names.entries()) await spark.range(index * 2, index * 2 + 2).write.save(name);
  utimesSync(names[0], new Date(), new Date('2024-01-31T10:00:00.250Z'));
  const uris = [`${pathToFileURL(path())}/a%20b%20é.${format}`, `${pathToFileURL(names[1])}`];
  return { frame: await spark.read.load(path()), names, uris };
}

for (const format of ['parquet', 'arrow', 'json']) {
  test(`tells which file of ${format} a row came from`, async t => {
    const { frame, names, uris } = await twoFiles(t, format);
    t.deepEqual(frame.inputFiles(), uris);
    t.deepEqual(frame.columns, ['id']);
    const narrowed = frame.selectExpr('id + 1 AS n').where('n > 1').orderBy('n').limit(2);
    t.deepEqual(narrowed.withColumn('file', input_file_name()).collect(), [
      { n: 2, file: uris[0] },
      { n: 3, file: uris[1] },
    ]);
    t.deepEqual(shown(frame.groupBy(input_file_name()).count().orderBy('input_file_name()')), [
      'struct<input_file_name():string,count:bigint>',
      ...uris.map(uri => `${uri}|2`),
    ]);
    const { size } = statSync(names[0]);
    t.deepEqual(frame.where('id = 1').select(frame.metadataColumn('_metadata')).first()._metadata, {
      file_path: uris[0].replace('///', '/'),
      file_name: `a%20b%20é.${format}`,
      file_size: size,
      file_block_start: 0,
      file_block_length: size,
      file_modification_time: new Date('2024-01-31T10:00:00.250Z'),
      ...(format === 'parquet' && { row_index: 1 }),
    });
    t.deepEqual(frame.where(col('_metadata.file_name').startsWith('c')).collect(), [{ id: 2 }, { id: 3 }]);
  });
}

test('follows rows through views, unions and joins, as far as Spark does', async t => {
  const { frame, uris } = await twoFiles(t, 'parquet');
  const filesIn = rows => rows.select(input_file_name()).collectText().flat();
  frame.createOrReplaceTempView('files');
  t.deepEqual(
    spark.sql('SELECT input_file_name() f, count(*) n FROM files WHERE id > 0 GROUP BY 1 ORDER BY 2').collect(),
    [
      { f: uris[0], n: 1 },
      { f: uris[1], n: 2 },
    ],
  );
  t.deepEqual(filesIn(frame.where('id = 3').union(spark.range(1))), [uris[1], '']);
  t.deepEqual(filesIn(spark.range(1).join(frame, 'id')), [uris[0]]);
  t.deepEqual(filesIn(frame.groupBy().count()), ['']);
  t.deepEqual(spark.range(1).inputFiles(), []);
  t.is(t.throws(() => filesIn(frame.join(frame, 'id'))).errorClass, 'MULTI_SOURCES_UNSUPPORTED_FOR_EXPRESSION');
  t.is(t.throws(() => spark.range(1).select('_metadata')).errorClass, 'UNRESOLVED_COLUMN.WITH_SUGGESTION');
  t.deepEqual(frame.limit(1).selectExpr('7 AS _metadata').select('_metadata').collect(), [{ _metadata: 7 }]);
  t.deepEqual(frame.select('_metadata.*').columns.slice(0, 2), ['file_path', 'file_name']);
  const named = frame.withColumn('f', input_file_name());
  t.is(named.drop('id', 'f').distinct().count(), 1);
  t.is(named.union(named).count(), 8);
});
