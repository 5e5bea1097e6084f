import test from 'ava';
import { bytesOf, INFER, rejectsWith, shown, spark } from './support.js';

const read = (content, options) => spark.read.csv(bytesOf(content), { ...INFER, onWarning() {}, ...options });
const textOf = (rows, delimiter = ',', end = '\n') => rows.map(row => row.join(delimiter) + end).join('');

const ROWS = [
  ['shop', 'zip', 'day', 'price', 'qty'],
  ['Tromsø', '01234', '2024-01-15', '1234.5', '1200'],
  ['Zürich', '90210', '2024-02-03', '-0.75', '3'],
];
const CLEAN = textOf(ROWS);
const EXPECTED = [
  'struct<shop:string,zip:string,day:date,price:double,qty:int>',
  'Tromsø|01234|2024-01-15|1234.5|1200',
  'Zürich|90210|2024-02-03|-0.75|3',
];
const respelt = (changes, delimiter) =>
  textOf(
    ROWS.map(row => row.map(cell => changes[cell] ?? cell)),
    delimiter,
  );

const SAME_AS_CLEAN = {
  'the clean file': CLEAN,
  'a byte-order mark': `\ufeff${CLEAN}`,
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'big-endian UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le').swap16(),
  'Windows-1252': Buffer.from(CLEAN, 'latin1'),
  CRLF: textOf(ROWS, ',', '\r\n'),
  CR: textOf(ROWS, ',', '\r'),
  'no last line break': CLEAN.trimEnd(),
  semicolons: textOf(ROWS, ';'),
  tabs: textOf(ROWS, '\t'),
  'a sep= line': `sep=^\n${textOf(ROWS, '^')}`,
  'a space after each comma': textOf(ROWS, ', ').replace(' 01234', '"01234"'),
  'quotes around everything': textOf(ROWS.map(row => row.map(cell => `"${cell}"`))),
  'decimal commas': respelt({ 1234.5: '1.234,5', '-0.75': '-0,75', 1200: '1.200' }, ';'),
  'thousands separators': respelt({ 1234.5: '"1,234.5"', 1200: '"1,200"' }),
  'negatives in brackets': respelt({ '-0.75': '(0.75)' }),
  'full-width digits': respelt({ 1234.5: '１２３４．５' }),
  'blank rows': `\n${textOf([ROWS[0], [''], ROWS[1], ['', '', '', '', ''], ROWS[2], [' ']])}`,
  'a title': `Sales report\n\n${CLEAN}`,
  'groups above the header': `Place,,,Amounts,\n${CLEAN}`,
  'trailing separators': textOf(ROWS, ',', ',\n'),
  'padded names': respelt({ shop: ' shop ', qty: 'qty\u00a0' }),
  'days first': respelt({ '2024-01-15': '15/01/2024', '2024-02-03': '03/02/2024' }),
  'months first': respelt({ '2024-01-15': '1/15/2024', '2024-02-03': '2/3/2024' }),
  "months' names": respelt({ '2024-01-15': '15 Jan 2024', '2024-02-03': '"February 3, 2024"' }),
};

for (const [name, content] of Object.entries(SAME_AS_CLEAN)) {
  test(`gives the clean frame for ${name}`, async t => t.deepEqual(shown(await read(content)), EXPECTED));
}

test('has no header and infers nothing by default', async t => {
  t.deepEqual(shown(await spark.read.csv(bytesOf('a,b\n1,2'))), ['struct<_c0:string,_c1:string>', 'a|b', '1|2']);
});

test('reads quotes and line breaks by RFC 4180, and backslashes as Spark writes them', async t => {
  const rows = async text => (await read(`a,b\n${text}`)).collect();
  t.deepEqual(await rows('"x ""y""\r\nz","c:\\"\n"",\n'), [
    { a: 'x "y"\r\nz', b: 'c:\\' },
    { a: '', b: null },
  ]);
  t.deepEqual(await rows('"x \\"y\\", z",w\n'), [{ a: 'x "y", z', b: 'w' }]);
});

test('names repeated and empty columns as Spark does', async t => {
  t.deepEqual((await read('a,A,,b\n1,2,3,4')).columns, ['a0', 'A1', '_c2', 'b']);
});

test('keeps as text what only looks like a number', async t => {
  const frame = await read('ip,list,price,grade,code\n192.168.100.101,"1,2",0.5,5-,12F\n10.100.200.100,"3,4",1.5,4,7D');
  t.is(frame.schema.catalogString, 'struct<ip:string,list:string,price:double,grade:string,code:string>');
});

test('infers from every row, however late a column changes', async t => {
  const frame = await read(`a,b,c\n${'1,1,1\n'.repeat(300_000)}x,0.5,9223372036854775807\n`);
  t.deepEqual(frame.tail(2), [
    { a: '1', b: 1, c: 1 },
    { a: 'x', b: 0.5, c: 9223372036854775807n },
  ]);
  t.is(frame.schema.catalogString, 'struct<a:string,b:double,c:bigint>');
});

test('lets a given option win over detection', async t => {
  t.deepEqual((await read('a;b\n1;2\n', { sep: ',' })).columns, ['a;b']);
  t.deepEqual((await read('Title,\na,b\n1,2\n', { skipRows: 0, header: true })).count(), 2);
  t.deepEqual((await read('s\né\n', { encoding: 'windows-1252' })).collect(), [{ s: 'Ã©' }]);
  t.deepEqual((await read('a, b\nx, y\n', { ignoreLeadingWhiteSpace: false })).collect(), [{ a: 'x', b: ' y' }]);
});

const MALFORMED = 'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION';

test('refuses a malformed row with its file, line and column, unless the mode allows it', async t => {
  const file = new File(['a,b\n"x\ny",1\nz,oops\nw,2,3\n'], 'sales.csv');
  const load = (mode, schema = 'a STRING, b INT') => spark.read.csv(file, { header: true, schema, mode });
  await rejectsWith(t, MALFORMED, load(), /sales\.csv, line 5, column 3/);
  await rejectsWith(
    t,
    MALFORMED,
    read('a,b\nx,1\ny,oops', { schema: 'a STRING, b INT' }),
    /line 3, column 2 \(b\): 'oops'/,
  );
  await rejectsWith(t, MALFORMED, read('a,b\n1,"open\n2,3\n'), /line 2, column 2/);
  t.deepEqual(shown(await load('DROPMALFORMED')).slice(1), ['x\ny|1']);
  t.deepEqual(shown(await load('PERMISSIVE', 'a STRING, b INT, _corrupt_record STRING')).slice(2), [
    'z|NULL|z,oops',
    'w|2|w,2,3',
  ]);
  await rejectsWith(t, 'INVALID_OPTIONS.VALUE', load('lenient'));
});

test('does not judge the columns that are left out', async t => {
  t.deepEqual((await read('d,n\n01/02/2024,1\n', { columns: ['n'] })).collect(), [{ n: 1 }]);
});

test("takes Spark's options, chained or as an object", async t => {
  const content = bytesOf("#note\n1::NA::'a::b'\n");
  const options = { sep: '::', nullValue: 'NA', quote: "'", comment: '#' };
  const chained = spark.read.format('csv').option('SEP', '::').options(options).schema('a INT, b INT, c STRING');
  t.deepEqual((await chained.load(content)).collect(), [{ a: 1, b: null, c: 'a::b' }]);
});

test('takes a line that is set apart for a title, even above nothing but text', async t => {
  t.deepEqual((await read('Report\n\nname;city\nAda;Oslo\n')).collect(), [{ name: 'Ada', city: 'Oslo' }]);
});
