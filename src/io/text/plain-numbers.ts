import { keepShape } from '../../columns/shapes.js';
import * as T from '../../types/index.js';
import { rangeOf } from '../../values/number/integer.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { NumberColumn } from '../columns/number-column.js';

const [PLUS, MINUS, ZERO] = [0x2b, 0x2d, 0x30];
export const [COMMA, POINT] = [0x2c, 0x2e];
/** The powers of ten that a double holds exactly. */
export const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const EXACT_DIGITS = 15;
const WITH_EXPONENT = /^[+-]?(\d+\.\d*e[+-]?|\.\d+e[+-]?|\de|\d+e[+-])\d+$/i;

/** What a number's spelling shows. A column's type and its decimal mark follow from one number of each kind. */
export const Kind = {
  int: 1,
  long: 2,
  /** Past 2^53. `parse` gives infinity, and the parser holds the words. */
  wide: 4,
  /** With more digits than a double's text has. */
  longWide: 8,
  negative: 16,
  /** With a plus sign and as many digits as a telephone number. */
  dialled: 32,
  exponent: 64,
  /** With a mark that could part thousands, as in 1.234, or that could not. */
  groupPoint: 128,
  decimalPoint: 256,
  groupComma: 512,
  decimalComma: 1024,
  /** With a decimal comma, in a number that cannot be a list of two. */
  certainComma: 2048,
  plus: 4096,
} as const;

export const POINTS = Kind.groupPoint | Kind.decimalPoint;
export const COMMAS = Kind.groupComma | Kind.decimalComma;
const FRACTIONS = POINTS | COMMAS | Kind.exponent;

/** Reads the usual spelling of one kind of value straight from bytes. It gives NaN for any other text. */
export interface PlainParser {
  /** What the last value showed. */
  readonly kind: number;
  parse(bytes: Uint8Array, start: number, end: number): number;
}

/** Adds what a parser has just read to a column. */
export function addParsed(column: NumberColumn, parser: PlainParser, value: number): void {
  if (value !== Number.POSITIVE_INFINITY) column.add(value);
  else column.addWords((parser as NumberParser).lowWord, (parser as NumberParser).highWord);
}

/** What rounding lost from `product`, which is `a * b`, by Dekker's method. */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The double nearest to `(head * shift + tail) / divisor`, or NaN if it is too near a tie to tell. */
function longQuotient(head: number, shift: number, tail: number, divisor: number): number {
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const rest = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const margin = quotient * 1e-24;
  return quotient + (rest - margin) === quotient + (rest + margin) ? quotient + rest : Number.NaN;
}

/** Numbers of a type, or of any with none. A decimal comes unscaled, and only if it needs no rounding. */
export class NumberParser implements PlainParser {
  kind = 0;
  lowWord = 0;
  highWord = 0;
  /** The kinds that the type cannot take. */
  private readonly refused: number;
  private readonly limit: number;
  private readonly scale: number;

  /** `mark` stands before a fraction. With none, either a point or a comma may. */
  constructor(
    private readonly type: T.DataType | undefined,
    private readonly mark = 0,
  ) {
    const isWhole = type !== undefined && T.isIntegral(type);
    this.refused = (isWhole ? FRACTIONS : 0) | (type && type !== T.LONG ? Kind.wide : 0);
    this.scale = type?.kind === 'decimal' ? type.scale : -1;
    this.limit = Number.POSITIVE_INFINITY;
    if (type?.kind === 'decimal') this.limit = POWERS[Math.min(type.precision, EXACT_DIGITS)] - 1;
    else if (isWhole && type !== T.LONG) this.limit = Number(rangeOf(type).max);
  }

  parse(bytes: Uint8Array, start: number, end: number): number {
    const value = this.parseDigits(bytes, start, end);
    if ((this.kind & this.refused) !== 0) return Number.NaN;
    if (this.scale < 0) return Math.abs(value) <= this.limit ? value : Number.NaN;
    const unscaled = Math.round(value * POWERS[this.scale]) + 0;
    const isExact = end - start <= EXACT_DIGITS && unscaled / POWERS[this.scale] === value;
    return isExact && Math.abs(unscaled) <= this.limit ? unscaled : Number.NaN;
  }

  /** Small enough to be inlined. The digits' code is spelt out, since a bundler turns constants into variables. */
  private parseDigits(bytes: Uint8Array, start: number, end: number): number {
    let value = bytes[start] - 0x30;
    if (end - start > 9 || value >>> 0 > 9 || (value === 0 && end - start > 1)) return this.parseAny(bytes, start, end);
    for (let at = start + 1; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 > 9) return this.parseAny(bytes, start, end);
      value = (value * 10 + digit) | 0;
    }
    this.kind = 1;
    return value;
  }

  private parseAny(bytes: Uint8Array, start: number, end: number): number {
    const sign = bytes[start];
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    // The first fifteen digits are gathered in two parts, each of which stays a small integer.
    let high = 0;
    let low = 0;
    let tail = 0;
    let digits = 0;
    let point = -1;
    this.kind = sign === MINUS ? Kind.negative : 0;
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 <= 9) {
        if (digits < 8) high = (high * 10 + digit) | 0;
        else if (digits < 15) low = (low * 10 + digit) | 0;
        else tail = tail * 10 + digit;
        digits++;
      } else if (point < 0 && (this.mark ? bytes[at] === this.mark : (bytes[at] | 2) === POINT)) point = at;
      else return digits > 0 && (bytes[at] | 0x20) === 0x65 ? this.withExponent(bytes, start, end) : Number.NaN;
    }
    const head = digits <= 8 ? high : high * POWERS[Math.min(digits, EXACT_DIGITS) - 8] + low;
    const whole = (point < 0 ? end : point) - first;
    // A number with a leading zero is a code, unless the column is known to be of numbers.
    if (digits === 0 || (whole > 1 && bytes[first] === ZERO && !this.type)) return Number.NaN;
    let value = head;
    if (point < 0) {
      if (sign === PLUS) this.kind = digits >= 7 ? Kind.dialled : Kind.plus;
      if (digits > EXACT_DIGITS) value = digits < 20 ? head * POWERS[digits - EXACT_DIGITS] + tail : Number.NaN;
      if (value > Number.MAX_SAFE_INTEGER) return this.wide(head, digits, tail, sign === MINUS);
      this.kind |= value < 2 ** 31 || (value === 2 ** 31 && sign === MINUS) ? Kind.int : Kind.long;
    } else {
      const scale = digits - whole;
      const isPlainWhole = whole > 0 && bytes[first] !== ZERO;
      const mayGroup = scale === 3 && whole <= 3 && isPlainWhole;
      if (bytes[point] === POINT) this.kind |= mayGroup ? Kind.groupPoint : Kind.decimalPoint;
      else if (mayGroup) this.kind |= Kind.groupComma;
      else this.kind |= Kind.decimalComma | (isPlainWhole && first === start ? 0 : Kind.certainComma);
      if (digits <= EXACT_DIGITS) value = head / POWERS[scale];
      else {
        value = digits <= 22 ? longQuotient(head, POWERS[digits - EXACT_DIGITS], tail, POWERS[scale]) : Number.NaN;
        if (value !== value) value = Number(decodeUtf8(bytes.subarray(first, end)).replace(',', '.'));
        if (value === Number.POSITIVE_INFINITY) return Number.NaN;
      }
    }
    return sign === MINUS ? -value : value;
  }

  /** Works out the words of `head` followed by the digits of `tail`, in parts that doubles hold exactly. */
  private wide(head: number, digits: number, tail: number, isNegative: boolean): number {
    const shift = POWERS[digits - EXACT_DIGITS];
    const upper = Math.floor(head / 2 ** 32);
    const lower = (head - upper * 2 ** 32) * shift + tail;
    const top = upper * shift + Math.floor(lower / 2 ** 32);
    if (top >= 2 ** 31) return Number.NaN;
    this.lowWord = isNegative ? -lower | 0 : lower | 0;
    this.highWord = isNegative ? -top - (this.lowWord === 0 ? 0 : 1) : top;
    this.kind |= Kind.wide | (digits > 17 ? Kind.longWide : 0);
    return Number.POSITIVE_INFINITY;
  }

  private withExponent(bytes: Uint8Array, start: number, end: number): number {
    const text = decodeUtf8(bytes.subarray(start, end));
    const [value, hasPoint] = [Number(text), text.includes('.')];
    if (!WITH_EXPONENT.test(text) || (/^[+-]?0\d/.test(text) && !this.type) || (hasPoint && this.mark === COMMA))
      return Number.NaN;
    this.kind |= Kind.exponent | (hasPoint ? Kind.decimalPoint : 0);
    return Number.isFinite(value) ? value : Number.NaN;
  }
}

keepShape(new NumberParser(undefined));
