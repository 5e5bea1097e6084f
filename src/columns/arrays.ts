import { BATCH_ROWS } from './table.js';

export type TypedArray = Int32Array | Float64Array | Uint8Array | BigInt64Array;

export const emptyLike = <Data extends TypedArray>(data: Data, length: number): Data =>
  new (data.constructor as new (length: number) => Data)(length);

/** The array, or a longer copy of it, with room for `length` entries. */
export function withRoom<Data extends TypedArray>(data: Data, length: number): Data {
  if (length <= data.length) return data;
  const larger = emptyLike(data, Math.max(length, data.length * 2));
  larger.set(data as never);
  return larger;
}

/** The first entries of an array that was made with room to spare. Most of the room is given back. */
export function trimmed<Data extends TypedArray>(data: Data, length: number): Data {
  if (length === data.length) return data;
  return (length < data.length / 4 ? data.slice(0, length) : data.subarray(0, length)) as Data;
}

/** The row numbers from 0 up to `length`, in an array that the caller may change. */
export function allRows(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

let counting: Int32Array = new Int32Array(0);

/** Like `allRows`, in an array that is shared, and so must never be changed. */
export function inOrder(length: number): Int32Array {
  if (length > 4 * BATCH_ROWS) return allRows(length);
  if (length > counting.length) counting = allRows(length > 4096 ? 4 * BATCH_ROWS : 4096);
  return counting.subarray(0, length);
}

export const isInOrder = (rows: Int32Array): boolean => rows.buffer === counting.buffer && rows.byteOffset === 0;
