import { wholeExtent } from '../../columns/extent.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import type { KeyFilter } from './key-filter.js';

/** A wider range would need too large a bitmap. */
const MAX_RANGE = 2 ** 27;

/** Whether some number from `lowest` to `highest` may pass. */
export function passesAny({ min, max, bits }: KeyFilter, lowest: number, highest: number): boolean {
  if (highest < min || lowest > max) return false;
  const [first, last] = [(Math.max(lowest, min) - min) >>> 5, (Math.min(highest, max) - min) >>> 5];
  for (let word = first; word <= last; word++) if (bits[word] !== 0 || word > first + 4096) return true;
  return false;
}

function setBits({ data, nulls }: Vector, start: number, end: number, min: number, bits: Int32Array): void {
  for (let row = start; row < end; row++) {
    const offset = (data[row] as number) - min;
    if (nulls === null || nulls[row] === 0) bits[offset >>> 5] |= 1 << offset;
  }
}

export function* keyFilterOf(id: number, vector: Vector, share: number): Steps<KeyFilter | undefined> {
  const extent = yield* wholeExtent(vector);
  if (!extent || extent[1] - extent[0] >= MAX_RANGE) return undefined;
  const [min, max] = extent;
  const bits = new Int32Array(((max - min) >>> 5) + 1);
  yield* inSteps(vector.data.length, (start, end) => setBits(vector, start, end, min, bits));
  return { id, min, max, bits, share };
}
