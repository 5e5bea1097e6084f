import { keepShape } from '../../columns/shapes.js';
import { sharedInts } from '../../columns/shared-memory.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import { RadixSorter } from './radix.js';
import { type Level, Words } from './words.js';

/**
 * A sort that is under way. The rows are in order, except within `ranges`. Each of those is five numbers: its start
 * and end, the level and depth that come next, and 1 if `words` already has them.
 */
export interface Unsettled {
  readonly levels: readonly Level[];
  readonly rows: Int32Array;
  readonly words: Int32Array;
  readonly changes: Uint8Array;
  readonly ranges: ArrayLike<number>;
}

export const RANGE = 5;
/** A range this long is sorted in one step. */
const SHORT_RANGE = 2 ** 16;
/** More buckets than this scatter over too much memory. */
const BUCKET_BITS = 11;
const ALL = 2 ** 30;

keepShape(new Words({ form: 'integer' } as Level));

/** Notes what comes next for rows that tie on a word. */
function goOn(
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

/** Widens `found` to the words' least and greatest, and notes in its third entry whether one falls. */
function measure(words: Int32Array, start: number, end: number, before: number, found: Int32Array): void {
  let [lowest, highest, falls, last] = [found[0], found[1], 0, before];
  for (let i = start; i < end; i++) {
    const word = words[i];
    if (word < lowest) lowest = word;
    if (word > highest) highest = word;
    falls |= +(word < last);
    last = word;
  }
  found[0] = lowest;
  found[1] = highest;
  found[2] |= falls;
}

function count(words: Int32Array, start: number, end: number, lowest: number, shift: number, counts: Int32Array): void {
  for (let i = start; i < end; i++) counts[(words[i] - lowest) >>> shift]++;
}

function move(
  rows: Int32Array,
  words: Int32Array,
  start: number,
  end: number,
  lowest: number,
  shift: number,
  next: Int32Array,
  toRows: Int32Array,
  toWords: Int32Array,
): void {
  for (let i = start; i < end; i++) {
    const word = words[i];
    const place = next[(word - lowest) >>> shift]++;
    toRows[place] = rows[i];
    toWords[place] = word;
  }
}

function number(rows: Int32Array, start: number, end: number): void {
  for (let row = start; row < end; row++) rows[row] = row;
}

/**
 * Starts a sort. It deals each long range into buckets by its words' highest bits, in steps, until all are short. The
 * rest can then be done a few ranges at a time, on any thread.
 */
export function* unsettled(given: readonly Level[], length: number, changes: Uint8Array): Steps<Unsettled> {
  const levels = given.map(level => new Words(level));
  let [rows, words] = [sharedInts(length), sharedInts(length)];
  let spare: [Int32Array, Int32Array] | undefined;
  yield* inSteps(length, (start, end) => number(rows, start, end));
  const [pending, ranges]: number[][] = [length > 1 && levels.length > 0 ? [0, length, 0, 0, 0] : [], []];
  while (pending.length > 0) {
    const [start, end, index, from, isFilled] = pending.splice(-RANGE);
    if (end - start <= SHORT_RANGE) {
      ranges.push(start, end, index, from, isFilled);
      continue;
    }
    const own = levels[index];
    if (own.level.nulls?.[rows[start]] === 1) {
      if (index + 1 < levels.length) pending.push(start, end, index + 1, 0, 0);
      continue;
    }
    const steps = (work: (first: number, last: number) => void): Steps =>
      inSteps(end - start, (first, last) => work(start + first, start + last), 2 ** 17);
    let skipped = isFilled ? 0 : ALL;
    yield* steps((first, last) => {
      skipped = own.skippable(from, rows[start], skipped, rows, first, last);
    });
    const [depth, found] = [from + skipped, Int32Array.of(2 ** 31 - 1, -(2 ** 31), 0)];
    yield* steps((first, last) => {
      if (!isFilled) own.fill(depth, rows, words, first, last);
      measure(words, first, last, words[Math.max(first - 1, start)], found);
    });
    const [lowest, highest, falls] = found;
    const shift = Math.max(32 - Math.clz32(highest - lowest) - BUCKET_BITS, 0);
    const next = new Int32Array(((highest - lowest) >>> shift) + 1);
    yield* steps((first, last) => count(words, first, last, lowest, shift, next));
    for (let [bucket, to] = [next.length - 1, end]; bucket >= 0; bucket--) {
      const first = to - next[bucket];
      if (first < to && first > start) changes[first] = own.level.change;
      if (to - first > 1 && shift > 0) pending.push(first, to, index, depth, 1);
      else if (to - first > 1) goOn(pending, levels, first, to, index, depth, lowest + bucket);
      next[bucket] = to = first;
    }
    if (!falls) continue;
    spare ??= [sharedInts(length), sharedInts(length)];
    const [toRows, toWords] = spare;
    yield* steps((first, last) => move(rows, words, first, last, lowest, shift, next, toRows, toWords));
    if (end - start === length) [spare, rows, words] = [[rows, words], toRows, toWords];
    else {
      yield* steps((first, last) => {
        rows.set(toRows.subarray(first, last), first);
        words.set(toWords.subarray(first, last), first);
      });
    }
  }
  return { levels: given, rows, words, changes, ranges };
}

/** The first range that starts at the place or after it. */
export function rangeFrom({ ranges }: Unsettled, place: number): number {
  let low = 0;
  for (let high = ranges.length / RANGE; low < high; ) {
    const middle = (low + high) >>> 1;
    if (ranges[middle * RANGE] < place) low = middle + 1;
    else high = middle;
  }
  return low * RANGE;
}

/** Finishes the sort from `start` up to `end`, which cut no range. It changes nothing that other threads read. */
export function* settled(
  sort: Unsettled,
  start: number,
  end: number,
  top = end - start,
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
