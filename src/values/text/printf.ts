import { notImplemented, SparkError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import type { DataType } from '../../types/index.js';
import { javaHashOf } from '../hash/java-hash.js';
import { decimalText, scaleDouble } from '../number/decimal.js';
import { rangeOf } from '../number/integer.js';
import type { Long, Value } from '../value.js';
import { groupDigits } from './decimal-format.js';
import { timeConversion } from './printf-time.js';

/** An argument's type, and what `%s` makes of its values. */
export interface PrintfParameter {
  readonly type: DataType;
  readonly text: (value: Value) => string;
}

interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

const TOKEN = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([tT]?[a-zA-Z%])?|[^%]+/g;

/** The flags that each conversion takes. A dot stands for a precision. */
const ALLOWED = new Map(
  Object.entries({
    s: '-.',
    b: '-.',
    h: '-.',
    c: '-',
    t: '-',
    d: '-+ 0,(',
    o: '-#0',
    x: '-#0',
    e: '-#+ 0(.',
    f: '-#+ 0,(.',
    g: '-+ 0,(.',
    a: '-#+ 0',
    '%': '-',
    n: '',
  }),
);

/** Spark hands Java its inner form of a value, so a date or a time counts as an integer and a decimal is no number. */
const LONGS = ['long', 'timestamp', 'timestampNtz', 'dayTimeInterval'];
const INTEGERS = ['byte', 'short', 'int', 'date', 'yearMonthInterval', ...LONGS];

const invalid = (specifier: string, reason: string): SparkError =>
  new SparkError('INVALID_FORMAT.UNEXPECTED_TOKEN', `In the format, ${specifier} ${reason}.`);

/** Compiles a format in the language of Java's Formatter. */
export function compilePrintf(
  format: string,
  parameters: readonly PrintfParameter[],
  timeZone: string,
): (args: readonly Value[]) => string {
  let [next, last] = [0, -1];
  const parts = Array.from(format.matchAll(TOKEN), ([text, index, flags, width, precision, conversion = '']) => {
    if (flags === undefined) return () => text;
    const specifier = {
      text,
      flags: flags.replace('<', ''),
      width: Number(width ?? 0),
      precision: precision ? Number(precision) : undefined,
      conversion,
    };
    check(specifier);
    if (conversion === '%' || conversion === 'n') return () => justify(conversion === 'n' ? '\n' : '%', specifier);
    if (!flags.includes('<')) last = index ? Number(index) - 1 : next++;
    const place = last;
    if (!parameters[place]) throw invalid(text, 'has no argument');
    const write = /^t/i.test(conversion)
      ? timeWriterOf(specifier, parameters[place], timeZone)
      : writerOf(specifier, parameters[place]);
    const isUpper = conversion < 'a';
    return (args: readonly Value[]) =>
      justify(isUpper ? write(args[place]).toUpperCase() : write(args[place]), specifier);
  });
  return args => {
    let result = '';
    for (const part of parts) {
      result += part(args);
      checkValueLength(result.length, 'format_string');
    }
    return result;
  };
}

function check({ text, flags, width, precision, conversion }: Specifier): void {
  const allowed = /^[DFON]/.test(conversion) ? undefined : ALLOWED.get(conversion.charAt(0).toLowerCase());
  if (allowed === undefined) throw invalid(text, 'is not a conversion; write %% for a percent sign');
  const conflicts = /(.).*\1|-.*0|0.*-|\+.* | .*\+/.test(flags) || (width === 0 && /[-0]/.test(flags));
  if (conflicts || [...flags, precision === undefined ? '' : '.'].some(flag => !allowed.includes(flag))) {
    throw invalid(text, 'has flags, a width or a precision that do not go together');
  }
  checkValueLength(Math.max(width, precision ?? 0), 'format_string');
}

function justify(text: string, { flags, width }: Specifier): string {
  return flags.includes('-') ? text.padEnd(width) : text.padStart(width);
}

/** Any 64-bit value counts as milliseconds, even the microseconds of a timestamp. */
function timeWriterOf(
  { text, conversion }: Specifier,
  { type }: PrintfParameter,
  timeZone: string,
): (value: Value) => string {
  const write = timeConversion(conversion.slice(1), timeZone);
  if (!write) throw invalid(text, 'is not a part of a time');
  return value => {
    if (value === null) return 'null';
    if (LONGS.includes(type.kind)) return write(value as Long);
    throw invalid(text, `takes milliseconds as a BIGINT, not ${type.sql}. Use date_format`);
  };
}

function writerOf(specifier: Specifier, { type, text }: PrintfParameter): (value: Value) => string {
  const kind = specifier.conversion.toLowerCase();
  const cut = (whole: string): string => whole.slice(0, specifier.precision);
  if (kind === 'b') return value => cut(`${value !== null && value !== false}`);
  if (kind === 'h') {
    const hash = javaHashOf(type);
    if (!hash && type.kind !== 'null') throw notImplemented(`${specifier.text} of ${type.sql} in format_string`);
    return value => cut(value === null ? 'null' : (hash!(value) >>> 0).toString(16));
  }
  const isInteger = INTEGERS.includes(type.kind);
  const fits = 'efga'.includes(kind) ? type.kind === 'double' || type.kind === 'float' : isInteger;
  return value => {
    if (value === null) return cut('null');
    if (kind === 's') return cut(isInteger ? `${value}` : (text(value) ?? 'null'));
    const isCharacter = !LONGS.includes(type.kind) && (value as number) >= 0 && (value as number) <= 0x10ffff;
    if (!fits || (kind === 'c' && !isCharacter))
      throw invalid(specifier.text, `cannot write the ${type.sql} ${text(value)}`);
    if (kind === 'c') return String.fromCodePoint(value as number);
    return isInteger ? integerText(value as Long, type, specifier) : floatingText(value as number, specifier);
  };
}

function signed(digits: string, isNegative: boolean, { flags, width }: Specifier, prefix = ''): string {
  const positiveSign = /[+ ]/.exec(flags)?.[0] ?? '';
  const [before, after] = !isNegative ? [positiveSign, ''] : flags.includes('(') ? ['(', ')'] : ['-', ''];
  const grouped = flags.includes(',') ? digits.replace(/^\d+/, whole => groupDigits(whole, 3)) : digits;
  return (
    before + prefix + (grouped + after).padStart(flags.includes('0') ? width - before.length - prefix.length : 0, '0')
  );
}

function integerText(value: Long, type: DataType, specifier: Specifier): string {
  const { conversion, flags } = specifier;
  if (conversion === 'd') return signed(`${value}`.replace('-', ''), value < 0, specifier);
  const bits = type.kind === 'date' ? 32 : type.kind.startsWith('timestamp') ? 64 : rangeOf(type).bits;
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(conversion === 'o' ? 8 : 16);
  return signed(digits, false, specifier, !flags.includes('#') ? '' : conversion === 'o' ? '0' : '0x');
}

/** Java rounds the shortest digits that read back as the double, and not its exact value. */
function floatingText(value: number, specifier: Specifier): string {
  const { flags, precision = 6 } = specifier;
  const [size, isNegative] = [Math.abs(value), value < 0 || Object.is(value, -0)];
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return signed('Infinity', isNegative, { ...specifier, width: 0 });
  const kind = specifier.conversion.toLowerCase();
  if (kind === 'a') return signed(hexadecimalText(size), isNegative, specifier, '0x');
  const point = precision === 0 && flags.includes('#') ? '.' : '';
  const fixed = (places: number): string => {
    const computed = Math.min(places, MAX_PLACES);
    return decimalText(scaleDouble(size, computed), computed) + '0'.repeat(places - computed) + point;
  };
  if (kind === 'f') return signed(fixed(precision), isNegative, specifier);
  const count = kind === 'e' ? precision + 1 : Math.max(precision, 1);
  const { digits, exponent } = significantDigits(size, count);
  if (kind === 'g' && exponent >= -4 && exponent < count)
    return signed(fixed(count - 1 - exponent), isNegative, specifier);
  const power = `e${exponent < 0 ? '-' : '+'}${`${Math.abs(exponent)}`.padStart(2, '0')}`;
  return signed(digits[0] + (count > 1 ? `.${digits.slice(1)}` : point) + power, isNegative, specifier);
}

/** No double's shortest digits reach further after the point. */
const MAX_PLACES = 350;

function significantDigits(size: number, count: number): { digits: string; exponent: number } {
  const [mantissa, power] = size.toExponential().split('e');
  const all = mantissa.replace('.', '');
  const rounded = all.length > count ? `${BigInt(all.slice(0, count)) + (all[count] >= '5' ? 1n : 0n)}` : all;
  return {
    digits: rounded.slice(0, count).padEnd(count, '0'),
    exponent: Number(power) + Number(rounded.length > count),
  };
}

function hexadecimalText(size: number): string {
  const bits = new BigUint64Array(Float64Array.of(size).buffer)[0].toString(16).padStart(16, '0');
  const biased = Number.parseInt(bits.slice(0, 3), 16);
  const exponent = size === 0 ? 0 : Math.max(biased, 1) - 1023;
  return `${Number(biased > 0)}.${bits.slice(3).replace(/(?<=.)0+$/, '')}p${exponent}`;
}
