import type { Vector } from '../../columns/table.js';
import { valueVector } from '../../columns/vector.js';
import { toLong } from '../../values/long.js';
import type { Long, Value } from '../../values/value.js';

const WORD = 2 ** 32;

/** A little-endian integer of so many 32-bit words. It makes no `bigint` unless the value needs one. */
function integerAt(view: DataView, at: number, words: number, isSigned: boolean): Long {
  let value = isSigned ? view.getInt32(at + words * 4 - 4, true) : view.getUint32(at + words * 4 - 4, true);
  for (let word = words - 2; word >= 0; word--) value = value * WORD + view.getUint32(at + word * 4, true);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  let bits = 0n;
  for (let word = words - 1; word >= 0; word--) bits = (bits << 32n) | BigInt(view.getUint32(at + word * 4, true));
  return toLong(isSigned ? BigInt.asIntN(words * 32, bits) : bits);
}

/** Little-endian integers of 64 bits or more that lie end to end, as a vector with no nulls. */
export function longVector(bytes: ArrayBufferView, count: number, words = 2, isSigned = true): Vector {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const data = new Float64Array(count);
  for (let row = 0; row < count; row++) {
    const value = integerAt(view, row * words * 4, words, isSigned);
    if (typeof value === 'number') data[row] = value;
    else return valueVector(Array.from(data, (_, each) => integerAt(view, each * words * 4, words, isSigned)));
  }
  return { layout: 'float64', data, nulls: null };
}

/** The other way round. A null is written as zero. */
export function longWords(values: ArrayLike<Value>, words = 2): Int32Array {
  const data = new Int32Array(values.length * words);
  for (let row = 0; row < values.length; row++) {
    let value = (values[row] ?? 0) as Long;
    for (let at = row * words; at < (row + 1) * words; at++) {
      data[at] = typeof value === 'number' ? value : Number(BigInt.asIntN(32, value));
      value = typeof value === 'number' ? Math.floor(value / WORD) : value >> 32n;
    }
  }
  return data;
}
