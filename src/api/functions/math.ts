import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, Derived, NeverNull, Nullable, NullIfNull, NullIfUnreadable } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** The absolute value. */
export const abs: Derived<[x: ColumnOrName], 'numeric'> = wrapper('abs');

/** The inverse cosine, in radians. */
export const acos: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('acos');

/** The inverse hyperbolic cosine. */
export const acosh: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('acosh');

/** The inverse sine, in radians. */
export const asin: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('asin');

/** The inverse hyperbolic sine. */
export const asinh: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('asinh');

/** The inverse tangent, in radians. */
export const atan: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('atan');

/** The angle of the point (x, y), in radians. */
export const atan2: NullIfUnreadable<[y: ColumnOrName, x: ColumnOrName], number> = wrapper('atan2');

/** The inverse hyperbolic tangent. */
export const atanh: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('atanh');

/** An integer in binary digits. */
export const bin: NullIfUnreadable<[x: ColumnOrName], string> = wrapper('bin');

/** Rounds to `scale` decimal places. A tie goes to the even neighbour. */
export const bround: Derived<[x: ColumnOrName, scale?: ColumnOrName], 'numericOrNull'> = wrapper('bround');

/** The cube root. */
export const cbrt: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('cbrt');

/** Rounds up, to a whole number or to `scale` decimal places. */
export const ceil: Derived<[x: ColumnOrName, scale?: ColumnOrName], 'rounded'> = wrapper('ceil');

/** The same as `ceil`. */
export const ceiling: typeof ceil = wrapper('ceiling');

/** Rewrites a number's digits from one base in another. */
export const conv: Nullable<[digits: ColumnOrName, fromBase: ColumnOr<number>, toBase: ColumnOr<number>], string> =
  wrapper('conv');

/** The cosine of an angle in radians. */
export const cos: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('cos');

/** The hyperbolic cosine. */
export const cosh: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('cosh');

/** The cotangent of an angle in radians. */
export const cot: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('cot');

/** The cosecant of an angle in radians. */
export const csc: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('csc');

/** An angle in radians as degrees. */
export const degrees: NullIfUnreadable<[radians: ColumnOrName], number> = wrapper('degrees');

/** The same as `degrees`. */
export const toDegrees: typeof degrees = wrapper('degrees');

/** Euler's number. */
export const e: NeverNull<[], number> = wrapper('e');

/** e to the power of `x`. */
export const exp: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('exp');

/** `exp(x) - 1`, accurate near zero. */
export const expm1: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('expm1');

/** The factorial of 0 to 20, and null for any other number. */
export const factorial: Nullable<[x: ColumnOrName], number | bigint> = wrapper('factorial');

/** Rounds down, to a whole number or to `scale` decimal places. */
export const floor: Derived<[x: ColumnOrName, scale?: ColumnOrName], 'rounded'> = wrapper('floor');

/** An integer, text or bytes in hexadecimal digits. */
export const hex: NullIfNull<[value: ColumnOrName], string> = wrapper('hex');

/** The square root of `a² + b²`, with no overflow on the way. */
export const hypot: NullIfUnreadable<[a: ColumnOrName, b: ColumnOrName], number> = wrapper('hypot');

/** The natural logarithm, or null for a number that is not positive. */
export const ln: Nullable<[x: ColumnOrName], number> = wrapper('ln');

/** The logarithm to base 10, or null for a number that is not positive. */
export const log10: Nullable<[x: ColumnOrName], number> = wrapper('log10');

/** `ln(1 + x)`, accurate near zero. */
export const log1p: Nullable<[x: ColumnOrName], number> = wrapper('log1p');

/** The logarithm to base 2, or null for a number that is not positive. */
export const log2: Nullable<[x: ColumnOrName], number> = wrapper('log2');

/** The number with its sign changed. */
export const negate: Derived<[x: ColumnOrName], 'numeric'> = wrapper('negative');

/** The same as `negate`. */
export const negative: typeof negate = wrapper('negative');

/** π. */
export const pi: NeverNull<[], number> = wrapper('pi');

/** The remainder, made positive. */
export const pmod: Derived<[dividend: ColumnOrName, divisor: ColumnOrName], 'arithmetic', '%'> = wrapper('pmod');

/** The number itself. */
export const positive: Derived<[x: ColumnOrName], 'numeric'> = wrapper('positive');

/** `base` to the power of `exponent`. */
export const pow: NullIfUnreadable<[base: ColumnOrName, exponent: ColumnOrName], number> = wrapper('power');

/** The same as `pow`. */
export const power: typeof pow = wrapper('power');

/** An angle in degrees as radians. */
export const radians: NullIfUnreadable<[degrees: ColumnOrName], number> = wrapper('radians');

/** The same as `radians`. */
export const toRadians: typeof radians = wrapper('radians');

/** The nearest whole number, as a DOUBLE. A tie goes to the even one. */
export const rint: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('rint');

/** Rounds to `scale` decimal places. A tie goes away from zero. */
export const round: Derived<[x: ColumnOrName, scale?: ColumnOrName], 'numeric'> = wrapper('round');

/** The secant of an angle in radians. */
export const sec: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('sec');

/** -1, 0 or 1, by the sign of the number. */
export const signum: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('signum');

/** The same as `signum`. */
export const sign: typeof signum = wrapper('sign');

/** The sine of an angle in radians. */
export const sin: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('sin');

/** The hyperbolic sine. */
export const sinh: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('sinh');

/** The square root. */
export const sqrt: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('sqrt');

/** The tangent of an angle in radians. */
export const tan: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('tan');

/** The hyperbolic tangent. */
export const tanh: NullIfUnreadable<[x: ColumnOrName], number> = wrapper('tanh');

/** The sum, or null when it overflows. */
export const try_add: Derived<[left: ColumnOrName, right: ColumnOrName], 'arithmetic', '+'> = wrapper('try_add');

/** The quotient, or null when the divisor is zero. */
export const try_divide: Derived<[left: ColumnOrName, right: ColumnOrName], 'arithmetic', '/'> = wrapper('try_divide');

/** The remainder, or null when the divisor is zero. */
export const try_mod: Derived<[left: ColumnOrName, right: ColumnOrName], 'arithmetic', '%'> = wrapper('try_mod');

/** The product, or null when it overflows. */
export const try_multiply: Derived<[left: ColumnOrName, right: ColumnOrName], 'arithmetic', '*'> =
  wrapper('try_multiply');

/** The difference, or null when it overflows. */
export const try_subtract: Derived<[left: ColumnOrName, right: ColumnOrName], 'arithmetic', '-'> =
  wrapper('try_subtract');

/** The bytes that hexadecimal digits stand for. */
export const unhex: Nullable<[digits: ColumnOrName], Uint8Array> = wrapper('unhex');

/** Which of so many equal buckets between `min` and `max` holds the value, counting from 1. */
export const width_bucket: Nullable<
  [value: ColumnOrName, min: ColumnOrName, max: ColumnOrName, buckets: ColumnOrName],
  number
> = wrapper('width_bucket');
