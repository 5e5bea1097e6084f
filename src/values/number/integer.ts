import type { DataType } from '../../types/index.js';
import { MAX_LONG, MIN_LONG, toLong, wrapLong } from '../long.js';
import type { Long } from '../value.js';
import { trimControls } from './trim.js';

/** The range of an integral type, and how Java squeezes a larger integer into it. */
export interface IntegerRange {
  readonly bits: number;
  readonly min: Long;
  readonly max: Long;
  /** Keeps the low bits. */
  wrap(value: Long): Long;
}

/** The low 32 bits, as a signed number. */
export function lowBits(value: Long): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
}

function narrowRange(bits: number): IntegerRange {
  const spare = 32 - bits;
  return { bits, min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1, wrap: value => (lowBits(value) << spare) >> spare };
}

export const INT_RANGE = narrowRange(32);
export const LONG_RANGE: IntegerRange = { bits: 64, min: MIN_LONG, max: MAX_LONG, wrap: wrapLong };

const RANGES: Partial<Record<DataType['kind'], IntegerRange>> = {
  byte: narrowRange(8),
  short: narrowRange(16),
  int: INT_RANGE,
  yearMonthInterval: INT_RANGE,
};

/** The range of an integral type, or of the integer that holds an interval. */
export function rangeOf(type: DataType): IntegerRange {
  return RANGES[type.kind] ?? LONG_RANGE;
}

export function inRange(value: Long, range: IntegerRange): boolean {
  return (range.bits === 64 && typeof value === 'number') || (value >= range.min && value <= range.max);
}

export function fitsInt(value: Long): value is number {
  return typeof value === 'number' && (value | 0) === value;
}

/** The nearest integer in the range. */
export function saturate(value: Long, range: IntegerRange): Long {
  if (inRange(value, range)) return value;
  return value < 0 ? range.min : range.max;
}

/** A finite double without its fraction, at any size. */
export function truncateDouble(value: number): Long {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? Math.trunc(value) + 0 : BigInt(value);
}

/** Java's cast of a double to `long` or `int`: NaN is zero, and what is out of range is the nearest limit. */
export function doubleToInteger(value: number, range: IntegerRange = LONG_RANGE): Long {
  if (Number.isFinite(value)) return saturate(truncateDouble(value), range);
  if (Number.isNaN(value)) return 0;
  return value < 0 ? range.min : range.max;
}

/** The value of ASCII digits. More than any 64-bit integer has read as a number just beyond them all. */
export function digitsValue(digits: string): Long {
  if (digits.length < 16) return Number(digits);
  const significant = digits.replace(/^0+/, '');
  return significant.length > 20 ? 10n ** 20n : toLong(BigInt(significant));
}

/** The value of the ASCII digits between two places, or NaN if anything else stands there. */
export function digitsBetween(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN;
  }
  return value;
}

const INTEGER_TEXT = /^([+-]?)(?=.)(\d*)(\.\d*)?$/;

/** Reads a whole number between blanks. With `dropFraction`, a point and digits may follow it. */
export function parseInteger(text: string, dropFraction: boolean): Long | undefined {
  const plain = text.length > 0 && text.length < 16 ? digitsBetween(text, 0, text.length) : Number.NaN;
  if (plain >= 0) return plain;
  const match = INTEGER_TEXT.exec(trimControls(text));
  if (!match || (match[3] !== undefined && !dropFraction)) return undefined;
  const value = digitsValue(match[2]);
  return match[1] === '-' && value !== 0 ? -value : value;
}
