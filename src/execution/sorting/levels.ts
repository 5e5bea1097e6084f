import { allRows, inOrder } from '../../columns/arrays.js';
import { joinVectors } from '../../columns/concat.js';
import { wholeExtent } from '../../columns/extent.js';
import { packed } from '../../columns/pack.js';
import { shareable } from '../../columns/shared-memory.js';
import type { Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table, type TextVector, type Vector } from '../../columns/table.js';
import { sliceVector } from '../../columns/take.js';
import { nullsOf, storageOf } from '../../columns/vector.js';
import { BINARY, type DataType } from '../../types/index.js';
import { needsValues, orderedBytes } from '../keys/key-bytes.js';
import { dealOut } from './deal-out.js';
import { SHORT_RANGE } from './ranges.js';
import {
  NEW_PARTITION,
  NEW_PEERS,
  type Ordering,
  type Sorted,
  sortByComparing,
  sortInSteps,
  type Unsettled,
} from './sort-rows.js';
import type { Level } from './words.js';

type Form = Pick<Level, 'form' | 'data' | 'extra'>;

const ascending = (type: DataType): Ordering => ({ expr: { type }, descending: false, nullsFirst: true });

/** Each row's place in an order, the same for rows that tie. */
function ranksOf({ rows, changes }: Sorted): Int32Array {
  const ranks = new Int32Array(rows.length);
  for (let i = 1; i < rows.length; i++) ranks[rows[i]] = ranks[rows[i - 1]] + Math.sign(changes[i]);
  return ranks;
}

function* textForm(vector: TextVector): Steps<Form> {
  const entries = vector.dictionary.starts.length;
  if (entries * 2 > vector.data.length) return { form: 'bytes', data: vector, extra: 0 };
  const all: Vector = { layout: 'binary', data: inOrder(entries), nulls: null, dictionary: vector.dictionary };
  const sorted = yield* sortInSteps([ascending(BINARY)], {
    length: entries,
    vectors: [all],
  });
  return { form: 'ranked', data: vector.data, extra: ranksOf(sorted) };
}

function* formOf(type: DataType, given: Vector): Steps<Form> {
  if (needsValues(type))
    return {
      form: 'integer',
      data: ranksOf(yield* sortByComparing([ascending(type)], { length: given.data.length, vectors: [given] })),
      extra: 0,
    };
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

/** Starts a radix sort, for which each key becomes levels of words. */
export function* startRadixSort(
  keys: readonly Ordering[],
  { length, vectors }: Table,
  partitionKeys: number,
): Steps<Unsettled> {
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
  if (length > SHORT_RANGE) return yield* dealOut(levels, length, changes);
  return {
    levels,
    rows: allRows(length),
    words: new Int32Array(length),
    changes,
    ranges: levels.length ? [0, length, 0, 0, 0] : [],
  };
}
