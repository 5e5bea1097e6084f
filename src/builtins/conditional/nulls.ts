import { literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { DOUBLE, FLOAT, INT, NULL } from '../../types/index.js';
import { fitOperand } from '../coercion/operands.js';
import { type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { withValue } from '../operator/once.js';
import { choice } from './branches.js';

const ZERO = literal(0, INT);

function firstNotNull({ args }: CallSite): Expr {
  return { kind: 'coalesce', args, type: args[0].type, nullable: args.every(arg => arg.nullable) };
}

function nullIfEqual({ args, call }: CallSite): Expr {
  return withValue(args[0], value => choice(call('=', value, args[1] ?? ZERO), literal(null, value.type), value));
}

function bindNanvl(call: CallSite): Expr {
  const [first, second] = call.args;
  const type = first.type === FLOAT && (second.type === FLOAT || second.type === NULL) ? FLOAT : DOUBLE;
  const replacement = type === FLOAT ? call.cast(second, FLOAT) : fitOperand(call, second, 'double');
  return withValue(call.cast(first, type), value => choice(call.call('isnan', value), replacement, value));
}

export const nullHandlers: readonly ScalarDefinition[] = [
  scalar({
    names: ['coalesce'],
    signature: 'first: T, ...others: T -> T',
    summary: 'The first argument that is not null.',
    bind: firstNotNull,
  }),
  scalar({
    names: ['nvl', 'ifnull'],
    signature: 'value: T, fallback: T -> T',
    summary: 'The value, or the fallback when it is null.',
    bind: firstNotNull,
  }),
  scalar({
    names: ['zeroifnull'],
    signature: 'value: any -> value',
    summary: 'The value, or zero when it is null.',
    bind: ({ args, call }) => call('nvl', args[0], ZERO),
  }),
  scalar({
    names: ['nullif'],
    signature: 'value: any, other: any -> value',
    summary: 'The value, or null when it equals the other.',
    bind: nullIfEqual,
  }),
  scalar({
    names: ['nullifzero'],
    signature: 'value: any -> value',
    summary: 'The value, or null when it is zero.',
    bind: nullIfEqual,
  }),
  scalar({
    names: ['nanvl'],
    signature: 'value: double|float, fallback: any -> value',
    summary: 'The value, or the fallback when it is NaN.',
    bind: bindNanvl,
  }),
];
