import { infix, literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { InlineOperator } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { fitsLong } from '../../values/long.js';
import { powerOfTen, rescale } from '../../values/number/decimal.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Long, Value } from '../../values/value.js';
import { comparableOperands, type Operands } from '../coercion/operands.js';
import { staticValue } from '../coercion/static-value.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';

type Relation = '===' | '!==' | '<' | '<=' | '>' | '>=';
type Test = (a: never, b: never) => boolean;

const PRIMITIVE: Record<Relation, (a: Long, b: Long) => boolean> = {
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** NaN, the one value that differs from itself, equals NaN and is greater than all others. */
const FLOATING: Record<Relation, (a: number, b: number) => boolean> = {
  '===': (a, b) => a === b || (a !== a && b !== b),
  '!==': (a, b) => a !== b && (a === a || b === b),
  '<': (a, b) => a < b || (b !== b && a === a),
  '<=': (a, b) => a <= b || b !== b,
  '>': (a, b) => a > b || (a !== a && b === b),
  '>=': (a, b) => a >= b || a !== a,
};

function isPrimitive(type: T.DataType, relation: Relation): boolean {
  if (type.kind === 'string') return type.collation === T.DEFAULT_COLLATION && relation.endsWith('==');
  return !T.isNested(type) && !T.isFloating(type) && type !== T.BINARY;
}

function testOf(relation: Relation, type: T.DataType): Test {
  if (T.isFloating(type)) return FLOATING[relation];
  const test = PRIMITIVE[relation];
  if (isPrimitive(type, relation)) return test;
  const compare = comparatorOf(type);
  return (a: Value, b: Value) => test(compare(a, b), 0);
}

/** Against a number that is not NaN, JavaScript's operators differ from Spark's only in that NaN must be greater. */
function inlineOf(relation: Relation, type: T.DataType, right: Expr): InlineOperator | undefined {
  if (!T.isFloating(type)) return isPrimitive(type, relation) ? relation : undefined;
  if (right.kind !== 'literal' || !T.isNumeric(right.type) || Number.isNaN(right.value)) return undefined;
  return relation === '>' ? 'not <=' : relation === '>=' ? 'not <' : relation;
}

const operandsOf = (call: CallSite): Operands => [call.args[0], call.args[1]];

function bindComparison(relation: Relation, call: CallSite, given = operandsOf(call)): BoundScalar {
  const args = comparableOperands(call, given);
  const { type } = args[0];
  const byteOrder = type.kind === 'string' && type.collation === T.DEFAULT_COLLATION ? relation : undefined;
  return { args, run: testOf(relation, type), inline: inlineOf(relation, type, given[1]), byteOrder };
}

/** Without ANSI a boolean equals a number as 0 or 1. */
function equatedOperands(call: CallSite): Operands {
  const [left, right] = call.args;
  if (!call.ansi && left.type === T.BOOLEAN && T.isNumeric(right.type)) return [call.cast(left, right.type), right];
  if (!call.ansi && right.type === T.BOOLEAN && T.isNumeric(left.type)) return [left, call.cast(right, left.type)];
  return [left, right];
}

/** The place of a boolean compared with the literal 1 or 0, which Spark reads as it or its opposite; else -1. */
function testedBoolean(call: CallSite): number {
  const side = call.types.indexOf(T.BOOLEAN);
  const number = call.args[1 - side];
  if (side < 0 || number.kind !== 'literal' || !T.isNumeric(number.type)) return -1;
  const one = number.type.kind === 'decimal' ? powerOfTen(number.type.scale) : 1;
  return number.value === 0 || number.value === one ? side : -1;
}

function equalityDisplay(operator: '=' | '<=>', args: readonly string[], call: CallSite): string {
  const side = testedBoolean(call);
  if (side < 0) return infix(operator)(args);
  const text = staticValue(call.args[1 - side]) === 0 ? `(NOT ${args[side]})` : args[side];
  return operator === '=' ? text : `((${args[side]} IS NOT NULL) AND ${text})`;
}

function bindNullSafe(call: CallSite): BoundScalar {
  const args = comparableOperands(call, equatedOperands(call));
  const equal = testOf('===', args[0].type) as (a: Value, b: Value) => boolean;
  const nullable = call.args[testedBoolean(call)]?.nullable ?? false;
  return { args, nullable, run: (a: Value, b: Value) => (a === null || b === null ? a === b : equal(a, b)) };
}

/** An integer is compared with a decimal literal by the nearest integer on the proper side, which shows in the name. */
function bindOrdering(relation: Relation, call: CallSite): BoundScalar {
  const side = call.args.findIndex(arg => arg.kind === 'literal' && arg.type.kind === 'decimal' && arg.value !== null);
  if (side < 0 || !T.isIntegral(call.types[1 - side])) return bindComparison(relation, call);
  const value = staticValue(call.args[side]) as Long;
  const roundsDown = (relation === '>' || relation === '<=') === (side === 1);
  const whole = rescale(value, (call.types[side] as T.DecimalType).scale, 0, roundsDown ? 'floor' : 'ceiling');
  if (!fitsLong(whole)) {
    const result = side === 1 ? PRIMITIVE[relation](0, whole) : PRIMITIVE[relation](whole, 0);
    return { run: () => result, acceptsNull: true, nullable: false, display: () => String(result) };
  }
  const bound: Expr = literal(whole, T.LONG);
  return {
    ...bindComparison(relation, call, side === 1 ? [call.args[0], bound] : [bound, call.args[1]]),
    display: infix(relation),
  };
}

const COMPARISON = { signature: 'left: any, right: any -> boolean', neverFails: true };

function ordering(relation: Relation, words: string): ScalarDefinition {
  return scalar({
    ...COMPARISON,
    names: [relation],
    summary: `Whether the left value is ${words} the right.`,
    display: infix(relation),
    bind: call => bindOrdering(relation, call),
  });
}

export const comparisons: readonly ScalarDefinition[] = [
  scalar({
    ...COMPARISON,
    names: ['=', '=='],
    summary: 'Whether two values are equal, or null if either is null.',
    display: (args, call) => equalityDisplay('=', args, call),
    bind: call => bindComparison('===', call, equatedOperands(call)),
  }),
  scalar({
    ...COMPARISON,
    names: ['!=', '<>'],
    summary: 'Whether two values differ, or null if either is null.',
    display: (args, call) => `(NOT ${equalityDisplay('=', args, call)})`,
    bind: call => bindComparison('!==', call, equatedOperands(call)),
  }),
  scalar({
    ...COMPARISON,
    names: ['<=>', 'equal_null'],
    summary: 'Whether two values are equal or both null.',
    display: (args, call) =>
      call.name === '<=>' ? equalityDisplay('<=>', args, call) : `equal_null(${args.join(', ')})`,
    acceptsNull: true,
    bind: bindNullSafe,
  }),
  ordering('<', 'less than'),
  ordering('<=', 'at most'),
  ordering('>', 'greater than'),
  ordering('>=', 'at least'),
];
