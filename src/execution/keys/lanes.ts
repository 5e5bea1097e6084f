import { hashRun } from '../../columns/byte-runs.js';
import { mixed, viewOf } from '../../columns/bytes.js';
import { Scratch } from '../../columns/scratch.js';
import type { BooleanVector, NumberVector, Table, TextVector, WideVector } from '../../columns/table.js';
import { storageOf } from '../../columns/vector.js';
import { wordsOf } from '../../columns/wide.js';
import type { DataType } from '../../types/index.js';
import { keyVector } from './key-bytes.js';

/**
 * A key is taken apart into lanes of 32-bit integers: whether it is null, and up to four words. A lane that is absent
 * is all zeros, and equal values have equal lanes in any layout, since a higher word is kept less the sign below it.
 */
export type Lane = Int32Array | undefined;

export const LANES = 5;

function splitLongs(data: Float64Array, low: Int32Array, high: Int32Array): number {
  let any = 0;
  for (let row = 0; row < data.length; row++) {
    const word = data[row] | 0;
    low[row] = word;
    high[row] = (data[row] - word) / 2 ** 32;
    any |= high[row];
  }
  return any;
}

function splitWords(words: Int32Array, low: Int32Array, high: Int32Array): void {
  for (let row = 0; row < low.length; row++) {
    low[row] = words[2 * row];
    high[row] = words[2 * row + 1] - (words[2 * row] >> 31);
  }
}

function splitTop(words: Int32Array, top: Int32Array, third: Int32Array, fourth: Int32Array): void {
  for (let row = 0; row < third.length; row++) {
    third[row] = top[2 * row] ^ (words[2 * row + 1] >> 31);
    fourth[row] = top[2 * row + 1] ^ (words[2 * row + 1] >> 31);
  }
}

/** All NaNs are one key, and so are the two zeros. */
function splitDoubles(data: Float64Array, low: Int32Array, high: Int32Array): void {
  const words = wordsOf(data);
  for (let row = 0; row < data.length; row++) {
    const value = data[row];
    const isUsual = value === value && value !== 0;
    low[row] = isUsual ? words[2 * row] : value === 0 ? 0 : -1;
    high[row] = isUsual ? words[2 * row + 1] : value === 0 ? 0 : -1;
  }
}

function blank(lane: Int32Array, nulls: Uint8Array, into: Int32Array): Int32Array {
  for (let row = 0; row < lane.length; row++) into[row] = lane[row] & (nulls[row] - 1);
  return into;
}

export function numberLanes(
  type: DataType,
  vector: NumberVector | BooleanVector | WideVector,
  scratch: Scratch,
): Lane[] {
  const { length } = vector.data;
  const isFloating = storageOf(type) === 'float64';
  if (vector.layout === 'int32' && !isFloating) return [vector.data as Int32Array];
  const low = scratch.ints(length);
  if (vector.layout === 'boolean') {
    low.set(vector.data);
    return [low];
  }
  const high = scratch.ints(length);
  if (vector.layout !== 'wide') {
    const data = vector.data instanceof Float64Array ? vector.data : new Float64Array(vector.data);
    if (isFloating) splitDoubles(data, low, high);
    else if (splitLongs(data, low, high) === 0) return [low];
    return [low, high];
  }
  splitWords(wordsOf(vector.data), low, high);
  if (!vector.high) return [low, high];
  const [third, fourth] = [scratch.ints(length), scratch.ints(length)];
  splitTop(wordsOf(vector.data), wordsOf(vector.high), third, fourth);
  return [low, high, third, fourth];
}

/** All of a key's lanes, from its words, which are zero at a null. */
export function withNulls(words: Lane[], nulls: Uint8Array | null, scratch: Scratch): Lane[] {
  if (!nulls?.includes(1)) return [undefined, ...words];
  const flags = scratch.ints(nulls.length);
  flags.set(nulls);
  return [flags, ...words.map(lane => lane && blank(lane, nulls, scratch.ints(lane.length)))];
}

function textHashes({ data, dictionary: { bytes, starts, ends } }: TextVector, hashes: Int32Array): Int32Array {
  const view = viewOf(bytes);
  for (let row = 0; row < data.length; row++) hashes[row] = hashRun(view, starts[data[row]], ends[data[row]]);
  return hashes;
}

function addLane(lane: Int32Array, factor: number, hashes: Int32Array): void {
  for (let row = 0; row < lane.length; row++) hashes[row] += Math.imul(mixed(lane[row]), factor);
}

/** A hash of each row's keys that depends on their values and the seed alone. */
export function hashesOf(keys: readonly { type: DataType }[], { length, vectors }: Table, seed: number): Int32Array {
  const [hashes, scratch] = [new Int32Array(length), new Scratch()];
  for (const [index, { type }] of keys.entries()) {
    const vector = keyVector(type, vectors[index]);
    const words =
      'dictionary' in vector ? [textHashes(vector, scratch.ints(length))] : numberLanes(type, vector, scratch);
    for (const [place, lane] of withNulls(words, vector.nulls, scratch).entries())
      if (lane) addLane(lane, mixed((index * LANES + place + 1) ^ (seed << 20)) | 1, hashes);
  }
  for (let row = 0; row < length; row++) hashes[row] = mixed(hashes[row]);
  return hashes;
}
