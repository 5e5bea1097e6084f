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

export function passes({ min, max, bits }: KeyFilter, value: Value): boolean {
  if (typeof value !== 'number' || value < min || value > max) return false;
  return (bits[(value - min) >>> 5] & (1 << (value - min))) !== 0;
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
