import type { Value } from '../values/value.js';
import type { TypedArray } from './arrays.js';
import type { ArrayKind } from './shared-memory.js';
import type { Table, Vector } from './table.js';
import { valueVector } from './vector.js';
import { wordsOf } from './wide.js';

export { allRows } from './arrays.js';

/** Stands for a row of nulls among the rows to take. */
export const NO_ROW = -1;

/** Gives an array whose entries will all be written. */
export type Allocate = <Data extends TypedArray>(Kind: ArrayKind<Data>, length: number) => Data;

export const allocate: Allocate = (Kind, length) => new Kind(length);

// One loop for each kind of array, so that each stays specialised. Four rows a turn is a third faster.

export function takeInt32(
  data: Int32Array,
  rows: Int32Array,
  taken: Int32Array = new Int32Array(rows.length),
): Int32Array {
  for (let i = 0; i < (rows.length & 3); i++) taken[i] = data[rows[i]];
  for (let i = rows.length & 3; i < rows.length; i += 4) {
    taken[i] = data[rows[i]];
    taken[i + 1] = data[rows[i + 1]];
    taken[i + 2] = data[rows[i + 2]];
    taken[i + 3] = data[rows[i + 3]];
  }
  return taken;
}

function takeFloat64(data: Float64Array, rows: Int32Array, taken: Float64Array): Float64Array {
  for (let i = 0; i < (rows.length & 3); i++) taken[i] = data[rows[i]];
  for (let i = rows.length & 3; i < rows.length; i += 4) {
    taken[i] = data[rows[i]];
    taken[i + 1] = data[rows[i + 1]];
    taken[i + 2] = data[rows[i + 2]];
    taken[i + 3] = data[rows[i + 3]];
  }
  return taken;
}

function takeBytes(data: Uint8Array, rows: Int32Array, taken: Uint8Array): Uint8Array {
  for (let i = 0; i < rows.length; i++) taken[i] = data[rows[i]];
  return taken;
}

function takeWide(data: BigInt64Array, rows: Int32Array, taken: BigInt64Array): BigInt64Array {
  const from = wordsOf(data);
  const into = wordsOf(taken);
  for (let i = 0; i < rows.length; i++) {
    into[2 * i] = from[2 * rows[i]];
    into[2 * i + 1] = from[2 * rows[i] + 1];
  }
  return taken;
}

function takeValues(data: readonly Value[], rows: Int32Array): Vector {
  const taken = new Array<Value>(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = data[rows[i]];
  return valueVector(taken);
}

/** The vector's values at these rows. Text and nested values are not copied: the result names the same entries. */
export function take(vector: Vector, rows: Int32Array, make = allocate): Vector {
  if (vector.layout === 'values') return takeValues(vector.data, rows);
  const { length } = rows;
  const nulls = vector.nulls && takeBytes(vector.nulls, rows, make<Uint8Array>(Uint8Array, length));
  switch (vector.layout) {
    case 'boolean':
      return { layout: 'boolean', data: takeBytes(vector.data, rows, make<Uint8Array>(Uint8Array, length)), nulls };
    case 'wide': {
      const wide = (data: BigInt64Array): BigInt64Array =>
        takeWide(data, rows, make<BigInt64Array>(BigInt64Array, length));
      return { layout: 'wide', data: wide(vector.data), nulls, high: vector.high && wide(vector.high) };
    }
    case 'float64':
      return {
        layout: 'float64',
        data: takeFloat64(vector.data as Float64Array, rows, make<Float64Array>(Float64Array, length)),
        nulls,
      };
    default:
      return withData(vector, takeInt32(vector.data as Int32Array, rows, make<Int32Array>(Int32Array, length)), nulls);
  }
}

/** A vector of the same layout. Each layout is written out, since a spread is slow on objects of many shapes. */
function withData(vector: Vector, data: Vector['data'], nulls: Uint8Array | null): Vector {
  const { layout } = vector;
  if ('dictionary' in vector) return { layout, data, nulls, dictionary: vector.dictionary } as Vector;
  if ('children' in vector)
    return { layout, data, nulls, offsets: vector.offsets, children: vector.children } as Vector;
  return { layout, data, nulls } as Vector;
}

/** Whether some row is `NO_ROW`. */
export const lacksRows = (rows: Int32Array): boolean => rows.indexOf(NO_ROW) >= 0;

function splitMissing(rows: Int32Array, present: Int32Array, missing: Uint8Array): void {
  for (let i = 0; i < rows.length; i++) {
    present[i] = rows[i] & ~(rows[i] >> 31);
    missing[i] = rows[i] >>> 31;
  }
}

function addFlags(flags: Uint8Array, more: Uint8Array): Uint8Array {
  for (let i = 0; i < flags.length; i++) flags[i] |= more[i];
  return flags;
}

/** Like `take` for each vector, where a row may be `NO_ROW`. */
export function takeOrNull(vectors: readonly Vector[], rows: Int32Array, make = allocate): Vector[] {
  if (vectors.length === 0 || !lacksRows(rows)) return vectors.map(vector => take(vector, rows, make));
  const [present, missing] = [make<Int32Array>(Int32Array, rows.length), make<Uint8Array>(Uint8Array, rows.length)];
  splitMissing(rows, present, missing);
  return vectors.map(vector => {
    if (vector.data.length === 0) return valueVector(new Array<Value>(rows.length).fill(null));
    const taken = take(vector, present, make);
    if (taken.layout === 'values') return valueVector(taken.data.map((value, i) => (missing[i] ? null : value)));
    return { ...taken, nulls: taken.nulls ? addFlags(taken.nulls, missing) : missing };
  });
}

export function takeRows(table: Table, rows: Int32Array): Table {
  return { length: rows.length, vectors: table.vectors.map(vector => take(vector, rows)) };
}

export function sliceVector(vector: Vector, start: number, end: number): Vector {
  if (start === 0 && end === vector.data.length) return vector;
  if (vector.layout === 'values') return valueVector(vector.data.slice(start, end));
  const [data, nulls] = [vector.data.subarray(start, end), vector.nulls?.subarray(start, end) ?? null];
  if (vector.layout !== 'wide') return withData(vector, data, nulls);
  return { layout: 'wide', data: data as BigInt64Array, nulls, high: vector.high?.subarray(start, end) ?? null };
}

export function sliceRows(table: Table, start: number, stop: number): Table {
  const end = Math.min(stop, table.length);
  if (start === 0 && end === table.length) return table;
  return { length: Math.max(end - start, 0), vectors: table.vectors.map(vector => sliceVector(vector, start, end)) };
}

/** The table in batches of so many rows. */
export function* slicesOf(table: Table, rows: number): Generator<Table, void, void> {
  for (let start = 0; start < table.length; start += rows) yield sliceRows(table, start, start + rows);
}

/** The rows whose flag is the wanted one. */
export function rowsWhere(flags: Uint8Array, wanted: 0 | 1): Int32Array {
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += flags[row] ^ wanted ^ 1;
  }
  return rows.subarray(0, count);
}

/** The rows whose code is negative, or with `found` those whose code is not. */
export function rowsByCode(codes: Int32Array, found: boolean): Int32Array {
  const rows = new Int32Array(codes.length);
  const flip = found ? 1 : 0;
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    rows[count] = row;
    count += (codes[row] >>> 31) ^ flip;
  }
  return rows.subarray(0, count);
}
