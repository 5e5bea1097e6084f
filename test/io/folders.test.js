import { fork } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readdirSync, utimesSync } from 'node:fs';
import test from 'ava';
import { newSession } from '../support/session.js';
import { contentsOf, rejectsWith, scratch, shown, spark } from './support.js';

const DYNAMIC = { mode: 'overwrite', partitionOverwriteMode: 'dynamic' };
const idsIn = async path => (await spark.read.json(path)).toColumns().id.sort();

async function writerProcess(t, ...args) {
  const child = fork('test/io/racing-write.js', args, { execArgv: [] });
  t.teardown(() => child.disconnect());
  await once(child, 'message');
  return async (id, path, options) => {
    child.send({ id, path, options });
    return (await once(child, 'message'))[0];
  };
}

/** What each mode makes of the ids at a path, which are null if nothing is there. */
const MODES = [
  [{ mode: 'error' }, (ids, id) => (ids ? ['refused'] : [id])],
  [{ mode: 'ignore' }, (ids, id) => ids ?? [id]],
  [{ mode: 'append' }, (ids, id) => [...(ids ?? []), id]],
  [{ mode: 'overwrite' }, (_, id) => [id]],
  [DYNAMIC, (ids, id) => [...(ids ?? []), id]],
];

for (const [name, modes, layout] of [
  ['folder', MODES, { partitionBy: 'k' }],
  ['a.json', MODES.slice(0, 4), {}],
]) {
  test(`two processes that write to ${name} at once leave what they would have in turn`, async t => {
    const writers = await Promise.all([writerProcess(t), writerProcess(t)]);
    const pairs = modes.flatMap((first, index) => modes.slice(index).map(second => [first, second]));
    for (const [pair, old] of pairs.flatMap(pair => [
      [pair, null],
      [pair, [0]],
    ])) {
      const folder = scratch(t);
      if (old) await writers[0](0, folder(name), layout);
      const ends = await Promise.all(
        pair.map(([options], i) => writers[i](i + 1, folder(name), { ...options, ...layout })),
      );
      const title = JSON.stringify([pair.map(([options]) => options), old, ends]);
      for (const [i, end] of ends.entries()) {
        const { mode } = pair[i][0];
        const excuse =
          mode === 'error' ? 'PATH_ALREADY_EXISTS' : mode === 'append' && name !== 'folder' && 'CONCURRENT_WRITE';
        t.true(end === 'ok' || end === excuse, title);
      }
      const done = [0, 1].filter(i => ends[i] === 'ok');
      const inTurn = [done, done.toReversed()].map(order => order.reduce((ids, i) => pair[i][1](ids, i + 1), old));
      t.true(inTurn.map(ids => `${ids.toSorted()}`).includes(`${await idsIn(folder(name))}`), title);
      t.deepEqual(readdirSync(folder()), [name]);
    }
  });
}

test('writes to a folder whose parent is read-only', async t => {
  const [path, write] = [scratch(t), await writerProcess(t, 'unprivileged')];
  mkdirSync(path('volume'));
  chmodSync(path('volume'), 0o777);
  chmodSync(path(), 0o555);
  const steps = [
    [1, { mode: 'append' }, [1]],
    [2, { mode: 'append' }, [1, 2]],
    [2, DYNAMIC, [1, 2]],
    [3, { mode: 'overwrite' }, [3]],
  ];
  for (const [id, options, ids] of steps) {
    t.is(await write(id, path('volume'), { ...options, partitionBy: 'k' }), 'ok');
    t.deepEqual(await idsIn(path('volume')), ids);
  }
  chmodSync(path(), 0o700);
  t.deepEqual(readdirSync(path('volume')).sort(), ['_SUCCESS', 'k=3']);
});

test('names folders as Spark does, and replaces a partition however it is spelt', async t => {
  const path = scratch(t, {
    'k=Acme Inc%2E/n=01/a.json': '{"id":1}',
    'k=Acme Inc./n=1/a.json': '{"id":2}',
    'K=a%7C%3C%3E%20/n=1/a.json': '{"id":3}',
    'k=Acme Inc/n=1/a.json': '{"id":4}',
  });
  const frame = spark.sql("SELECT * FROM VALUES (5, 'Acme Inc.', 1), (6, 'a|<> ', 1) t(id, k, n)");
  await frame.write.partitionBy('k', 'n').json(path(), DYNAMIC);
  t.deepEqual(await idsIn(path()), [4, 5, 6]);
  t.deepEqual(
    Object.keys(contentsOf(path())).map(name => name.split('/')[0]),
    ['_SUCCESS', 'k=Acme Inc.', 'k=Acme Inc', 'k=a|<> '],
  );
});

test('reads all below a partition, tells of other folders, and leaves out a file that is being copied', async t => {
  const path = scratch(t, { 'k=1/a.txt': 'a', 'k=2/sub/b.txt': 'b', 'k=2/c.txt._COPYING_': 'c', 'other/d.txt': 'd' });
  const told = [];
  const frame = await spark.read.text(path(), { onWarning: warning => told.push(warning) });
  t.deepEqual(shown(frame).slice(1), ['a|1', 'b|2']);
  t.like(told, [{ option: 'recursiveFileLookup' }]);
  t.regex(told[0].message, /d\.txt/);
});

test('partition values keep every digit, and follow the settings', async t => {
  const read = (session, ...folders) =>
    session.read.text(scratch(t, Object.fromEntries(folders.map(folder => [`${folder}/a`, 'x'])))());
  t.deepEqual((await read(spark, 'k=9007199254740993', 'k=1.5')).toColumns().k, ['1.5', '9007199254740993']);
  t.deepEqual((await read(spark, 'k=3', 'k=1.5')).toColumns().k, [1.5, 3]);
  const session = newSession();
  session.conf.set('spark.sql.timestampType', 'TIMESTAMP_NTZ');
  session.conf.set('spark.sql.caseSensitive', 'true');
  t.is((await read(session, 'k=2024-01-31 10%3A00%3A00')).schema.catalogString, 'struct<value:string,k:timestamp_ntz>');
  await rejectsWith(t, 'CONFLICTING_PARTITION_COLUMN_NAMES', read(session, 'k=1', 'K=2'));
});

test('chooses files by the time of their last change', async t => {
  const path = scratch(t, { 2020: 'a', 2021: 'b', 2022: 'c' });
  for (const year of readdirSync(path())) utimesSync(path(year), new Date(), new Date(`${year}-01-01T00:00:00Z`));
  const read = async options => (await spark.read.text(path(), options)).toColumns().value;
  t.deepEqual(await read({ modifiedAfter: '2021-01-01T00:00:00' }), ['c']);
  t.deepEqual(await read({ modifiedAfter: '2021-01-01T00:00:00', timeZone: 'Europe/Oslo' }), ['b', 'c']);
  t.deepEqual(await read({ modifiedAfter: '2020-06-01T00:00:00', modifiedBefore: '2022-01-01T00:00:00' }), ['b']);
  await rejectsWith(t, 'INVALID_OPTIONS.VALUE', read({ modifiedBefore: 'yesterday' }));
});

test('sorts interleaved rows into hundreds of partitions', async t => {
  const path = scratch(t)('out');
  const frame = spark.sql('SELECT id, int(id % 300) AS k FROM range(900)');
  await frame.write.partitionBy('k').json(path);
  t.deepEqual(shown((await spark.read.json(path)).orderBy('id')), shown(frame));
});
