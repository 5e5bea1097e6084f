import { AnalysisError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import type { SortKey } from '../../plan/expr.js';
import { isFoldable, sameExpr } from '../../plan/expr-tree.js';
import type { Accumulator, SlidingState } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { inHashSetOrder, inOpenHashOrder, javaHashOf } from '../../values/hash/java-hash.js';
import { type Comparator, comparatorOf, type EqualityKey, equalityKeyOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { checkOrderable } from '../coercion/operands.js';
import { joinBytes } from '../collection/concat.js';
import { accumulator, aggregate, type CallSite } from '../definition.js';
import { RankedSet } from './ranked-set.js';

/** Keeps every item that `itemOf` makes of a row, except `undefined`. */
export function listOf<Item>(
  itemOf: (...args: never[]) => Item | undefined,
  result: (items: Item[]) => Value,
): Accumulator {
  return accumulator<Item[]>({
    init: () => [],
    add(items, ...args) {
      const item = itemOf(...args);
      if (item !== undefined) items.push(item);
      return items;
    },
    merge: (earlier, later) => earlier.concat(later),
    grows: true,
    result,
  });
}

interface Tally {
  readonly value: Value;
  count: number;
}

/** Keeps each distinct value, in the order first seen, with how often it came. */
function tallyOf(
  type: T.DataType,
  result: (entries: Tally[]) => Value,
  rank?: (a: Tally, b: Tally) => number,
): Accumulator {
  const keyOf = equalityKeyOf(type);
  return accumulator({
    init: () => new Map<EqualityKey, Tally>(),
    add(tally, value: Value) {
      const key = keyOf(value);
      const entry = tally.get(key);
      if (entry) entry.count++;
      else tally.set(key, { value, count: 1 });
      return tally;
    },
    merge(earlier, later) {
      const tally = new Map<EqualityKey, Tally>();
      for (const [key, { value, count }] of [...earlier, ...later])
        tally.set(key, { value: tally.get(key)?.value ?? value, count: count + (tally.get(key)?.count ?? 0) });
      return tally;
    },
    grows: true,
    sliding: () => slidingTally(keyOf, result, rank),
    result: tally => result([...tally.values()]),
  });
}

/** With more values than this in a moving frame, a tie for the mode is not settled in Spark's order. */
const MAX_TIED = 64;

/** A tally that rows can leave. With `rank`, only the value that ranks first is of interest. */
function slidingTally(
  keyOf: (value: Value) => EqualityKey,
  result: (entries: Tally[]) => Value,
  rank?: (a: Tally, b: Tally) => number,
): SlidingState {
  const tally = new Map<EqualityKey, Tally & { readonly since: number }>();
  const ranked = rank && new RankedSet<Tally & { readonly since: number }>((a, b) => rank(b, a) || a.since - b.since);
  let seen = 0;
  const change = (value: Value, by: number): void => {
    const key = keyOf(value);
    const entry = tally.get(key) ?? { value, count: 0, since: seen++ };
    if (entry.count > 0) ranked?.add(entry, -1);
    entry.count += by;
    if (entry.count === 0) tally.delete(key);
    else {
      tally.set(key, entry);
      ranked?.add(entry, 1);
    }
  };
  return {
    add: (value: Value) => change(value, 1),
    remove: (value: Value) => change(value, -1),
    result: () => (ranked && tally.size > MAX_TIED ? ranked.at(0).value : result([...tally.values()])),
  };
}

export function wrongOrderings(name: string, count: number): Error {
  return new AnalysisError(
    'INVALID_WITHIN_GROUP_EXPRESSION.WRONG_NUM_ORDERINGS',
    `This call of ${name} takes ${count} keys in WITHIN GROUP.`,
  );
}

export function refuseDistinct({ name, distinct }: CallSite): void {
  if (distinct)
    throw new AnalysisError('INVALID_WITHIN_GROUP_EXPRESSION.DISTINCT_UNSUPPORTED', `${name} does not take DISTINCT.`);
}

function keyComparator({ expr, descending, nullsFirst }: SortKey): Comparator {
  const compare = comparatorOf(expr.type);
  return (a, b) => {
    if (a === null || b === null) return (Number(a === null) - Number(b === null)) * (nullsFirst ? -1 : 1);
    return descending ? compare(b, a) : compare(a, b);
  };
}

const listagg = aggregate({
  names: ['listagg', 'string_agg'],
  signature: 'expr: string|binary, delimiter?: const string|binary = null -> expr',
  summary: 'Joins the values that are not null, in the order that WITHIN GROUP gives.',
  withinGroup: 'optional',
  bind(call) {
    const { args, types, withinGroup } = call;
    const delimiter = call.constant(1) ?? null;
    if (delimiter !== null && types[0].kind !== types[1].kind) {
      throw call.mismatch('DATA_DIFF_TYPES', 'the values and the delimiter must both be strings or both be binary');
    }
    if (call.distinct && withinGroup.some(key => !sameExpr(key.expr, args[0]))) {
      throw new AnalysisError(
        'INVALID_WITHIN_GROUP_EXPRESSION.MISMATCH_WITH_DISTINCT_INPUT',
        `With DISTINCT, ${call.name} can be ordered only by the values that it joins.`,
      );
    }
    for (const key of withinGroup) checkOrderable(call, key.expr.type);
    const comparators = withinGroup.map(keyComparator);
    const inOrder = (a: Value[], b: Value[]): number =>
      comparators.reduce((order, compare, i) => order || compare(a[i + 2], b[i + 2]), 0);
    const join = (rows: Value[][]): Value => {
      if (rows.length === 0) return null;
      const parts = rows
        .toSorted(inOrder)
        .flatMap(([value], i) => (i > 0 && delimiter !== null ? [delimiter, value] : [value]));
      checkValueLength(
        (parts as string[]).reduce((length, part) => length + part.length, 0),
        call.name,
      );
      return types[0] === T.BINARY ? joinBytes(parts as Uint8Array[]) : parts.join('');
    };
    const order = (texts: readonly string[]): string =>
      withinGroup
        .map(
          (key, i) => `${texts[i + 2]} ${key.descending ? 'DESC' : 'ASC'} NULLS ${key.nullsFirst ? 'FIRST' : 'LAST'}`,
        )
        .join(', ');
    return {
      args: [...args, ...withinGroup.map(key => key.expr)],
      display: texts =>
        `${withinGroup.length ? 'listagg' : call.name}(${texts[0]}, ${texts[1]})${withinGroup.length ? ` WITHIN GROUP (ORDER BY ${order(texts)})` : ''}`,
      accumulator: { ...listOf((...row: Value[]) => (row[0] === null ? undefined : row), join), acceptsNull: true },
    };
  },
});

/** Which of the most frequent values `mode` gives: the least (1), the greatest (-1) or any (0). */
function modeOrder(call: CallSite): number {
  const { args, withinGroup, name } = call;
  if (args.length === 0 && withinGroup.length === 0) {
    throw new AnalysisError(
      'INVALID_WITHIN_GROUP_EXPRESSION.WITHIN_GROUP_MISSING',
      'mode needs an argument, or WITHIN GROUP (ORDER BY ...).',
    );
  }
  refuseDistinct(call);
  if (withinGroup.length !== Number(args.length === 0)) throw wrongOrderings(name, Number(args.length === 0));
  if (withinGroup.length) return withinGroup[0].descending ? -1 : 1;
  if (args[1] && !isFoldable(args[1]))
    throw new AnalysisError('NON_FOLDABLE_ARGUMENT', 'The second argument of mode must be a constant.');
  if (args[1] && call.constant(1) === null)
    throw call.mismatch('UNEXPECTED_NULL', 'its second argument cannot be null');
  if (args[1] && args[1].type !== T.BOOLEAN)
    throw new AnalysisError('UNEXPECTED_INPUT_TYPE', 'The second argument of mode must be TRUE or FALSE.');
  return Number(call.constant(1) === true);
}

/** Spark fills its table three times: from the rows, from the shuffled bytes, and in the final merge. */
function inSparksOrder(entries: Tally[], type: T.DataType): Tally[] {
  const hash = javaHashOf(type);
  const refilled = (items: Tally[]): Tally[] => (hash ? inOpenHashOrder(items, ({ value }) => hash(value)) : items);
  return refilled(refilled(refilled(entries)));
}

const mode = aggregate({
  names: ['mode'],
  signature: 'expr?: any, deterministic?: any -> expr',
  summary: 'Gives the most frequent value. With deterministic, or WITHIN GROUP, a tie goes to the first in order.',
  withinGroup: 'optional',
  bind(call) {
    const order = modeOrder(call);
    const value = call.args[0] ?? call.withinGroup[0].expr;
    const compare = comparatorOf(value.type);
    const beats = (a: Tally, b: Tally): number => a.count - b.count || (order && compare(b.value, a.value) * order);
    const best = (entries: Tally[]): Tally => entries.reduce((first, next) => (beats(next, first) > 0 ? next : first));
    const mostFrequent = tallyOf(
      value.type,
      entries => {
        if (entries.length === 0) return null;
        const winner = best(entries);
        const isTied = entries.some(entry => entry !== winner && beats(entry, winner) === 0);
        return (isTied ? best(inSparksOrder(entries, value.type)) : winner).value;
      },
      beats,
    );
    return {
      type: value.type,
      args: [value, ...call.args.slice(1)],
      // Spark's name for the column shows the opposite order.
      display: ([text]) =>
        order ? `mode() WITHIN GROUP (ORDER BY ${text}${order > 0 ? ' DESC' : ''})` : `mode(${text})`,
      accumulator: mostFrequent,
    };
  },
});

export const collectors = [
  aggregate({
    names: ['collect_list', 'array_agg'],
    signature: 'expr: any -> array',
    summary: 'Gathers the values that are not null into an array.',
    display: ([text]) => `collect_list(${text})`,
    bind: ({ types }) => ({
      type: new T.ArrayType(types[0], false),
      nullable: false,
      accumulator: listOf(
        (value: Value) => value,
        values => values.slice(),
      ),
    }),
  }),
  aggregate({
    names: ['collect_set'],
    signature: 'expr: any -> array',
    summary: 'Gathers the distinct values that are not null into an array, in no promised order.',
    bind(call) {
      const [type] = call.types;
      const unsupported = (inner: T.DataType): boolean =>
        inner.kind === 'map' || (inner.kind === 'string' && inner.collation !== T.DEFAULT_COLLATION);
      if (T.containsType(type, unsupported))
        throw call.mismatch('UNSUPPORTED_INPUT_TYPE', 'a set cannot hold maps or collated strings');
      return {
        type: new T.ArrayType(type, false),
        nullable: false,
        accumulator: tallyOf(type, entries =>
          inHashSetOrder(
            entries.map(({ value }) => value),
            type,
          ),
        ),
      };
    },
  }),
  listagg,
  mode,
];
