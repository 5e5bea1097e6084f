import { withRoom } from '../../columns/arrays.js';
import { compareRuns } from '../../columns/byte-runs.js';
import { viewOf } from '../../columns/bytes.js';
import { extentOf } from '../../columns/extent.js';
import type { Table, Vector } from '../../columns/table.js';
import { takeInt32, takeRows } from '../../columns/take.js';
import { wordsOf } from '../../columns/wide.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { INT, STRING } from '../../types/index.js';
import type { Target, Update } from './update.js';

/** Makes the usual update of some aggregates. */
type Usual = (targets: readonly Target[], input: readonly Attribute[]) => Update;

/** So few rows are not worth a second pass. */
const LEAST_ROWS = 32;

/** Compares two rows where they lie, for the layouts whose values are costly to make. */
function rowComparator(vector: Vector): ((a: number, b: number) => number) | undefined {
  if (vector.layout === 'text') {
    const { data, dictionary } = vector;
    const [view, { starts, ends }] = [viewOf(dictionary.bytes), dictionary];
    return (a, b) =>
      data[a] === data[b] ? 0 : compareRuns(view, starts[data[a]], ends[data[a]], view, starts[data[b]], ends[data[b]]);
  }
  if (vector.layout !== 'wide' || vector.high) return undefined;
  const words = wordsOf(vector.data);
  return (a, b) => words[2 * a + 1] - words[2 * b + 1] || (words[2 * a] >>> 0) - (words[2 * b] >>> 0);
}

/** `min` or `max` of a batch's one column, which need only see each group's best row of a batch. */
function bestRowsOnly(sign: number, usual: Update): Update {
  // For each group, 1 + the place of its best row among `rows`.
  let places: Int32Array = new Int32Array(1);
  function bestRows(
    { data: { length }, nulls }: Vector,
    groups: Int32Array | null,
    compare: (a: number, b: number) => number,
  ): Int32Array {
    const rows = new Int32Array(length);
    let count = 0;
    for (let row = 0; row < length; row++) {
      if (nulls !== null && nulls[row] === 1) continue;
      const group = groups === null ? 0 : groups[row];
      if (group >= places.length) places = withRoom(places, group + 1);
      const at = places[group] - 1;
      if (at < 0) {
        rows[count++] = row;
        places[group] = count;
      } else if (compare(row, rows[at]) * sign > 0) rows[at] = row;
    }
    for (let at = 0; at < count; at++) places[groups === null ? 0 : groups[rows[at]]] = 0;
    return rows.subarray(0, count);
  }
  return (batch, groups) => {
    const compare = batch.length >= LEAST_ROWS && rowComparator(batch.vectors[0]);
    if (!compare) return usual(batch, groups);
    const rows = bestRows(batch.vectors[0], groups, compare);
    return usual(takeRows(batch, rows), groups && takeInt32(groups, rows));
  };
}

/** The column under a cast that widens a small integer. */
const widened = (expr: Expr): Expr =>
  expr.kind === 'call' && expr.name === 'cast' && ['byte', 'short'].includes(expr.args[0].type.kind)
    ? expr.args[0]
    : expr;

/** For an INT that is a column and a constant added or subtracted: the column's id, and what is added. */
function shiftOf(expr: Expr): { id: number; by: number } | undefined {
  if (expr.kind !== 'call' || expr.type !== INT || expr.args.length !== 2 || !['+', '-'].includes(expr.name))
    return undefined;
  const [column, constant] =
    expr.name === '+' && expr.args[0].kind === 'literal' ? [expr.args[1], expr.args[0]] : expr.args;
  const own = widened(column);
  if (own.kind !== 'attribute' || constant.kind !== 'literal' || typeof constant.value !== 'number') return undefined;
  return { id: own.id, by: expr.name === '+' ? constant.value : -constant.value };
}

function totalOf(data: Int32Array, nulls: Uint8Array | null): [total: number, count: number] {
  let total = 0;
  let count = 0;
  for (let row = 0; row < data.length; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    total += data[row];
    count++;
  }
  return [total, count];
}

/** Sums of one column with different constants, which all follow from its total unless some row overflows. */
function shiftedSums(place: number, sums: readonly (Target & { by: number })[], usual: Update): Update {
  return (batch: Table, groups) => {
    const vector = batch.vectors[place];
    if (vector.layout !== 'int32') return usual(batch, groups);
    const [lowest, highest] = extentOf(vector.data, vector.nulls);
    if (sums.some(({ by }) => lowest + by < -(2 ** 31) || highest + by >= 2 ** 31)) return usual(batch, groups);
    const [total, count] = totalOf(vector.data as Int32Array, vector.nulls);
    if (count > 0) for (const { states, by } of sums) states.add(0, ...([total + by * count] as never[]));
    return [];
  };
}

/** The update of some aggregates, with the shortcuts that a whole batch allows. */
export function updateWithShortcuts(
  targets: readonly Target[],
  input: readonly Attribute[],
  hasKeys: boolean,
  usual: Usual,
): Update {
  const placeOf = (id: number): number => input.findIndex(column => column.id === id);
  const [updates, others, shifted] = [[] as Update[], [] as Target[], new Map<number, (Target & { by: number })[]>()];
  for (const target of targets) {
    const { accumulator, args, filter, merges } = target.call;
    const [kernel, arg] = [filter || merges ? undefined : accumulator.kernel, args[0]];
    const shift = kernel === 'sum' && !hasKeys ? shiftOf(arg) : undefined;
    if (shift) shifted.set(shift.id, [...(shifted.get(shift.id) ?? []), { ...target, by: shift.by }]);
    else if (
      (kernel === 'min' || kernel === 'max') &&
      arg.kind === 'attribute' &&
      (arg.type === STRING || arg.type.kind === 'long')
    ) {
      const place = placeOf(arg.id);
      const own = bestRowsOnly(kernel === 'max' ? 1 : -1, usual([target], [input[place]]));
      updates.push(({ length, vectors }, groups) => own({ length, vectors: [vectors[place]] }, groups));
    } else others.push(target);
  }
  for (const [id, sums] of shifted) updates.push(shiftedSums(placeOf(id), sums, usual(sums, input)));
  updates.push(usual(others, input));
  return function* (batch, groups) {
    for (const update of updates) yield* update(batch, groups);
  };
}
