import { doubleText } from '../../values/number/float-text.js';
import { doubleToInteger, INT_RANGE, type IntegerRange, LONG_RANGE } from '../../values/number/integer.js';
import { MersenneTwister } from '../../values/random/mersenne-twister.js';
import { decodeForm, encodeForm } from '../../values/text/url.js';
import type { Long } from '../../values/value.js';
import { freshSeed, uuidOf } from './random.js';

/** A Java static method: `'java.lang.Math.max(int,int)'`, and what gives its result, which is then made text. */
export type JavaMethod = readonly [signature: string, run: (...args: never[]) => unknown];

function parseInRadix(text: string, radix: number, { min, max }: IntegerRange): bigint {
  const digits = [...text.replace(/^[+-]/, '')].map(digit => Number.parseInt(digit, radix));
  const size = digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  const value = text.startsWith('-') ? -size : size;
  if (digits.length === 0 || value < min || value > max) throw new Error(`'${text}' is not a number that fits`);
  return value;
}

function integerMethods(owner: string, type: string, parse: string, range: IntegerRange): JavaMethod[] {
  const unsigned = (radix: number) => (value: Long) => BigInt.asUintN(range.bits, BigInt(value)).toString(radix);
  const wrapped = (value: bigint): bigint => BigInt.asIntN(range.bits, value);
  return [
    ...['valueOf', parse].flatMap((name): JavaMethod[] => [
      [`${owner}.${name}(string)`, (text: string) => parseInRadix(text, 10, range)],
      [`${owner}.${name}(string,int)`, (text: string, radix: number) => parseInRadix(text, radix, range)],
    ]),
    [`${owner}.valueOf(${type})`, String],
    [`${owner}.toString(${type})`, String],
    [
      `${owner}.toString(${type},int)`,
      (value: Long, radix: number) => value.toString(radix >= 2 && radix <= 36 ? radix : 10),
    ],
    [`${owner}.toHexString(${type})`, unsigned(16)],
    [`${owner}.toOctalString(${type})`, unsigned(8)],
    [`${owner}.toBinaryString(${type})`, unsigned(2)],
    [`${owner}.bitCount(${type})`, (value: Long) => unsigned(2)(value).replaceAll('0', '').length],
    [`java.lang.Math.abs(${type})`, (value: Long) => wrapped(BigInt(value < 0 ? -value : value))],
    [`java.lang.Math.max(${type},${type})`, (a: Long, b: Long) => (a > b ? a : b)],
    [`java.lang.Math.min(${type},${type})`, (a: Long, b: Long) => (a < b ? a : b)],
    [
      `java.lang.Math.floorMod(${type},${type})`,
      (a: Long, b: Long) => ((BigInt(a) % BigInt(b)) + BigInt(b)) % BigInt(b),
    ],
    [`java.lang.String.valueOf(${type})`, String],
  ];
}

function doubleMethods(): JavaMethod[] {
  const unary = [
    'abs',
    'ceil',
    'floor',
    'sqrt',
    'cbrt',
    'exp',
    'log',
    'log10',
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
  ] as const;
  const binary = ['max', 'min', 'pow', 'atan2', 'hypot'] as const;
  return [
    ...unary.map((name): JavaMethod => [`java.lang.Math.${name}(double)`, (x: number) => doubleText(Math[name](x))]),
    ...binary.map(
      (name): JavaMethod => [
        `java.lang.Math.${name}(double,double)`,
        (x: number, y: number) => doubleText(Math[name](x, y)),
      ],
    ),
    ['java.lang.Math.round(double)', (x: number) => doubleToInteger(Math.round(x))],
    ['java.lang.Math.random()', () => doubleText(Math.random())],
    ['java.lang.Double.toString(double)', doubleText],
    ['java.lang.String.valueOf(double)', doubleText],
  ];
}

function uuidFrom(text: string): string {
  const groups = text.split('-');
  if (groups.length !== 5 || text.length > 36) throw new Error(`'${text}' is not a UUID`);
  const hex = (group: string, digits: number): string =>
    BigInt.asUintN(4 * digits, parseInRadix(group, 16, LONG_RANGE))
      .toString(16)
      .padStart(digits, '0');
  return groups.map((group, index) => hex(group, [8, 4, 4, 4, 12][index])).join('-');
}

function decoded(text: string): string {
  const result = decodeForm(text);
  if (result === undefined) throw new Error(`'${text}' has a broken escape`);
  return result;
}

function checkUtf8(charset: string): void {
  if (!/^utf-?8$/i.test(charset)) throw new Error(`only UTF-8 is supported, not ${charset}`);
}

function urlMethods(name: string, convert: (text: string) => string): JavaMethod[] {
  const withCharset = (text: string, charset: string): string => {
    checkUtf8(charset);
    return convert(text);
  };
  return [
    [`${name}(string)`, convert],
    [`${name}(string,string)`, withCharset],
  ];
}

/** The methods that `reflect` knows from the start. */
export function commonJavaMethods(): JavaMethod[] {
  const random = new MersenneTwister(freshSeed());
  return [
    ...integerMethods('java.lang.Integer', 'int', 'parseInt', INT_RANGE),
    ...integerMethods('java.lang.Long', 'bigint', 'parseLong', LONG_RANGE),
    ...doubleMethods(),
    ...urlMethods('java.net.URLDecoder.decode', decoded),
    ...urlMethods('java.net.URLEncoder.encode', encodeForm),
    ['java.util.UUID.randomUUID()', () => uuidOf(random)],
    ['java.util.UUID.fromString(string)', uuidFrom],
    ['java.lang.Boolean.parseBoolean(string)', (text: string | null) => text?.toLowerCase() === 'true'],
    ['java.lang.String.valueOf(boolean)', String],
    ['java.lang.String.valueOf(string)', String],
    ['java.lang.System.currentTimeMillis()', Date.now],
  ];
}
