/** Rows laid out by bucket, each bucket's in their own order. Bucket `b` lies from `starts[b]` up to `starts[b + 1]`. */
export interface Buckets {
  readonly starts: Int32Array;
  /** Where each row goes. */
  readonly places: Int32Array;
}

/** A counting sort. A row's bucket is its key, less `lowest`, shifted right. */
export function bucketsOf(keys: Int32Array, count: number, lowest = 0, shift = 0): Buckets {
  const next = new Int32Array(count + 1);
  for (let row = 0; row < keys.length; row++) next[((keys[row] - lowest) >>> shift) + 1]++;
  for (let bucket = 1; bucket <= count; bucket++) next[bucket] += next[bucket - 1];
  const starts = next.slice();
  const places = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) places[row] = next[(keys[row] - lowest) >>> shift]++;
  return { starts, places };
}

/**
 * Numbers the distinct keys of all the rows in the order first seen, one bucket at a time. With mostly distinct keys
 * this beats one hash table, which would miss the processor's cache on every row. Rows have the same key when they
 * share a bucket and a word, and pass `same`.
 */
export function codesByBucket(
  { starts, places }: Buckets,
  words: Int32Array,
  same?: (row: number, other: number) => boolean,
): { codes: Int32Array; size: number } {
  const entries = new Int32Array(2 * words.length);
  for (let row = 0; row < words.length; row++) {
    entries[2 * places[row]] = words[row];
    entries[2 * places[row] + 1] = row;
  }
  // Until the last pass, this holds 1 + the earlier row with the same key, or 0.
  const codes = places.fill(0);
  let slots = new Int32Array(0);
  for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
    const start = starts[bucket];
    const bits = 33 - Math.clz32(starts[bucket + 1] - start);
    if (slots.length < 1 << bits) slots = new Int32Array(1 << bits);
    for (let place = start; place < starts[bucket + 1]; place++) {
      const word = entries[2 * place];
      const row = entries[2 * place + 1];
      // A slot holds 1 + a place, so one that an earlier bucket filled counts as free.
      let at = Math.imul(word, 0x9e3779b1) >>> (32 - bits);
      for (; slots[at] > start; at = (at + 1) & ((1 << bits) - 1)) {
        const held = 2 * (slots[at] - 1);
        if (entries[held] === word && (same === undefined || same(row, entries[held + 1]))) break;
      }
      if (slots[at] > start) codes[row] = entries[2 * slots[at] - 1] + 1;
      else slots[at] = place + 1;
    }
  }
  let size = 0;
  for (let row = 0; row < codes.length; row++) codes[row] = codes[row] === 0 ? size++ : codes[codes[row] - 1];
  return { codes, size };
}
