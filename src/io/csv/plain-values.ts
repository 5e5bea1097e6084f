import { clockSeconds, daysOf, isValidDate, SECONDS_PER_DAY } from '../../values/datetime/calendar.js';
import type { Zone } from '../../values/datetime/zone.js';
import { decodeUtf8 } from '../../values/text/utf8.js';

const [PLUS, MINUS, POINT, ZERO, COLON] = [0x2b, 0x2d, 0x2e, 0x30, 0x3a];
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const EXACT_DIGITS = 15;
const WITH_EXPONENT = /^[+-]?(\d+\.?\d*|\.\d+)e[+-]?\d+$/i;

/** Reads the usual spelling of one kind of value straight from bytes. It gives NaN for any other text. */
export interface PlainParser {
  parse(bytes: Uint8Array, start: number, end: number): number;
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

/** Numbers, as doubles. It notes what it has seen, from which the column's type follows. */
export class NumberParser implements PlainParser {
  hasFraction = false;
  /** Whether some point cannot be a thousands separator, as the one in 1.234 can. */
  hasDecimalPoint = false;

  /** A number with a leading zero is a code, unless the column is known to be of numbers. */
  constructor(private readonly allowsPadding: boolean) {}

  /** Small enough to be inlined. The digits' code is spelt out, since a bundler turns constants into variables. */
  parse(bytes: Uint8Array, start: number, end: number): number {
    let value = bytes[start] - 0x30;
    if (end - start > 9 || value >>> 0 > 9 || (value === 0 && end - start > 1)) return this.parseAny(bytes, start, end);
    for (let at = start + 1; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 > 9) return this.parseAny(bytes, start, end);
      value = (value * 10 + digit) | 0;
    }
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
    for (let at = first; at < end; at++) {
      const digit = bytes[at] - 0x30;
      if (digit >>> 0 <= 9) {
        if (digits < 8) high = (high * 10 + digit) | 0;
        else if (digits < 15) low = (low * 10 + digit) | 0;
        else tail = tail * 10 + digit;
        digits++;
      } else if (digit === POINT - ZERO && point < 0) point = at;
      else return this.withExponent(decodeUtf8(bytes.subarray(start, end)));
    }
    const head = digits <= 8 ? high : high * POWERS[Math.min(digits, EXACT_DIGITS) - 8] + low;
    const whole = (point < 0 ? end : point) - first;
    if (digits === 0 || (whole > 1 && bytes[first] === ZERO && !this.allowsPadding)) return Number.NaN;
    let value = head;
    if (point < 0) {
      if (digits > EXACT_DIGITS) value = digits < 20 ? head * POWERS[digits - EXACT_DIGITS] + tail : Number.NaN;
      if (value > Number.MAX_SAFE_INTEGER) return Number.NaN;
    } else {
      const scale = digits - whole;
      this.hasFraction = true;
      if (scale !== 3 || whole > 3 || whole === 0 || bytes[first] === ZERO) this.hasDecimalPoint = true;
      if (digits <= EXACT_DIGITS) value = head / POWERS[scale];
      else {
        value = digits <= 22 ? longQuotient(head, POWERS[digits - EXACT_DIGITS], tail, POWERS[scale]) : Number.NaN;
        if (value !== value) value = Number(decodeUtf8(bytes.subarray(first, end)));
      }
    }
    return sign === MINUS ? -value : value;
  }

  private withExponent(text: string): number {
    if (!WITH_EXPONENT.test(text) || (/^0\d/.test(text) && !this.allowsPadding)) return Number.NaN;
    this.hasFraction = true;
    this.hasDecimalPoint ||= text.includes('.');
    return Number(text);
  }
}

/** Decimals of a given type, unscaled, that need no rounding. */
export class DecimalParser implements PlainParser {
  readonly numbers = new NumberParser(true);

  constructor(
    private readonly precision: number,
    private readonly scale: number,
  ) {}

  parse(bytes: Uint8Array, start: number, end: number): number {
    const value = this.numbers.parse(bytes, start, end);
    const unscaled = Math.round(value * POWERS[this.scale]) + 0;
    const isExact = end - start <= EXACT_DIGITS && unscaled / POWERS[this.scale] === value;
    return isExact && Math.abs(unscaled) < POWERS[Math.min(this.precision, EXACT_DIGITS)] ? unscaled : Number.NaN;
  }
}

function digitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

function daysAt(bytes: Uint8Array, at: number): number {
  const year = digitsAt(bytes, at, 4);
  const month = digitsAt(bytes, at + 5, 2);
  const day = digitsAt(bytes, at + 8, 2);
  const isDate = bytes[at + 4] === MINUS && bytes[at + 7] === MINUS && year >= 0 && isValidDate(year, month, day);
  return isDate ? daysOf(year, month, day) : Number.NaN;
}

/** `yyyy-MM-dd`, as days. */
export class DateParser implements PlainParser {
  parse(bytes: Uint8Array, start: number, end: number): number {
    return end - start === 10 ? daysAt(bytes, start) : Number.NaN;
  }
}

/** `yyyy-MM-dd HH:mm:ss`, perhaps with a `T`, a fraction and a `Z`, as microseconds. With no zone, it reads local times. */
export class TimestampParser implements PlainParser {
  constructor(private readonly zone: Zone | undefined) {}

  parse(bytes: Uint8Array, start: number, stop: number): number {
    const isUtc = bytes[stop - 1] === 0x5a && this.zone !== undefined;
    const places = (isUtc ? stop - 1 : stop) - start - 20;
    const hasShape =
      (places === -1 || (places > 0 && places <= 6 && bytes[start + 19] === POINT)) &&
      (bytes[start + 10] === 0x20 || bytes[start + 10] === 0x54) &&
      bytes[start + 13] === COLON &&
      bytes[start + 16] === COLON;
    if (!hasShape) return Number.NaN;
    const clock = clockSeconds(
      digitsAt(bytes, start + 11, 2),
      digitsAt(bytes, start + 14, 2),
      digitsAt(bytes, start + 17, 2),
    );
    const local = daysAt(bytes, start) * SECONDS_PER_DAY + (clock ?? Number.NaN);
    if (!(Math.abs(local) < 9e9)) return Number.NaN;
    const seconds = isUtc || !this.zone ? local : local - this.zone.offsetOfLocal(local);
    return seconds * 1e6 + (places > 0 ? digitsAt(bytes, start + 20, places) * POWERS[6 - places] : 0);
  }
}
