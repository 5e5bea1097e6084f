import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { scratch, shown, spark, withWarnings } from '../io/support.js';
import { pythonWithOpenpyxl } from './other-programs.js';

const openpyxl = (...args) =>
  execFileSync(pythonWithOpenpyxl(), ['test/spark/workbooks.py', ...args], { encoding: 'utf8' });

/** LibreOffice is not a package that a test can install, so its checks are reported as skipped without it. */
const officeTest = spawnSync('soffice', ['--version']).status === 0 ? test.serial : test.skip;

function convert(path, name, filter) {
  const profile = `-env:UserInstallation=${pathToFileURL(path('profile'))}`;
  execFileSync('soffice', [profile, '--headless', '--convert-to', filter, '--outdir', path('office'), path(name)], {
    stdio: 'ignore',
  });
}

const frame = spark.sql(`SELECT * FROM VALUES
  ('=1+1', 1234567.50, 9007199254740993L, 0.1D, date'2024-01-31', timestamp'2024-01-31 10:00:05.250', true),
  ('007 é😀', -0.05, 123456789012L, -2.5D, date'1900-03-01', timestamp'1999-12-31 23:59:59', false)
  AS t(text, price, id, ratio, day, at, paid)`);

const read = async (path, options) => {
  const { result, options: told } = await withWarnings(onWarning => spark.read.excel(path, { ...options, onWarning }));
  return [...shown(result), ...told];
};

const THEIRS = 'struct<code:string,day:date,at:timestamp,n:double,paid:boolean';
const THEIR_ROWS = ['007|2024-01-31|2024-01-31 10:00:05|2.5|true', 'é😀 <&>|1999-12-31|1970-01-01 23:59:00|0.0|false'];

test('openpyxl reads our cells, with their types', async t => {
  const path = scratch(t)('ours.xlsx');
  await frame.write.excel(path, { sheet: 'Main', sheets: { More: spark.range(1) } });
  const { Main, More } = JSON.parse(openpyxl('read', path));
  t.deepEqual(Main.rows.slice(1), [
    [
      's =1+1',
      'n 1234567.5',
      's 9007199254740993',
      'n 0.1',
      'd 2024-01-31 00:00:00',
      'd 2024-01-31 10:00:05.250000',
      'b True',
    ],
    ['s 007 é😀', 'n -0.05', 'n 123456789012', 'n -2.5', 'd 1900-03-01 00:00:00', 'd 1999-12-31 23:59:59', 'b False'],
  ]);
  t.is(Main.frozen, 'A2');
  t.true(Main.widths[5] > '2024-01-31 10:00:05.250'.length);
  t.deepEqual(More.rows, [['s id'], ['n 0']]);
});

for (const epoch of ['1900', '1904']) {
  test(`we read and add to openpyxl's workbook that counts from ${epoch}`, async t => {
    const path = scratch(t)('theirs.xlsx');
    openpyxl('write', path, epoch);
    const columns = ['code', 'day', 'at', 'n', 'paid'];
    t.deepEqual(await read(path, { columns }), [`${THEIRS}>`, ...THEIR_ROWS, 'skipRows', 'skipRows']);
    const before = JSON.parse(openpyxl('read', path));
    await frame.select('day').limit(1).write.mode('append').excel(path, { sheet: 'Added' });
    const { Added, ...rest } = JSON.parse(openpyxl('read', path));
    t.deepEqual([rest, Added.rows], [before, [['s day'], ['d 2024-01-31 00:00:00']]]);
  });

  officeTest(`we read the values that LibreOffice computes in a workbook that counts from ${epoch}`, async t => {
    const path = scratch(t);
    openpyxl('write', path('a.xlsx'), epoch);
    convert(path, 'a.xlsx', 'xlsx');
    t.deepEqual(await read(path('office', 'a.xlsx')), [
      `${THEIRS},twice:int,ratio:double>`,
      `${THEIR_ROWS[0]}|5|0.4`,
      `${THEIR_ROWS[1]}|0|NULL`,
      'skipRows',
      'skipRows',
      'nullValue',
    ]);
  });
}

officeTest('LibreOffice shows our cells in their formats, and we read them when it has saved them', async t => {
  const path = scratch(t);
  await frame.write.excel(path('a.xlsx'));
  convert(path, 'a.xlsx', 'csv:Text - txt - csv (StarCalc):44,34,76');
  t.deepEqual(readFileSync(path('office', 'a.csv'), 'utf8').trim().split('\n').slice(1), [
    '=1+1,1234567.50,9007199254740993,0.1,2024-01-31,2024-01-31 10:00:05.250,TRUE',
    '007 é😀,-0.05,123456789012,-2.5,1900-03-01,1999-12-31 23:59:59.000,FALSE',
  ]);
  convert(path, 'a.xlsx', 'xlsx');
  t.deepEqual(await read(path('office', 'a.xlsx'), { schema: frame.schema }), shown(frame));
  convert(path, 'a.xlsx', 'xls');
  await t.throwsAsync(read(path('office', 'a.xls')), { message: /old \.xls/ });
});
