import { sharedInts } from '../../columns/shared-memory.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import { ALL, goOn, SHORT_RANGE } from './ranges.js';
import { RANGE, type Unsettled } from './sort-rows.js';
import { type Level, Words } from './words.js';

/** More buckets than this scatter over too much memory. */
const BUCKET_BITS = 11;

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
 * Starts a long sort. It deals each long range into buckets by its words' highest bits, in steps, until all are short. The
 * rest can then be done a few ranges at a time, on any thread.
 */
export function* dealOut(given: readonly Level[], length: number, changes: Uint8Array): Steps<Unsettled> {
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
