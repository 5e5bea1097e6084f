import { viewOf } from '../../columns/bytes.js';
import type { TextVector, WideVector } from '../../columns/table.js';
import { wordsOf } from '../../columns/wide.js';

/**
 * One thing to sort by: whether a key is null, or its value. It is turned into signed 32-bit words that sort as it
 * does. It may need several: the word at each depth decides between the rows that tie on the earlier ones.
 */
export interface Level {
  readonly form: 'integer' | 'ranked' | 'offset' | 'double' | 'wide' | 'bytes';
  readonly data: Int32Array | Uint8Array | Float64Array | WideVector | TextVector;
  /** For `ranked`, the word of each entry. For `offset`, the least value. */
  readonly extra: Int32Array | number;
  /** -1 to turn the order round, else 0. */
  readonly flip: number;
  /** What `Sorted.changes` says of rows that differ at this level. */
  readonly change: number;
  /** The rows for which this level has no value. They arrive together, and pass on to the next level. */
  readonly nulls: Uint8Array | null;
}

const SIGN = -0x80000000;

function fillIntegers(
  data: Int32Array | Uint8Array,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) words[i] = data[rows[i]] ^ flip;
}

function fillRanks(
  entries: Int32Array,
  ranks: Int32Array,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) words[i] = ranks[entries[rows[i]]] ^ flip;
}

function fillOffsets(
  data: Float64Array,
  lowest: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) words[i] = (data[rows[i]] - lowest) ^ SIGN ^ flip;
}

/** A double's high half at depth 0, then its low half. NaN is the greatest, and -0 ties with 0. */
export function doubleWord(halves: Int32Array, row: number, depth: number): number {
  const low = halves[2 * row];
  const magnitude = halves[2 * row + 1] & 0x7fffffff;
  const negative = (magnitude | low) === 0 ? 0 : halves[2 * row + 1] >> 31;
  const notANumber = magnitude >= 0x7ff00000 && (magnitude > 0x7ff00000 || low !== 0);
  return notANumber ? 0x7fffffff : (depth === 0 ? magnitude : low ^ SIGN) ^ negative;
}

function fillDoubles(
  halves: Int32Array,
  depth: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) words[i] = doubleWord(halves, rows[i], depth) ^ flip;
}

function fillHalves(
  halves: Int32Array,
  half: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  for (let i = start; i < end; i++) words[i] = halves[2 * rows[i] + half] ^ flip;
}

/** Three bytes from `depth` on, and then how many bytes are left, up to four. */
function fillBytes(
  { data, dictionary }: TextVector,
  view: DataView,
  depth: number,
  flip: number,
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
): void {
  const { starts, ends } = dictionary;
  for (let i = start; i < end; i++) {
    const entry = data[rows[i]];
    const at = starts[entry] + depth;
    const left = ends[entry] - at;
    let word = left;
    if (left >= 4) word = (view.getInt32(at) & ~255) | 4;
    else for (let byte = 0; byte < left; byte++) word |= view.getUint8(at + byte) << (24 - 8 * byte);
    words[i] = word ^ SIGN ^ flip;
  }
}

/** How many bytes from `depth` on, up to `most`, the rows share with the row `first`. */
function sharedBytes(
  { data, dictionary }: TextVector,
  view: DataView,
  depth: number,
  first: number,
  most: number,
  rows: Int32Array,
  start: number,
  end: number,
): number {
  const { starts, ends } = dictionary;
  const from = starts[data[first]] + depth;
  let shared = Math.min(most, ends[data[first]] - from);
  for (let i = start; i < end && shared > 0; i++) {
    const at = starts[data[rows[i]]] + depth;
    const limit = Math.min(shared, ends[data[rows[i]]] - at);
    let same = at === from ? limit : 0;
    while (same + 4 <= limit && view.getInt32(at + same, true) === view.getInt32(from + same, true)) same += 4;
    while (same < limit && view.getUint8(at + same) === view.getUint8(from + same)) same++;
    shared = same;
  }
  return shared;
}

/** A level with the views that its loops need. */
export class Words {
  private readonly view?: DataView;
  private readonly halves: Int32Array[] = [];

  constructor(readonly level: Level) {
    const { form, data } = level;
    if (form === 'bytes') this.view = viewOf((data as TextVector).dictionary.bytes);
    else if (form === 'double') this.halves = [wordsOf(data as Float64Array)];
    else if (form === 'wide')
      this.halves = [(data as WideVector).high, (data as WideVector).data].flatMap(half =>
        half ? [wordsOf(half)] : [],
      );
  }

  /** How much deeper, up to `most`, these rows are sure to tie with the row `first`. */
  skippable(depth: number, first: number, most: number, rows: Int32Array, start: number, end: number): number {
    return this.view ? sharedBytes(this.level.data as TextVector, this.view, depth, first, most, rows, start, end) : 0;
  }

  fill(depth: number, rows: Int32Array, words: Int32Array, start: number, end: number): void {
    const { form, data, extra, flip } = this.level;
    if (form === 'integer') fillIntegers(data as Int32Array, flip, rows, words, start, end);
    else if (form === 'ranked') fillRanks(data as Int32Array, extra as Int32Array, flip, rows, words, start, end);
    else if (form === 'offset') fillOffsets(data as Float64Array, extra as number, flip, rows, words, start, end);
    else if (form === 'double') fillDoubles(this.halves[0], depth, flip, rows, words, start, end);
    else if (form === 'wide')
      fillHalves(this.halves[depth >> 1], ~depth & 1, depth === 0 ? flip : flip ^ SIGN, rows, words, start, end);
    else fillBytes(data as TextVector, this.view!, depth, flip, rows, words, start, end);
  }

  /** The depth that decides between rows that tie on this word, or 0 if the level has no more to say. */
  after(depth: number, word: number): number {
    if (this.view) return ((word ^ this.level.flip) & 255) === 4 ? depth + 3 : 0;
    return depth + 1 < this.halves.length * 2 ? depth + 1 : 0;
  }
}
