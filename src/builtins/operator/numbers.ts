import { SparkError } from '../../errors/index.js';
import type { WholeArithmetic } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import type { CastMode } from '../../values/cast/rules.js';
import { add, fitsLong, multiply, quotient, remainder, subtract, wrapLong } from '../../values/long.js';
import { decimalText, divideHalfUp, fitsPrecision, powerOfTen, rescale } from '../../values/number/decimal.js';
import { ansiAdvice, arithmeticOverflow, decimalOverflow } from '../../values/number/errors.js';
import { rangeOf } from '../../values/number/integer.js';
import type { Long, Value } from '../../values/value.js';
import type { BoundScalar } from '../definition.js';
import { decimalResultType } from './decimal-type.js';

export type RingOperator = '+' | '-' | '*';
export type Operator = RingOperator | '/' | '%' | 'pmod' | 'div';

/** ANSI raises an error on overflow, TRY gives null, and the legacy mode wraps around. */
export type Mode = CastMode;

export const EXACT = { '+': add, '-': subtract, '*': multiply };
export const TRY_NAMES = { '+': 'try_add', '-': 'try_subtract', '*': 'try_multiply' };

export const isRing = (operator: Operator): operator is RingOperator => operator in EXACT;

function zeroDivisor(operator: Operator, mode: Mode): () => null {
  const advice = ansiAdvice(operator === '%' ? 'try_mod' : operator === '/' ? 'try_divide' : undefined);
  return () => {
    if (mode === 'ansi') throw new SparkError('DIVIDE_BY_ZERO', `The right side of ${operator} is zero. ${advice}`);
    return null;
  };
}

function integerOverflow(operator: RingOperator, type: T.DataType, mode: Mode): (a: Long, b: Long) => Value {
  const { wrap, bits } = rangeOf(type);
  return (a, b) => {
    if (mode !== 'ansi') return mode === 'try' ? null : wrap(EXACT[operator](a, b));
    const what = `${a} ${operator} ${b} in ${type.sql}`;
    if (bits >= 32) throw arithmeticOverflow(what, TRY_NAMES[operator]);
    throw new SparkError('BINARY_ARITHMETIC_OVERFLOW', `${what} overflows. ${ansiAdvice(TRY_NAMES[operator])}`);
  };
}

function integerRing(operator: RingOperator, type: T.DataType, mode: Mode): (a: never, b: never) => Value {
  const overflow = integerOverflow(operator, type, mode);
  if (type === T.LONG) {
    const checked = (result: Long, a: Long, b: Long): Value => (fitsLong(result) ? result : overflow(a, b));
    if (operator === '+') return (a: Long, b: Long) => checked(add(a, b), a, b);
    if (operator === '-') return (a: Long, b: Long) => checked(subtract(a, b), a, b);
    return (a: Long, b: Long) => checked(multiply(a, b), a, b);
  }
  const spare = 32 - rangeOf(type).bits;
  const checked = (result: number, a: number, b: number): Value =>
    (result << spare) >> spare === result ? result | 0 : overflow(a, b);
  if (operator === '+') return (a: number, b: number) => checked(a + b, a, b);
  if (operator === '-') return (a: number, b: number) => checked(a - b, a, b);
  return (a: number, b: number) => checked(a * b, a, b);
}

function positiveRemainder(a: Long, b: Long): Long {
  const rest = remainder(a, b);
  return rest < 0 ? remainder(add(rest, b), b) : rest;
}

/** `+`, `-`, `*`, `%`, `pmod` and `div` on an integral type. */
export function integerArithmetic(operator: Operator, type: T.DataType, mode: Mode): BoundScalar {
  if (isRing(operator)) {
    const limit = Math.min(2 ** (rangeOf(type).bits - 1) - 1, Number.MAX_SAFE_INTEGER);
    return { type, run: integerRing(operator, type, mode), whole: { operator, limit } };
  }
  const onZero = zeroDivisor(operator, mode);
  if (operator === '%') return { type, run: (a: Long, b: Long) => (b === 0 ? onZero() : remainder(a, b)) };
  if (operator === 'pmod') {
    // Java adds the divisor to a negative remainder in 32 or 64 bits, where the sum may wrap.
    const { wrap } = rangeOf(type === T.LONG ? type : T.INT);
    const run = (a: Long, b: Long): Value => {
      if (b === 0) return onZero();
      const rest = remainder(a, b);
      return rest < 0 ? remainder(wrap(add(rest, b)), b) : rest;
    };
    return { type, run };
  }
  const run = (a: Long, b: Long): Value => {
    if (b === 0) return onZero();
    const result = quotient(a, b);
    if (mode === 'ansi' && !fitsLong(result)) throw arithmeticOverflow(`${a} div ${b}`, 'try_divide');
    return wrapLong(result);
  };
  return { type: T.LONG, run };
}

const DOUBLE_RING = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
};

export function floatingArithmetic(operator: Operator, type: T.DataType, mode: Mode): BoundScalar {
  if (isRing(operator)) {
    const run = DOUBLE_RING[operator];
    if (type === T.DOUBLE) return { type, run, inline: operator, neverFails: true };
    return { type, run: (a: number, b: number) => Math.fround(run(a, b)), neverFails: true };
  }
  const onZero = zeroDivisor(operator, mode);
  if (operator === '/') return { type, run: (a: number, b: number) => (b === 0 ? onZero() : a / b) };
  if (operator === '%') return { type, run: (a: number, b: number) => (b === 0 ? onZero() : a % b) };
  const run = (a: number, b: number): Value => {
    if (b === 0) return onZero();
    const rest = a % b;
    return rest < 0 ? (type === T.FLOAT ? Math.fround(rest + b) : rest + b) % b : rest;
  };
  return { type, run };
}

type Exact = (a: Long, b: Long) => Long;

/** An operation on two decimals' digits once they have the same scale. */
function aligned(operation: Exact, left: T.DecimalType, right: T.DecimalType): Exact {
  const factor = powerOfTen(Math.abs(left.scale - right.scale));
  if (left.scale === right.scale) return operation;
  return left.scale < right.scale
    ? (a, b) => operation(multiply(a, factor), b)
    : (a, b) => operation(a, multiply(b, factor));
}

/** The operation's result at the scale, rounded half up. */
function decimalOperation(
  operator: Exclude<Operator, 'div'>,
  left: T.DecimalType,
  right: T.DecimalType,
  scale: number,
): Exact {
  if (operator === '/') {
    const shift = scale + right.scale - left.scale;
    const factor = powerOfTen(Math.abs(shift));
    return shift >= 0 ? (a, b) => divideHalfUp(multiply(a, factor), b) : (a, b) => divideHalfUp(a, multiply(b, factor));
  }
  const operation = isRing(operator) ? EXACT[operator] : operator === '%' ? remainder : positiveRemainder;
  const exact = operator === '*' ? operation : aligned(operation, left, right);
  const exactScale = operator === '*' ? left.scale + right.scale : Math.max(left.scale, right.scale);
  return exactScale === scale ? exact : (a, b) => rescale(exact(a, b), exactScale, scale);
}

/** Absent when the result is rounded, or the scales lie too far apart for a double. */
function wholeDecimals(
  operator: RingOperator,
  left: T.DecimalType,
  right: T.DecimalType,
  result: T.DecimalType,
): WholeArithmetic | undefined {
  const limit = Math.min(Number(powerOfTen(result.precision)) - 1, Number.MAX_SAFE_INTEGER);
  if (operator === '*') return result.scale === left.scale + right.scale ? { operator, limit } : undefined;
  if (result.scale !== Math.max(left.scale, right.scale)) return undefined;
  const [first, second] = [left, right].map(({ scale }) => powerOfTen(result.scale - scale));
  return typeof first === 'number' && typeof second === 'number'
    ? { operator, factors: [first, second], limit }
    : undefined;
}

export function decimalArithmetic(
  operator: Operator,
  left: T.DecimalType,
  right: T.DecimalType,
  mode: Mode,
  allowLoss: boolean,
): BoundScalar {
  const onZero = zeroDivisor(operator, mode);
  const overflow = (result: Long, type: T.DecimalType): null => {
    if (mode === 'ansi') throw decimalOverflow(decimalText(result, type.scale), type);
    return null;
  };
  if (operator === 'div') {
    const divide = aligned(quotient, left, right);
    const widest = new T.DecimalType(T.MAX_PRECISION, 0);
    const checked = (result: Long): Value =>
      fitsPrecision(result, T.MAX_PRECISION) ? wrapLong(result) : overflow(result, widest);
    return { type: T.LONG, run: (a: Long, b: Long) => (b === 0 ? onZero() : checked(divide(a, b))) };
  }
  const type = decimalResultType(operator, left, right, allowLoss);
  const operation = decimalOperation(operator, left, right, type.scale);
  const checked = (result: Long): Value => (fitsPrecision(result, type.precision) ? result : overflow(result, type));
  if (!isRing(operator)) return { type, run: (a: Long, b: Long) => (b === 0 ? onZero() : checked(operation(a, b))) };
  const whole = wholeDecimals(operator, left, right, type);
  // Below 38 digits, the type was chosen to hold every result.
  if (type.precision < T.MAX_PRECISION) return { type, run: operation, whole, neverFails: true };
  return { type, run: (a: Long, b: Long) => checked(operation(a, b)), whole };
}
