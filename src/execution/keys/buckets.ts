import { type Coded, firstRows } from './column-coder.js';

/** Rows laid out by bucket, each bucket's in their own order. Bucket `b` lies from `starts[b]` up to `starts[b + 1]`. */
export interface Buckets {
  readonly starts: Int32Array;
  /** Where each row goes. */
  readonly places: Int32Array;
}

/** Where each bucket starts, and then where the last ends. A row's bucket is its key, less `lowest`, shifted right. */
export function bucketStarts(keys: Int32Array, count: number, lowest: number, shift: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let row = 0; row < keys.length; row++) starts[((keys[row] - lowest) >>> shift) + 1]++;
  for (let bucket = 1; bucket <= count; bucket++) starts[bucket] += starts[bucket - 1];
  return starts;
}

function placesOf(keys: Int32Array, next: Int32Array, lowest: number, shift: number): Int32Array {
  const places = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) places[row] = next[(keys[row] - lowest) >>> shift]++;
  return places;
}

/** A counting sort. */
export function bucketsOf(keys: Int32Array, count: number, lowest = 0, shift = 0): Buckets {
  const starts = bucketStarts(keys, count, lowest, shift);
  return { starts, places: placesOf(keys, starts.slice(), lowest, shift) };
}

/** Each row's word and then its number, at its place. */
function entriesOf(words: Int32Array, places: Int32Array): Int32Array {
  const entries = new Int32Array(2 * words.length);
  for (let row = 0; row < words.length; row++) {
    entries[2 * places[row]] = words[row];
    entries[2 * places[row] + 1] = row;
  }
  return entries;
}

/** Gives each row that repeats a key 1 + the first row that has it. */
function findRepeats(starts: Int32Array, entries: Int32Array, earlier: Int32Array, values?: ArrayLike<unknown>): void {
  let slots = new Int32Array(0);
  for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
    const start = starts[bucket];
    const bits = 34 - Math.clz32(starts[bucket + 1] - start);
    if (slots.length < 1 << bits) slots = new Int32Array(1 << bits);
    for (let place = start; place < starts[bucket + 1]; place++) {
      const word = entries[2 * place];
      const row = entries[2 * place + 1];
      // A slot holds 1 + a place, so one that an earlier bucket filled counts as free.
      let at = Math.imul(word, 0x9e3779b1) >>> (32 - bits);
      for (; slots[at] > start; at = (at + 1) & ((1 << bits) - 1)) {
        const held = 2 * (slots[at] - 1);
        if (entries[held] === word && (values === undefined || values[row] === values[entries[held + 1]])) break;
      }
      if (slots[at] > start) earlier[row] = entries[2 * slots[at] - 1] + 1;
      else slots[at] = place + 1;
    }
  }
}

/** Turns what `findRepeats` gave into codes, and returns their number. */
function numberFirsts(codes: Int32Array): number {
  let size = 0;
  for (let row = 0; row < codes.length; row++) codes[row] = codes[row] === 0 ? size++ : codes[codes[row] - 1];
  return size;
}

/**
 * Numbers the distinct keys of all the rows in the order first seen, one bucket at a time. With mostly distinct keys
 * this beats one hash table, which would miss the processor's cache on every row. Rows have the same key when they
 * share a bucket, a word and any of `values`.
 */
export function codesByBucket({ starts, places }: Buckets, words: Int32Array, values?: ArrayLike<unknown>): Coded {
  const entries = entriesOf(words, places);
  const codes = places.fill(0);
  findRepeats(starts, entries, codes, values);
  return { codes, firsts: firstRows(codes, 0, numberFirsts(codes)) };
}
