import type { Coded } from './column-coder.js';

/** Keys from 0 up to `span`, each stored with `lowest` added. */
export interface Digits {
  readonly data: Int32Array;
  readonly lowest: number;
  readonly span: number;
}

/** The widest span that is worth a bitmap: at most eight bytes a row, and small enough for the cache. */
export const denseBudget = (rows: number): number => Math.min(32 * rows, Math.max(rows, 2 ** 25));

function pack(high: Int32Array, low: Int32Array, width: number, offset: number): Int32Array {
  const keys = new Int32Array(high.length);
  for (let row = 0; row < keys.length; row++) keys[row] = Math.imul(high[row], width) + low[row] - offset;
  return keys;
}

/** Two keys as one. */
export function packed(high: Digits, low: Digits): Digits {
  const offset = (Math.imul(high.lowest, low.span) + low.lowest) | 0;
  return { data: pack(high.data, low.data, low.span | 0, offset), lowest: 0, span: high.span * low.span };
}

function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Each 32 keys have two words of `bits`: which of them occur, and which occur again. */
function markKeys(data: Int32Array, lowest: number, bits: Int32Array): void {
  for (let row = 0; row < data.length; row++) {
    const key = (data[row] - lowest) | 0;
    const at = (key >>> 5) << 1;
    const seen = bits[at];
    bits[at] = seen | (1 << key);
    bits[at + 1] |= seen & (1 << key);
  }
}

/** Puts in place of each first word the number of repeated keys before it, and returns the number of them all. */
function rankRepeats(bits: Int32Array): number {
  let repeats = 0;
  for (let at = 0; at < bits.length; at += 2) {
    bits[at] = repeats;
    repeats += bitCount(bits[at + 1]);
  }
  return repeats;
}

function numberKeys(data: Int32Array, lowest: number, bits: Int32Array, codes: Int32Array, firsts: Int32Array): number {
  const earlier = new Int32Array(rankRepeats(bits));
  let size = 0;
  for (let row = 0; row < data.length; row++) {
    const key = (data[row] - lowest) | 0;
    const at = (key >>> 5) << 1;
    const repeated = bits[at + 1];
    if ((repeated & (1 << key)) !== 0) {
      const rank = bits[at] + bitCount(repeated & ~(-1 << key));
      if (earlier[rank] !== 0) {
        codes[row] = earlier[rank] - 1;
        continue;
      }
      earlier[rank] = size + 1;
    }
    firsts[size] = row;
    codes[row] = size++;
  }
  return size;
}

/**
 * Numbers keys in the order first seen. Only those that repeat need a table, and a bitmap finds them, so the work
 * stays in the processor's cache when most keys are distinct.
 */
export function codesByBitmap({ data, lowest, span }: Digits): Coded {
  const bits = new Int32Array(2 * Math.ceil(span / 32));
  const [codes, firsts] = [new Int32Array(data.length), new Int32Array(Math.min(data.length, span))];
  markKeys(data, lowest | 0, bits);
  return { codes, firsts: firsts.subarray(0, numberKeys(data, lowest | 0, bits, codes, firsts)) };
}
