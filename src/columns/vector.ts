import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import type { Table, Vector } from './table.js';

/** How values of a type are written. `long` is `float64` until a value is too large for it. */
export type Storage = 'int32' | 'float64' | 'long' | 'boolean' | 'values';

const STORAGE: Partial<Record<DataType['kind'], Storage>> = {
  boolean: 'boolean',
  byte: 'int32',
  short: 'int32',
  int: 'int32',
  date: 'int32',
  yearMonthInterval: 'int32',
  float: 'float64',
  double: 'float64',
  long: 'long',
  decimal: 'long',
  timestamp: 'long',
  timestampNtz: 'long',
  dayTimeInterval: 'long',
};

export const storageOf = (type: DataType): Storage => STORAGE[type.kind] ?? 'values';

export type Reader = (row: number) => Value;

export function readerOf(vector: Vector): Reader {
  const { nulls } = vector;
  switch (vector.layout) {
    case 'values': {
      const { data } = vector;
      return row => data[row];
    }
    case 'dictionary': {
      const { data, dictionary } = vector;
      return row => (nulls !== null && nulls[row] === 1 ? null : dictionary[data[row]]);
    }
    case 'boolean': {
      const { data } = vector;
      return row => (nulls !== null && nulls[row] === 1 ? null : data[row] === 1);
    }
    default: {
      const { data } = vector;
      return nulls === null ? row => data[row] : row => (nulls[row] === 1 ? null : data[row]);
    }
  }
}

/** A vector's values, with the nulls among them. */
export function valuesOf(vector: Vector): readonly Value[] {
  if (vector.layout === 'values') return vector.data;
  const read = readerOf(vector);
  const values = new Array<Value>(vector.data.length);
  for (let row = 0; row < values.length; row++) values[row] = read(row);
  return values;
}

/** 1 at each null row, or null when there is none. */
export function nullsOf(vector: Vector): Uint8Array | null {
  if (vector.layout !== 'values') return vector.nulls;
  const { data } = vector;
  if (!data.includes(null)) return null;
  const nulls = new Uint8Array(data.length);
  for (let row = 0; row < data.length; row++) if (data[row] === null) nulls[row] = 1;
  return nulls;
}

/** Reads whole rows of a table. */
export function rowReaderOf({ vectors }: Table): (row: number) => Value[] {
  const readers = vectors.map(readerOf);
  return row => readers.map(read => read(row));
}

export const int32Vector = (data: Int32Array): Vector => ({ layout: 'int32', data, nulls: null });

export const valueVector = (data: readonly Value[]): Vector => ({ layout: 'values', data, nulls: null });

/** The first entries of an array that was made with room to spare. Most of the room is given back. */
export function trimmed<Data extends Int32Array | Float64Array | Uint8Array>(data: Data, length: number): Data {
  if (length === data.length) return data;
  return (length < data.length / 4 ? data.slice(0, length) : data.subarray(0, length)) as Data;
}
