import type { Long } from './value.js';

export const MAX_LONG = 2n ** 63n - 1n;
export const MIN_LONG = -(2n ** 63n);
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;

/** The one form of an integer. */
export function toLong(value: bigint): Long {
  return value >= MIN_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** The low 64 bits, as Java's overflowing arithmetic keeps them. */
export function wrapLong(value: Long): Long {
  return typeof value === 'number' ? value : toLong(BigInt.asIntN(64, value));
}

export function fitsLong(value: Long): boolean {
  return typeof value === 'number' || (value >= MIN_LONG && value <= MAX_LONG);
}

const isSafe = (value: number): boolean => Math.abs(value) <= Number.MAX_SAFE_INTEGER;

// The arithmetic below is exact at any size. Callers check or wrap the result for their type.

export function add(a: Long, b: Long): Long {
  if (typeof a === 'number' && typeof b === 'number' && isSafe(a + b)) return a + b;
  return toLong(BigInt(a) + BigInt(b));
}

export function subtract(a: Long, b: Long): Long {
  if (typeof a === 'number' && typeof b === 'number' && isSafe(a - b)) return a - b;
  return toLong(BigInt(a) - BigInt(b));
}

export function multiply(a: Long, b: Long): Long {
  // Adding zero turns -0 into 0.
  if (typeof a === 'number' && typeof b === 'number' && isSafe(a * b)) return a * b + 0;
  return toLong(BigInt(a) * BigInt(b));
}

export function negate(a: Long): Long {
  return typeof a === 'number' ? 0 - a : -a;
}

/** The quotient rounded toward zero. The divisor is not zero. */
export function quotient(a: Long, b: Long): Long {
  if (typeof a === 'number' && typeof b === 'number') return Math.trunc(a / b) + 0;
  return toLong(BigInt(a) / BigInt(b));
}

/** The remainder with the sign of the dividend. The divisor is not zero. */
export function remainder(a: Long, b: Long): Long {
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return toLong(BigInt(a) % BigInt(b));
}

/** The quotient rounded down. The divisor is positive. */
export function floorDiv(a: Long, b: Long): Long {
  if (typeof a === 'number' && typeof b === 'number') return Math.floor(a / b) + 0;
  return quotient(subtract(a, floorMod(a, b)), b);
}

/** The remainder of `floorDiv`, never negative. The divisor is positive. */
export function floorMod(a: Long, b: Long): Long {
  const rest = remainder(a, b);
  return rest < 0 ? add(rest, b) : rest;
}
