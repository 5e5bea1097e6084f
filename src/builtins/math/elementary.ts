import { prefix } from '../../plan/build.js';
import { isAnsiInterval } from '../../types/index.js';
import type { Long } from '../../values/value.js';
import { type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { cos, sin, tan } from './circular.js';
import { power } from './power.js';
import { cbrt, hypot } from './roots.js';

/** Spark writes most of these functions' names in capitals. */
const KEEP_CASE = ['ln', 'pow', 'rint', 'sign'];

const display = (args: readonly string[], { name }: CallSite): string =>
  prefix(KEEP_CASE.includes(name) ? name : name.toUpperCase())(args);

function unary(name: string, what: string, run: (x: number) => number | null): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'x: double -> double',
    summary: `${what}.`,
    display,
    run,
    nullable: true,
    neverFails: true,
  });
}

function binary(
  names: string[],
  parameters: string,
  what: string,
  run: (a: number, b: number) => number,
): ScalarDefinition {
  return scalar({ names, signature: `${parameters} -> double`, summary: `${what}.`, display, run, neverFails: true });
}

function constant(name: string, what: string, value: number): ScalarDefinition {
  return scalar({
    names: [name],
    signature: '-> double',
    summary: `${what}.`,
    display,
    run: () => value,
    neverFails: true,
  });
}

function roundHalfEven(x: number): number {
  const rounded = Math.round(x);
  return rounded - x === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** Java's result for `exp(1)` is one unit in the last place above `Math.E`, which JavaScript puts in its stead. */
const JAVA_EXP_OF_ONE = Math.E + 2 ** -51;

const exp = (x: number): number => (x === 1 ? JAVA_EXP_OF_ONE : Math.exp(x));

const cosh = (x: number): number => (Math.abs(x) === 1 ? 0.5 * JAVA_EXP_OF_ONE + 0.5 / JAVA_EXP_OF_ONE : Math.cosh(x));

/** Java keeps to its formula for tiny values, where JavaScript returns the value itself. */
function tanh(x: number): number {
  if (!(Math.abs(x) >= 2 ** -55 && Math.abs(x) < 1)) return Math.tanh(x);
  const excess = Math.expm1(-2 * Math.abs(x));
  return (Math.sign(x) * -excess) / (excess + 2);
}

const naturalLog = (x: number): number | null => (x <= 0 ? null : Math.log(x));

// The inverse hyperbolic functions and log2 use Spark's formulas, whose last digits differ from JavaScript's own.
export const elementaryFunctions: readonly ScalarDefinition[] = [
  constant('e', "Euler's number", Math.E),
  constant('pi', "The ratio of a circle's circumference to its diameter", Math.PI),
  unary('sin', 'The sine of an angle in radians', sin),
  unary('cos', 'The cosine of an angle in radians', cos),
  unary('tan', 'The tangent of an angle in radians', tan),
  unary('cot', 'The cotangent of an angle in radians', x => 1 / tan(x)),
  unary('sec', 'The secant of an angle in radians', x => 1 / cos(x)),
  unary('csc', 'The cosecant of an angle in radians', x => 1 / sin(x)),
  unary('asin', 'The inverse sine, in radians', Math.asin),
  unary('acos', 'The inverse cosine, in radians', Math.acos),
  unary('atan', 'The inverse tangent, in radians', Math.atan),
  unary('sinh', 'The hyperbolic sine', Math.sinh),
  unary('cosh', 'The hyperbolic cosine', cosh),
  unary('tanh', 'The hyperbolic tangent', tanh),
  unary('asinh', 'The inverse hyperbolic sine', x => (x === -Infinity ? x : Math.log(x + Math.sqrt(x * x + 1)))),
  unary('acosh', 'The inverse hyperbolic cosine', x => Math.log(x + Math.sqrt(x * x - 1))),
  unary('atanh', 'The inverse hyperbolic tangent', x => 0.5 * (Math.log1p(x) - Math.log1p(-x))),
  unary('degrees', 'An angle in radians, as degrees', x => x * (180 / Math.PI)),
  unary('radians', 'An angle in degrees, as radians', x => x * (Math.PI / 180)),
  unary('sqrt', 'The square root', Math.sqrt),
  unary('cbrt', 'The cube root', cbrt),
  unary('exp', 'E to the power of the value', exp),
  unary('expm1', 'One less than e to the power of the value', Math.expm1),
  unary('ln', 'The natural logarithm, or null for a value that is not positive', naturalLog),
  unary('log10', 'The logarithm to base 10, or null for a value that is not positive', x =>
    x <= 0 ? null : Math.log10(x),
  ),
  unary('log2', 'The logarithm to base 2, or null for a value that is not positive', x =>
    x <= 0 ? null : Math.log(x) / Math.LN2,
  ),
  unary('log1p', 'The natural logarithm of one more than the value, or null from -1 down', x =>
    x <= -1 ? null : Math.log1p(x),
  ),
  unary('rint', 'The nearest whole number as a double; a tie goes to the even one', roundHalfEven),
  binary(['power', 'pow'], 'base: double, exponent: double', 'The base to the power of the exponent', power),
  binary(['atan2'], 'y: double, x: double', 'The angle of the point (x, y), in radians', (y, x) =>
    Math.atan2(y + 0, x + 0),
  ),
  binary(['hypot'], 'x: double, y: double', 'The distance of the point (x, y) from the origin', hypot),
  scalar({
    names: ['log'],
    signature: ['x: double -> double', 'base: double, x: double -> double'],
    summary: 'The logarithm to a base, or the natural one; null if either number is not positive.',
    display: args => `LOG(${args.length === 1 ? 'E(), ' : ''}${args.join(', ')})`,
    nullable: true,
    neverFails: true,
    bind: ({ args }) => ({
      run:
        args.length === 1
          ? naturalLog
          : (base: number, x: number) => (base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base)),
    }),
  }),
  scalar({
    names: ['signum', 'sign'],
    signature: 'x: double|year_month|day_time -> double',
    summary: 'The sign, as -1, 0 or 1.',
    display,
    nullable: true,
    neverFails: true,
    bind: ({ types }) => ({ run: isAnsiInterval(types[0]) ? (x: Long) => Math.sign(Number(x)) : Math.sign }),
  }),
];
