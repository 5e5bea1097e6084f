import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { magnitude } from '../../values/number/decimal.js';
import type { Long } from '../../values/value.js';
import type { CallSite } from '../definition.js';
import { commonType, tightestType, widerDecimal, widerType, withString } from './common-type.js';
import { parseExpected } from './expected-type.js';
import { implicitType } from './implicit-cast.js';
import { paddedForComparison } from './text-limit.js';

export type Operands = readonly [left: Expr, right: Expr];

export function castBoth(call: CallSite, [left, right]: Operands, type: T.DataType): Operands {
  return [call.cast(left, type), call.cast(right, type)];
}

/** Casts each operand to the type that `choose` gives for it and the other one, if it gives any. */
function castEach(
  call: CallSite,
  [left, right]: Operands,
  choose: (own: Expr, other: T.DataType) => T.DataType | undefined,
): Operands {
  return [
    call.cast(left, choose(left, right.type) ?? left.type),
    call.cast(right, choose(right, left.type) ?? right.type),
  ];
}

export const isInterval = (type: T.DataType): boolean => T.isAnsiInterval(type) || type === T.CALENDAR_INTERVAL;

/** What a string beside another type becomes, under ANSI, for every operator. */
function promoteAnsi(call: CallSite, operands: Operands): Operands {
  const [a, b] = operands.map(({ type }) => type);
  const besideNull = a === T.NULL ? b : b === T.NULL ? a : undefined;
  const type = besideNull?.kind === 'string' ? besideNull : (withString(a, b, true) ?? withString(b, a, true));
  return type ? castBoth(call, operands, type) : operands;
}

export function promoteStringsForArithmetic(call: CallSite, operands: Operands): Operands {
  if (call.ansi) return promoteAnsi(call, operands);
  return castEach(call, operands, ({ type }, other) =>
    type.kind === 'string' && !isInterval(other) ? T.DOUBLE : undefined,
  );
}

export function promoteStringsForComparison(call: CallSite, operands: Operands): Operands {
  if (call.ansi) return promoteAnsi(call, operands);
  const [a, b] = operands.map(({ type }) => type);
  const other = a.kind === 'string' ? b : a;
  if ((a.kind === 'string') === (b.kind === 'string') || !T.isAtomic(other) || isInterval(other)) return operands;
  return castBoth(call, operands, other.kind === 'decimal' && other.scale > 0 ? T.DOUBLE : other);
}

/** An integer literal takes only the digits that it has, so that it does not cost a result its scale. */
function decimalBeside(integer: Expr): T.DecimalType {
  if (integer.kind !== 'literal' || integer.value === null || integer.type === T.BYTE)
    return T.decimalFor(integer.type);
  return new T.DecimalType(String(magnitude(integer.value as Long)).length, 0);
}

/** Beside a decimal, an integer becomes a decimal, and a float makes the decimal a double. */
export function meetDecimal(call: CallSite, operands: Operands): Operands {
  if (!operands.some(({ type }) => type.kind === 'decimal')) return operands;
  if (operands.some(({ type }) => T.isFloating(type)))
    return castEach(call, operands, ({ type }) => (type.kind === 'decimal' ? T.DOUBLE : undefined));
  return castEach(call, operands, own => (T.isIntegral(own.type) ? decimalBeside(own) : undefined));
}

/** The types that an operator takes, and what two NULLs become. */
export interface OperandTypes {
  readonly words: string;
  readonly forNulls: T.DataType;
  accepts(type: T.DataType): boolean;
}

/** Gives the operands one type that the operator takes. Two decimals may still differ in precision and scale. */
export function unify(call: CallSite, operands: Operands, { words, forNulls, accepts }: OperandTypes): Operands {
  const [a, b] = operands.map(({ type }) => type);
  if (a === T.NULL && b === T.NULL) return castBoth(call, operands, forNulls);
  if (a.kind === 'decimal' && b.kind === 'decimal' && accepts(a)) return operands;
  const common = tightestType(a, b, call.ansi) ?? (T.sameType(a, b, true) ? a : undefined);
  if (common && accepts(common)) return T.sameType(a, b) ? operands : castBoth(call, operands, common);
  if (T.sameType(a, b)) {
    throw call.mismatch('BINARY_OP_WRONG_TYPE', `it takes ${words}, not ${a.sql}`);
  }
  throw call.mismatch(
    'BINARY_OP_DIFF_TYPES',
    `${a.sql} and ${b.sql} do not meet in a type that it takes; cast one of them`,
  );
}

export function checkOrderable(call: CallSite, type: T.DataType): void {
  if (!T.isOrderable(type)) throw call.mismatch('INVALID_ORDERING_TYPE', `values of ${type.sql} cannot be compared`);
}

const ANY: OperandTypes = { words: 'any type', forNulls: T.NULL, accepts: () => true };

/** The two sides of a comparison, cast to one type. */
export function comparableOperands(call: CallSite, given: Operands): Operands {
  const [left, right] = paddedForComparison(call, given);
  const operands = unify(call, meetDecimal(call, promoteStringsForComparison(call, [left, right])), ANY);
  const [a, b] = operands.map(({ type }) => type);
  checkOrderable(call, a);
  return a.kind === 'decimal' && b.kind === 'decimal' ? castBoth(call, operands, widerDecimal(a, b)) : operands;
}

/** Casts an operand as an argument of that type would be. */
export function fitOperand(call: CallSite, operand: Expr, word: string): Expr {
  const type = implicitType(operand.type, [parseExpected(word)], call.ansi);
  if (!type)
    throw call.mismatch('UNEXPECTED_INPUT_TYPE', `${operand.type.sql} stands where ${word.toUpperCase()} is needed`);
  return call.cast(operand, type);
}

/** Casts the expressions to the type that they all meet in. */
export function castToCommon(call: CallSite, args: readonly Expr[], find = widerType): Expr[] {
  const types = [...new Set(args.map(arg => arg.type))];
  const type = commonType(types, call.ansi, find);
  if (type) return args.map(arg => call.cast(arg, type));
  throw call.mismatch('DATA_DIFF_TYPES', `${[...new Set(types.map(({ sql }) => sql))].join(', ')} have no common type`);
}
