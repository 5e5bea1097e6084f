import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { trimmed } from './arrays.js';
import { stringsOf } from './strings.js';
import type { NestedVector, Numbers, Table, Vector } from './table.js';
import { longsOf } from './wide.js';

export { trimmed };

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

function nestedReader({ layout, data, offsets, children }: NestedVector): Reader {
  const readers = children.map(readerOf);
  if (!offsets) return row => readers.map(read => read(data[row]));
  const items = (read: Reader, entry: number): Value[] => {
    const list: Value[] = [];
    for (let item = offsets[entry]; item < offsets[entry + 1]; item++) list.push(read(item));
    return list;
  };
  if (layout === 'array') return row => items(readers[0], data[row]);
  return row => ({ keys: items(readers[0], data[row]), values: items(readers[1], data[row]) });
}

const unlessNull = (nulls: Uint8Array | null, read: Reader): Reader =>
  nulls === null ? read : row => (nulls[row] === 1 ? null : read(row));

export function readerOf(vector: Vector): Reader {
  const { nulls } = vector;
  switch (vector.layout) {
    case 'values': {
      const { data } = vector;
      return row => data[row];
    }
    case 'text': {
      const [{ data }, stringAt] = [vector, stringsOf(vector)];
      return row => (nulls !== null && nulls[row] === 1 ? null : stringAt(data[row]));
    }
    case 'binary': {
      const [{ data }, { bytes, starts, ends }] = [vector, vector.dictionary];
      return unlessNull(nulls, row => new Uint8Array(bytes.subarray(starts[data[row]], ends[data[row]])));
    }
    case 'wide':
      return unlessNull(nulls, longsOf(vector));
    case 'array':
    case 'map':
    case 'struct':
      return unlessNull(nulls, nestedReader(vector));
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

export function newNumbers(storage: Storage, length: number): Numbers {
  if (storage === 'int32') return new Int32Array(length);
  return storage === 'boolean' ? new Uint8Array(length) : new Float64Array(length);
}

export function numberVector(storage: Storage, data: Numbers, nulls: Uint8Array | null, length: number): Vector {
  const layout = storage === 'long' ? 'float64' : storage;
  return { layout, data: trimmed(data, length), nulls: nulls && trimmed(nulls, length) } as Vector;
}
