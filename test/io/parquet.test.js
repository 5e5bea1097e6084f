import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { codedValues, nullsBelow, nullsIn, plainCodedValues } from '../../dist/io/parquet/decode/codes.js';
import { runsOf } from '../../dist/io/parquet/encode/runs.js';
import { newSession } from '../support/session.js';
import { boundsIn, fullQuery, rejectsWith, scratch, shown, spark } from './support.js';

const fixture = name => `test/fixtures/${name}`;
const footerOf = bytes => parquetMetadata(new Uint8Array(bytes).buffer);

function sessionWith(settings) {
  const session = newSession();
  for (const [key, value] of Object.entries(settings)) session.conf.set(`spark.sql.${key}`, value);
  return session;
}

test('files of format version 1 open whole, and their wrong bounds are not used', async t => {
  for (const name of ['types.parquet', 'types.arrow'])
    t.deepEqual(shown(await spark.read.load(fixture(`format-1/${name}`))), shown(spark.sql(fullQuery())));
  const prices = await spark.read.parquet(fixture('format-1/prices.parquet'));
  t.deepEqual(shown(prices.where('price < 10')), [
    'struct<price:decimal(9,2),nothing:void,empty:array<void>>',
    '1.50|NULL|[]',
    '9.99|NULL|[]',
  ]);
  t.deepEqual((await boundsIn(fixture('format-1/prices.parquet'))).price, [[undefined, undefined, undefined]]);
  const folder = await spark.read.parquet(fixture('format-1/folder'));
  t.deepEqual(folder.orderBy('id').toColumns().k, ['Acme Inc.', 'a|<>', '.x ']);
});

test('reads each encoding and codec as pyarrow writes it', async t => {
  const expected = spark.sql(`SELECT if(id % 7 = 0, null, int((id - 150) * 14000000)) i,
    if(id % 2 = 0, id, -id) * 30000000000000001 l, id / 4 d, if(id % 5 = 0, null, 'key' || id div 3) s,
    'prefix' || lpad(id, 5, '0') p, id % 3 = 0 b,
    if(id % 4 = 0, null, slice(sequence(0, 9), 1, int(id % 4 * id % 9))) a FROM range(300)`);
  for (const lazy of [false, true])
    t.deepEqual(shown(await spark.read.parquet(fixture('parquet/encodings.parquet'), { lazy })), shown(expected));
});

test("another writer's bounds hold for NaN, nulls, unsigned numbers and text", async t => {
  t.deepEqual(await boundsIn(fixture('parquet/bounds.parquet')), {
    f: [
      [1, undefined, 0],
      [undefined, undefined, 2],
    ],
    u: [
      [1, 2 ** 32 - 1, 0],
      [2, 3, 0],
    ],
    w: [
      [1, 2n ** 64n - 1n, 0],
      [2, 3, 0],
    ],
    s: [
      ['z', 'é', 0],
      ['a', 'a', 1],
    ],
    c: [
      [-15, 20, 0],
      [30, 40, 0],
    ],
    t: [
      [-1, 1, 0],
      [0, 0, 0],
    ],
  });
  const frame = await spark.read.parquet(fixture('parquet/bounds.parquet'));
  const conditions = ['f > 5', 'u > 3000000000', 'w > 9223372036854775807', "s > 'z'", 'c < 0', 's IS NULL'];
  for (const condition of conditions) t.is(frame.where(condition).count(), 1, condition);
  const collated = await spark.read.parquet(fixture('parquet/bounds.parquet'), {
    schema: 's STRING COLLATE UTF8_LCASE',
  });
  t.is(collated.where("s = 'Z'").count(), 1);
});

test('the bounds that we write are those of the values', async t => {
  const path = scratch(t)('a.parquet');
  await spark
    .sql(`SELECT cast(p AS DECIMAL(9, 2)) small, cast(-p AS DECIMAL(38, 30)) wide, if(p = 1.5, 'NaN', p)::DOUBLE odd,
      repeat(if(p = 1.5, 'é', 'z'), 100) || 'x' cut, repeat('ab', 50) || p long FROM VALUES 9.99, 1.50, 19.99, null t(p)`)
    .write.save(path);
  t.deepEqual(await boundsIn(path), {
    small: [[150, 1999, 1]],
    wide: [[-1999n * 10n ** 28n, -150n * 10n ** 28n, 1]],
    odd: [[undefined, undefined, 1]],
    cut: [[undefined, undefined, 0]],
    long: [['ab'.repeat(32), `${'ab'.repeat(31)}ac`, 1]],
  });
  const { created_by: writer, row_groups: groups } = footerOf(readFileSync(path));
  t.like(groups[0].columns[0].meta_data.statistics, { min_value: 1.5 });
  t.true(writer.startsWith(`flintframe version ${JSON.parse(readFileSync('package.json')).version} `));
});

test('hyparquet reads what we write, across pages, dictionaries that fill, and row groups', async t => {
  const frame =
    spark.sql(`SELECT int(id % 1000) few, if(id < 40000, id % 9, id) filling, if(id % 3 = 0, null, id / 8) real,
    'k' || if(id < 40000, id % 9, id) text, if(id % 5 = 0, null, array(int(id), null)) list FROM range(135000)`);
  const bytes = await frame.write.toBytes();
  t.is(footerOf(bytes).row_groups.length, 2);
  const lineOf = row => `${row.few} ${row.filling} ${row.real} ${row.text} ${row.list ?? null}`;
  const theirs = await parquetReadObjects({ file: new Uint8Array(bytes).buffer });
  const expected = frame.collect().map(lineOf).join();
  t.true(theirs.map(lineOf).join() === expected);
  t.true((await spark.read.parquet(bytes)).collect().map(lineOf).join() === expected);
});

test('the kernels and the plain loops both undo packed runs', t => {
  const runs = fc.array(fc.tuple(fc.option(fc.nat()), fc.constantFrom(1, 1, 1, 7, 40)), {
    minLength: 1,
    size: 'medium',
  });
  const property = fc.property(runs, fc.integer({ min: 1, max: 16 }), fc.boolean(), (given, width, isWide) => {
    const rows = [1, ...given.flatMap(([code, times]) => Array(times).fill(code === null ? null : code % 2 ** width))];
    const levels = Int32Array.from(rows, code => Number(code !== null));
    const page = runsOf(Int32Array.from(rows.filter(code => code !== null)), width, 1).fill(width, 0, 1);
    const data = new (isWide ? Float64Array : Int32Array)(2 ** width).map((_, code) => -code - 1);
    const entries = { layout: isWide ? 'float64' : 'int32', data, nulls: null };
    const ways = [
      [codedValues, nullsIn(runsOf(levels, 1, 0), rows.length, 1)],
      [plainCodedValues, nullsBelow(levels, 1)],
    ];
    return ways.every(([decode, nulls]) => {
      const found = decode(entries, page, rows.length, nulls.count > 0 ? nulls : undefined);
      return rows.every((code, row) => (found.nulls?.[row] ? code === null : found.data[row] === -code - 1));
    });
  });
  t.notThrows(() => fc.assert(property, { seed: 5, numRuns: 300 }));
});

test('a damaged page fails the action that meets it, and no other', async t => {
  const bytes = Buffer.from(await spark.sql('SELECT 123456789 a, 2 b').write.toBytes({ compression: 'none' }));
  bytes[bytes.indexOf(Buffer.from(Int32Array.of(123456789).buffer))] ^= 8;
  const frame = await spark.read.parquet(bytes);
  t.is(frame.count(), 1);
  t.deepEqual(frame.select('b').collect(), [{ b: 2 }]);
  t.throws(() => frame.collect(), { message: /column a does not match its checksum/ });
});

test("moves times out of Spark 2's calendar as Spark does", async t => {
  for (const [name, zone] of [
    ['int96', 'America/Los_Angeles'],
    ['micros', 'Asia/Kolkata'],
  ]) {
    const frame = await sessionWith({ 'session.timeZone': zone }).read.parquet(
      fixture(`parquet/legacy-${name}.parquet`),
    );
    t.is(frame.where('string(t) = s AND string(d) = left(s, 10)').count(), 9);
    t.is(frame.where("d = '0001-01-01' AND t = '0001-01-01'").count(), 1);
  }
  const stored = await spark.read.parquet(fixture('parquet/legacy-micros.parquet'), {
    datetimeRebaseMode: 'CORRECTED',
  });
  t.is(stored.select('d').collectText()[0][0], '0000-12-30');
  const plain = fixture('parquet/bounds.parquet');
  await rejectsWith(t, 'INVALID_OPTIONS.VALUE', spark.read.parquet(plain, { int96RebaseMode: 'old' }));
});

test('Spark is told that a VOID column is an INT', async t => {
  const bytes = await spark.sql('SELECT null AS void, array() AS a').write.toBytes();
  const { value } = footerOf(bytes).key_value_metadata.find(({ key }) => key.endsWith('row.metadata'));
  t.like(JSON.parse(value).fields, [{ name: 'void', type: 'integer' }, { type: { elementType: 'integer' } }]);
});

test("follows Spark's settings and options", async t => {
  const path = scratch(t);
  await spark.sql('SELECT 1 a').write.save(path('1.parquet'), { 'parquet.compression': 'GZIP' });
  await spark.sql('SELECT 2 A, 3 b').write.save(path('2.parquet'));
  t.is(footerOf(readFileSync(path('1.parquet'))).row_groups[0].columns[0].meta_data.codec, 'GZIP');
  const read = async (settings, source = path()) => shown(await sessionWith(settings).read.parquet(source));
  t.deepEqual(await read({ 'parquet.mergeSchema': 'false' }), ['struct<a:int>', '1', '2']);
  t.deepEqual(await read({ caseSensitive: 'true' }), ['struct<a:int,A:int,b:int>', '1|NULL|NULL', 'NULL|2|3']);
  const nanos = fixture('parquet/bounds.parquet');
  t.regex((await read({ 'parquet.inferTimestampNTZ.enabled': 'false' }, nanos))[0], /t:timestamp>/);
  t.regex((await read({ 'legacy.parquet.nanosAsLong': 'true' }, nanos))[2], /\|1999$/);
  for (const [storage, fraction] of [
    ['INT96', '123456'],
    ['TIMESTAMP_MILLIS', '123'],
  ]) {
    const frame = sessionWith({ 'parquet.outputTimestampType': storage }).sql(
      "SELECT timestamp'1969-12-31 23:59:59.123456' t",
    );
    t.is((await read({}, await frame.write.toBytes()))[1], `1969-12-31 23:59:59.${fraction}`);
  }
});
