import { anyNullable, callOf, infix, lambda, prefix } from '../../plan/build.js';
import { copyWith } from '../../plan/copy.js';
import type { LambdaValue } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { nullOnError } from '../../values/cast/conversion.js';
import {
  castBoth,
  isInterval,
  meetDecimal,
  type Operands,
  type OperandTypes,
  promoteStringsForArithmetic,
  unify,
} from '../coercion/operands.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { intervalQuotient, intervalSum } from './intervals.js';
import {
  decimalArithmetic,
  floatingArithmetic,
  integerArithmetic,
  isRing,
  type Mode,
  type Operator,
} from './numbers.js';
import { bindNegation, SIGNED } from './sign.js';
import { temporalArithmetic } from './temporal.js';

const NUMBERS: OperandTypes = { words: 'numbers', forNulls: T.DOUBLE, accepts: T.isNumeric };
const SUMMABLE: OperandTypes = {
  words: 'numbers or intervals',
  forNulls: T.DOUBLE,
  accepts: type => T.isNumeric(type) || isInterval(type),
};
const EXACTLY_DIVISIBLE: OperandTypes = {
  words: 'integers, decimals or intervals',
  forNulls: T.LONG,
  accepts: type => type === T.LONG || type.kind === 'decimal' || T.isAnsiInterval(type),
};

function coerce(operator: Operator, promoted: Operands, call: CallSite): Operands {
  const [left, right] = meetDecimal(call, promoted);
  if (operator === 'div') {
    const [a, b] = [left, right].map(operand => (T.isIntegral(operand.type) ? call.cast(operand, T.LONG) : operand));
    return unify(call, [a, b], EXACTLY_DIVISIBLE);
  }
  const areNumbers = [left, right].every(({ type }) => type === T.NULL || T.isNumeric(type));
  if (operator === '/' && areNumbers && left.type.kind !== 'decimal') return castBoth(call, [left, right], T.DOUBLE);
  return unify(call, [left, right], operator === '+' || operator === '-' ? SUMMABLE : NUMBERS);
}

function implementationOf(operator: Operator, [{ type }, right]: Operands, call: CallSite, mode: Mode): BoundScalar {
  if (type.kind === 'decimal') {
    const allowLoss = call.settings.flag('spark.sql.decimalOperations.allowPrecisionLoss');
    return decimalArithmetic(operator, type, right.type as T.DecimalType, mode, allowLoss);
  }
  if (T.isFloating(type)) return floatingArithmetic(operator, type, mode);
  if (T.isIntegral(type)) return integerArithmetic(operator, type, mode);
  if (operator === 'div') return intervalQuotient(type, integerArithmetic(operator, T.LONG, mode));
  return intervalSum(operator as '+' | '-', type, mode !== 'legacy');
}

function bindArithmetic(operator: Operator, call: CallSite, mode: Mode): BoundScalar {
  const given: Operands = [call.args[0], call.args[1]];
  const strict = mode !== 'legacy';
  const direct = temporalArithmetic(operator, given, call, strict);
  if (direct) return direct;
  const promoted = promoteStringsForArithmetic(call, given);
  const temporal = temporalArithmetic(operator, promoted, call, strict);
  if (temporal) return temporal;
  const args = coerce(operator, promoted, call);
  const bound = implementationOf(operator, args, call, mode);
  const mayGiveNull = !isRing(operator) || mode === 'try' || (mode === 'legacy' && bound.type?.kind === 'decimal');
  const neverFails = bound.neverFails || (mode !== 'ansi' && T.isNumeric(args[0].type));
  return copyWith(bound, { args, neverFails, nullable: mayGiveNull || anyNullable(args) });
}

function arithmetic(names: [Operator, ...string[]], summary: string): ScalarDefinition {
  const [operator] = names;
  const binary = 'left: any, right: any -> number';
  return scalar({
    names,
    summary,
    signature: operator === '-' ? [binary, SIGNED] : binary,
    display: (args, { name }) => {
      if (args.length === 1) return `(- ${args[0]})`;
      return name === 'mod' || name === 'pmod' ? prefix(name)(args) : infix(operator)(args);
    },
    bind: call =>
      call.args.length === 1 ? bindNegation(call) : bindArithmetic(operator, call, call.ansi ? 'ansi' : 'legacy'),
  });
}

function tryArithmetic(name: string, operator: Operator, result: string): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'left: any, right: any -> number',
    summary: `The ${result}, or null when it overflows or is undefined.`,
    bind: call => {
      if (call.types.every(T.isNumeric)) return bindArithmetic(operator, call, 'try');
      // For anything but two numbers, an error in an operand gives null too.
      const { args, type, ...implementation } = bindArithmetic(operator, call, 'ansi');
      const attempt = lambda([], callOf(operator, args!, type!, implementation, true));
      return {
        args: [attempt],
        type,
        nullable: true,
        neverFails: true,
        run: nullOnError((compute: LambdaValue) => compute()),
      };
    },
  });
}

export const arithmeticOperators: readonly ScalarDefinition[] = [
  arithmetic(['+'], 'The sum of two numbers or intervals, or a date or timestamp moved forward.'),
  arithmetic(['-'], 'The difference of two values, a date or timestamp moved back, or the opposite of one value.'),
  arithmetic(['*'], 'The product of two numbers, or of an interval and a number.'),
  arithmetic(['/'], 'The quotient with its fraction: a decimal for decimals, otherwise a double.'),
  arithmetic(['%', 'mod'], 'The remainder, with the sign of the dividend.'),
  arithmetic(['pmod'], 'The remainder, which is not negative when the divisor is positive.'),
  arithmetic(['div'], 'The quotient without its fraction, as a BIGINT.'),
  tryArithmetic('try_add', '+', 'sum'),
  tryArithmetic('try_subtract', '-', 'difference'),
  tryArithmetic('try_multiply', '*', 'product'),
  tryArithmetic('try_divide', '/', 'quotient'),
  tryArithmetic('try_mod', '%', 'remainder'),
];
