import test from 'ava';
import fc from 'fast-check';
import { bytesOf, INFER, shown, spark } from './support.js';

const PARAMETERS = { seed: 5, numRuns: 150 };

const digits = most =>
  fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength: most, size: 'max' });
const joined = (...parts) => fc.tuple(...parts).map(texts => texts.join(''));
const maybe = part => fc.oneof(fc.constant(''), part);
const EDGES = [7, 15, 31, 53, 63].flatMap(bits =>
  [-1n, 0n, 1n].flatMap(step => [2n ** BigInt(bits) + step, -(2n ** BigInt(bits)) + step]),
);
const number = fc.oneof(
  fc.constantFrom(...EDGES.map(String), '-0', '-9007203549708288'),
  joined(
    maybe(fc.constant('-')),
    digits(20).map(BigInt),
    maybe(joined(fc.constant('.'), digits(12))),
    fc.constantFrom('', '', 'e5', 'E-3'),
  ),
);
const time = joined(
  fc.constantFrom('2024-03-10', '1969-12-31', '2023-02-29', '0001-01-01'),
  maybe(
    joined(fc.constantFrom('T02:30:00', ' 23:59:60', ' 00:00:00.25'), fc.constantFrom('', 'Z', '+05:30', '-19:00')),
  ),
);
const TYPES = [
  'TINYINT',
  'INT',
  'BIGINT',
  'FLOAT',
  'DOUBLE',
  'DECIMAL(9,2)',
  'DECIMAL(38,4)',
  'BOOLEAN',
  'TIMESTAMP',
  'TIMESTAMP_NTZ',
];

test('reads the bytes of a CSV cell as from_csv reads its text', async t => {
  const cells = fc.sample(fc.oneof(number, number, time, fc.constantFrom('true', 'FALSE', 'tru')), {
    seed: 5,
    numRuns: 1500,
  });
  const content = bytesOf(cells.join('\n'));
  const texts = await spark.read.text(content);
  for (const type of TYPES) {
    const frame = await spark.read.csv(content, { schema: `a ${type}`, mode: 'PERMISSIVE', decimalSeparator: '.' });
    t.deepEqual(shown(frame), shown(texts.selectExpr(`from_csv(value, 'a ${type}').a AS a`)), type);
  }
});

const string = fc
  .array(
    fc.constantFrom('a', 'plain text', 'é', '😀', '\\n', '\\"', '\\\\', '\\u00e9', '\\ud83d\\ude00', '\\ud83d', '\\/'),
    { maxLength: 3 },
  )
  .map(parts => `"${parts.join('')}"`);
const scalar = fc.oneof(number, string, time.map(JSON.stringify), fc.constantFrom('null', 'true', 'false'));
const space = fc.constantFrom('', '', ' ', '\t');
const objectOf = value =>
  fc
    .uniqueArray(joined(fc.constantFrom('"a"', '"b"', '"\\u0063"'), space, fc.constant(':'), space, value), {
      selector: text => text[1],
    })
    .map(members => `{${members.join(', ')}}`);
const { record } = fc.letrec(tie => ({
  record: objectOf(tie('value')),
  value: fc.oneof(
    { maxDepth: 2 },
    scalar,
    tie('record'),
    fc.array(tie('value'), { maxLength: 2 }).map(items => `[${items}]`),
  ),
}));
const type = fc.constantFrom(
  ...TYPES,
  'STRING',
  'DATE',
  'VARIANT',
  'ARRAY<STRING>',
  'STRUCT<a: DOUBLE, b: STRING>',
  'MAP<STRING, STRING>',
);
const schema = fc.option(
  fc.tuple(type, type).map(([a, c]) => `a ${a}, c ${c}, _corrupt_record STRING`),
  { nil: undefined, freq: 2 },
);

test('scans the bytes of JSON records as the parser reads their text', async t => {
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 1, maxLength: 3 }),
    schema,
    async (records, given) => {
      const read = async text => shown(await spark.read.json(bytesOf(text), { schema: given, mode: 'PERMISSIVE' }));
      // A line that is not standard JSON leaves those around it to the parser.
      const parsed = await read(`${records.join('\n')}\n{'a': null}`);
      t.deepEqual(await read(`${records.join('\n')}\n{"a": null}`), parsed);
    },
  );
  await fc.assert(property, { ...PARAMETERS, numRuns: 400 });
});

test('keeps longs past 2^53 exact under inference', async t => {
  const longs = ['9007199254740993', '-9223372036854775807', '5', '9223372036854775807'];
  t.deepEqual(shown(await spark.read.csv(bytesOf(['a', ...longs].join('\n')), INFER)), ['struct<a:bigint>', ...longs]);
});
