// Awkward values of each type, as SQL constants.

export const quoted = text => `'${text.replace(/[\\']/g, '\\$&')}'`;

const words = text => text.trim().split(/\s+/);
const parts = text => text.split(/\s*;\s*/);

/** A column's type, and the constants that it draws from. Null is always one of them. */
export function pool(type, constants) {
  return { type, values: [...constants, 'NULL'].map(constant => `CAST(${constant} AS ${type})`) };
}

export const texts = (...values) => pool('string', values.map(quoted));
export const numbers = (type, list) => pool(type, words(list).map(quoted));
const times = (type, list) => pool(type, parts(list).map(quoted));
const nested = (type, list) => pool(type, parts(list));
const intervals = (unit, list) =>
  pool(
    `interval ${unit}`,
    parts(list).map(text => `INTERVAL '${text}' ${unit}`),
  );

const NINES = '9'.repeat(38);

/** In Los Angeles, 02:30 on 14 March 2021 never happened, and 01:30 on 7 November happened twice. */
const CLOCK_TIMES = `1970-01-01 00:00:00; 1969-12-31 23:59:59.999999; 2021-03-14 02:30:00; 2021-03-13 02:30:00;
  2021-11-07 01:30:00; 2021-11-06 01:30:00; 2020-02-29 12:00:00.5; 2019-12-31 23:59:59.123456; 1582-10-10 00:00:01;
  0001-01-01 00:00:00; 9999-12-31 23:59:59.999999; 1883-11-18 12:03:00; 2038-01-19 03:14:08; 2024-01-31 00:00:00`;

export const WORDS = texts(
  ...['', ' ', 'a', 'A', 'ab', 'abcabc', 'Spark SQL', '  two  words ', 'a,b,,c', 'k:1,j:2', "o'neil", 'a\\b', '%_'],
  ...['é', 'e\u0301', 'ß', 'İı', 'ǆŉ', 'ΟΔΟΣ', '😀', 'a😀b😀', '\uffff', '日本語', '\t\n', '\u00a0x\u2003', ',', 'b'],
);

const NUMERALS = texts(
  ...words('0 1 -1 +7 007 1.5 -2.5 .5 5. 1e3 1E-2 1d 1.5f 0x1F 128 32768 2147483648 9223372036854775808 1e400'),
  ...words('NaN -inf Infinity true f YES - . 1,000 -0.0 ff'),
  ...['', ' 12 ', '\t3\n', '1 2'],
);

export const TIME_TEXTS = texts(
  ...parts(`2021-03-14 02:30:00; 2021-11-07T01:30:00-08:00; 2020-02-29; 2021-02-29; 2020; 2020-1; 2020-1-2 3:4:5.678;
    1582-10-10; 2020-01-01 24:00:00; 2020-06-30 23:59:60; 2020-01-01T; 2020-01-01 12:00:00.1234567Z; 0000-01-01;
    2020-01-01 00:00:00 Asia/Kolkata; -0044-03-15; +12345-01-01; 31/12/1999; 5 Mar 2021; 20200101; 1-2; 1 02:03:04.5`),
  ...['', ' 2020-01-01 '],
);

/** By type. A type with several pools draws from any of them. */
export const POOLS = [
  pool('boolean', ['true', 'false']),
  numbers('tinyint', '0 1 -1 2 7 -8 64 127 -128'),
  numbers('smallint', '0 1 -1 3 -15 255 1000 32767 -32768'),
  numbers('int', '0 1 -1 2 3 -2 5 12 25 -35 64 1000 65536 16777217 2147483647 -2147483648'),
  numbers('bigint', '0 1 -1 2 -7 45 1615717800 4294967296 9007199254740993 9223372036854775807 -9223372036854775808'),
  numbers('float', '0 -0.0 1 -1 0.1 2.5 -3.5 1e7 1e-4 16777216 3.4028235e38 1.4e-45 NaN Infinity -Infinity'),
  numbers(
    'double',
    `0 -0.0 1 -1 0.1 0.5 2.5 -3.5 1.005 100 1e7 1e-4 123456.789 2147483647.5 9007199254740992 9.223372036854776e18
     1.7976931348623157e308 4.9e-324 NaN Infinity -Infinity`,
  ),
  numbers('decimal(5,2)', '0 1 -1 0.01 0.5 2.5 -3.55 12.35 999.99 -999.99'),
  numbers('decimal(18,0)', '0 1 -3 15 9007199254740993 999999999999999999 -999999999999999999'),
  numbers('decimal(38,0)', `0 1 -7 9223372036854775808 ${NINES} -${NINES.slice(1)}`),
  numbers('decimal(38,18)', `0 1 -1.5 0.000000000000000001 3.141592653589793238 ${NINES.slice(18)}.999999999999999999`),
  WORDS,
  NUMERALS,
  TIME_TEXTS,
  pool(
    'binary',
    ['', '00', '61', '616263', '3132', 'FF', '80E282', 'F09F9880', '000102030405060708090A0B0C0D0E0F10'].map(
      hex => `X'${hex}'`,
    ),
  ),
  times(
    'date',
    `1970-01-01; 1969-12-31; 2020-02-29; 2021-01-31; 2021-03-14; 2021-11-07; 2021-01-03; 2018-12-31; 1900-02-28;
     1582-10-10; 0001-01-01; 9999-12-31; -0044-03-15; +12345-06-07`,
  ),
  times('timestamp', `${CLOCK_TIMES}; 2021-11-07 01:30:00-08:00`),
  times('timestamp_ntz', CLOCK_TIMES),
  intervals('year to month', '0-0; 0-1; -0-1; 1-0; 2-11; -100-6; 178956970-7; -178956970-8'),
  intervals('month', '0; 1; -13; 1200'),
  intervals(
    'day to second',
    '0 0:0:0; 0 0:0:0.000001; -0 0:0:1.5; 1 0:0:0; 0 1:0:0; -30 23:59:59.999999; 106751991 4:0:54.775807',
  ),
  intervals('day', '0; 1; -1; 365'),
  intervals('hour to minute', '0:0; 1:30; -25:01; 24:00'),
  nested('interval', 'make_interval(); make_interval(0, 1, 0, 1, 1); make_interval(-1, 0, 0, 2, 0, 0, -0.5)'),
  nested(
    'array<int>',
    'array(); array(1); array(NULL); array(3, 1, 2); array(1, NULL, 1, NULL); array(2147483647, -2147483648, 0, 2)',
  ),
  nested(
    'array<double>',
    "array(); array('NaN', '1', 'NaN'); array('0', '-0.0'); array('-0.0'); array('Infinity', NULL, '-1', '2.5')",
  ),
  nested(
    'array<string>',
    "array(); array(''); array('b', NULL, 'a', 'b'); array('😀', '\uffff', 'A'); array('1', '0')",
  ),
  nested(
    'array<array<int>>',
    'array(); array(array()); array(array(1), NULL); array(array(1, NULL), array(1), array(1))',
  ),
  nested(
    'array<struct<a:int,b:string>>',
    "array(); array((1, 'a'), (2, NULL)); array((1, 'b'), (1, 'a')); array(NULL, (3, '')); array((NULL, 'x'))",
  ),
  nested('map<string,int>', "map(); map('a', 1); map('b', NULL, 'a', 2, '', 0); map('😀', -1, '1', 2147483647)"),
  nested('map<int,array<int>>', 'map(); map(1, array()); map(2, NULL, 0, array(NULL, 1))'),
  nested('struct<a:int,b:string>', "(1, 'a'); (1, NULL); (NULL, ''); (NULL, NULL); (-2, 'x,\"<😀>'); (3, ' 7 ')"),
  nested(
    'struct<x:double,t:timestamp,d:decimal(5,2)>',
    "('NaN', '2021-11-07 01:30:00', 1.5); ('-0.0', NULL, 0); ('0', NULL, 0); ('1e7', '1969-12-31 23:59:59.9999', NULL)",
  ),
  pool(
    'variant',
    parts(`null; 1; -1.50; 1e300; 12345678901234567890; true; "12"; "2020-01-01"; ""; []; [1, null, "x"]; {};
      {"b": [1, 2], "a": {"b": null}}; {"a": 1, "b": "x"}`).map(json => `parse_json(${quoted(json)})`),
  ),
  { type: 'void', values: ['NULL'] },
];

/** Which types the words of a signature stand for. Any other word is the name of one type. */
const FAMILIES = {
  any: /./,
  numeric: /int$|^(float|double|decimal)/,
  integral: /^\w*int$/,
  decimal: /^decimal/,
  any_timestamp: /^timestamp/,
  year_month: /^interval (year|month)/,
  day_time: /^interval (day|hour)/,
  array: /^array/,
  map: /^map/,
  struct: /^struct/,
};

export const poolsOf = word => POOLS.filter(({ type }) => FAMILIES[word]?.test(type) ?? type === word);
