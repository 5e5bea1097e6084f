import { appendFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { SPLIT_READERS } from '../../dist/io/split-readers.js';
import { INFER, rejectsWith, scratch, shown, spark } from './support.js';

const ROWS = 60_000;
const lines = lineOf => Array.from({ length: ROWS }, (_, row) => lineOf(row));
const isLast = row => row === ROWS - 1;
const object = row =>
  JSON.stringify({ n: isLast(row) ? 0.5 : row, s: `é"${row % 7}`, t: { a: [row] }, late: isLast(row) || undefined });

/** Each is long enough to be cut into pieces. */
const FILES = {
  'title.csv': [
    `\ufeffSales\r\n\r\nn;s;d\r\n${lines(row => `${row}${isLast(row) ? ',5' : ''};"a\n${row % 7}";25/0${1 + (row % 9)}/2024\r\n`).join('')}\r\nThe end`,
    INFER,
  ],
  'dropped.csv': [
    lines(row => (row % 1000 === 1 ? 'x,1' : `${row},${row}`)).join('\n'),
    { schema: 'n INT, s INT', mode: 'DROPMALFORMED' },
  ],
  'corrupt.csv': [
    lines(row => (row % 1000 ? `${row},a` : 'x')).join('\n'),
    { schema: 'n INT, s STRING, _corrupt_record STRING', mode: 'PERMISSIVE' },
  ],
  'lines.jsonl': [lines(object).join('\r\n'), {}],
  'typed.jsonl': [lines(object).join('\n\n'), { schema: 'n INT, s STRING', mode: 'DROPMALFORMED' }],
  'array.json': [`[\n${lines(object).join(',\n')}\n]\n`, {}],
  'cells.json': [JSON.stringify([['n', 's'], ...lines(row => [row, 'a'])]), {}],
  'lines.txt': [lines(String).join('\r'), {}],
};

const digestOf = (frame, columns) => shown(frame.selectExpr('count(*)', `sum(hash(${columns}))`));

for (const [name, [content, options]] of Object.entries(FILES)) {
  test(`reads ${name} in place as it loads it`, async t => {
    const path = scratch(t, { [name]: content })(name);
    const [loaded, lazy] = await Promise.all(
      [false, true].map(each => spark.read.load(path, { ...options, lazy: each, onWarning() {} })),
    );
    t.true(loaded.count() >= ROWS - 60);
    t.is(lazy.count(), loaded.count());
    t.deepEqual(shown(lazy.limit(3)), shown(loaded.limit(3)));
    for (const columns of ['*', loaded.columns.at(-1)]) t.deepEqual(digestOf(lazy, columns), digestOf(loaded, columns));
    appendFileSync(path, '\n');
    await rejectsWith(t, 'FAILED_READ_FILE.FILE_CHANGED', async () => lazy.collect());
    t.is(loaded.limit(1).collect().length, 1);
  });
}

test('loads what cannot be read in pieces', async t => {
  const path = scratch(t, { 'a.csv.gz': gzipSync('a\né'), 'b.csv': Buffer.from('a\né', 'latin1') });
  for (const name of ['a.csv.gz', 'b.csv']) {
    const frame = await spark.read.csv(path(name), { ...INFER, lazy: true, onWarning() {} });
    writeFileSync(path(name), '');
    t.deepEqual(frame.collect(), [{ a: 'é' }]);
  }
});

test('meets a value that does not fit the schema at the action that needs it', async t => {
  const frame = await spark.read.csv(scratch(t, { 'a.csv': '1,2\n3,x' })('a.csv'), {
    schema: 'a INT, b INT',
    lazy: true,
  });
  t.deepEqual(frame.select('a').toColumns().a, [1, 3]);
  await rejectsWith(t, 'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', async () => frame.collect(), /line 2/);
});

test('gives another thread all that it needs as plain data', async t => {
  const { SparkSession } = await import('../../dist/index.js');
  const { FRAME } = await import('../../dist/api/frame/frame.js');
  const { valuesOf } = await import('../../dist/columns/index.js');
  const path = scratch(t, { 'a.csv': 'a\n1', 'a.json': '{"a":1}', 'a.txt': '1' });
  for (const name of ['a.csv', 'a.json', 'a.txt']) {
    const frame = await SparkSession.builder()
      .create()
      .read.load(path(name), { ...INFER, lazy: true });
    const { source } = frame[FRAME].node.analyzed.plan;
    const request = { columns: [0], filters: [] };
    const [{ reader, state }, [split]] = structuredClone([source.portable, source.splits(request)]);
    const batches = [...(await SPLIT_READERS[reader]())(state)(split, request)].filter(Boolean);
    t.is(String(valuesOf(batches[0].vectors[0])), '1');
  }
});
