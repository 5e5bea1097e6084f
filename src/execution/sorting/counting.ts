import { bucketStarts } from '../keys/buckets.js';
import type { Digits } from '../keys/dense.js';

/** Rows in the order of a key with few values. Those that share one lie from `starts[v]` up to `starts[v + 1]`. */
export interface Counted {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
}

function moveWords(
  keys: Int32Array,
  lowest: number,
  next: Int32Array,
  words: Int32Array,
  rows: Int32Array,
): Int32Array {
  const moved = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    const place = next[keys[row] - lowest]++;
    rows[place] = row;
    moved[place] = words[row];
  }
  return moved;
}

function notePlaces(keys: Int32Array, lowest: number, next: Int32Array, places: Int32Array, rows: Int32Array): void {
  for (let row = 0; row < keys.length; row++) {
    const place = next[keys[row] - lowest]++;
    rows[place] = row;
    places[row] = place;
  }
}

/** A counting sort that takes each row's word along, so that each range is then sorted within the processor's cache. */
export function countWithWords({ data, lowest, span }: Digits, words: Int32Array): Counted & { words: Int32Array } {
  const [starts, rows] = [bucketStarts(data, span | 0, lowest | 0, 0), new Int32Array(data.length)];
  return { starts, rows, words: moveWords(data, lowest | 0, starts.slice(), words, rows) };
}

/** A counting sort that also fills in each row's place. */
export function countWithPlaces({ data, lowest, span }: Digits, places: Int32Array): Counted {
  const [starts, rows] = [bucketStarts(data, span | 0, lowest | 0, 0), new Int32Array(data.length)];
  notePlaces(data, lowest | 0, starts.slice(), places, rows);
  return { starts, rows };
}
