import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import test from 'ava';
import { newSession } from '../support/session.js';
import { bytesOf, scratch, shown, spark, withWarnings } from './support.js';

const readCsv = options => withWarnings(onWarning => spark.read.csv(bytesOf('a\n1'), { ...options, onWarning }));

function sessionWith(key, value) {
  const session = newSession();
  session.conf.set(key, value);
  return session;
}

test('warns of an unknown option, with the nearest name', async t => {
  const { warnings } = await readCsv({ inferShema: true });
  t.is(warnings.length, 1);
  t.is(warnings[0].option, 'inferShema');
  t.regex(warnings[0].message, /nearest is inferSchema/);
  const written = await withWarnings(onWarning =>
    spark.range(1).write.toBytes({ sep: ';', format: 'json', onWarning }),
  );
  t.deepEqual(written.options, ['sep']);
});

test('warns of an option that is not built, and of a value that cannot be used', async t => {
  t.deepEqual((await readCsv({ unescapedQuoteHandling: 'BACK_TO_DELIMITER' })).options, ['unescapedQuoteHandling']);
  t.deepEqual((await readCsv({ locale: 'fr-FR', dateFormat: 'd MMMM yyyy' })).options, ['locale']);
  t.deepEqual((await readCsv({ sep: [';'] })).options, ['sep']);
});

test('accepts tuning options in silence', async t => {
  t.deepEqual((await readCsv({ samplingRatio: 0.5, inputBufferSize: 128, 'fs.s3a.block.size': 1 })).warnings, []);
});

test.serial("gives a warning with no listener to the process's channel", async t => {
  const heard = once(process, 'warning');
  spark.sql("SELECT to_json(array(1), map('prety', 'true'))");
  const [{ name, message }] = await heard;
  t.is(name, 'FlintframeWarning');
  t.regex(message, /to_json has no option prety.*pretty/);
});

test('takes the name of the corrupt-record column from the session', async t => {
  const session = sessionWith('spark.sql.columnNameOfCorruptRecord', 'bad');
  const options = { schema: 'a INT, bad STRING', mode: 'PERMISSIVE' };
  for (const format of ['csv', 'json']) {
    t.deepEqual((await session.read[format](bytesOf('x'), options)).collect(), [{ a: null, bad: 'x' }]);
    t.deepEqual(session.sql(`SELECT from_${format}('x', 'a INT, bad STRING').bad`).collectText(), [['x']]);
  }
});

test('takes ignoreNullFields from the session, unless the option is given', async t => {
  const session = sessionWith('spark.sql.jsonGenerator.ignoreNullFields', false);
  const frame = session.sql('SELECT CAST(NULL AS INT) a');
  const written = async options => Buffer.from(await frame.write.format('json').toBytes(options)).toString();
  t.is(await written(), '{"a":null}\n');
  t.is(await written({ ignoreNullFields: true }), '{}\n');
  t.deepEqual(frame.selectExpr('to_json(struct(a))').collectText(), [['{"a":null}']]);
});

test('infers local timestamps under the setting timestampType', async t => {
  const session = sessionWith('spark.sql.timestampType', 'TIMESTAMP_NTZ');
  const [local, zoned] = ['2024-01-01 10:00:00', '2024-01-01 10:00:00Z'];
  const json = await session.read.json(bytesOf(JSON.stringify({ a: local, b: zoned })), { inferTimestamp: true });
  t.is(json.schema.catalogString, 'struct<a:timestamp_ntz,b:timestamp>');
  const csv = await session.read.csv(bytesOf(`${local},${zoned}`), { inferSchema: true });
  t.is(csv.schema.catalogString, 'struct<_c0:timestamp_ntz,_c1:timestamp>');
  t.deepEqual(session.sql(`SELECT schema_of_csv('${local}'), schema_of_xml('<r><a>${local}</a></r>')`).collectText(), [
    ['STRUCT<_c0: TIMESTAMP_NTZ>', 'STRUCT<a: TIMESTAMP_NTZ>'],
  ]);
});

test("gives a STRING column a JSON file's values as they were written", async t => {
  const values = ['2.50', '1e3', '-0', '{"a" : 1.50}', '[1.0, 2e2]', 'NaN', 'true'];
  const text = ['"n/a"', ...values].map(value => `{"v": ${value} }`).join('\n');
  t.deepEqual(shown(await spark.read.json(bytesOf(text))), ['struct<v:string>', 'n/a', ...values]);
});

test('ends the names of part files in the given extension', async t => {
  const path = scratch(t);
  await spark.range(1).write.csv(path('out'), { extension: 'tsv' });
  t.true(readdirSync(path('out')).some(name => /^part-.*\.tsv$/.test(name)));
});
