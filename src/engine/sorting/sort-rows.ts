import type { SortKey } from '../../plan/expr.js';
import type { Table, Vector } from '../../plan/table.js';
import { type DataType, DEFAULT_COLLATION } from '../../types/index.js';
import { comparatorOf, nullsFirst } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { type Buckets, bucketsOf } from '../keys/buckets.js';
import { placesIn, scatter } from '../storage/permute.js';
import { allRows, takeInt32 } from '../storage/take.js';
import { extentOf, nullsOf, valuesOf } from '../storage/vector.js';
import { RadixSorter } from './radix.js';
import { doubleWords, integerWords, rankWords, stringWords, type WordSource } from './words.js';

/** One thing to sort by: whether a key is null, or its value. */
interface Level {
  readonly words: WordSource;
  /** What `Sorted.changes` says of rows that differ at this level. */
  readonly change: number;
  /** The rows for which this level has no value. They arrive together, and pass on to the next level. */
  readonly nulls: Uint8Array | null;
}

/** The row differs from the one before it in one of the leading keys. */
export const NEW_PARTITION = 2;
/** The row differs from the one before it in a later key only. */
export const NEW_PEERS = 1;

export interface Sorted {
  /** Row numbers in order. Rows that tie keep the order that they had. */
  readonly rows: Int32Array;
  /** For each place in that order: `NEW_PARTITION`, `NEW_PEERS` or 0. */
  readonly changes: Uint8Array;
}

/** The most values that a first key may span for one counting pass to sort by it. */
const MAX_COUNTED = 2 ** 16;

/** Sorts by a key of few integers or dictionary entries, and no nulls, in one pass. */
function countingSort({ expr, descending }: SortKey, vector: Vector): Buckets | undefined {
  if (descending || vector.nulls || vector.data.length < 1024) return undefined;
  if (vector.layout === 'int32') {
    const [lowest, highest] = extentOf(vector.data);
    return highest - lowest < MAX_COUNTED
      ? bucketsOf(vector.data as Int32Array, highest - lowest + 1, lowest)
      : undefined;
  }
  if (vector.layout !== 'dictionary' || vector.dictionary.length > MAX_COUNTED) return undefined;
  const ranks = ranksOf(vector.dictionary, expr.type);
  return bucketsOf(takeInt32(ranks, vector.data), ranks.reduce((most, rank) => Math.max(most, rank), 0) + 1);
}

function levelsOf(keys: readonly SortKey[], vectors: readonly Vector[], partitionKeys: number): Level[] {
  return keys.flatMap((key, index): Level[] => {
    const [nulls, change] = [nullsOf(vectors[index]), index < partitionKeys ? NEW_PARTITION : NEW_PEERS];
    const level = { words: wordsOf(vectors[index], key.expr.type, key.descending ? -1 : 0), change, nulls };
    return nulls ? [{ words: integerWords(nulls, key.nullsFirst ? -1 : 0), change, nulls: null }, level] : [level];
  });
}

/** Sorts the rows of a table of key values. With `top`, only so many of the first are in order. */
export function sortRows(
  keys: readonly SortKey[],
  { length, vectors }: Table,
  { partitionKeys = 0, top = length } = {},
): Sorted {
  const buckets = keys.length > 0 && top === length ? countingSort(keys[0], vectors[0]) : undefined;
  if (!buckets) return sortByLevels(levelsOf(keys, vectors, partitionKeys), [0, length], top);
  // The other keys move to their buckets first, so that each bucket is sorted within the processor's cache.
  const moved = vectors.slice(1, keys.length).map(vector => scatter(vector, buckets.places));
  const { rows, changes } = sortByLevels(levelsOf(keys.slice(1), moved, partitionKeys - 1), buckets.starts, top);
  for (const start of buckets.starts) if (start > 0) changes[start] = partitionKeys > 0 ? NEW_PARTITION : NEW_PEERS;
  const sources = placesIn(buckets.places);
  for (let i = 0; i < length; i++) rows[i] = sources[rows[i]];
  return { rows, changes };
}

/** Sorts each range between two neighbouring bounds by itself. */
function sortByLevels(levels: readonly Level[], bounds: ArrayLike<number>, top: number): Sorted {
  const rows = allRows(bounds[bounds.length - 1]);
  const changes = new Uint8Array(rows.length).fill(NEW_PARTITION, 0, 1);
  const sorter = new RadixSorter(rows, top);
  const { words } = sorter;
  // Ranges that tie so far, each as its start, end, level and depth.
  const pending: number[] = [];
  for (let i = bounds.length - 1; i > 0 && levels.length > 0; i--) {
    if (bounds[i] - bounds[i - 1] > 1) pending.push(bounds[i - 1], bounds[i], 0, 0);
  }
  while (pending.length > 0) {
    const depth = pending.pop()!;
    const index = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    const level = levels[index];
    if (level.nulls !== null && level.nulls[rows[start]] === 1) {
      if (index + 1 < levels.length) pending.push(start, end, index + 1, 0);
      continue;
    }
    const deeper = level.words(rows, words, start, end, depth);
    const goesOn = deeper || index + 1 < levels.length;
    sorter.sort(start, end);
    for (let from = start, i = start + 1; i <= end && from < top; i++) {
      if (i < end && words[i] === words[from]) continue;
      if (i < end) changes[i] = level.change;
      if (goesOn && i - from > 1) pending.push(from, i, deeper ? index : index + 1, deeper ? depth + 1 : 0);
      from = i;
    }
  }
  return { rows, changes };
}

function wordsOf(vector: Vector, type: DataType, flip: number): WordSource {
  if (vector.layout === 'float64') return doubleWords(vector.data as Float64Array, flip);
  if (vector.layout === 'int32' || vector.layout === 'boolean') return integerWords(vector.data as Int32Array, flip);
  if (vector.layout === 'dictionary' && vector.dictionary.length <= vector.data.length) {
    return rankWords(vector.data, ranksOf(vector.dictionary, type), flip);
  }
  const values = valuesOf(vector);
  return isPlainString(type) ? stringWords(values as string[], flip) : integerWords(ranksOf(values, type), flip);
}

const isPlainString = (type: DataType): boolean => type.kind === 'string' && type.collation === DEFAULT_COLLATION;

/** Each value's place in the type's order, the same for values that are equal. */
function ranksOf(values: readonly Value[], type: DataType): Int32Array {
  const { rows, changes } = isPlainString(type)
    ? sortByLevels(
        [{ words: stringWords(values as string[], 0), change: NEW_PEERS, nulls: null }],
        [0, values.length],
        values.length,
      )
    : sortByComparing(values, type);
  const ranks = new Int32Array(values.length);
  for (let i = 1; i < rows.length; i++) ranks[rows[i]] = ranks[rows[i - 1]] + changes[i];
  return ranks;
}

function sortByComparing(values: readonly Value[], type: DataType): Sorted {
  const compare = nullsFirst(comparatorOf(type));
  const rows = allRows(values.length).sort((a, b) => compare(values[a], values[b]));
  const differs = (row: number, i: number): number => Number(i > 0 && compare(values[rows[i - 1]], values[row]) !== 0);
  return { rows, changes: Uint8Array.from(rows, differs) };
}
