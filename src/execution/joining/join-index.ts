import { placesIn } from '../../columns/permute.js';
import type { Table } from '../../columns/table.js';
import { allRows, lacksRows } from '../../columns/take.js';
import { nullsOf } from '../../columns/vector.js';
import type { DataType } from '../../types/index.js';
import { bucketsOf } from '../keys/buckets.js';
import { KeyCoder } from '../keys/key-coder.js';
import { ABSENT } from '../keys/pair-table.js';

/** Rows of the two sides that go together, in the order of the probing side. */
export interface Pairs {
  /** Null when each probing row of the batch is in exactly one pair. */
  readonly probe: Int32Array | null;
  readonly build: Int32Array;
  /** Whether a side may have `NO_ROW`. */
  readonly isOuter?: boolean;
}

/** The pairs for the probing rows from `start` up to `end`. */
export interface Matches extends Pairs {
  readonly start: number;
  readonly end: number;
}

/** The build side's rows by their keys. With no keys, every row matches. */
export class JoinIndex {
  private readonly coder: KeyCoder;
  /** The rows with the code `c` lie from `starts[c]` up to `starts[c + 1]`. Absent when row `c` is the only one. */
  private readonly groups?: { starts: Int32Array; rows: Int32Array };

  constructor(
    private readonly keys: readonly { type: DataType; nullSafe: boolean }[],
    values: Table,
  ) {
    this.coder = new KeyCoder(keys);
    const codes = this.coder.add(values);
    if (this.coder.size !== codes.length) this.groups = grouped(codes, this.coder.size);
  }

  /** Each probing row's code, or `ABSENT` when nothing matches it. */
  find(values: Table): Int32Array {
    if (this.groups?.rows.length === 0) return new Int32Array(values.length).fill(ABSENT);
    const codes = this.coder.find(values);
    for (const [index, { nullSafe }] of this.keys.entries()) {
      const nulls = nullSafe ? null : nullsOf(values.vectors[index]);
      if (nulls) for (let row = 0; row < codes.length; row++) codes[row] |= -nulls[row];
    }
    return codes;
  }

  /** The pairs for those codes, about `most` at a time. One probing row's pairs are never split. */
  *matches(codes: Int32Array, most: number): Generator<Matches, void, void> {
    if (!this.groups) return yield singleMatches(codes);
    const { starts, rows } = this.groups;
    for (let start = 0, end = 0; start < codes.length; start = end) {
      const count = new Int32Array(1);
      end = countPairs(codes, start, starts, most, count);
      yield { start, end, ...groupMatches(codes, start, end, count[0], starts, rows) };
    }
  }
}

function grouped(codes: Int32Array, size: number): { starts: Int32Array; rows: Int32Array } {
  const { starts, places } = bucketsOf(codes, size);
  return { starts, rows: placesIn(places) };
}

export const probeRows = ({ probe, build }: Pairs): Int32Array => probe ?? allRows(build.length);

/** Moves the codes that were found to the front, notes their rows, and returns their number. */
function compact(codes: Int32Array, probe: Int32Array): number {
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    probe[count] = row;
    codes[count] = code;
    count += ~code >>> 31;
  }
  return count;
}

/** Takes over `codes`, which are the build rows. */
function singleMatches(codes: Int32Array): Matches {
  if (!lacksRows(codes)) return { start: 0, end: codes.length, probe: null, build: codes };
  const probe = new Int32Array(codes.length);
  const count = compact(codes, probe);
  return { start: 0, end: codes.length, probe: probe.subarray(0, count), build: codes.subarray(0, count) };
}

/** Counts pairs from the row `start` on, until there are `most`. It returns the row at which it stopped. */
function countPairs(codes: Int32Array, start: number, starts: Int32Array, most: number, counted: Int32Array): number {
  let [end, count] = [start, 0];
  for (; end < codes.length && count < most; end++) {
    if (codes[end] !== ABSENT) count += starts[codes[end] + 1] - starts[codes[end]];
  }
  counted[0] = count;
  return end;
}

function groupMatches(
  codes: Int32Array,
  start: number,
  end: number,
  count: number,
  starts: Int32Array,
  rows: Int32Array,
): Pairs {
  const [probe, build] = [new Int32Array(count), new Int32Array(count)];
  for (let row = start, made = 0; row < end; row++) {
    const code = codes[row];
    if (code === ABSENT) continue;
    for (let at = starts[code]; at < starts[code + 1]; at++) {
      probe[made] = row;
      build[made++] = rows[at];
    }
  }
  return { probe, build };
}
