import { codePointRank } from '../../values/ordering.js';

/**
 * Turns one key of some rows into signed 32-bit words that sort as the key does. A key may need several words: the
 * one at each `depth` decides between the rows that tie on the earlier ones. It returns whether a later one exists.
 */
export type WordSource = (rows: Int32Array, words: Int32Array, start: number, end: number, depth: number) => boolean;

const SIGN = -0x80000000;

export function integerWords(data: Int32Array | Uint8Array, flip: number): WordSource {
  return (rows, words, start, end) => {
    for (let i = start; i < end; i++) words[i] = data[rows[i]] ^ flip;
    return false;
  };
}

export function rankWords(entries: Int32Array, ranks: Int32Array, flip: number): WordSource {
  return (rows, words, start, end) => {
    for (let i = start; i < end; i++) words[i] = ranks[entries[rows[i]]] ^ flip;
    return false;
  };
}

const [LOW, HIGH] = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? [0, 1] : [1, 0];

/** A double's high half, then its low half. NaN is the greatest, and -0 ties with 0. */
export function doubleWords(data: Float64Array, flip: number): WordSource {
  const halves = new Int32Array(data.buffer, data.byteOffset, data.length * 2);
  return (rows, words, start, end, depth) => {
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const value = data[row];
      const high = value === 0 ? 0 : halves[2 * row + HIGH];
      const negative = high >> 31;
      const word = depth === 0 ? high ^ (negative >>> 1) : halves[2 * row + LOW] ^ negative ^ SIGN;
      words[i] = (value === value ? word : 0x7fffffff) ^ flip;
    }
    return depth === 0;
  };
}

/** Four characters a word when all fit in a byte, else two. Strings that tie to their ends differ by length. */
export function stringWords(data: readonly (string | null)[], flip: number): WordSource {
  const narrow = data.every(text => text === null || !/[^\0-\xff]/.test(text));
  const [units, bits] = narrow ? [4, 8] : [2, 16];
  return (rows, words, start, end, depth) => {
    const offset = depth * units;
    let longest = 0;
    for (let i = start; i < end; i++) {
      const text = data[rows[i]]!;
      longest = Math.max(longest, text.length);
      let word = 0;
      for (let at = offset; at < offset + units; at++) {
        word = (word << bits) | (at < text.length ? codePointRank(text.charCodeAt(at)) : 0);
      }
      words[i] = word ^ SIGN ^ flip;
    }
    if (longest > offset) return true;
    for (let i = start; i < end; i++) words[i] = data[rows[i]]!.length ^ flip;
    return false;
  };
}
