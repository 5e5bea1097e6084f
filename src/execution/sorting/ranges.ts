import { keepShape } from '../../columns/shapes.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import { RadixSorter } from './radix.js';
import { RANGE, rangeFrom, type Unsettled } from './sort-rows.js';
import { type Level, Words } from './words.js';

/** A range this long is sorted in one step. */
export const SHORT_RANGE = 2 ** 16;
export const ALL = 2 ** 30;

keepShape(new Words({ form: 'integer' } as Level));

/** Notes what comes next for rows that tie on a word. */
export function goOn(
  pending: number[],
  levels: readonly Words[],
  start: number,
  end: number,
  level: number,
  depth: number,
  word: number,
): void {
  const deeper = levels[level].after(depth, word);
  if (deeper > 0) pending.push(start, end, level, deeper, 0);
  else if (level + 1 < levels.length) pending.push(start, end, level + 1, 0, 0);
}

/** Sorts the ranges that are pending, each of which is short. */
export function settle(sorter: RadixSorter, levels: readonly Words[], changes: Uint8Array, pending: number[]): void {
  const { rows, words, top } = sorter;
  while (pending.length > 0) {
    const isFilled = pending.pop() === 1;
    let depth = pending.pop()!;
    const index = pending.pop()!;
    const end = pending.pop()!;
    const start = pending.pop()!;
    const own = levels[index];
    const { nulls, change } = own.level;
    if (nulls !== null && nulls[rows[start]] === 1) {
      if (index + 1 < levels.length) pending.push(start, end, index + 1, 0, 0);
      continue;
    }
    if (!isFilled) {
      depth += own.skippable(depth, rows[start], ALL, rows, start + 1, end);
      own.fill(depth, rows, words, start, end);
    }
    sorter.sort(start, end);
    for (let from = start; from < end && from < top; ) {
      let to = from + 1;
      while (to < end && words[to] === words[from]) to++;
      if (to < end) changes[to] = change;
      if (to - from > 1) goOn(pending, levels, from, to, index, depth, words[from]);
      from = to;
    }
  }
}

/** Sorts the ranges from `start` up to `end` in a copy, since other threads read the rows too. */
export function* settledRanges(
  sort: Unsettled,
  start: number,
  end: number,
  top: number,
): Steps<{ rows: Int32Array; changes: Uint8Array }> {
  const { ranges } = sort;
  const [rows, words, changes] = [
    new Int32Array(end - start),
    new Int32Array(end - start),
    new Uint8Array(end - start),
  ];
  yield* inSteps(end - start, (first, last) => {
    rows.set(sort.rows.subarray(start + first, start + last), first);
    words.set(sort.words.subarray(start + first, start + last), first);
    changes.set(sort.changes.subarray(start + first, start + last), first);
  });
  const [sorter, levels] = [new RadixSorter(rows, words, top), sort.levels.map(level => new Words(level))];
  for (let [at, work] = [rangeFrom(sort, start), 0]; ranges[at] < Math.min(end, start + top); at += RANGE) {
    settle(sorter, levels, changes, [
      ranges[at] - start,
      ranges[at + 1] - start,
      ranges[at + 2],
      ranges[at + 3],
      ranges[at + 4],
    ]);
    work += ranges[at + 1] - ranges[at];
    if (work < SHORT_RANGE / 2) continue;
    work = 0;
    yield null;
  }
  return { rows, changes };
}
