import { extentOf } from '../../columns/extent.js';
import { codePointRank } from '../../values/ordering.js';

/**
 * Turns one key of some rows into signed 32-bit words that sort as the key does. A key may need several words: the
 * one at each `depth` decides between the rows that tie on the earlier ones. It returns whether a later one exists.
 */
export type WordSource = (rows: Int32Array, words: Int32Array, start: number, end: number, depth: number) => boolean;

// The loops stand outside the closures, whose optimised code does not outlive a full collection.

const SIGN = -0x80000000;

function fillIntegers(
  data: Int32Array | Uint8Array,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): false {
  for (let i = start; i < end; i++) words[i] = data[rows[i]] ^ flip;
  return false;
}

export function integerWords(data: Int32Array | Uint8Array, flip: number): WordSource {
  return (rows, words, start, end) => fillIntegers(data, flip, rows, words, start, end);
}

function fillRanks(
  entries: Int32Array,
  ranks: Int32Array,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): false {
  for (let i = start; i < end; i++) words[i] = ranks[entries[rows[i]]] ^ flip;
  return false;
}

export function rankWords(entries: Int32Array, ranks: Int32Array, flip: number): WordSource {
  return (rows, words, start, end) => fillRanks(entries, ranks, flip, rows, words, start, end);
}

const [LOW, HIGH] = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? [0, 1] : [1, 0];

function fillHalves(
  halves: Int32Array,
  depth: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): boolean {
  for (let i = start; i < end; i++) {
    const low = halves[2 * rows[i] + LOW];
    const magnitude = halves[2 * rows[i] + HIGH] & 0x7fffffff;
    const negative = (magnitude | low) === 0 ? 0 : halves[2 * rows[i] + HIGH] >> 31;
    const notANumber = magnitude >= 0x7ff00000 && (magnitude > 0x7ff00000 || low !== 0);
    words[i] = (notANumber ? 0x7fffffff : (depth === 0 ? magnitude : low ^ SIGN) ^ negative) ^ flip;
  }
  return depth === 0;
}

/** A double's high half, then its low half. NaN is the greatest, and -0 ties with 0. */
export function doubleWords(data: Float64Array, flip: number): WordSource {
  const halves = new Int32Array(data.buffer, data.byteOffset, data.length * 2);
  return (rows, words, start, end, depth) => fillHalves(halves, depth, flip, rows, words, start, end);
}

function fillOffsets(
  data: Float64Array,
  lowest: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): false {
  for (let i = start; i < end; i++) words[i] = (data[rows[i]] - lowest) ^ SIGN ^ flip;
  return false;
}

/** Whole numbers that lie close enough together need only one word. */
export function longWords(data: Float64Array, flip: number): WordSource {
  const [lowest, highest] = extentOf(data);
  if (!(highest - lowest < 2 ** 32)) return doubleWords(data, flip);
  return (rows, words, start, end) => fillOffsets(data, lowest, flip, rows, words, start, end);
}

type Texts = readonly (string | null)[];

function fillUnits(
  data: Texts,
  units: number,
  depth: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): boolean {
  const offset = depth * units;
  const bits = units === 4 ? 8 : 16;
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
}

/** Four characters a word when all fit in a byte, else two. Strings that tie to their ends differ by length. */
export function stringWords(data: Texts, flip: number): WordSource {
  const units = data.every(text => text === null || !/[^\0-\xff]/.test(text)) ? 4 : 2;
  return (rows, words, start, end, depth) => fillUnits(data, units, depth, flip, rows, words, start, end);
}
