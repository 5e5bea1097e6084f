import { allRows } from '../../columns/arrays.js';
import type { Steps } from '../../columns/steps.js';
import type { Table } from '../../columns/table.js';
import { valuesOf } from '../../columns/vector.js';
import type { DataType } from '../../types/index.js';
import { comparatorOf } from '../../values/ordering.js';
import { fast } from '../fast-paths.js';
import type { Level } from './words.js';

/** The row differs from the one before it in one of the leading keys. */
export const NEW_PARTITION = 2;
/** The row differs from the one before it in a later key only. */
export const NEW_PEERS = 1;

export interface Ordering {
  readonly expr: { readonly type: DataType };
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface Sorted {
  /** Row numbers in order. Rows that tie keep the order that they had. */
  readonly rows: Int32Array;
  /** For each place in that order: `NEW_PARTITION`, `NEW_PEERS` or 0. */
  readonly changes: Uint8Array;
}

/**
 * A sort that is under way. The rows are in order, except within `ranges`. Each of those is five numbers: its start
 * and end, the level and depth that come next, and 1 if `words` already has them.
 */
export interface Unsettled {
  readonly levels: readonly Level[];
  readonly rows: Int32Array;
  readonly words: Int32Array;
  readonly changes: Uint8Array;
  readonly ranges: ArrayLike<number>;
}

export const RANGE = 5;

/** The plain sort: a merge sort with comparators. Some types can be ordered in no other way. */
export function* sortByComparing(
  keys: readonly Ordering[],
  { length, vectors }: Table,
  partitionKeys = 0,
): Steps<Sorted> {
  const comparators = keys.map(({ expr, descending, nullsFirst }, index) => {
    const [values, compare] = [valuesOf(vectors[index]), comparatorOf(expr.type)];
    return (a: number, b: number): number =>
      values[a] === null || values[b] === null
        ? (+(values[a] === null) - +(values[b] === null)) * (nullsFirst ? -1 : 1)
        : compare(values[a], values[b]) * (descending ? -1 : 1);
  });
  /** The place of the first key that differs, counted from 1, with the sign of the order. */
  function order(a: number, b: number): number {
    for (let key = 0; key < keys.length; key++) {
      const found = comparators[key](a, b);
      if (found !== 0) return Math.sign(found) * (key + 1);
    }
    return 0;
  }
  let [rows, spare]: Int32Array[] = [allRows(length), new Int32Array(length)];
  for (let width = 1; width < length; [rows, spare, width] = [spare, rows, width * 2]) {
    for (let start = 0; start < length; start += 2 * width) {
      const [middle, end] = [Math.min(start + width, length), Math.min(start + 2 * width, length)];
      for (let [a, b, at] = [start, middle, start]; at < end; at++) {
        spare[at] = b === end || (a < middle && order(rows[a], rows[b]) <= 0) ? rows[a++] : rows[b++];
        if ((at & 8191) === 8191) yield null;
      }
    }
  }
  const changes = new Uint8Array(length).fill(NEW_PARTITION, 0, 1);
  for (let at = 1; at < length; at++) {
    const key = order(rows[at], rows[at - 1]);
    changes[at] = key && (key > partitionKeys ? NEW_PEERS : NEW_PARTITION);
    if ((at & 8191) === 8191) yield null;
  }
  return { rows, changes };
}

/** Starts to sort the rows of a table of key values, of which the first `partitionKeys` make partitions. */
export function* startSort(keys: readonly Ordering[], table: Table, partitionKeys = 0): Steps<Unsettled> {
  if (fast.startRadixSort) return yield* fast.startRadixSort(keys, table, partitionKeys);
  return { ...(yield* sortByComparing(keys, table, partitionKeys)), levels: [], words: new Int32Array(0), ranges: [] };
}

/** Finishes the sort from `start` up to `end`, which cut no range. */
export function* settled(sort: Unsettled, start: number, end: number, top = end - start): Steps<Sorted> {
  if (sort.levels.length > 0) return yield* fast.settledRanges!(sort, start, end, top);
  return { rows: sort.rows.slice(start, end), changes: sort.changes.slice(start, end) };
}

/** The first range that starts at the place or after it. */
export function rangeFrom({ ranges }: Unsettled, place: number): number {
  let low = 0;
  for (let high = ranges.length / RANGE; low < high; ) {
    const middle = (low + high) >>> 1;
    if (ranges[middle * RANGE] < place) low = middle + 1;
    else high = middle;
  }
  return low * RANGE;
}

/** Sorts on this thread. With `top`, only so many of the first rows are in order. */
export function* sortInSteps(
  keys: readonly Ordering[],
  table: Table,
  { partitionKeys = 0, top = table.length } = {},
): Steps<Sorted> {
  return yield* settled(yield* startSort(keys, table, partitionKeys), 0, table.length, top);
}

/** Where to cut a sort into tasks of about so many rows: between ranges, and with `whole` between partitions. */
export function cutsOf(sort: Unsettled, rows: number, whole: boolean): number[] {
  const { changes, ranges } = sort;
  const cuts = [0];
  for (let at = 0; at < changes.length; cuts.push(at)) {
    at += rows;
    const before = rangeFrom(sort, at) - RANGE;
    if (before >= 0) at = Math.max(at, ranges[before + 1]);
    if (whole && at < changes.length) at = changes.indexOf(NEW_PARTITION, at);
    if (at < 0 || at > changes.length) at = changes.length;
  }
  return cuts;
}
