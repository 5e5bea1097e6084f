import { AnalysisError } from '../../errors/index.js';
import { isFoldable } from '../../plan/expr-tree.js';
import type { Accumulator } from '../../plan/implementation.js';
import { BOOLEAN, isNested } from '../../types/index.js';
import { toLong } from '../../values/long.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Long, Value } from '../../values/value.js';
import { checkOrderable } from '../coercion/operands.js';
import { type AggregateDefinition, accumulator, aggregate, type CallSite } from '../definition.js';

/** An aggregate whose state is a value like its inputs, or `undefined` before the first. */
function reducer<Item extends Value>(combine: (held: Item, next: Item) => Item): Accumulator {
  const add = (held: Item | undefined, next: Item | undefined): Item | undefined =>
    held === undefined ? next : next === undefined ? held : combine(held, next);
  return accumulator<Item | undefined>({ init: () => undefined, add, merge: add, result: held => held ?? null });
}

function extreme(kernel: 'min' | 'max', sign: number, summary: string): AggregateDefinition {
  return aggregate({
    names: [kernel],
    signature: 'expr: any -> expr',
    summary,
    bind(call) {
      const [type] = call.types;
      checkOrderable(call, type);
      const compare = comparatorOf(type);
      const best = reducer((held, next) => (compare(next, held) * sign > 0 ? next : held));
      return { accumulator: isNested(type) ? best : { ...best, kernel } };
    },
  });
}

function extremeBy(name: string, sign: number, summary: string): AggregateDefinition {
  return aggregate({
    names: [name],
    signature: 'value: any, order: any -> value',
    summary,
    bind(call) {
      checkOrderable(call, call.types[1]);
      const compare = comparatorOf(call.types[1]);
      // Of rows that tie, Spark keeps the last.
      const best = reducer<Value[]>((held, next) => (compare(held[1], next[1]) * sign > 0 ? held : next));
      const add = (state: unknown, value: Value, order: Value): unknown =>
        order === null ? state : best.merge!(state, [value, order]);
      return { accumulator: { ...best, acceptsNull: true, add, result: (held?: Value[]) => held?.[0] ?? null } };
    },
  });
}

function ignoresNulls(call: CallSite): boolean {
  const flag = call.args[1];
  if (flag && (flag.type !== BOOLEAN || !isFoldable(flag))) {
    throw new AnalysisError(
      'INVALID_PARAMETER_VALUE.BOOLEAN',
      `The second argument of ${call.name} must be TRUE or FALSE.`,
    );
  }
  return call.ignoreNulls || call.constant(1) === true;
}

function positional(names: string[], pick: (held: Value, next: Value) => Value, summary: string): AggregateDefinition {
  return aggregate({
    names,
    signature: 'expr: any, ignoreNulls?: any -> expr',
    summary,
    acceptsIgnoreNulls: true,
    ignoresDistinct: true,
    display: ([expr], { name, ignoreNulls, distinct }) =>
      `${ignoreNulls ? names[0] : name}(${distinct ? 'DISTINCT ' : ''}${expr})`,
    bind: call => ({ accumulator: { ...reducer(pick), acceptsNull: !ignoresNulls(call) } }),
  });
}

function logical(
  names: string[],
  combine: (held: boolean, next: boolean) => boolean,
  summary: string,
): AggregateDefinition {
  return aggregate({
    names,
    signature: 'expr: boolean -> boolean',
    summary,
    bind: () => ({ accumulator: reducer(combine) }),
  });
}

function bitwise(
  name: string,
  operate: <Bits extends Long>(a: Bits, b: Bits) => Long,
  word: string,
): AggregateDefinition {
  const isInt = (value: Long): boolean => typeof value === 'number' && value === (value | 0);
  const combine = (a: Long, b: Long): Long =>
    isInt(a) && isInt(b) ? operate(a, b) : toLong(operate(BigInt(a), BigInt(b)) as bigint);
  return aggregate({
    names: [name],
    signature: 'expr: integral -> expr',
    summary: `Gives the bitwise ${word} of the values.`,
    bind: () => ({ accumulator: reducer(combine) }),
  });
}

export const picks = [
  extreme('min', -1, 'Gives the least value.'),
  extreme('max', 1, 'Gives the greatest value.'),
  extremeBy('min_by', -1, 'Gives the value in the row where the order is least.'),
  extremeBy('max_by', 1, 'Gives the value in the row where the order is greatest.'),
  positional(
    ['first', 'first_value'],
    held => held,
    'Gives the first value, or with ignoreNulls the first that is not null.',
  ),
  positional(
    ['last', 'last_value'],
    (_, next) => next,
    'Gives the last value, or with ignoreNulls the last that is not null.',
  ),
  positional(['any_value'], held => held, 'Gives one of the values, which with ignoreNulls is not null.'),
  logical(['bool_and', 'every'], (a, b) => a && b, 'Tells whether all the values are true.'),
  logical(['bool_or', 'any', 'some'], (a, b) => a || b, 'Tells whether any of the values is true.'),
  bitwise('bit_and', (a, b) => a & b, 'AND'),
  bitwise('bit_or', (a, b) => a | b, 'OR'),
  bitwise('bit_xor', (a, b) => a ^ b, 'XOR'),
];
