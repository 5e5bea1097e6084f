import { add, multiply, negate, quotient, remainder, toLong } from '../long.js';
import type { Long } from '../value.js';

/** An exact number: `unscaled` divided by ten to the power of `scale`. */
export interface ParsedDecimal {
  readonly unscaled: Long;
  readonly precision: number;
  readonly scale: number;
}

/** How a quotient that is not whole becomes so. `halfUp` sends a tie away from zero. */
export type Rounding = 'halfUp' | 'halfEven' | 'down' | 'floor' | 'ceiling';

const POWERS: readonly Long[] = Array.from({ length: 78 }, (_, exponent) => toLong(10n ** BigInt(exponent)));
const EXACT_DOUBLE_POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** Digits this far from the point cannot matter to any decimal type or double, so they are never computed. */
const FARTHEST_DIGIT = 800;
const DECIMAL_TEXT = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;

export function powerOfTen(exponent: number): Long {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

export function magnitude(value: Long): Long {
  return value < 0 ? negate(value) : value;
}

/** Reads digits with an optional sign, point and exponent. The scale is never negative nor above the precision. */
export function parseDecimal(text: string): ParsedDecimal | undefined {
  const match = DECIMAL_TEXT.exec(text);
  if (!match) return undefined;
  const fraction = match[3] ?? '';
  const exponent = Number(match[4] ?? 0);
  if (Math.abs(exponent) >= 2 ** 31) return undefined;
  const significant = (match[2] + fraction).replace(/^0+/, '') || '0';
  const digits = significant.slice(0, FARTHEST_DIGIT);
  const scale = fraction.length - exponent - (significant.length - digits.length);
  const value = digits.length < 16 ? Number(digits) : toLong(BigInt(digits));
  const unscaled = match[1] === '-' ? negate(value) : value;
  if (scale >= 0) return { unscaled, precision: Math.max(digits.length, scale), scale };
  return {
    unscaled: rescale(unscaled, 0, Math.min(-scale, FARTHEST_DIGIT)),
    precision: digits.length - scale,
    scale: 0,
  };
}

/** The number in plain digits, with exactly `scale` of them after the point. */
export function decimalText(unscaled: Long, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(magnitude(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The number as Java's BigDecimal writes it, which is with an exponent below one millionth. */
export function scientificDecimalText(unscaled: Long, scale: number): string {
  const digits = String(magnitude(unscaled));
  const exponent = digits.length - 1 - scale;
  return exponent >= -6 ? decimalText(unscaled, scale) : `${decimalText(unscaled, digits.length - 1)}E${exponent}`;
}

/** The quotient as a whole number. The divisor is not zero. */
function divideRounding(a: Long, b: Long, rounding: Rounding): Long {
  const whole = quotient(a, b);
  const rest = remainder(a, b);
  if (rest === 0 || rounding === 'down') return whole;
  const away = a < 0 === b < 0 ? 1 : -1;
  if (rounding === 'floor') return away < 0 ? add(whole, away) : whole;
  if (rounding === 'ceiling') return away > 0 ? add(whole, away) : whole;
  const twice = magnitude(add(rest, rest));
  const divisor = magnitude(b);
  if (twice < divisor || (twice === divisor && rounding === 'halfEven' && remainder(whole, 2) === 0)) return whole;
  return add(whole, away);
}

export function divideHalfUp(a: Long, b: Long): Long {
  return divideRounding(a, b, 'halfUp');
}

/** The same number's unscaled digits at another scale. */
export function rescale(unscaled: Long, from: number, to: number, rounding: Rounding = 'halfUp'): Long {
  if (to === from) return unscaled;
  if (to > from) return multiply(unscaled, powerOfTen(to - from));
  return divideRounding(unscaled, powerOfTen(Math.min(from - to, 2 * FARTHEST_DIGIT)), rounding);
}

export function fitsPrecision(unscaled: Long, precision: number): boolean {
  if (typeof unscaled === 'number') return precision > 15 || Math.abs(unscaled) < EXACT_DOUBLE_POWERS[precision];
  return (unscaled < 0n ? -unscaled : unscaled) < powerOfTen(precision);
}

/** The nearest double. */
export function decimalToDouble(unscaled: Long, scale: number): number {
  if (typeof unscaled === 'number' && scale >= 0 && scale <= 22) return unscaled / EXACT_DOUBLE_POWERS[scale];
  return Number(`${unscaled}e${-scale}`);
}

/** The shortest decimal that reads back as the double, or `undefined` for NaN and the infinities. */
export function doubleToDecimal(value: number): ParsedDecimal | undefined {
  return parseDecimal(String(value));
}

/** A finite double's shortest decimal, rounded to the scale, as unscaled digits. */
export function scaleDouble(value: number, scale: number, rounding: Rounding = 'halfUp'): Long {
  const scaled = Math.abs(value) * (EXACT_DOUBLE_POWERS[scale] ?? Number.NaN);
  const isHalfway = rounding === 'halfUp' || rounding === 'halfEven';
  // Away from a tie, the error of one multiplication cannot change the result.
  if (isHalfway && scaled < 1e12 && Math.abs(scaled - Math.floor(scaled) - 0.5) > 1e-3) {
    return value < 0 ? 0 - Math.round(scaled) : Math.round(scaled);
  }
  const exact = doubleToDecimal(value)!;
  return rescale(exact.unscaled, exact.scale, scale, rounding);
}
