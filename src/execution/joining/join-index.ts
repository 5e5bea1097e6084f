import { sharedInts } from '../../columns/shared-memory.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table } from '../../columns/table.js';
import { sliceRows } from '../../columns/take.js';
import { nullsOf } from '../../columns/vector.js';
import type { JoinKey } from '../../physical/plan.js';
import { fast } from '../fast-paths.js';
import { type KeyCoder, keyCoderOf } from '../keys/key-coder.js';
import type { KeyTableState } from '../keys/key-table.js';
import type { DenseCoder } from './dense-coder.js';

/** A build side's rows by the codes of their keys. With no keys, every row has code 0. Where there are threads, it is plain data. */
export interface JoinIndex {
  readonly coder:
    | DenseCoder
    | { readonly kind: 'table'; readonly state: KeyTableState }
    | { readonly kind: 'plain'; readonly table: KeyCoder };
  /** The rows with the code `c` lie in `rows` from `starts[c]` up to `starts[c + 1]`, in their own order. */
  readonly starts: Int32Array | null;
  /** Without `starts`, the one row with each code, or -1. */
  readonly rows: Int32Array;
  /** The most rows that share a code. */
  readonly longest: number;
}

/** Places each row under its code, and gives false at the first code that is taken. */
function placeSingles(codes: Int32Array, start: number, end: number, rows: Int32Array): boolean {
  for (let row = start; row < end; row++) {
    const code = codes[row];
    if (code < 0) continue;
    if (rows[code] >= 0) return false;
    rows[code] = row;
  }
  return true;
}

function countCodes(codes: Int32Array, start: number, end: number, counts: Int32Array): void {
  for (let row = start; row < end; row++) if (codes[row] >= 0) counts[codes[row] + 2]++;
}

function accumulate(counts: Int32Array, start: number, end: number): number {
  let longest = 0;
  for (let at = Math.max(start, 1); at < end; at++) {
    if (counts[at] > longest) longest = counts[at];
    counts[at] += counts[at - 1];
  }
  return longest;
}

function placeRows(codes: Int32Array, start: number, end: number, next: Int32Array, rows: Int32Array): void {
  for (let row = start; row < end; row++) if (codes[row] >= 0) rows[next[codes[row] + 1]++] = row;
}

/** A counting sort of rows by codes below `size`. Those with a negative one are left out. */
export function* groupedRows(
  codes: Int32Array,
  size: number,
): Steps<{ starts: Int32Array; rows: Int32Array; longest: number }> {
  const starts = sharedInts(size + 2);
  let longest = 0;
  yield* inSteps(codes.length, (start, end) => countCodes(codes, start, end, starts));
  yield* inSteps(starts.length, (start, end) => {
    longest = Math.max(longest, accumulate(starts, start, end));
  });
  const rows = sharedInts(starts[size + 1]);
  yield* inSteps(codes.length, (start, end) => placeRows(codes, start, end, starts, rows));
  return { starts: starts.subarray(0, size + 1), rows, longest };
}

export function* rowsByCode(codes: Int32Array, size: number): Steps<Omit<JoinIndex, 'coder'>> {
  const rows = sharedInts(size);
  let isUnique = true;
  yield* inSteps(size, (start, end) => void rows.fill(-1, start, end), 2 ** 20);
  yield* inSteps(codes.length, (start, end) => {
    isUnique &&= placeSingles(codes, start, end, rows);
  });
  return isUnique ? { starts: null, rows, longest: 1 } : yield* groupedRows(codes, size);
}

/** A null key matches nothing, unless its equality says so. */
function dropNullKeys(keys: readonly JoinKey[], { vectors }: Table, codes: Int32Array): Int32Array {
  for (const [index, { nullSafe }] of keys.entries()) {
    const nulls = nullSafe ? null : nullsOf(vectors[index]);
    if (nulls) for (let row = 0; row < codes.length; row++) codes[row] |= -nulls[row];
  }
  return codes;
}

/** Indexes a table of key values. With `mayLeaveKeys`, it may use one key alone, and the caller must compare the others. */
export function* joinIndexOf(keys: readonly JoinKey[], values: Table, mayLeaveKeys: boolean): Steps<JoinIndex> {
  const codes = new Int32Array(values.length);
  const dense = fast.denseIndex && (yield* fast.denseIndex(keys, values, codes, mayLeaveKeys));
  if (dense) return dense;
  const table = keyCoderOf(keys, values.length, 2 * values.length);
  for (let start = 0; start < values.length; start += BATCH_ROWS) {
    const batch = sliceRows(values, start, start + BATCH_ROWS);
    codes.set(dropNullKeys(keys, batch, (yield* table.add(batch)).codes), start);
    yield null;
  }
  return {
    coder: table.state ? { kind: 'table', state: table.state() } : { kind: 'plain', table },
    ...(yield* rowsByCode(codes, table.size)),
  };
}

/** Gives the function that finds the code of each row of a batch of key values, or -1. The codes last until its next call. */
export function finderOf(keys: readonly JoinKey[], { coder }: JoinIndex): (values: Table) => Steps<Int32Array> {
  const table =
    coder.kind === 'table' ? fast.KeyTable!.from(keys, coder.state) : coder.kind === 'plain' ? coder.table : undefined;
  return function* (values) {
    if (coder.kind === 'dense') return fast.denseCodes!(coder, values.vectors[coder.key]);
    return dropNullKeys(keys, values, yield* table!.find(values));
  };
}
