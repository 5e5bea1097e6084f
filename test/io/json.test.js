import test from 'ava';
import { bytesOf, rejectsWith, shown, spark, withWarnings } from './support.js';

const read = (content, options) => spark.read.json(bytesOf(content), options);
const ROWS = [
  { n: 1, tags: ['a]', '"'] },
  { place: { city: 'Tromsø' }, n: 2.5 },
];
const LINES = ROWS.map(row => JSON.stringify(row));

test('reads lines, one array and spread-out objects alike, in any encoding', async t => {
  const forms = [
    LINES.join('\n'),
    `\ufeff${LINES.join('\r\n\r\n')}\r\n`,
    JSON.stringify(ROWS),
    JSON.stringify(ROWS, null, 2),
    ROWS.map(row => JSON.stringify(row, null, 2)).join('\n'),
    Buffer.from(`\ufeff${LINES.join('\n')}`, 'utf16le'),
  ];
  for (const form of forms) {
    t.deepEqual(shown(await read(form)), [
      'struct<n:double,place:struct<city:string>,tags:array<string>>',
      '1.0|NULL|["a]","""]',
      '2.5|{"city":"Tromsø"}|NULL',
    ]);
  }
});

test('keeps long integers exact', async t => {
  t.deepEqual(shown(await read('{"a":9007199254740993,"b":123456789012345678901234567890}')), [
    'struct<a:bigint,b:decimal(30,0)>',
    '9007199254740993|123456789012345678901234567890',
  ]);
});

test('infers from every record, however late a field appears or changes', async t => {
  const frame = await read(`${'{"a":1,"s":{"x":1}}\n'.repeat(120_000)}{"a":1.5,"s":{"y":true},"b":"z"}`);
  t.is(frame.schema.catalogString, 'struct<a:double,b:string,s:struct<x:bigint,y:boolean>>');
  t.deepEqual(frame.tail(2), [
    { a: 1, b: null, s: { x: 1, y: null } },
    { a: 1.5, b: 'z', s: { x: null, y: true } },
  ]);
  t.is(frame.count(), 120_001);
});

test('refuses a malformed record with its place, unless the mode allows it', async t => {
  const [text, malformed] = ['{"a":1}\n{"a":\n{"a":"x"}\n', 'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION'];
  await rejectsWith(t, malformed, read(text), /line 2, column 1/);
  await rejectsWith(t, malformed, read('{"a":1}\n{"a":"x"}', { schema: 'a INT' }), /line 2, column a/);
  await rejectsWith(t, malformed, read('[{"a":1},\n{"a":2}'));
  t.deepEqual((await read(text, { schema: 'a INT', mode: 'DROPMALFORMED' })).collect(), [{ a: 1 }]);
  t.deepEqual(shown(await read(text, { mode: 'PERMISSIVE' })).slice(1), ['NULL|1', '{"a":|NULL', 'NULL|x']);
});

test('reads text by lines or whole', async t => {
  const values = async options => (await spark.read.text(bytesOf('a\r\n\nb\rc\n'), options)).toColumns().value;
  t.deepEqual(await values(), ['a', '', 'b', 'c']);
  t.deepEqual(await values({ wholeText: true }), ['a\r\n\nb\rc\n']);
});

test('reads rows that are arrays, under the names in the first', async t => {
  const rows = [
    ['town', 'n'],
    ['Oslo', 1],
    ['Bath', null],
  ];
  for (const text of [JSON.stringify(rows, null, 1), rows.map(row => JSON.stringify(row)).join('\n')]) {
    const { result, options } = await withWarnings(onWarning => read(text, { onWarning }));
    t.deepEqual([...shown(result), ...options], ['struct<town:string,n:bigint>', 'Oslo|1', 'Bath|NULL', 'header']);
  }
  t.deepEqual(shown(await read('[[1,"a"],[2,"b"]]')), ['struct<_c0:bigint,_c1:string>', '1|a', '2|b']);
});

test('takes an empty string for null where it infers another type, at any depth', async t => {
  t.deepEqual((await read('{"a":"","s":{"x":""}}\n{"a":1,"s":{"x":2}}')).first(), { a: null, s: { x: null } });
});
