import test from 'ava';
import fc from 'fast-check';
import { SparkSession } from 'flintframe';
import { SparkError } from '../../dist/errors/index.js';
import { descriptorBytes } from '../support/protobuf-descriptor.js';

const spark = SparkSession.builder().getOrCreate().newSession();
const run = (expression, input) => spark.sql(`SELECT ${expression} AS v`, { input, descriptorBytes }).collectText();

const JSON_TEXT = '{"a":[1,-2.5e3,{"b":null}],"c":"\\u00e9\\n","d":true,"e":12345678901234567890}';
const XML_TEXT =
  '<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "v">]><r k="1"><a>1&#x41;</a><!--c--><b><![CDATA[x]]></b></r>';
const AVRO_SCHEMA =
  '{"type":"record","name":"r","fields":[{"name":"a","type":["null","long"]},{"name":"b","type":{"type":"map","values":{"type":"enum","name":"e","symbols":["A"]}}},{"name":"c","type":{"type":"fixed","name":"f","size":1,"logicalType":"decimal","precision":2}}]}';

/** For each parser, an expression that feeds it `:input`, and a valid input. */
const PARSERS = {
  JSON: [
    "struct(from_json(:input, 'a ARRAY<DOUBLE>, c BINARY, d TIMESTAMP, e DECIMAL(30,2)'), try_parse_json(:input), schema_of_json(:input))",
    JSON_TEXT,
  ],
  'JSON path': [`get_json_object('${JSON_TEXT}', :input)`, "$.a[*][2]['b']"],
  'JSON schema': [
    "from_json('{}', :input)",
    '{"type":"struct","fields":[{"name":"a","type":{"type":"array","elementType":"long"}}]}',
  ],
  'variant path': [`variant_get(parse_json('{"a":[1]}'), :input)`, '$.a[0]["b"]'],
  CSV: [
    "struct(from_csv(:input, 'a INT, b STRING, c DATE, d DECIMAL(5,1)'), schema_of_csv(:input))",
    '1,"a\\"b, c",2020-01-02,1e2',
  ],
  XML: [
    "struct(from_xml(:input, '_k INT, a ARRAY<DOUBLE>, b MAP<STRING,INT>'), schema_of_xml(:input), xpath_string(:input, 'r'))",
    XML_TEXT,
  ],
  XPath: [
    `xpath_string('<r k="1"><a>1</a></r>', :input)`,
    'concat(//a[@k != -1.5 or last()]/../ancestor::*, (r | .)[1]/text())',
  ],
  'regular expression': [
    "regexp_replace('aab é', :input, '$0')",
    '(?i)(?<n>a++)\\k<n>?[^\\p{Lu}&&[b-\\x{e9}]]{1,2}\\Q.\\E|(?<=\\u0041)$',
  ],
  replacement: ["regexp_replace('ab', '(?<n>a)', :input)", '\\$ $1 $0'],
  LIKE: ["'a%b' LIKE :input", '_\\%%b'],
  printf: ["format_string(:input, 1, 2.5D, 'a')", '%+05d %,10.2f %3$-4s %<b %2$g %2$a %1$c %%'],
  'number pattern': ['struct(format_number(-1234.5D, :input), format_number(0.05, :input))', "'$'#,##0.0#E00%;(#)"],
  'number format': ["struct(to_char(-12.5, :input), try_to_number('-$1,012.5', :input))", 'S$9,099D99'],
  'formatted number': ["to_number(:input, '$9,999.99PR')", '<$1,234.5>'],
  URL: ["struct(try_parse_url(:input, 'HOST'), try_url_decode(:input))", 'https://u@[2001:db8::1]:80/%C3%A9?a=1#f'],
  Base64: ['unbase64(:input)', 'U3Bh cms='],
  'Avro schema': ["struct(schema_of_avro(:input), from_avro(x'02020001', :input))", AVRO_SCHEMA],
  Avro: [`from_avro(:input, '${AVRO_SCHEMA}')`, Uint8Array.of(2, 2, 2, 2, 107, 0, 0, 1)],
  Protobuf: [
    "from_protobuf(:input, 'Order', :descriptorBytes)",
    Uint8Array.of(8, 1, 18, 2, 1, 2, 26, 5, 10, 1, 107, 16, 5, 34, 2, 8, 9),
  ],
  'Protobuf descriptor': [
    "to_protobuf(from_protobuf(x'080122020809', 'Order', :input), 'Order', :input)",
    descriptorBytes,
  ],
};

const edits = fc.array(
  fc.record({ at: fc.nat(), removed: fc.nat(2), from: fc.nat(), copied: fc.nat(3), bit: fc.nat(14) }),
  { minLength: 1, maxLength: 3 },
);

/** Each edit swaps a few units for a copy of others, and may flip a bit. */
function mutated(valid, changes) {
  const units = typeof valid === 'string' ? Array.from(valid, char => char.charCodeAt(0)) : [...valid];
  for (const { at, removed, from, copied, bit } of changes) {
    const [place, source] = [at, from].map(index => index % (units.length + 1));
    units.splice(place, removed, ...units.slice(source, source + copied));
    if (bit < 8 && place < units.length) units[place] ^= 1 << bit;
  }
  return typeof valid === 'string' ? String.fromCharCode(...units) : Uint8Array.from(units);
}

for (const [name, [expression, valid]] of Object.entries(PARSERS)) {
  test(`a mutated ${name} gives a result or a SparkError`, t => {
    t.notThrows(() => run(expression, valid));
    const property = fc.property(edits, changes => {
      try {
        run(expression, mutated(valid, changes));
      } catch (error) {
        if (!(error instanceof SparkError) || error.errorClass === 'INTERNAL_ERROR') throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 150) });
  });
}

const LIMITS = {
  "parse_json(repeat('[', 100000))": 'LIMIT_EXCEEDED.NESTING',
  "from_xml(repeat('<a>', 100000), 'a INT')": 'LIMIT_EXCEEDED.NESTING',
  "xpath('<a/>', repeat('(', 100000))": 'LIMIT_EXCEEDED.NESTING',
  "'a' RLIKE repeat('(', 100000)": 'LIMIT_EXCEEDED.NESTING',
  "repeat('ab', 2000000000)": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "lpad('a', 2000000000)": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "replace(space(100000), ' ', space(100000))": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "regexp_replace(space(100000), ' ', space(100000))": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "format_string('%2000000000s', 'a')": 'LIMIT_EXCEEDED.VALUE_LENGTH',
};

for (const [expression, errorClass] of Object.entries(LIMITS)) {
  test(`${expression} meets a limit`, t => {
    t.is(t.throws(() => run(expression, null)).errorClass, errorClass);
  });
}

test('LIKE does not backtrack', t => {
  t.deepEqual(run("repeat('a', 100000) LIKE repeat('%a_', 1000) || 'b'", null), [['false']]);
});

test('any text is safe as a JSON key', t => {
  t.deepEqual(run("to_json(from_json(:input, 'MAP<STRING,VARIANT>'))", '{"__proto__":{"constructor":1}}'), [
    ['{"__proto__":{"constructor":1}}'],
  ]);
});
