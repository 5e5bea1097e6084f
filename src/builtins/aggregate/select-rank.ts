import type { Steps } from '../../columns/steps.js';

/** A range this short is sorted, which also puts NaN last and -0 before 0. */
const SHORT = 48;
const STEP = 2 ** 20;

/** Moves the values below the pivot, or with `orEqual` not above it, to `low` and on. It gives where the others start. */
function partition(
  values: Float64Array,
  low: number,
  start: number,
  end: number,
  pivot: number,
  orEqual: boolean,
): number {
  let next = low;
  for (let at = start; at < end; at++) {
    const value = values[at];
    values[at] = values[next];
    values[next] = value;
    next += orEqual ? +(value <= pivot) : +(value < pivot);
  }
  return next;
}

/** Reorders the values so that the one of this rank is in its place, with none greater before it. */
export function* selectRank(values: Float64Array, rank: number): Steps {
  let [low, high] = [0, values.length];
  // Unlucky pivots must not make this quadratic.
  for (let turns = 0; high - low > SHORT && turns < 64; turns++) {
    const quarter = (high - low) >> 2;
    const [a, b, c] = [values[low + quarter], values[low + 2 * quarter], values[low + 3 * quarter]];
    const median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    const pivot = Number.isNaN(median) ? Number.POSITIVE_INFINITY : median;
    let cut = low;
    for (let orEqual = false; cut === low; orEqual = true) {
      for (let start = low; start < high; start += STEP) {
        if (start > low) yield null;
        cut = partition(values, cut, start, Math.min(start + STEP, high), pivot, orEqual);
      }
      // Then all before the cut equal the pivot, or there are only NaNs.
      if (orEqual && (rank < cut || cut === low)) return;
    }
    if (rank < cut) high = cut;
    else low = cut;
  }
  values.subarray(low, high).sort();
}
