import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { rowsIn } from '../../dist/columns/rows.js';
import { SPLIT_READERS } from '../../dist/io/split-readers.js';
import { newSession } from '../support/session.js';
import { fullQuery, openSource, rejectsWith, scratch, shown, spark } from './support.js';

const classOf = (t, work) => t.throws(work).errorClass;

for (const format of ['parquet', 'arrow']) {
  test(`a frame keeps the bytes of ${format}, and a lazy one notices a change`, async t => {
    const path = scratch(t)(`a.${format}`);
    await spark.range(3).write.save(path);
    const [kept, lazy] = [await spark.read.load(path), await spark.read.load(path, { lazy: true })];
    await lazy.selectExpr('id + 10 AS id').write.save(path, { mode: 'overwrite' });
    t.deepEqual((await spark.read.load(path)).toColumns().id, [10, 11, 12]);
    for (const action of ['collect', 'count'])
      t.is(
        classOf(t, () => lazy[action]()),
        'FAILED_READ_FILE.FILE_CHANGED',
      );
    const again = await spark.read.load(path, { lazy: true });
    rmSync(path);
    t.is(
      classOf(t, () => again.collect()),
      'FAILED_READ_FILE.FILE_NOT_EXIST',
    );
    t.deepEqual(kept.toColumns().id, [0, 1, 2]);
  });

  test(`a lazy Blob of ${format} is read by an awaited action`, async t => {
    const blob = new Blob([await spark.range(3).write.format(format).toBytes()]);
    const frame = await spark.read.format(format).load(blob, { lazy: true });
    t.deepEqual(await frame.where('id > 1').collectAsync(), [{ id: 2 }]);
  });

  test(`a copy of its plain state reads the splits of ${format}`, async t => {
    const path = scratch(t)('folder');
    await spark.sql(fullQuery(12)).write.partitionBy('flag').format(format).save(path);
    for (const lazy of ['false', 'true']) {
      const { fields, source } = await openSource(path, { lazy });
      const { reader, state } = structuredClone(source.portable);
      const [read, request] = [
        (await SPLIT_READERS[reader]())(state),
        { columns: fields.map((_, place) => place), filters: [] },
      ];
      const rowsBy = each =>
        source.splits(request).flatMap(split => [...rowsIn(each(structuredClone(split), request))]);
      t.is(rowsBy(read).length, 12);
      t.deepEqual(rowsBy(read), rowsBy(source.read.bind(source)));
    }
  });

  test(`a part of no bytes in a folder of ${format} has no rows`, async t => {
    const path = scratch(t, { [`0.${format}`]: '' });
    await spark.range(2).write.save(path(`1.${format}`));
    t.is((await spark.read.load(path())).count(), 2);
    await t.throwsAsync(spark.read.load(path(`0.${format}`)), { message: /is not/ });
  });
}

test('reads a file of Polars, whose dictionary follows its batch', async t => {
  t.deepEqual(shown(await spark.read.arrow('test/fixtures/polars.arrow')).slice(1), [
    'x|short',
    'y|longer than twelve bytes',
    'NULL|NULL',
    'x|',
  ]);
});

test('ignoreCorruptFiles leaves out what cannot be read, and tells of it', async t => {
  const path = scratch(t, { 'p/0.parquet': 'junk', 'c/0.csv.gz': gzipSync('1\n').subarray(0, 14), 'c/1.csv': '2\n' });
  for (const id of [1, 2]) await spark.range(id, id + 1).write.save(path('p', `${id}.parquet`));
  writeFileSync(path('p/2.parquet'), readFileSync(path('p/2.parquet')).fill(0xff, 4, 12));
  await rejectsWith(t, 'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', spark.read.load(path('p')));
  const [session, told] = [newSession(), []];
  session.conf.set('spark.sql.files.ignoreCorruptFiles', 'true');
  const onWarning = ({ option, message }) => told.push(`${option} ${/\d\.(parquet|csv)/.exec(message)[0]}`);
  t.deepEqual((await session.read.load(path('p'), { onWarning })).collect(), [{ id: 1 }]);
  t.deepEqual((await spark.read.load(path('c'), { onWarning, ignoreCorruptFiles: true })).collectText(), [['2']]);
  t.deepEqual(
    told,
    ['0.parquet', '2.parquet', '0.csv'].map(name => `ignoreCorruptFiles ${name}`),
  );
});

test('ignoreMissingFiles leaves out a file that has gone', async t => {
  const path = scratch(t);
  for (const id of [1, 2]) await spark.range(id, id + 1).write.save(path(`${id}.parquet`));
  const frame = await spark.read.load(path(), { lazy: true, ignoreMissingFiles: true, onWarning() {} });
  rmSync(path('1.parquet'));
  t.deepEqual([frame.count(), frame.collect()], [1, [{ id: 2 }]]);
});

for (const format of ['parquet', 'arrow', 'csv']) {
  test(`${format} of more than half of flintframe.memory.limit is read in place, with a warning`, async t => {
    const [path, session, told] = [scratch(t)(`a.${format}`), newSession(), []];
    await spark.range(5000).write.save(path);
    const loadUnder = (limit, options) => {
      session.conf.set('flintframe.memory.limit', limit);
      return session.read.load(path, { onWarning: ({ option }) => told.push(`${limit} ${option}`), ...options });
    };
    await rejectsWith(t, 'LIMIT_EXCEEDED.MEMORY', loadUnder('4k', { lazy: false }));
    const [inPlace, kept] = [await loadUnder('4k'), await loadUnder('1m')];
    t.deepEqual(told, ['4k lazy']);
    t.deepEqual(inPlace.collect(), kept.collect());
    rmSync(path);
    t.is(kept.collect().length, 5000);
    t.regex(
      classOf(t, () => inPlace.collect()),
      /^FAILED_READ_FILE/,
    );
  });
}
