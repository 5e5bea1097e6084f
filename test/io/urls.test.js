import { execFile } from 'node:child_process';
import { inspect, promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { serve } from '../support/file-server.js';
import { INFER, rejectsWith, spark } from './support.js';

const CSV = Buffer.from('a,b\n1,x\n2,y\n');
const ROWS = [
  { a: 1, b: 'x' },
  { a: 2, b: 'y' },
];
const PARQUET = await spark
  .sql('SELECT id, md5(string(id)) AS digest FROM range(40000)')
  .write.toBytes({ compression: 'none' });
const SUM = [{ total: 799_980_000 }];
const sumOf = frame => frame.selectExpr('sum(id) AS total').collectAsync();

test('reads a URL and a Response, in the format that the name or the media type shows', async t => {
  const server = await serve(t, CSV, { headers: { 'content-type': 'text/csv' } });
  const sources = [server.url('a.csv?v=1'), new URL(server.url('export')), await fetch(server.url('a.csv'))];
  for (const source of sources) t.deepEqual((await spark.read.load(source, INFER)).collect(), ROWS);
  t.deepEqual((await spark.read.csv(new Response(CSV), INFER)).collect(), ROWS);
  t.deepEqual((await spark.read.csv(sources[0])).inputFiles(), [server.url('a.csv')]);
  await rejectsWith(t, 'INVALID_SOURCE', spark.read.csv(sources[2]), /read already/);
  await rejectsWith(t, 'PATH_NOT_FOUND', spark.read.csv(new Response('', { status: 404 })));
  const packed = await serve(t, gzipSync(CSV), { hasRanges: false, headers: { 'content-encoding': 'gzip' } });
  t.deepEqual((await spark.read.csv(packed.url('a.csv'), INFER)).collect(), ROWS);
  t.is((await spark.read.text((await serve(t, Buffer.alloc(0))).url('a.txt'), { lazy: true })).count(), 0);
});

for (const hidesRange of [false, true]) {
  test(`lazy Parquet fetches only what a query needs, ${hidesRange ? 'without' : 'with'} Content-Range`, async t => {
    const server = await serve(t, PARQUET, { hidesRange });
    const frame = await spark.read.parquet(server.url('a.parquet'), { lazy: true });
    t.true(server.sent < 70_000);
    t.deepEqual(await sumOf(frame), SUM);
    t.true(server.sent < PARQUET.length / 4);
    t.throws(() => frame.collect(), { message: /Async/ });
  });
}

test('a server that ignores ranges is asked once', async t => {
  const [server, told] = [await serve(t, PARQUET, { hasRanges: false }), []];
  const frame = await spark.read.parquet(server.url('a'), { lazy: true, onWarning: ({ option }) => told.push(option) });
  t.deepEqual([await sumOf(frame), server.requests.length, told], [SUM, 1, ['lazy']]);
});

test('a file that changes midway is an error', async t => {
  const server = await serve(t, PARQUET);
  const frame = await spark.read.parquet(server.url('a'), { lazy: true });
  server.tag = '"2"';
  await rejectsWith(t, 'FAILED_READ_FILE.FILE_CHANGED', sumOf(frame));
  const changing = await serve(t, PARQUET, {
    cuts: 1,
    before: () => {
      changing.tag += '!';
    },
  });
  await rejectsWith(t, 'FAILED_READ_FILE.FILE_CHANGED', spark.read.parquet(changing.url('a')));
});

test('goes on after a cut connection: from where it was if the file has a tag, and else from the start', async t => {
  for (const [behaviour, resumes] of [
    [{}, true],
    [{ tag: undefined }, false],
    [{ hasRanges: false }, true],
  ]) {
    const server = await serve(t, PARQUET, { ...behaviour, cuts: 2 });
    t.deepEqual(await sumOf(await spark.read.parquet(server.url('a'))), SUM);
    t.is(server.requests.at(-1).range !== undefined, resumes);
  }
  const server = await serve(t, PARQUET);
  const frame = await spark.read.parquet(server.url('a'), { lazy: true });
  server.cuts = 1;
  t.deepEqual(await sumOf(frame), SUM);
});

test('tries again after a 429 or a 5xx, and gives up in the end', async t => {
  const statuses = [429, 503];
  const busy = await serve(t, CSV, {
    before: (_, response) => statuses.length > 0 && response.writeHead(statuses.shift()).end(),
  });
  t.deepEqual((await spark.read.csv(busy.url('a'), INFER)).collect(), ROWS);
  const broken = await serve(t, CSV, { before: (_, response) => response.writeHead(500).end() });
  await rejectsWith(t, 'FAILED_READ_FILE.HTTP', spark.read.csv(broken.url('a')), /answered 500, at try 5/);
  const closed = await serve(t, CSV, {
    before: (_, response) => response.writeHead(429, { 'retry-after': 3600 }).end(),
  });
  await rejectsWith(t, 'FAILED_READ_FILE.HTTP', spark.read.csv(closed.url('a')), /at try 1/);
});

test('follows redirects, and hands its headers to no other origin', async t => {
  const other = await serve(t, CSV);
  const targets = { '/a': '/b', '/b': other.url('c'), '/loop': '/loop' };
  const first = await serve(t, CSV, {
    before: ({ url }, response) => response.writeHead(302, { location: targets[url] }).end(),
  });
  t.deepEqual((await spark.read.csv(first.url('a'), { ...INFER, headers: { 'X-Key': 'k' } })).collect(), ROWS);
  t.deepEqual(
    [...first.requests, ...other.requests].map(headers => headers['x-key']),
    ['k', 'k', undefined],
  );
  await rejectsWith(t, 'FAILED_READ_FILE.HTTP', spark.read.csv(first.url('loop')), /redirects more/);
});

test('no error shows a header, a password or a query', async t => {
  const server = await serve(t, CSV, {
    before: ({ url }, response) => url.startsWith('/no') && response.writeHead(403).end(),
  });
  const secretly = name => server.url(`${name}?key=hunter2`).replace('//', '//me:hunter2@');
  const loads = [
    () => spark.read.csv(secretly('no'), { headers: new Headers({ 'X-Key': 'hunter2' }) }),
    () => spark.read.csv(secretly('a'), { headers: { 'X-Key': 'hunter2\0' } }),
    () => spark.read.csv(secretly('a'), { headers: 'hunter2' }),
    () => spark.read.parquet(secretly('a')),
  ];
  for (const load of loads) t.notRegex(inspect(await t.throwsAsync(load), { depth: 9 }), /hunter2/);
  t.is(server.requests[0].authorization, `Basic ${btoa('me:hunter2')}`);
});

test('stops waiting for a server at its signal', async t => {
  const stop = new AbortController();
  const server = await serve(t, CSV, { before: () => !stop.abort() });
  await t.throwsAsync(spark.read.csv(server.url('a'), { signal: stop.signal }), { name: 'AbortError' });
});

test('the shell takes URLs', async t => {
  const [parquet, csv] = [await serve(t, PARQUET), await serve(t, CSV, { headers: { 'content-type': 'text/plain' } })];
  const files = [parquet.url('big.parquet?v=1'), csv.url('export'), '--option', 'headers=X-Key: k'];
  const args = [
    'dist/node/cli/main.js',
    ...files,
    '--format',
    'csv',
    '-e',
    'SELECT sum(id) s FROM big JOIN export ON id = a',
  ];
  t.like(await promisify(execFile)(process.execPath, args), { stdout: 's\n3\n', stderr: '' });
  t.is(csv.requests[0]['x-key'], 'k');
  t.true(parquet.sent < PARQUET.length / 4);
});
