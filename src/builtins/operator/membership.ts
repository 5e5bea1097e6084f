import { literal, logical } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { equalityKeyOf } from '../../values/ordering.js';
import { type BytesTest, partsTest } from '../../values/text/on-bytes.js';
import type { Value } from '../../values/value.js';
import { widerType } from '../coercion/common-type.js';
import { castToCommon, checkOrderable } from '../coercion/operands.js';
import { staticValue } from '../coercion/static-value.js';
import { paddedForComparison } from '../coercion/text-limit.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { withValue } from './once.js';

/** Structs of one shape may be compared whatever their fields are called. */
function memberType(a: T.DataType, b: T.DataType, ansi: boolean): T.DataType | undefined {
  return widerType(a, b, ansi) ?? (T.sameType(a, b, true) ? T.asNullable(a) : undefined);
}

/** A longer list of texts is looked up by a string, and not compared with the bytes one by one. */
const MAX_COMPARED = 16;

const isPlainText = (type: T.DataType): boolean => type.kind === 'string' && type.collation === T.DEFAULT_COLLATION;

function anyOf(texts: readonly string[]): BytesTest | undefined {
  const tests = texts.map(text => partsTest([text]));
  if (!tests.every(test => test !== undefined)) return undefined;
  return (view, start, end) => {
    for (const test of tests) if (test(view, start, end)) return true;
    return false;
  };
}

/** The list becomes one array literal, so a row costs one look-up however long it is. */
function amongConstants(value: Expr, constants: readonly Value[], nullable: boolean): BoundScalar {
  const keyOf = equalityKeyOf(value.type);
  const keys = new Set(constants.filter(item => item !== null).map(keyOf));
  const otherwise = constants.includes(null) ? null : false;
  const args = [value, literal(constants, new T.ArrayType(value.type))];
  const onBytes =
    isPlainText(value.type) && !constants.includes(null) && constants.length <= MAX_COMPARED
      ? anyOf(constants as string[])
      : undefined;
  return { args, nullable, neverFails: true, onBytes, run: (item: Value) => keys.has(keyOf(item)) || otherwise };
}

function bindIn(call: CallSite): BoundScalar | Expr {
  const args = castToCommon(call, paddedForComparison(call, call.args), memberType);
  checkOrderable(call, args[0].type);
  if (call.args.length === 1) return { run: () => false, acceptsNull: true, neverFails: true };
  const [value, list] = [args[0], args.slice(1)];
  const constants = list.map(staticValue);
  if (!constants.includes(undefined))
    return amongConstants(
      value,
      constants as Value[],
      args.some(arg => arg.nullable),
    );
  return withValue(value, shared => {
    const tests = list.map(item => call.call('=', shared, item));
    return logical('or', tests);
  });
}

export const memberships: readonly ScalarDefinition[] = [
  scalar({
    names: ['in'],
    signature: 'value: any, ...list: any -> boolean',
    summary: 'Whether the value equals one in the list; null if it does not and either side has a null.',
    display: args => `(${args[0]} IN (${args.slice(1).join(', ')}))`,
    bind: bindIn,
  }),
  scalar({
    names: ['between'],
    signature: 'input: any, lower: any, upper: any -> boolean',
    summary: 'Whether the value is at least the lower bound and at most the upper.',
    bind: ({ args: [input, lower, upper], call }) =>
      withValue(input, value => logical('and', [call('>=', value, lower), call('<=', value, upper)])),
  }),
];
