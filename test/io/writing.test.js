import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import test from 'ava';
import { contentsOf, INFER, rejectsWith, scratch, shown, spark } from './support.js';

const CANNOT_APPEND = 'INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_APPEND';
const layoutOf = folder => Object.keys(contentsOf(folder)).map(name => name.replace(/-[\da-f-]{36}-/, '-ID-'));

for (const format of ['csv', 'json', 'parquet', 'arrow']) {
  for (const name of [`a.${format}`, 'folder']) {
    test(`follows the save modes for ${format} in ${name}`, async t => {
      const path = scratch(t)('new', name);
      const write = (id, mode) =>
        spark
          .range(id, id + 1)
          .write.format(format)
          .save(path, { header: true, mode });
      const ids = async () => (await spark.read.load(path, INFER)).toColumns().id.sort();
      await write(1);
      await rejectsWith(t, 'PATH_ALREADY_EXISTS', write(2));
      await write(3, 'ignore');
      await Promise.all([write(4, 'append'), write(5, 'Append')]);
      t.deepEqual(await ids(), [1, 4, 5]);
      await write(6, 'overwrite');
      t.deepEqual(await ids(), [6]);
      t.is(statSync(path).isDirectory(), name === 'folder');
    });
  }
}

test('lays a folder out as Spark does', async t => {
  const path = scratch(t);
  const frame = spark.sql('SELECT id, id % 2 AS odd FROM range(5)');
  await frame.write.partitionBy('ODD').option('maxRecordsPerFile', 2).parquet(path('a.parquet'));
  t.deepEqual(layoutOf(path('a.parquet')), [
    '_SUCCESS',
    'odd=0/part-00000-ID-c000.snappy.parquet',
    'odd=0/part-00001-ID-c000.snappy.parquet',
    'odd=1/part-00002-ID-c000.snappy.parquet',
  ]);
  t.deepEqual((await spark.read.parquet(path('a.parquet'))).orderBy('id').collect(), frame.collect());
});

test('a partition value or name cannot leave its folder', async t => {
  const path = scratch(t);
  const keys = ['..', '../../x', '/etc', 'a\\..\\b', 'a=b%2F', 'c:', '\0', 'é ', '__HIVE_DEFAULT_PARTITION__', null];
  const frame = spark.createDataFrame(
    keys.map((key, id) => [id, key]),
    ['id', '../k'],
  );
  await frame.write.partitionBy('../k').json(path('in', 'out'));
  t.true(layoutOf(path()).every(name => /^in\/out\/(_SUCCESS|[^/]+=[^/]+\/part-[^/]+)$/.test(name)));
  t.deepEqual((await spark.read.json(path('in', 'out'))).orderBy('id').collect(), frame.collect());
});

test('a partition column whose name starts with an underscore is read back', async t => {
  const path = scratch(t)('out');
  await spark.sql('SELECT 1L a, 2 _k').write.partitionBy('_k').json(path);
  t.deepEqual((await spark.read.json(path)).collect(), [{ a: 1, _k: 2 }]);
});

test('a dynamic overwrite replaces only the partitions that get rows', async t => {
  const path = scratch(t)('out');
  const write = (rows, options) =>
    spark.createDataFrame(rows, 'v INT, a INT, b INT').write.partitionBy('a', 'b').parquet(path, options);
  await write([
    [1, 1, 1],
    [2, 1, 2],
    [3, 2, 1],
  ]);
  await write([[4, 1, 2]], { mode: 'overwrite', partitionOverwriteMode: 'dynamic' });
  t.deepEqual((await spark.read.parquet(path)).toColumns().v, [1, 4, 3]);
  await write([[5, 2, 2]], { mode: 'overwrite' });
  t.deepEqual((await spark.read.parquet(path)).toColumns().v, [5]);
});

test('appends after the old bytes of a file, or refuses and leaves them', async t => {
  const path = scratch(t, {
    'a.csv': 'id,n\r\n007,1.50',
    'b.csv': 'id;n\n1;2\n',
    'c.json': '[{"id":1}]',
    'd.csv': Buffer.from('id,n\n\xe9,1\n', 'latin1'),
  });
  const frame = spark.sql('SELECT 1 id, 2 n');
  await frame.write.mode('append').csv(path('a.csv'), { header: true });
  t.is(readFileSync(path('a.csv'), 'utf8'), 'id,n\r\n007,1.50\n1,2\n');
  await frame.write.save(path('e.parquet'));
  await frame.write.partitionBy('n').json(path('f'));
  const before = contentsOf(path());
  const swapped = frame.select('n', 'id');
  const refused = [
    [swapped, 'a.csv'],
    [frame, 'b.csv'],
    [frame, 'c.json'],
    [frame, 'd.csv'],
    [swapped, 'e.parquet'],
    [frame, 'f'],
  ];
  for (const [rows, name] of refused)
    await rejectsWith(t, CANNOT_APPEND, rows.write.save(path(name), { mode: 'append', header: true }));
  await rejectsWith(t, CANNOT_APPEND, frame.write.mode('append').json(path('f')), /partitioned by n/);
  t.deepEqual(contentsOf(path()), before);
});

test("overwriting goes through a link, and keeps the file's permissions", async t => {
  const path = scratch(t, { 'real.csv': 'old' });
  chmodSync(path('real.csv'), 0o600);
  symlinkSync('real.csv', path('link.csv'));
  await spark.range(1).write.mode('overwrite').csv(path('link.csv'));
  t.is(readFileSync(path('real.csv'), 'utf8'), '0\n');
  t.true(lstatSync(path('link.csv')).isSymbolicLink());
  t.is(statSync(path('real.csv')).mode & 0o777, 0o600);
});

test('refuses what cannot be written, before it touches the disk', async t => {
  const path = scratch(t);
  const [frame, out] = [spark.sql('SELECT 1 a, array(1) b'), path('x', 'out')];
  await rejectsWith(t, 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', frame.write.csv(out), /column b.*to_json/);
  await rejectsWith(t, 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', frame.write.text(out));
  await rejectsWith(t, 'COLUMN_ALREADY_EXISTS', frame.select('a', 'a').write.json(out));
  await rejectsWith(t, 'UNRESOLVED_COLUMN.WITH_SUGGESTION', frame.write.partitionBy('aa').json(out));
  await rejectsWith(t, 'INVALID_PARTITION_COLUMN_DATA_TYPE', frame.write.partitionBy('b').json(out));
  await rejectsWith(t, 'ALL_PARTITION_COLUMNS_NOT_ALLOWED', frame.select('a').write.partitionBy('a').json(out));
  await rejectsWith(t, 'INVALID_OPTIONS.VALUE', frame.write.parquet(out, { compression: 'rar' }));
  await rejectsWith(t, 'INVALID_SAVE_MODE', frame.write.json(out, { mode: 'replace' }));
  await rejectsWith(t, 'INVALID_PATH', frame.write.save());
  t.deepEqual(readdirSync(path()), []);
});

test('names the path when the file system refuses', async t => {
  const path = scratch(t, { file: '' });
  await rejectsWith(t, 'TASK_WRITE_FAILED', spark.range(1).write.csv(path('file', 'a.csv')), /a\.csv/);
});

test('writes tables of the session', async t => {
  await spark.sql("SELECT 1 a, 'x' b").write.saveAsTable('kept');
  await rejectsWith(t, 'TABLE_OR_VIEW_ALREADY_EXISTS', spark.range(1).write.saveAsTable('kept'));
  await spark.sql("SELECT 'y' b, 2 a").write.mode('append').saveAsTable('kept');
  await spark.sql("SELECT 3, 'z'").write.insertInto('kept');
  t.deepEqual(shown(spark.table('kept')).slice(1), ['1|x', '2|y', '3|z']);
});

test('writes a Windows code page, and refuses a character that it lacks', async t => {
  const write = text => spark.createDataFrame([text]).write.format('csv').toBytes({ encoding: 'windows-1252' });
  t.deepEqual([...(await write('é€'))], [0xe9, 0x80, 0x0a]);
  await rejectsWith(t, 'MALFORMED_CHARACTER_CODING', write('Ж'), /Ж/);
});
