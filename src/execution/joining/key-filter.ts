import { wholeExtent } from '../../columns/extent.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import type { Attribute } from '../../plan/expr.js';
import type { Value } from '../../values/value.js';

/** The whole numbers that a join's build side has for one key. A row of the other side with none of them is useless. */
export interface KeyFilter {
  /** The column that it applies to, in the node that it is handed to. */
  readonly id: number;
  readonly min: number;
  readonly max: number;
  /** A bit for each number from `min` to `max`. */
  readonly bits: Int32Array;
  /** About what share of the rows pass. */
  readonly share: number;
  /** Whether the rows meet the join itself first, so that only whole splits are worth skipping. */
  readonly isNext?: boolean;
}

/** A wider range would need too large a bitmap. */
const MAX_RANGE = 2 ** 27;

export function passes({ min, max, bits }: KeyFilter, value: Value): boolean {
  if (typeof value !== 'number' || value < min || value > max) return false;
  return (bits[(value - min) >>> 5] & (1 << (value - min))) !== 0;
}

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

/** The filters on some columns, for those at the same places of another list. They pass an operator on the way. */
export function renamedFilters(
  filters: readonly KeyFilter[],
  from: readonly Attribute[],
  to: readonly Attribute[],
): KeyFilter[] {
  return filters.flatMap(filter => {
    const column = to[from.findIndex(({ id }) => id === filter.id)];
    return column ? [{ ...filter, id: column.id, isNext: false }] : [];
  });
}
