import type { Value } from '../values/value.js';
import type { Table, Vector } from './table.js';
import { valueVector } from './vector.js';
import { wordsOf } from './wide.js';

/** Stands for a row of nulls among the rows to take. */
export const NO_ROW = -1;

// One loop for each kind of array, so that each stays specialised. Four rows a turn is a third faster.

export function takeInt32(data: Int32Array, rows: Int32Array): Int32Array {
  const taken = new Int32Array(rows.length);
  for (let i = 0; i < (rows.length & 3); i++) taken[i] = data[rows[i]];
  for (let i = rows.length & 3; i < rows.length; i += 4) {
    taken[i] = data[rows[i]];
    taken[i + 1] = data[rows[i + 1]];
    taken[i + 2] = data[rows[i + 2]];
    taken[i + 3] = data[rows[i + 3]];
  }
  return taken;
}

function takeFloat64(data: Float64Array, rows: Int32Array): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let i = 0; i < (rows.length & 3); i++) taken[i] = data[rows[i]];
  for (let i = rows.length & 3; i < rows.length; i += 4) {
    taken[i] = data[rows[i]];
    taken[i + 1] = data[rows[i + 1]];
    taken[i + 2] = data[rows[i + 2]];
    taken[i + 3] = data[rows[i + 3]];
  }
  return taken;
}

function takeBytes(data: Uint8Array, rows: Int32Array): Uint8Array {
  const taken = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = data[rows[i]];
  return taken;
}

function takeWide(data: BigInt64Array, rows: Int32Array): BigInt64Array {
  const taken = new BigInt64Array(rows.length);
  const [from, into] = [wordsOf(data), wordsOf(taken)];
  for (let i = 0; i < rows.length; i++) {
    into[2 * i] = from[2 * rows[i]];
    into[2 * i + 1] = from[2 * rows[i] + 1];
  }
  return taken;
}

function takeValues(data: readonly Value[], rows: Int32Array): Vector {
  // Strings that are about to be repeated become their own dictionary.
  if (rows.length > 2 * data.length + 256 && typeof data[0] === 'string' && !data.includes(null)) {
    return { layout: 'dictionary', data: rows, dictionary: data as string[], nulls: null };
  }
  const taken = new Array<Value>(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = data[rows[i]];
  return valueVector(taken);
}

/** The vector's values at these rows, which the result may keep. */
export function take(vector: Vector, rows: Int32Array): Vector {
  if (vector.layout === 'values') return takeValues(vector.data, rows);
  const nulls = vector.nulls && takeBytes(vector.nulls, rows);
  if (vector.layout === 'boolean') return { layout: 'boolean', data: takeBytes(vector.data, rows), nulls };
  if (vector.layout === 'wide')
    return {
      layout: 'wide',
      data: takeWide(vector.data, rows),
      nulls,
      high: vector.high && takeWide(vector.high, rows),
    };
  if (vector.layout === 'float64')
    return { layout: 'float64', data: takeFloat64(vector.data as Float64Array, rows), nulls };
  return { ...vector, data: takeInt32(vector.data as Int32Array, rows), nulls };
}

/** Whether some row is `NO_ROW`. */
export const lacksRows = (rows: Int32Array): boolean => rows.indexOf(NO_ROW) >= 0;

/** Like `take` for each vector, where a row may be `NO_ROW`. */
export function takeOrNull(vectors: readonly Vector[], rows: Int32Array): Vector[] {
  if (vectors.length === 0 || !lacksRows(rows)) return vectors.map(vector => take(vector, rows));
  const present = new Int32Array(rows.length);
  const missing = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    present[i] = Math.max(rows[i], 0);
    missing[i] = rows[i] >>> 31;
  }
  return vectors.map(vector => {
    if (vector.data.length === 0) return valueVector(new Array<Value>(rows.length).fill(null));
    const taken = take(vector, present);
    if (taken.layout === 'values') return valueVector(taken.data.map((value, i) => (missing[i] ? null : value)));
    return { ...taken, nulls: taken.nulls ? taken.nulls.map((flag, i) => flag | missing[i]) : missing };
  });
}

export function takeRows(table: Table, rows: Int32Array): Table {
  return { length: rows.length, vectors: table.vectors.map(vector => take(vector, rows)) };
}

export function sliceVector(vector: Vector, start: number, end: number): Vector {
  if (vector.layout === 'values') return valueVector(vector.data.slice(start, end));
  const [data, nulls] = [vector.data.subarray(start, end), vector.nulls?.subarray(start, end) ?? null];
  if (vector.layout !== 'wide') return { ...vector, data, nulls } as Vector;
  return { layout: 'wide', data: data as BigInt64Array, nulls, high: vector.high?.subarray(start, end) ?? null };
}

export function sliceRows(table: Table, start: number, stop: number): Table {
  const end = Math.min(stop, table.length);
  if (start === 0 && end === table.length) return table;
  return { length: Math.max(end - start, 0), vectors: table.vectors.map(vector => sliceVector(vector, start, end)) };
}

export { allRows } from './arrays.js';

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
