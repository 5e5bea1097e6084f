import { readerOf, VectorBuilder, vectorOf } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import { valueVector } from '../../columns/vector.js';
import type { DataType } from '../../types/index.js';
import type { Value } from '../../values/value.js';

/** The vector with null at each row that is flagged. */
export function withNulls(vector: Vector, nulls: Uint8Array | null): Vector {
  if (!nulls) return vector;
  if (vector.layout === 'values') return valueVector(vector.data.map((value, row) => (nulls[row] ? null : value)));
  return { ...vector, nulls: vector.nulls?.map((flag, row) => flag | nulls[row]) ?? nulls };
}

/** A vector of the type, with each value that is not null converted. */
export function mapVector<From extends Value>(vector: Vector, type: DataType, convert: (value: From) => Value): Vector {
  const read = readerOf(vector);
  const builder = new VectorBuilder(type, vector.data.length);
  for (let row = 0; row < vector.data.length; row++) {
    const value = read(row);
    builder.push(value === null ? null : convert(value as From));
  }
  return builder.finish();
}

export const nullVector = (type: DataType, length: number): Vector =>
  vectorOf(type, new Array<Value>(length).fill(null));
