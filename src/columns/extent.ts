import { inSteps, type Steps } from './steps.js';
import type { Numbers, Vector } from './table.js';

export type Extent = readonly [lowest: number, highest: number];

// One loop for each kind of array, so that each stays specialised.

function measureInts(data: Int32Array, extent: Float64Array): void {
  let lowest = data[0];
  let highest = lowest;
  for (let row = 1; row < data.length; row++) {
    const value = data[row];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  extent[0] = lowest;
  extent[1] = highest;
}

function measure(data: Numbers, nulls: Uint8Array | null, extent: Float64Array): void {
  let lowest = Number.POSITIVE_INFINITY;
  let highest = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < data.length; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    const value = data[row];
    if (value < lowest) lowest = value;
    if (!(value <= highest) && highest === highest) highest = value;
  }
  extent[0] = lowest;
  extent[1] = highest;
}

const found = new Float64Array(2);

/** The least and the greatest entry that is not null. NaN is the greatest. With none, the least is the greater. */
export function extentOf(data: Numbers, nulls: Uint8Array | null = null): Extent {
  if (data instanceof Int32Array && !nulls && data.length > 0) measureInts(data, found);
  else measure(data, nulls, found);
  return [found[0], found[1]];
}

/** A small integer is kept as one, and not as a double, so that loops compute with it in 32 bits. */
const tidy = (value: number): number => (value === (value | 0) ? value | 0 : value);

/** The least and the greatest of a vector of plain numbers, if it has any. */
export function* wholeExtent(vector: Vector): Steps<Extent | undefined> {
  if (vector.layout !== 'int32' && vector.layout !== 'float64') return undefined;
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  yield* inSteps(vector.data.length, (start, end) => {
    const [lowest, highest] = extentOf(vector.data.subarray(start, end), vector.nulls?.subarray(start, end));
    [min, max] = [Math.min(min, lowest), Math.max(max, highest)];
  });
  return min <= max ? [tidy(min), tidy(max)] : undefined;
}
