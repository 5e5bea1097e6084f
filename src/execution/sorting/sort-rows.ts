import { allRows, inOrder } from '../../columns/arrays.js';
import { joinVectors } from '../../columns/concat.js';
import { wholeExtent } from '../../columns/extent.js';
import { packed } from '../../columns/pack.js';
import { shareable } from '../../columns/shared-memory.js';
import { complete, type Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table, type TextVector, type Vector } from '../../columns/table.js';
import { sliceVector } from '../../columns/take.js';
import { nullsOf, storageOf, valuesOf } from '../../columns/vector.js';
import { BINARY, type DataType } from '../../types/index.js';
import { comparatorOf, nullsFirst } from '../../values/ordering.js';
import { fast } from '../fast-paths.js';
import { needsValues, orderedBytes } from '../keys/key-bytes.js';
import { RANGE, rangeFrom, SHORT_RANGE, settled, type Unsettled } from './ranges.js';
import type { Level } from './words.js';

/** The row differs from the one before it in one of the leading keys. */
export const NEW_PARTITION = 2;
/** The row differs from the one before it in a later key only. */
const NEW_PEERS = 1;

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

type Form = Pick<Level, 'form' | 'data' | 'extra'>;

/** Each row's place in an order, the same for rows that tie. */
function ranksOf({ rows, changes }: Sorted): Int32Array {
  const ranks = new Int32Array(rows.length);
  for (let i = 1; i < rows.length; i++) ranks[rows[i]] = ranks[rows[i - 1]] + Math.sign(changes[i]);
  return ranks;
}

/** A merge sort, for the types that only a comparator can order. */
function* sortByComparing(vector: Vector, type: DataType): Steps<Sorted> {
  const [values, compare] = [valuesOf(vector), nullsFirst(comparatorOf(type))];
  const { length } = values;
  let [rows, spare]: Int32Array[] = [allRows(length), new Int32Array(length)];
  for (let width = 1; width < length; [rows, spare, width] = [spare, rows, width * 2]) {
    for (let start = 0; start < length; start += 2 * width) {
      const [middle, end] = [Math.min(start + width, length), Math.min(start + 2 * width, length)];
      for (let [a, b, at] = [start, middle, start]; at < end; at++) {
        spare[at] = b === end || (a < middle && compare(values[rows[a]], values[rows[b]]) <= 0) ? rows[a++] : rows[b++];
        if ((at & 8191) === 8191) yield null;
      }
    }
  }
  const changes = new Uint8Array(length);
  for (let at = 1; at < length; at++) {
    changes[at] = +(compare(values[rows[at - 1]], values[rows[at]]) !== 0);
    if ((at & 8191) === 8191) yield null;
  }
  return { rows, changes };
}

function* textForm(vector: TextVector): Steps<Form> {
  const entries = vector.dictionary.starts.length;
  if (entries * 2 > vector.data.length) return { form: 'bytes', data: vector, extra: 0 };
  const all: Vector = { layout: 'binary', data: inOrder(entries), nulls: null, dictionary: vector.dictionary };
  const sorted = yield* sortInSteps([{ expr: { type: BINARY }, descending: false, nullsFirst: true }], {
    length: entries,
    vectors: [all],
  });
  return { form: 'ranked', data: vector.data, extra: ranksOf(sorted) };
}

function* formOf(type: DataType, given: Vector): Steps<Form> {
  if (needsValues(type)) return { form: 'integer', data: ranksOf(yield* sortByComparing(given, type)), extra: 0 };
  const isNested = type.kind === 'array' || type.kind === 'struct';
  let vector = given;
  if (isNested || given.layout === 'values') {
    const parts: Vector[] = [];
    for (let start = 0; start < given.data.length; start += BATCH_ROWS / 4) {
      if (start > 0) yield null;
      parts.push((isNested ? orderedBytes : packed)(type, sliceVector(given, start, start + BATCH_ROWS / 4)));
    }
    vector = yield* joinVectors(isNested ? BINARY : type, parts);
  }
  if ('dictionary' in vector) return yield* textForm(vector);
  if (vector.layout === 'wide') return { form: 'wide', data: vector, extra: 0 };
  if (vector.layout !== 'float64') return { form: 'integer', data: vector.data as Int32Array, extra: 0 };
  // Whole numbers that lie close enough together need only one word.
  const extent = storageOf(type) === 'float64' ? undefined : yield* wholeExtent(vector);
  return extent && extent[1] - extent[0] < 2 ** 32
    ? { form: 'offset', data: vector.data, extra: extent[0] }
    : { form: 'double', data: vector.data, extra: 0 };
}

/** Starts to sort the rows of a table of key values, of which the first `partitionKeys` make partitions. */
export function* startSort(keys: readonly Ordering[], { length, vectors }: Table, partitionKeys = 0): Steps<Unsettled> {
  const levels: Level[] = [];
  for (const [index, key] of length > 1 ? keys.entries() : []) {
    const [flags, change] = [nullsOf(vectors[index]), index < partitionKeys ? NEW_PARTITION : NEW_PEERS];
    const nulls = flags?.includes(1) ? flags : null;
    if (nulls)
      levels.push({ form: 'integer', data: nulls, extra: 0, flip: key.nullsFirst ? -1 : 0, change, nulls: null });
    const { form, data, extra } = yield* formOf(key.expr.type, vectors[index]);
    levels.push({ form, data, extra, flip: key.descending ? -1 : 0, change, nulls });
  }
  const changes = shareable<Uint8Array>(Uint8Array, length).fill(NEW_PARTITION, 0, 1);
  if (length > SHORT_RANGE && fast.dealOut) return yield* fast.dealOut(levels, length, changes);
  return {
    levels,
    rows: allRows(length),
    words: new Int32Array(length),
    changes,
    ranges: levels.length ? [0, length, 0, 0, 0] : [],
  };
}

/** Sorts on this thread. With `top`, only so many of the first rows are in order. */
export function* sortInSteps(
  keys: readonly Ordering[],
  table: Table,
  { partitionKeys = 0, top = table.length } = {},
): Steps<Sorted> {
  return yield* settled(yield* startSort(keys, table, partitionKeys), 0, table.length, top);
}

export const sortRows = (...args: Parameters<typeof sortInSteps>): Sorted => complete(sortInSteps(...args));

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
