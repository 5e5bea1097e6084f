import type { NumberVector, Vector } from '../../columns/table.js';
import { nullsOf } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import { finishTotals, isNumbers } from '../aggregation/kernels.js';
import type { Frames } from './frames.js';
import { NARROW_FRAME } from './sliding.js';

function frameCounts(nulls: Uint8Array | null, starts: Int32Array, ends: Int32Array): Float64Array {
  const counts = new Float64Array(starts.length);
  for (let row = 0; row < counts.length; row++) counts[row] = ends[row] - starts[row];
  if (!nulls) return counts;
  const before = new Int32Array(nulls.length + 1);
  for (let row = 0; row < nulls.length; row++) before[row + 1] = before[row] + nulls[row];
  for (let row = 0; row < counts.length; row++) counts[row] -= before[ends[row]] - before[starts[row]];
  return counts;
}

/** The values as doubles, with zero for null. */
function addends({ data, nulls }: NumberVector): Float64Array {
  if (!nulls && data instanceof Float64Array) return data;
  const values = new Float64Array(data);
  if (nulls) for (let row = 0; row < values.length; row++) if (nulls[row] === 1) values[row] = 0;
  return values;
}

function allTotalsAreSafe(values: Float64Array): boolean {
  let magnitude = 0;
  for (let row = 0; row < values.length; row++) magnitude += Math.abs(values[row]);
  return magnitude <= Number.MAX_SAFE_INTEGER;
}

/** Whether the next three frames are this row's, moved on by one row each. */
function slidesEvenly(starts: Int32Array, ends: Int32Array, row: number): boolean {
  if (row + 3 >= starts.length) return false;
  for (let i = 1; i < 4; i++) if (starts[row + i] !== starts[row] + i || ends[row + i] !== ends[row] + i) return false;
  return true;
}

/** Adds up four such frames, of three rows or more, in one reading of the rows. Each total keeps its own order. */
function addFour(values: Float64Array, start: number, end: number, totals: Float64Array, row: number): void {
  let a = 0 + values[start] + values[start + 1] + values[start + 2];
  let b = 0 + values[start + 1] + values[start + 2];
  let c = 0 + values[start + 2];
  let d = 0;
  for (let at = start + 3; at < end; at++) {
    const value = values[at];
    a += value;
    b += value;
    c += value;
    d += value;
  }
  totals[row] = a;
  totals[row + 1] = b + values[end];
  totals[row + 2] = c + values[end] + values[end + 1];
  totals[row + 3] = d + values[end] + values[end + 1] + values[end + 2];
}

/** The method of `slide`, on plain numbers. */
function frameTotals(values: Float64Array, starts: Int32Array, ends: Int32Array, narrow: number): Float64Array {
  const totals = new Float64Array(starts.length);
  let suffixes = new Float64Array(1);
  let pivot = 0;
  let added = 0;
  let tail = 0;
  for (let row = 0; row < totals.length; row++) {
    const start = starts[row];
    const end = ends[row];
    if (start > pivot) {
      if (end - start >= 3 && end - start <= narrow && slidesEvenly(starts, ends, row)) {
        addFour(values, start, end, totals, row);
        row += 3;
        continue;
      }
      pivot = start < added && end - start > narrow ? end : start;
      added = pivot;
      tail = 0;
      if (suffixes.length <= pivot - start) suffixes = new Float64Array(2 * (pivot - start));
      for (let at = pivot - 1; at >= start; at--) suffixes[pivot - at] = values[at] + suffixes[pivot - at - 1];
    }
    for (; added < end; added++) tail += values[added];
    totals[row] = suffixes[pivot - start] + tail;
  }
  return totals;
}

/** Counts, sums and averages over typed arrays, or `undefined` when the aggregate or its input does not fit them. */
export function slideTotals(
  call: AggregateCall,
  [vector]: readonly Vector[],
  { starts, ends }: Frames,
): Vector | undefined {
  const { kernel, fromTotal } = call.accumulator;
  if (kernel === 'count')
    return { layout: 'float64', data: frameCounts(vector ? nullsOf(vector) : null, starts, ends), nulls: null };
  if ((kernel !== 'sum' && kernel !== 'avg') || !isNumbers(vector)) return undefined;
  const values = addends(vector);
  if (fromTotal && !allTotalsAreSafe(values)) return undefined;
  return finishTotals(
    call,
    frameTotals(values, starts, ends, fromTotal ? 2 : NARROW_FRAME),
    frameCounts(vector.nulls, starts, ends),
  );
}
