import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { INFER, spark, VEGA } from './support.js';

/** A second reader of RFC 4180, too plain to share a fault with ours. */
function plainRows(text, delimiter) {
  const rows = [[]];
  const field = new RegExp(`(?:"((?:[^"]|"")*)"|([^${delimiter}\\r\\n]*))(${delimiter}|\\r?\\n)`, 'gy');
  for (const [, quoted, bare, end] of `${text.replace(/^\ufeff|[\r\n]+$/g, '')}\n`.matchAll(field)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== delimiter) rows.push([]);
  }
  return rows.slice(0, -1);
}

function agrees(value, text) {
  if (value === null) return text.trim() === '';
  if (typeof value === 'number') return value === Number(text);
  if (!(value instanceof Date)) return String(value) === text || value === (text.toLowerCase() === 'true');
  const hasZone = /T.*(Z|[+-]\d\d:?\d\d)$|:\d\d[+-]\d\d:\d\d$/.test(text);
  return value.getTime() === Date.parse(hasZone ? text : `${text.replace(/(?<=\d)T/, ' ')} UTC`);
}

for (const name of readdirSync(VEGA).filter(each => /\.[ct]sv$/.test(each))) {
  test(`reads every cell of ${name}`, async t => {
    const [header, ...rows] = plainRows(readFileSync(join(VEGA, name), 'utf8'), name.endsWith('.tsv') ? '\t' : ',');
    const frame = await spark.read.csv(join(VEGA, name), INFER);
    t.deepEqual(
      frame.columns,
      header.map(each => each.trim()),
    );
    t.is(frame.count(), rows.length);
    const columns = frame.toColumns();
    for (const [place, column] of frame.columns.entries()) {
      const wrong = rows.findIndex((row, index) => !agrees(columns[column][index], row[place]));
      t.is(wrong, -1, `${column}: ${columns[column][wrong]} for ${rows[wrong]?.[place]}`);
    }
  });
}

test('keeps codes as text, and finds dates in other spellings', async t => {
  const typeOf = async (name, column) => new Map((await spark.read.csv(join(VEGA, name), INFER)).dtypes).get(column);
  t.is(await typeOf('zipcodes.csv', 'zip_code'), 'string');
  t.is(await typeOf('stocks.csv', 'date'), 'date');
  t.is(await typeOf('github.csv', 'time'), 'timestamp');
});

test("reads flights-3m.parquet as hyparquet's own reader does", async t => {
  const path = join(VEGA, 'flights-3m.parquet');
  const frame = await spark.read.parquet(path);
  t.is(frame.count(), 3_000_000);
  const file = await asyncBufferFromFile(path);
  const theirs = await parquetReadObjects({ file, compressors, rowStart: 2_999_000 });
  t.deepEqual(frame.offset(2_999_000).collect({ longs: 'bigint' }), theirs);
});

test('reads the same flights from Arrow and from JSON', async t => {
  const [arrow, json] = await Promise.all(
    ['arrow', 'json'].map(ending => spark.read.load(join(VEGA, `flights-200k.${ending}`))),
  );
  const totals = frame => frame.selectExpr('count(*)', 'sum(delay)', 'sum(distance)').collectText();
  t.deepEqual(totals(arrow), totals(json));
});
