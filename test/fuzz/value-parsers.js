import { descriptorBytes } from '../support/protobuf-descriptor.js';

export const JSON_TEXT = '{"a":[1,-2.5e3,{"b":null}],"c":"\\u00e9\\n","d":true,"e":12345678901234567890}';
const XML_TEXT =
  '<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "v">]><r k="1"><a>1&#x41;</a><!--c--><b><![CDATA[x]]></b></r>';
const AVRO_SCHEMA =
  '{"type":"record","name":"r","fields":[{"name":"a","type":["null","long"]},{"name":"b","type":{"type":"map","values":{"type":"enum","name":"e","symbols":["A"]}}},{"name":"c","type":{"type":"fixed","name":"f","size":1,"logicalType":"decimal","precision":2}}]}';

/** For each parser, an expression that feeds it `:input`, and a valid input. */
export const VALUE_PARSERS = {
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
  'datetime pattern': [
    "struct(date_format(timestamp'2020-03-08 02:30:00.5', :input), try_to_timestamp('2020-03-08T02:30 PM Z', :input))",
    "yyyy-MM-dd'T'HH:mm[:ss.SSS] a XXX",
  ],
  'formatted datetime': ["to_timestamp(:input, 'd MMM y G h:mm:ss.SSS a z')", '8 Mar 44 BC 1:02:03.456 PM PST'],
  datetime: [
    'struct(try_cast(:input AS DATE), try_cast(:input AS TIMESTAMP_NTZ), timestamp(:input))',
    '2020-03-08T02:30:00.123 Europe/Oslo',
  ],
  interval: ['cast(:input AS INTERVAL DAY TO SECOND)', "INTERVAL '-1 2:3:4.5' DAY TO SECOND"],
  number: [
    'struct(try_cast(:input AS BIGINT), try_cast(:input AS DECIMAL(38,9)), double(:input))',
    '-12345678901.345e3',
  ],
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
