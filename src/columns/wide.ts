import type { Long, Value } from '../values/value.js';
import type { NumberVector, WideVector } from './table.js';

const WORD = 2 ** 32;

/** The 32-bit words of 64-bit integers: the low word of entry `i` at `2 * i`, and its high word after that. */
export const wordsOf = (data: BigInt64Array | Float64Array): Int32Array =>
  new Int32Array(data.buffer, data.byteOffset, data.length * 2);

/** Whether the 64-bit integer with these words is a safe integer. */
export const isSafeWords = (low: number, high: number): boolean =>
  high < 2 ** 21 && (high > -(2 ** 21) || (high === -(2 ** 21) && low !== 0));

export function longsOf({ data, high }: WideVector): (row: number) => Long {
  const words = wordsOf(data);
  const narrow = (row: number): Long => {
    const low = words[2 * row];
    const upper = words[2 * row + 1];
    return isSafeWords(low, upper) ? upper * WORD + (low >>> 0) : data[row];
  };
  if (!high) return narrow;
  const top = wordsOf(high);
  return row => {
    const sign = words[2 * row + 1] >> 31;
    if (top[2 * row] === sign && top[2 * row + 1] === sign) return narrow(row);
    return (high[row] << 64n) | BigInt.asUintN(64, data[row]);
  };
}

function spreadWords(numbers: Int32Array | Float64Array, words: Int32Array): void {
  for (let row = 0; row < numbers.length; row++) {
    words[2 * row] = numbers[row];
    words[2 * row + 1] = Math.floor(numbers[row] / WORD);
  }
}

/** Whole numbers in the wide layout. */
export function widened(vector: NumberVector | WideVector): WideVector {
  if (vector.layout === 'wide') return vector;
  const data = new BigInt64Array(vector.data.length);
  spreadWords(vector.data, wordsOf(data));
  return { layout: 'wide', data, nulls: vector.nulls, high: null };
}

/** The high 64 bits of each row, which are its sign where the vector keeps none. */
export function highOf({ data, high }: WideVector): BigInt64Array {
  if (high) return high;
  const signs = new BigInt64Array(data.length);
  const [words, top] = [wordsOf(data), wordsOf(signs)];
  for (let i = 0; i < words.length; i += 2) top[i] = top[i + 1] = words[i + 1] >> 31;
  return signs;
}

/** Numbers, with `large` in place of those at the rows where it has a `bigint`. */
export function withLarge(numbers: NumberVector, large: ArrayLike<Value | undefined>): WideVector {
  const wide = widened(numbers);
  let high: BigInt64Array | null = null;
  for (let row = 0; row < wide.data.length; row++) {
    const value = large[row];
    if (typeof value !== 'bigint') continue;
    wide.data[row] = value;
    if (!high && wide.data[row] !== value) high = highOf(wide);
    if (high) high[row] = value >> 64n;
  }
  return high ? { ...wide, high } : wide;
}
