import * as T from '../../types/index.js';
import { negate } from '../../values/long.js';
import { arithmeticOverflow } from '../../values/number/errors.js';
import { rangeOf } from '../../values/number/integer.js';
import type { Long, Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { intervalNegation } from './intervals.js';

export const SIGNED = 'value: numeric|day_time|year_month|interval -> value';

export function bindNegation({ types: [type], ansi }: CallSite): BoundScalar {
  if (T.isFloating(type)) return { run: (value: number) => -value, neverFails: true };
  if (type.kind === 'decimal') return { run: negate, neverFails: true };
  if (!T.isIntegral(type)) return { run: intervalNegation(type, ansi) };
  const { min } = rangeOf(type);
  const run = (value: Long): Long => {
    if (value !== min) return negate(value);
    if (ansi) throw arithmeticOverflow(`The opposite of ${value} in ${type.sql}`);
    return min;
  };
  return { run, neverFails: !ansi };
}

function bindAbs(call: CallSite): BoundScalar {
  if (T.isFloating(call.types[0])) return { run: Math.abs, neverFails: true };
  if (T.isAnsiInterval(call.types[0])) {
    const { min } = rangeOf(call.types[0]);
    const run = (value: Long): Long => {
      if (value === min) throw arithmeticOverflow('The size of the interval');
      return value < 0 ? negate(value) : value;
    };
    return { run };
  }
  const { run, neverFails } = bindNegation(call);
  const opposite = run as (value: Long) => Value;
  return { run: (value: Long) => (value < 0 ? opposite(value) : value), neverFails };
}

export const signOperators: readonly ScalarDefinition[] = [
  scalar({ names: ['negative'], signature: SIGNED, summary: 'The value with the opposite sign.', bind: bindNegation }),
  scalar({
    names: ['positive'],
    signature: SIGNED,
    summary: 'The value itself.',
    display: ([value]) => `(+ ${value})`,
    run: (value: Value) => value,
    inline: 'identity',
    neverFails: true,
  }),
  scalar({
    names: ['abs'],
    signature: 'value: numeric|day_time|year_month -> value',
    summary: 'The value without its sign.',
    bind: bindAbs,
  }),
];
