import { extentOf } from '../../columns/extent.js';
import type { Table, Vector } from '../../columns/table.js';
import { allRows, takeInt32 } from '../../columns/take.js';
import { nullsOf, storageOf, valuesOf } from '../../columns/vector.js';
import type { SortKey } from '../../plan/expr.js';
import { type DataType, DEFAULT_COLLATION } from '../../types/index.js';
import { comparatorOf, nullsFirst } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import type { Digits } from '../keys/dense.js';
import { type Counted, countWithPlaces, countWithWords } from './counting.js';
import { DONE, type Level, settle, sortRanges } from './levels.js';
import { RadixSorter } from './radix.js';
import { doubleWords, integerWords, longWords, rankWords, stringWords, type WordSource } from './words.js';

/** The row differs from the one before it in one of the leading keys. */
export const NEW_PARTITION = 2;
/** The row differs from the one before it in a later key only. */
const NEW_PEERS = 1;

export interface Sorted {
  /** Row numbers in order. Rows that tie keep the order that they had. */
  readonly rows: Int32Array;
  /** For each place in that order: `NEW_PARTITION`, `NEW_PEERS` or 0. */
  readonly changes: Uint8Array;
  /** Each row's place in that order, when the sort came by it for free. */
  readonly places?: Int32Array;
}

/** The most values that a first key may span for one counting pass to sort by it. */
const MAX_COUNTED = 2 ** 16;

/** A key of few integers or dictionary entries, and no nulls, as digits that sort as it does. */
function countable({ expr, descending }: SortKey, vector: Vector): Digits | undefined {
  if (descending || vector.nulls || vector.data.length < 1024) return undefined;
  if (vector.layout === 'dictionary' && vector.dictionary.length <= MAX_COUNTED) {
    return {
      data: takeInt32(ranksOf(vector.dictionary, expr.type), vector.data),
      lowest: 0,
      span: vector.dictionary.length,
    };
  }
  if (vector.layout !== 'int32' && (vector.layout !== 'float64' || storageOf(expr.type) !== 'long')) return undefined;
  const [lowest, highest] = extentOf(vector.data);
  if (!(highest - lowest < MAX_COUNTED && lowest === (lowest | 0) && highest === (highest | 0))) return undefined;
  const data = vector.data instanceof Int32Array ? vector.data : new Int32Array(vector.data);
  return { data, lowest, span: highest - lowest + 1 };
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
  const first = keys.length > 0 && top === length ? countable(keys[0], vectors[0]) : undefined;
  if (!first) return sortWhole(levelsOf(keys, vectors, partitionKeys), length, top);
  const { starts, ...sorted } = sortCounted(first, levelsOf(keys.slice(1), vectors.slice(1), partitionKeys - 1));
  markStarts(sorted.changes, starts, partitionKeys > 0 ? NEW_PARTITION : NEW_PEERS);
  return sorted;
}

function markStarts(changes: Uint8Array, starts: Int32Array, change: number): void {
  for (let i = 0; starts[i] < changes.length; i++) changes[starts[i]] = starts[i] === 0 ? NEW_PARTITION : change;
}

function sortWhole(levels: readonly Level[], length: number, top: number): Sorted {
  const sorter = new RadixSorter(allRows(length), new Int32Array(length), top);
  const changes = new Uint8Array(length).fill(NEW_PARTITION, 0, 1);
  if (levels.length > 0 && length > 1) settle(sorter, levels, changes, [0, length, 0, 0]);
  return { rows: sorter.rows, changes };
}

function rises(words: Int32Array): boolean {
  for (let i = 1; i < words.length; i++) if (words[i] <= words[i - 1]) return false;
  return true;
}

/** Sorts by counting the first key, and then each of its ranges by the levels. */
function sortCounted(first: Digits, levels: readonly Level[]): Sorted & Counted {
  const { length } = first.data;
  const [words, changes] = [allRows(length), new Uint8Array(length)];
  const deeper = levels[0]?.words(words, words, 0, length, 0);
  // Rows often arrive in the order of the next key, a time or an id. Then counting is all that is needed.
  if (rises(words)) {
    return { ...countWithPlaces(first, words), places: words, changes: changes.fill(levels[0]?.change ?? 0) };
  }
  const { starts, rows, words: moved } = countWithWords(first, words);
  const sorter = new RadixSorter(rows, moved, length);
  const [level, depth] = deeper ? [0, 1] : [levels.length > 1 ? 1 : DONE, 0];
  const pending: number[] = [];
  sortRanges(sorter, changes, starts, levels[0].change, pending, level, depth);
  settle(sorter, levels, changes, pending);
  return { starts, rows, changes };
}

function wordsOf(vector: Vector, type: DataType, flip: number): WordSource {
  if (vector.layout === 'float64')
    return (storageOf(type) === 'long' ? longWords : doubleWords)(vector.data as Float64Array, flip);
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
    ? sortWhole(
        [{ words: stringWords(values as string[], 0), change: NEW_PEERS, nulls: null }],
        values.length,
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
