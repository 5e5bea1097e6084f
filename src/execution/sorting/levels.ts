import type { RadixSorter } from './radix.js';
import type { WordSource } from './words.js';

/** One thing to sort by: whether a key is null, or its value. */
export interface Level {
  readonly words: WordSource;
  /** What `Sorted.changes` says of rows that differ at this level. */
  readonly change: number;
  /** The rows for which this level has no value. They arrive together, and pass on to the next level. */
  readonly nulls: Uint8Array | null;
}

/** The level after the last. */
export const DONE = -1;

/** `sortRange` for each range between two neighbouring starts. */
export function sortRanges(
  sorter: RadixSorter,
  changes: Uint8Array,
  starts: Int32Array,
  change: number,
  pending: number[],
  level: number,
  depth: number,
): void {
  for (let i = 1; i < starts.length; i++)
    sortRange(sorter, changes, starts[i - 1], starts[i], change, pending, level, depth);
}

/** Sorts a range by its words. Each run that still ties goes on `pending`, with the level and depth that come next. */
function sortRange(
  sorter: RadixSorter,
  changes: Uint8Array,
  start: number,
  end: number,
  change: number,
  pending: number[],
  level: number,
  depth: number,
): void {
  const { words, top } = sorter;
  sorter.sort(start, end);
  for (let from = start; from < end && from < top; ) {
    let to = from + 1;
    while (to < end && words[to] === words[from]) to++;
    if (to < end) changes[to] = change;
    if (to - from > 1 && level !== DONE) pending.push(from, to, level, depth);
    from = to;
  }
}

/** Sorts the ranges that tie so far, each given as its start, end, level and depth. */
export function settle(sorter: RadixSorter, levels: readonly Level[], changes: Uint8Array, pending: number[]): void {
  const { rows, words } = sorter;
  while (pending.length > 0) {
    const depth = pending.pop()!;
    const index = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    const { nulls, change, words: fill } = levels[index];
    const next = index + 1 < levels.length ? index + 1 : DONE;
    if (nulls !== null && nulls[rows[start]] === 1) {
      if (next !== DONE) pending.push(start, end, next, 0);
      continue;
    }
    const deeper = fill(rows, words, start, end, depth);
    sortRange(sorter, changes, start, end, change, pending, deeper ? index : next, deeper ? depth + 1 : 0);
  }
}
