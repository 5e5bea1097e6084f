import type { Numbers } from './table.js';

export type Extent = readonly [lowest: number, highest: number];

/** Stored columns never change, so a long one is measured once. */
const LONG = 2 ** 16;
const kept = new WeakMap<Numbers, Extent>();

function measure(data: Numbers, extent: Float64Array): void {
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

/** The least and the greatest entry of a vector's data. */
export function extentOf(data: Numbers): Extent {
  if (kept.has(data)) return kept.get(data)!;
  const found = new Float64Array(2);
  measure(data, found);
  const extent = [found[0], found[1]] as const;
  if (data.length > LONG) kept.set(data, extent);
  return extent;
}
