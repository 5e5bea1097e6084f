import { readFileSync } from 'node:fs';
import test from 'ava';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { flatQuery, rejectsWith, scratch, shown, spark, withWarnings } from './support.js';

const FORMATS = ['General', 'd/m/yy', 'yyyy-mm-dd h:mm', 'h:mm', '[h]:mm', '00000', '0.0 &quot;days&quot;'];
const relations = pairs =>
  `<Relationships>${pairs.map(([type, target], id) => `<Relationship Id="r${id}" Type="a/${type}" Target="${target}"/>`).join('')}</Relationships>`;

/** A string that starts with `<` is a cell's own XML, and an array is a number with its format. */
function cellOf(value) {
  if (value === null) return '<c/>';
  if (Array.isArray(value)) return `<c s="${FORMATS.indexOf(value[1])}"><v>${value[0]}</v></c>`;
  if (typeof value === 'number') return `<c><v>${value}</v></c>`;
  return value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
}

/** A workbook that is written by hand, with no cell's place given. */
function workbook(sheets, { merged = [], strings = '', properties = '' } = {}) {
  const entries = Object.entries(Array.isArray(sheets) ? { S: sheets } : sheets);
  const merges = merged.map(area => `<mergeCell ref="${area}"/>`).join('');
  const sheetOf = rows =>
    `<worksheet><sheetData>${rows.map(row => `<row>${row.map(cellOf).join('')}</row>`).join('')}</sheetData>${merges}</worksheet>`;
  const parts = {
    '_rels/.rels': relations([['officeDocument', 'xl/book.xml']]),
    'xl/_rels/book.xml.rels': relations([
      ...entries.map((_, index) => ['worksheet', `/xl/${index}.xml`]),
      ['styles', 'styles.xml'],
      ['sharedStrings', 'strings.xml'],
    ]),
    'xl/book.xml': `<x:workbook><x:workbookPr ${properties}/>${entries.map(([name], id) => `<x:sheet name="${name}" r:id="r${id}"/>`).join('')}</x:workbook>`,
    'xl/styles.xml': `<s><numFmts>${FORMATS.map((code, id) => `<numFmt numFmtId="${200 + id}" formatCode="${code}"/>`).join('')}</numFmts><cellXfs>${FORMATS.map((_, id) => `<xf numFmtId="${200 + id}"/>`).join('')}</cellXfs></s>`,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    ...Object.fromEntries(entries.map(([, rows], index) => [`xl/${index}.xml`, sheetOf(rows)])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}

/** The columns and the rows on one line, and then the option of each warning. */
async function read(source, given) {
  const { result, options } = await withWarnings(onWarning => spark.read.excel(source, { ...given, onWarning }));
  const [schema, ...rows] = shown(result);
  return [[schema.slice(7, -1), ...rows].join(' / '), ...options];
}

test('gives each column the type of its cells, and keeps text as text', async t => {
  const cells = [
    ['007', 'string', '007'],
    [3, 'int', '3'],
    [[2.5, '0.0 &quot;days&quot;'], 'double', '2.5'],
    [[501, '00000'], 'string', '00501'],
    ['<c><v>9007199254740993</v></c>', 'bigint', '9007199254740993'],
    ['<c t="b"><v>1</v></c>', 'boolean', 'true'],
    [[45322, 'd/m/yy'], 'date', '2024-01-31'],
    [[59, 'd/m/yy'], 'date', '1900-02-28'],
    [[45322.4166666667, 'yyyy-mm-dd h:mm'], 'timestamp', '2024-01-31 10:00:00'],
    ['<c t="d"><v>2024-01-31T00:00:00Z</v></c>', 'date', '2024-01-31'],
    [[0.75, 'h:mm'], 'string', '18:00:00'],
    [[1.25, '[h]:mm'], 'interval day to second', '1 06:00:00.000000000'],
    ['<c><f>1+1</f><v>2</v></c>', 'int', '2'],
    ['<c t="str"><f>"a"</f><v>a</v></c>', 'string', 'a'],
    ['<c t="s"><v>0</v></c>', 'string', 'a <b\r😀'],
  ];
  const strings = '<si><r><t>a </t></r><r><t>&lt;b_x000D_&#x1F600;</t></r><rPh><t>guide</t></rPh></si>';
  for (const [cell, type, text] of cells)
    t.deepEqual(await read(workbook([['a'], [cell]], { strings })), [`a:${type} / ${text}`]);
});

test('tells of numbers and dates that are stored as text, unless they are marked so', async t => {
  const book = workbook([
    ['a', 'b'],
    ['12', '31/01/2024'],
  ]);
  t.deepEqual(await read(book), ['a:string,b:string / 12|31/01/2024', 'schema', 'schema']);
  t.deepEqual(await read(book, { schema: 'a INT, b DATE', dateFormat: 'd/M/yyyy' }), ['a:int,b:date / 12|2024-01-31']);
  t.deepEqual(await read(await spark.sql("SELECT '12' a").write.format('excel').toBytes()), ['a:string / 12']);
});

test('counts days from 1904 where the workbook does', async t => {
  t.deepEqual(await read(workbook([['a'], [[43860, 'd/m/yy']]], { properties: 'date1904="1"' })), [
    'a:date / 2024-01-31',
  ]);
});

test('tells of errors, of formulas with no value, and of text among numbers', async t => {
  const book = workbook([
    ['a', 'b', 'c'],
    [1, 2, 3],
    ['<c t="e"><v>#N/A</v></c>', '<c><f>A1</f></c>', 'none'],
  ]);
  t.deepEqual(await read(book), ['a:int,b:int,c:string / 1|2|3 / NULL|NULL|none', 'nullValue', 'range', 'nullValue']);
  t.deepEqual(await read(book, { nullValue: ['#N/A', 'none'], columns: ['a', 'c'] }), [
    'a:int,c:int / 1|3 / NULL|NULL',
  ]);
});

test('chooses a sheet by name or position, and cells by a range', async t => {
  const book = workbook({ Empty: [], One: [['a'], [1]], 'Year 2': [['x'], [null, 'b', 'c'], [7, 2, 3], [8, 4, 5]] });
  t.deepEqual(await read(book), ['a:int / 1', 'sheet']);
  t.deepEqual(await read(book, { sheet: 1 }), ['a:int / 1']);
  t.deepEqual(await read(book, { sheet: 'year 2', range: 'B2:C3' }), ['b:int,c:int / 2|3']);
  t.deepEqual(await read(book, { range: "'Year 2'!$C$3", header: false }), ['_c0:int / 3 / 5']);
  await rejectsWith(t, 'SHEET_NOT_FOUND', read(book, { sheet: 'Two' }), /1 'One', 2 'Year 2'/);
  await rejectsWith(t, 'INVALID_OPTIONS.VALUE', read(book, { range: 'C3:A1' }));
});

test('leaves out a title and a footer, and says so', async t => {
  const rows = [['Sales in May'], [], [null, 'shop', 'n'], [null, 'north', 1], [], [null, 'Source: the tills']];
  t.deepEqual(await read(workbook(rows)), ['shop:string,n:int / north|1', 'skipRows', 'skipFooter']);
  t.deepEqual(await read(workbook(rows), { skipRows: 2, skipFooter: 1 }), ['shop:string,n:int / north|1']);
});

test('names columns from merged cells', async t => {
  const rows = [
    ['shop', 'sales', null, 'costs'],
    [null, 'q1', 'q2', 'q1'],
    ['north', 1, 2, 3],
    [null, 4, 5, 6],
  ];
  const book = workbook(rows, { merged: ['A1:A2', 'B1:C1', 'A3:A4'] });
  const names = 'shop:string,sales q1:int,q2:int,costs q1:int';
  t.deepEqual(await read(book), [`${names} / north|1|2|3 / NULL|4|5|6`, 'fillMerged', 'skipRows']);
  t.deepEqual(await read(book, { fillMerged: true }), [`${names} / north|1|2|3 / north|4|5|6`, 'skipRows']);
});

test('reads under a schema and a mode', async t => {
  const book = workbook([
    ['a', 'b'],
    ['$1,200.50', 45322],
    ['x', '2024-02-01'],
  ]);
  const schema = 'a DECIMAL(6,2), b DATE';
  await rejectsWith(
    t,
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    read(book, { schema }),
    /line 3, column A: 'x'/,
  );
  t.deepEqual(await read(book, { schema, mode: 'PERMISSIVE' }), [
    'a:decimal(6,2),b:date / 1200.50|2024-01-31 / NULL|2024-02-01',
  ]);
});

test('says what a file is that is no .xlsx workbook', async t => {
  const old = Buffer.alloc(1024);
  old.write('d0cf11e0', 'hex');
  await rejectsWith(t, 'FAILED_READ_FILE.NOT_XLSX', read(old), /old \.xls/);
  old.write('EncryptedPackage', 640, 'utf16le');
  await rejectsWith(t, 'FAILED_READ_FILE.NOT_XLSX', read(old), /encrypted/);
  await rejectsWith(t, 'FAILED_READ_FILE.NOT_XLSX', read(strToU8('a,b')), /CSV/);
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', read(workbook([['a']]).subarray(0, 200)), /cut short/);
});

test('checks the size and the checksum of what it unpacks', async t => {
  const book = workbook([['a'], ['x'.repeat(9000)]]);
  await rejectsWith(t, 'LIMIT_EXCEEDED.DECOMPRESSED_SIZE', read(book, { maxDecompressedBytes: 9000 }));
  const stored = Buffer.from(zipSync(unzipSync(book), { level: 0 }));
  stored[stored.indexOf('xxx')] = 0x79;
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', read(stored), /damaged/);
});

test('keeps every value, as text where Excel would change it', async t => {
  const frame = spark.sql(`SELECT * EXCEPT (real, single, months) FROM (${flatQuery()})`);
  const bytes = await frame.write.format('excel').toBytes();
  t.deepEqual(shown(await spark.read.excel(bytes, { schema: frame.schema })), shown(frame));
  const sheet = strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']);
  for (const text of ['9007199254740993', '999999999999.999999', '0001-01-01'])
    t.true(sheet.includes(`<t>${text}</t>`), text);
  t.true(sheet.includes('<v>-9999999.99</v>'));
});

test('keeps odd text, and rows of nulls', async t => {
  const frame = spark.createDataFrame([['=1+1'], [null], [''], ['_x0041_ <&>\u0001\r\n']], 'a STRING');
  const bytes = await frame.write.format('excel').toBytes();
  t.deepEqual((await spark.read.excel(bytes)).collect(), frame.collect());
  t.false(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml']).includes('<f'));
});

test('writes several frames as sheets, and appends sheets and rows', async t => {
  const path = scratch(t)('report.xlsx');
  await spark.range(1).write.save(path, { sheet: 'A', sheets: { B: spark.range(2, 3) } });
  await spark.sql("SELECT date'2024-01-31' d").write.mode('append').excel(path, { sheet: 'C & D' });
  await spark.range(5, 6).write.mode('append').excel(path);
  const sheets = await Promise.all(['A', 'B', 'C & D'].map(sheet => read(path, { sheet })));
  t.deepEqual(sheets.flat(), ['id:int / 0 / 5', 'id:int / 2', 'd:date / 2024-01-31']);
  const other = spark.range(1).write.mode('append').excel(path, { sheet: 'C & D' });
  await rejectsWith(t, 'INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_APPEND', other);
});

test('refuses what a sheet cannot hold, and leaves the old file', async t => {
  const path = scratch(t, { 'a.xlsx': 'old' });
  const write = (frame, options) => frame.write.mode('overwrite').excel(path('a.xlsx'), options);
  await rejectsWith(t, 'LIMIT_EXCEEDED.SHEET_SIZE', write(spark.range(2 ** 20)), /1048576 rows/);
  await rejectsWith(t, 'LIMIT_EXCEEDED.SHEET_SIZE', write(spark.sql("SELECT repeat('a', 32768)")), /32767/);
  await rejectsWith(t, 'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', write(spark.sql('SELECT array(1)')));
  await rejectsWith(t, 'INVALID_OPTIONS.VALUE', write(spark.range(1), { sheet: 'a/b' }));
  await rejectsWith(t, 'INVALID_PATH', spark.range(1).write.save(path('a.xls')));
  t.is(readFileSync(path('a.xlsx'), 'utf8'), 'old');
});
