import type { Value } from '../values/value.js';

/** Bounds, nulls and the number of distinct values, from a sample of so many rows. */
export function statisticsOfSample(
  sample: readonly Value[],
  rows: number,
): { min?: Value; max?: Value; nulls: number; distinct: number } {
  const counts = new Map<Value, number>();
  for (const value of sample) counts.set(value, (counts.get(value) ?? 0) + 1);
  const share = sample.length / (rows || 1);
  const nulls = (counts.get(null) ?? 0) / (share || 1);
  counts.delete(null);
  let [once, twice, min, max]: [number, number, Value?, Value?] = [0, 0];
  for (const [value, count] of counts) {
    if (count === 1) once++;
    else if (count === 2) twice++;
    if (typeof value !== 'number' && typeof value !== 'bigint') continue;
    if (min === undefined || value < min!) min = value;
    if (max === undefined || value > max!) max = value;
  }
  // Chao and Lin's estimate of the unseen values, for a sample without replacement.
  const unseen = once === 0 || share === 1 ? 0 : (once * once) / (2 * twice + (once * share) / (1 - share));
  return { min, max, nulls, distinct: Math.min(Math.round(counts.size + unseen), rows) };
}
