import { inSteps, type Steps } from '../../columns/steps.js';
import type { Table } from '../../columns/table.js';
import { int32Vector, type Reader, readerOf } from '../../columns/vector.js';
import type { JoinBound } from '../../physical/plan.js';
import { INT } from '../../types/index.js';
import { type Comparator, comparatorOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { sortInSteps } from '../sorting/sort-rows.js';
import type { JoinIndex } from './join-index.js';

/**
 * For a join on inequalities. Each key's rows are sorted so that those which meet the first bound come first. A tree
 * over that order holds, for each range, the row that meets the second bound best, so ranges with none are skipped.
 */
export interface SortedIndex {
  /** The build side's value for each bound. */
  readonly values: Table;
  /** The rows, where the index's `starts` say. */
  readonly rows: Int32Array;
  /** Node `n` has the children `2n` and `2n + 1`, and the second half is the leaves. -1 stands for no row. */
  readonly tree: Int32Array | null;
}

/** Negative when the first value meets the bound better than the second. */
function orderOf({ build, above }: JoinBound): Comparator {
  const compare = comparatorOf(build.type);
  return above ? (a, b) => compare(b, a) : compare;
}

function* treeOf(rows: Int32Array, valueAt: Reader, order: Comparator): Steps<Int32Array> {
  const leaves = 2 ** Math.ceil(Math.log2(rows.length + 1));
  const tree = new Int32Array(2 * leaves);
  const fill = (start: number, end: number): void => {
    for (let node = 2 * leaves - 1 - start; node > 2 * leaves - 1 - end; node--) {
      if (node >= leaves)
        tree[node] = node - leaves < rows.length && valueAt(rows[node - leaves]) !== null ? rows[node - leaves] : -1;
      else {
        const [a, b] = [tree[2 * node], tree[2 * node + 1]];
        tree[node] = a < 0 || (b >= 0 && order(valueAt(b), valueAt(a)) < 0) ? b : a;
      }
    }
  };
  yield* inSteps(2 * leaves - 1, fill, 2 ** 16);
  return tree;
}

export function* sortedIndexOf(
  bounds: readonly JoinBound[],
  { starts, rows: grouped }: JoinIndex,
  values: Table,
): Steps<SortedIndex> {
  // Rows with a null key are in no group, and sort after all that are.
  const groups = new Int32Array(values.length).fill(starts!.length);
  yield* inSteps(starts!.length - 1, (start, end) => {
    for (let code = start; code < end; code++)
      for (let at = starts![code]; at < starts![code + 1]; at++) groups[grouped[at]] = code;
  });
  const keys = [
    { expr: { type: INT }, descending: false, nullsFirst: true },
    { expr: bounds[0].build, descending: bounds[0].above, nullsFirst: false },
  ];
  const { rows } = yield* sortInSteps(keys, {
    length: values.length,
    vectors: [int32Vector(groups), values.vectors[0]],
  });
  return {
    values,
    rows,
    tree: bounds[1] ? yield* treeOf(rows, readerOf(values.vectors[1]), orderOf(bounds[1])) : null,
  };
}

/** Gives the function that lists up to `most` of the rows from `start` up to `end` that meet a probing row's bounds. */
export function searcherOf(
  bounds: readonly JoinBound[],
  { values, rows, tree }: SortedIndex,
): (start: number, end: number, first: Value, second: Value, most: number) => number[] {
  const [[firstAt, secondAt], [firstOrder, secondOrder]] = [values.vectors.map(readerOf), bounds.map(orderOf)];
  return (start, end, first, second, most) => {
    const found: number[] = [];
    if (first === null || (tree && second === null)) return found;
    let stop = start;
    for (let high = end; stop < high; ) {
      const middle = (stop + high) >>> 1;
      const value = firstAt(rows[middle]);
      if (value !== null && firstOrder(value, first) <= 0) stop = middle + 1;
      else high = middle;
    }
    const visit = (node: number, from: number, to: number): void => {
      if (to <= start || from >= stop || found.length >= most) return;
      if (tree![node] < 0 || secondOrder(secondAt(tree![node]), second) > 0) return;
      if (to - from === 1) found.push(rows[from]);
      else {
        visit(2 * node, from, (from + to) / 2);
        visit(2 * node + 1, (from + to) / 2, to);
      }
    };
    if (tree) visit(1, 0, tree.length / 2);
    else for (let at = start; at < stop && found.length < most; at++) found.push(rows[at]);
    return found;
  };
}
