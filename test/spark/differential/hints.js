// What a signature cannot say: which strings are patterns, which integers are sizes, and which calls cannot be compared.
import { numbers, pool, poolsOf, TIME_TEXTS, texts, WORDS } from './values.js';

const list = text => texts(...text.split(/\s*;;\s*/));
const code = text => ({ constant: true, values: text.split(/\s*;;\s*/) });
const constant = ({ values }) => ({ constant: true, values });
const raw = String.raw;

const SMALL = numbers('int', '0 1 2 3 5 -1 -2 -7 20');
const ZONES = list('UTC;; America/Los_Angeles;; Asia/Kolkata;; Australia/Lord_Howe;; +05:45;; GMT-8;; PST;; Mars;; ');
const UNITS = list(
  'year;; YYYY;; quarter;; mon;; MM;; week;; day;; dd;; hour;; minute;; second;; millisecond;; era;; ',
);
const TIME_PATTERNS = list(`yyyy-MM-dd;; yyyy-MM-dd HH:mm:ss;; y-M-d H:m:s.SSS;; dd/MM/yyyy;; d MMM yyyy;; yyyyMMdd;;
  yyyy;; yyyy-MM-dd'T'HH:mm:ssXXX;; yyyy-MM-dd[ HH:mm:ss];; yy D;; EEEE, MMMM G;; h:mm a;; QQQ Z VV;; YYYY;; 'a;; `);
const REGEXES = list(raw`a;; (a)(b)?;; ^.;; .$;; \s+;; \w*;; [^a-c];; (?i)S(\p{Alpha}++);; \Q,\E;; (.)\1;; a|;;
  \p{L};; (?<=a).;; 😀;; (;; `);
const PICTURES = list('9;; 999;; 000.00;; 9,999;; S9.9;; 99MI;; $99.99;; 99PR;; 9G999D9;; .9;; x;; ');
const JSONS = list(raw`{"a": 1, "b": "x"};; {"a": null};; {"a": [1, {"b": 2.50}], "b": {"a": true}};; [1, 2, null];;
  [{"a": 1}, {"a": "2"}];; {"a": 1, "a": 2};; {'a': 1e2};; {"a": 12345678901234567890, "b": "\ud83d\ude00\n"};;
  {"a": 1, "b": ;; {"a": "x", "b": 1} tail;; {};; [];; null;; "a";; 1.0;; NaN;; `);
const JSON_PATHS = list(`$;; $.a;; $.b;; $.a[1].b;; $[0];; $[*].a;; $['b'].a;; $.a[*];; $.*;; a;; `);
const XMLS = list(`<r><a>1</a><b>x</b></r>;; <r a="2"><b>1.5</b><b> y </b></r>;; <r/>;; <r><a/><b>&lt;😀</b></r>;;
  <r><a>x</a><b>true</b></r>;; <r><a>1</a>;; <r><a>99999999999</a></r>;; `);
const SCHEMAS = code(`'a INT, b STRING';; 'a DOUBLE, b BOOLEAN';; 'a DECIMAL(5,2)';; 'a STRING, b DATE';; 'a BIGINT'`);
const OPTIONS = code(`map('mode', 'FAILFAST');; map('mode', 'PERMISSIVE');; map('timestampFormat', 'yyyy/MM/dd HH')`);
const AES_KEYS = pool('binary', ["'0123456789abcdef'", "'0123456789abcdef01234567'", "'short'"]);
const FRACTIONS = code('0;; 0.25;; 0.5;; 0.9D;; 1;; 1.5;; array(0.1, 0.5, 1);; NULL');
const SEEDS = code('0;; 42;; -1;; 9007199254740993;; NULL');
const TIMES = [TIME_TEXTS, TIME_TEXTS, ...['date', 'any_timestamp', 'numeric'].flatMap(poolsOf)];

/** The first line that matches `function.parameter` gives that argument's pools. */
const HINTS = [
  [/^(repeat|space|array_repeat|[lr]pad|array_insert)\.(n|count|len|pos)$/, SMALL],
  [/\.(places|scale)$/, constant(numbers('int', '0 1 2 -1 -2 17 -19 40'))],
  [/\.(idx|position|partNum|limit|threshold|frequency)$/, SMALL],
  [/\.(offset|buckets|nb|accuracy)$|^(randstr\.length|stack\.n)$/, code('1;; 2;; 3;; 0;; -1;; 10')],
  [/\.(fromBase|toBase)$/, numbers('int', '2 10 16 36 -10 -16 1 37')],
  [/^sha2\.bitLength/, numbers('int', '0 224 256 384 512 1')],
  [/^format_number\.expr2/, SMALL, list('#,##0.00;; 0.###;; #%;; 000;; ')],
  [/make_(date|timestamp\w*)\.year/, numbers('int', '2021 2020 1582 1 0 -44 9999 300000')],
  [/make_(date|timestamp\w*)\.month/, numbers('int', '1 2 3 3 10 11 11 12 13')],
  [/make_(date|timestamp\w*)\.day/, numbers('int', '1 7 7 10 14 14 29 31 0')],
  [/make_timestamp\w*\.(hour|minute)/, numbers('int', '0 1 1 2 2 12 23 23 59')],
  [/make_\w+\.seconds/, numbers('decimal(16,6)', '0 1.5 30 59.999999 60 60.5 -1'), SMALL],
  [/\.zone$|^convert_timezone\.(from|to)$/, ZONES],
  [/trunc\.unit/, UNITS],
  [/^timestamp(add|diff)\.unit/, code('YEAR;; QUARTER;; MONTH;; WEEK;; DAY;; HOUR;; MINUTE;; SECOND;; MICROSECOND')],
  [
    /\.field$/,
    code("'year';; 'yearofweek';; 'month';; 'week';; 'day';; 'dow_iso';; 'doy';; 'hour';; 'min';; 'second'"),
  ],
  [/\.weekday$/, list('MO;; tue;; Sunday;; FR;; x;; ')],
  [/like\.pattern/, list(raw`%;; _;; a%;; %B_;; _😀%;; \%\_;; %\\%;; \a;; a\;; %ß;; i_;; `)],
  [/like\.escape/, code("'/';; '%';; 'a'")],
  [/\.pattern$/, TIME_PATTERNS],
  [/to_(date|\w*timestamp\w*)\.value|^unix_timestamp\.value/, ...TIMES],
  [/\.regexp?$/, REGEXES],
  [/\.rep$/, list(raw`x;; $0$0;; [$1];; \$;; \\;; $;; 😀;; `)],
  [/to_binary\.fmt/, code("'hex';; 'base64';; 'UTF-8';; 'x';; NULL")],
  [/^(unhex|unbase64|\w*to_binary)\.(expr|str)/, list('61;; F;; ff00;; YQ==;; YQ;; YWJj;; Y Q==;; YQ=;; Y;; é;; ')],
  [/\.charset$/, list('UTF-8;; utf-16;; UTF-16LE;; UTF-16BE;; UTF-32;; US-ASCII;; ISO-8859-1;; x')],
  [/to_number\.expr/, list('1;; 12;; -1.5;; +1.5;; 1,234;; $12.30;; 12-;; <12>;; 001.50;; .5;; 1 ;; ')],
  [/to_number\.fmt/, constant(PICTURES)],
  [/^to_char\.format/, constant(PICTURES), constant(TIME_PATTERNS), code("'hex';; 'base64';; 'utf-8'")],
  [/\.strfmt$/, list('%s;; %5s|%-5S;; %d;; %,08d;; %x;; %.2f;; %e;; %g;; %b;; %c;; %2$s %1$s;; %%%n;; %h;; %')],
  [/\.url$/, list('http://u:p@a.b:80/p/q?k=1&j=%20#f;; a.b/c?k;; mailto:a@b;; http://[::1]/;; http://a b;; //é/;; ')],
  [/\.partToExtract$/, list('HOST;; PATH;; QUERY;; QUERY;; REF;; PROTOCOL;; FILE;; AUTHORITY;; USERINFO;; host')],
  [/parse_url\.key/, list('k;; j;; ')],
  [/url_decode\.str/, list('a+b%20c;; %F0%9F%98%80;; %FF;; %;; %zz;; é;; ')],
  [/^mask\.\w+Char/, code("'*';; 'é';; NULL;; 'ab'")],
  [/^sentences\.(lang|country)/, list('en;; US;; ')],
  [/^str_to_map\.\w+Delim/, list(',;; :;; [ ,];; b')],
  [/\.collationName$/, code('UTF8_BINARY;; UTF8_LCASE;; UNICODE;; UNICODE_CI')],
  [/^aes_encrypt\.mode/, code("'ECB';; 'ecb';; 'CTR'")],
  [/aes_\w+\.mode/, list('ECB;; CBC;; GCM;; x')],
  [/aes_\w+\.padding/, list('DEFAULT;; PKCS;; NONE')],
  [/aes_\w+\.key/, AES_KEYS],
  [/^schema_of_json\.json/, constant(JSONS)],
  [/^schema_of_xml\.xml/, constant(XMLS)],
  [/\.(jsonStr|json_txt|jsonArray|json_object)$/, JSONS],
  [/^json_tuple\.name/, list('a;; b;; ')],
  [/\.path$/, JSON_PATHS],
  [/variant_get\.type/, code("'int';; 'string';; 'double';; 'boolean';; 'date';; 'array<string>';; 'decimal(5,1)'")],
  [/\.csvStr$/, list('1,x;; 1;; ,;; "1","a,""b";; 1.5,true,3;; x,2020-01-01;;  1 , a;; "1;; ')],
  [/\.csv$/, code(`'1,x';; '1.5,true,';; '2020-01-01,2020-01-01 00:00:00';; '12345678901234567890,1e3';; ''`)],
  [/\.xml(Str)?$/, XMLS],
  [/\.xpath$/, code("'r/a';; '//b/text()';; 'r/@a';; 'sum(//b)';; 'count(r/*) > 1';; 'r/b[last()]';; '//'")],
  [/^from_json\.schema/, SCHEMAS, code("'array<int>';; 'map<string,string>';; 'array<struct<a:int>>';; 'variant'")],
  [/\.schema$/, SCHEMAS],
  [/\.options$/, OPTIONS],
  [/\.percentage$/, FRACTIONS],
  [/\.(ignoreNulls|ascendingOrder|allowDifferentLgConfigK)$/, code('true;; false')],
  [/^mode\.deterministic/, code('true')],
  [/\.(epsilon|confidence|relativeSD)$/, code('0.1D;; 0.3D')],
  [/\.lgConfigK$/, code('4;; 12;; 3')],
  [/\.seed$/, SEEDS],
  [/^uniform\.m/, code('0;; 10;; -5L;; 2.5D;; 7Y;; NULL')],
  [/^listagg\.delimiter/, code("', ';; '';; NULL;; X'2C'")],
  [/^sequence\.(start|stop|step)/, SMALL, numbers('tinyint', '0 1 -3 127 -128'), numbers('bigint', '0 2 -9 100')],
  [/^named_struct\./, code("'a';; 'b'"), WORDS, SMALL],
  [
    /^(transform|filter|exists|forall)\.(func|predicate)/,
    code('x -> x IS NULL;; x -> x > 1;; (x, i) -> i > 0;; x -> x'),
  ],
  [/^array_sort\.comparator/, code('(x, y) -> if(x < y, 1, if(x > y, -1, 0));; (x, y) -> 0')],
  [/^map_zip_with\.merge/, code('(k, x, y) -> coalesce(x, y);; (k, x, y) -> array(x, y)')],
  [/\.(func|merge)$/, code('(x, y) -> x;; (x, y) -> y;; (x, y) -> x + y;; (x, y) -> y IS NULL;; (x, y) -> x > y')],
  [/\.finish$/, code('x -> x;; x -> array(x)')],
];

export const hintFor = (name, parameter) => HINTS.find(([pattern]) => pattern.test(`${name}.${parameter}`))?.slice(1);

/** Their answers depend on the clock, the host or a query's shape, or they read a schema file. Recorded cases test them. */
export const NOT_COMPARED =
  /^(current_|localtimestamp|version|input_file|monotonically|uuid|shuffle|grouping|window|session_window|range|sql_keywords|collations|variant_explode)|reflect|avro|protobuf/;

/** With fewer arguments than this, the answer is random or depends on the clock or on ties. */
export const FEWEST_ARGUMENTS = {
  rand: 1,
  randn: 1,
  randstr: 2,
  uniform: 3,
  aes_encrypt: 3,
  unix_timestamp: 1,
  mode: 2,
};
