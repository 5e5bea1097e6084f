import { viewOf } from '../../columns/bytes.js';
import type { NumberVector, Vector, WideVector } from '../../columns/table.js';
import { highOf, isSafeWords, widened, wordsOf } from '../../columns/wide.js';

const WORD = 2 ** 32;

// `stride` is the number of bytes from one little-endian integer to the next.

function fillNarrow(view: DataView, stride: number, data: Int32Array): boolean {
  for (let row = 0, at = 0; row < data.length; row++, at += stride) {
    const low = view.getInt32(at, true);
    if (view.getInt32(at + 4, true) !== low >> 31) return false;
    data[row] = low;
  }
  return true;
}

function fillSafe(view: DataView, stride: number, data: Float64Array): boolean {
  for (let row = 0, at = 0; row < data.length; row++, at += stride) {
    const low = view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    if (!isSafeWords(low, high)) return false;
    data[row] = high * WORD + (low >>> 0);
  }
  return true;
}

function halves(view: DataView, start: number, stride: number, count: number): BigInt64Array {
  const data = new BigInt64Array(count);
  const words = wordsOf(data);
  for (let i = 0, at = start; i < words.length; i += 2, at += stride) {
    words[i] = view.getInt32(at, true);
    words[i + 1] = view.getInt32(at + 4, true);
  }
  return data;
}

function fitsIn64Bits(view: DataView, stride: number, count: number): boolean {
  for (let at = 0; at < count * stride; at += stride) {
    const sign = view.getInt32(at + 4, true) >> 31;
    if (view.getInt32(at + 8, true) !== sign || view.getInt32(at + 12, true) !== sign) return false;
  }
  return true;
}

/** Copies signed little-endian integers of 8 bytes or more into the narrowest layout that holds them. */
export function longsIn(bytes: Uint8Array, count: number, stride = 8): Vector {
  const view = viewOf(bytes);
  if (stride > 8 && !fitsIn64Bits(view, stride, count))
    return { layout: 'wide', data: halves(view, 0, stride, count), high: halves(view, 8, stride, count), nulls: null };
  // The first value mostly shows which layouts are not worth a try.
  const [low, high] = count > 0 ? [view.getInt32(0, true), view.getInt32(4, true)] : [0, 0];
  const narrow = high === low >> 31 && new Int32Array(count);
  if (narrow && fillNarrow(view, stride, narrow)) return { layout: 'int32', data: narrow, nulls: null };
  const safe = isSafeWords(low, high) && new Float64Array(count);
  if (safe && fillSafe(view, stride, safe)) return { layout: 'float64', data: safe, nulls: null };
  return { layout: 'wide', data: halves(view, 0, stride, count), high: null, nulls: null };
}

/** Takes integers of so many bits, which were read as signed, to have no sign. */
export function withoutSign(vector: Vector, bits: number): Vector {
  const { data, nulls } = vector as NumberVector;
  if (vector.layout !== 'wide' && !data.some(value => value < 0)) return vector;
  if (bits === 32) return { layout: 'float64', data: new Float64Array(Uint32Array.from(data)), nulls };
  return { ...widened(vector as NumberVector), high: new BigInt64Array(data.length) };
}

/** The 32-bit words of whole numbers, from the lowest, with two or four for each. The caller must not change them. */
export function longWords(vector: Vector, each: 2 | 4 = 2): Int32Array {
  const wide = widened(vector as NumberVector | WideVector);
  const low = wordsOf(wide.data);
  if (each === 2) return low;
  const [high, words] = [wordsOf(highOf(wide)), new Int32Array(low.length * 2)];
  for (let i = 0; i < low.length; i += 2) {
    words[2 * i] = low[i];
    words[2 * i + 1] = low[i + 1];
    words[2 * i + 2] = high[i];
    words[2 * i + 3] = high[i + 1];
  }
  return words;
}
