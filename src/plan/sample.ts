import { mixed } from '../columns/bytes.js';

export const SAMPLE_ROWS = 4096;

/** Distinct rows, in order. They depend on the length alone, so a plan never varies. */
export function sampledRows(length: number): Float64Array {
  const rows = new Float64Array(SAMPLE_ROWS);
  // Rows are drawn freely, since one from each run would hide the repeats of a sorted column.
  for (let i = 0; i < SAMPLE_ROWS; i++)
    rows[i] = Math.floor(((mixed(i + 1) >>> 0) / 2 ** 32) * (length - SAMPLE_ROWS + 1));
  return rows.sort().map((row, i) => row + i);
}
