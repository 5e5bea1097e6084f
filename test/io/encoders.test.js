import test from 'ava';
import fc from 'fast-check';
import { packed, vectorOf } from '../../dist/columns/index.js';
import { valueWriterOf as csvValueWriterOf } from '../../dist/io/csv/encode.js';
import { Quoter } from '../../dist/io/csv/quoting.js';
import { valueWriterOf as jsonValueWriterOf } from '../../dist/io/json/encode.js';
import { pieceEncoderOf } from '../../dist/io/output/row-encoders.js';
import { portableFields } from '../../dist/io/text/portable.js';
import * as T from '../../dist/types/index.js';
import { FormatOptions } from '../../dist/values/record/options.js';

const scaled = fc.tuple(fc.maxSafeInteger(), fc.nat(16)).map(([value, cut]) => Math.trunc(value / 10 ** cut) + 0);
const short = fc.tuple(fc.integer(), fc.nat(12)).map(([value, scale]) => value / 10 ** scale);
const pieces = [...'ab ,;"\'\\#\n\t\0.é€😀\u00a0\u3000\ufeffあ', 'sep=', 'plain text'];
const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 5 });
const orNull = values => fc.option(values, { freq: 8 });

const FLAT = [
  [T.BOOLEAN, fc.boolean()],
  [T.INT, fc.integer()],
  [T.LONG, scaled],
  [T.DOUBLE, fc.oneof(fc.double(), short)],
  ...[0, 2, 7, 15, 18].map(scale => [new T.DecimalType(20, scale), scaled]),
  [T.DATE, fc.integer({ min: -800_000, max: 3_000_000 })],
  [
    T.TIMESTAMP,
    fc.oneof(
      scaled,
      fc.integer().map(seconds => seconds * 1e6),
    ),
  ],
  [T.TIMESTAMP_NTZ, scaled],
  [T.STRING, text],
  [T.NULL, fc.constant(null)],
];
const pair = new T.StructType([T.field('a"', T.STRING), T.field('b', new T.ArrayType(T.DOUBLE))]);
const NESTED = [[new T.ArrayType(pair), fc.array(orNull(fc.tuple(orNull(text), orNull(fc.array(orNull(short))))))]];

/** Checks that the bytes that come straight from the layouts are those of the text of each value. */
async function checkAgainst(t, format, columns, given, lineOf) {
  const fields = columns.map(([type], index) => T.field(`c${index}`, type));
  const options = new FormatOptions(Object.entries(given), 'America/St_Johns');
  const settings = { format, fields: portableFields(fields), options: options.data, separator: '\n', isPart: true };
  const [encodePiece, line] = [await pieceEncoderOf(structuredClone(settings)), lineOf(fields, options)];
  const encode = rows => encodePiece([rows]).next().value;
  const property = fc.property(fc.array(fc.tuple(...columns.map(([, values]) => orNull(values)))), rows => {
    const vectors = columns.map(([type], index) =>
      packed(
        type,
        vectorOf(
          type,
          rows.map(row => row[index]),
        ),
      ),
    );
    const written = Buffer.from(encode({ length: rows.length, vectors })).toString();
    t.is(written, rows.map(row => `${line(row)}\n`).join(''));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
}

const UNTRIMMED = { ignoreLeadingWhiteSpace: 'false', ignoreTrailingWhiteSpace: 'false' };
const DIALECTS = [{}, { escape: '"' }, { quoteAll: 'true' }, { sep: '.', quote: "'" }, { sep: '€€', nullValue: 'n,a' }];

for (const dialect of DIALECTS) {
  test(`writes the CSV of each value's text with ${JSON.stringify(dialect)}`, t =>
    checkAgainst(t, 'csv', FLAT, { ...UNTRIMMED, ...dialect }, (fields, options) => {
      const [quoter, writers] = [
        new Quoter(options, '\n'),
        fields.map(each => csvValueWriterOf(each.dataType, options)),
      ];
      return row => row.map((value, i) => quoter.quoted(value === null ? null : writers[i](value))).join(dialect.sep);
    }));
}

for (const ignoreNullFields of ['true', 'false']) {
  test(`writes the JSON of each value's text when ignoreNullFields is ${ignoreNullFields}`, t =>
    checkAgainst(t, 'json', [...FLAT, ...NESTED], { ignoreNullFields }, (fields, options) => {
      const writers = fields.map(each => jsonValueWriterOf(each.dataType, options));
      const isLeftOut = value => value === null && ignoreNullFields === 'true';
      return row => `{${row.flatMap((value, i) => (isLeftOut(value) ? [] : `"c${i}":${writers[i](value)}`))}}`;
    }));
}
