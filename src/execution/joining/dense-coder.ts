import type { Extent } from '../../columns/extent.js';
import { sharedInts } from '../../columns/shared-memory.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import type { NumberVector, Vector } from '../../columns/table.js';
import { valuesOf } from '../../columns/vector.js';

/**
 * Codes a key of whole numbers that lie close together, with no hashing. The code is the number less `min`, or with
 * `ranks` its place among those that occur.
 */
export interface DenseCoder {
  readonly kind: 'dense';
  /** The place of the key among the join's. */
  readonly key: number;
  readonly min: number;
  readonly range: number;
  /** For each 32 numbers, a bit for each that occurs, and then how many occur before them. */
  readonly ranks: Int32Array | null;
  /** The codes are below this. */
  readonly size: number;
}

export function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function offsets(
  { data, nulls }: NumberVector,
  min: number,
  range: number,
  codes: Int32Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) {
    const offset = data[row] - min;
    codes[row] = offset >= 0 && offset < range && (nulls === null || nulls[row] === 0) ? offset : -1;
  }
}

function markOffsets(codes: Int32Array, start: number, end: number, ranks: Int32Array): void {
  for (let row = start; row < end; row++) if (codes[row] >= 0) ranks[(codes[row] >>> 5) << 1] |= 1 << codes[row];
}

function countBefore(ranks: Int32Array, start: number, end: number, before: number): number {
  let count = before;
  for (let at = start; at < end; at += 2) {
    ranks[at + 1] = count;
    count += bitCount(ranks[at]);
  }
  return count;
}

function rankOffsets(codes: Int32Array, start: number, end: number, ranks: Int32Array): void {
  for (let row = start; row < end; row++) {
    const offset = codes[row];
    if (offset < 0) continue;
    const word = ranks[(offset >>> 5) << 1];
    codes[row] =
      (word & (1 << offset)) === 0 ? -1 : ranks[((offset >>> 5) << 1) + 1] + bitCount(word & ~(-1 << offset));
  }
}

/** Whether so many rows with this extent are close enough together. */
export const isDense = ([min, max]: Extent, rows: number): boolean =>
  max - min < Math.min(2 ** 22 + 256 * rows, 2 ** 29);

/** The coder of a build side's key, which also fills in each row's code, or -1 for a null. */
export function* denseCoderOf(
  key: number,
  vector: NumberVector,
  [min, max]: Extent,
  codes: Int32Array,
): Steps<DenseCoder> {
  const [range, rows] = [(max - min + 1) | 0, codes.length];
  yield* inSteps(rows, (start, end) => offsets(vector, min, range, codes, start, end));
  if (range <= Math.max(3 * rows, Math.min(64 * rows, 2 ** 17)))
    return { kind: 'dense', key, min, range, ranks: null, size: range };
  const ranks = sharedInts(2 * Math.ceil(range / 32));
  let size = 0;
  yield* inSteps(rows, (start, end) => markOffsets(codes, start, end, ranks));
  yield* inSteps(ranks.length, (start, end) => {
    size = countBefore(ranks, start, end, size);
  });
  yield* inSteps(rows, (start, end) => rankOffsets(codes, start, end, ranks));
  return { kind: 'dense', key, min, range, ranks, size };
}

/** Each row's code, or -1. */
export function denseCodes({ min, range, ranks }: DenseCoder, vector: Vector): Int32Array {
  const codes = new Int32Array(vector.data.length);
  const isPlain = vector.layout === 'int32' || vector.layout === 'float64';
  const asNumber = (value: unknown): number => (typeof value === 'number' ? value : Number.NaN);
  const numbers: NumberVector = isPlain
    ? vector
    : { layout: 'float64', data: Float64Array.from(valuesOf(vector), asNumber), nulls: null };
  offsets(numbers, min, range, codes, 0, codes.length);
  if (ranks) rankOffsets(codes, 0, codes.length, ranks);
  return codes;
}
