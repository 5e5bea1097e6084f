import type { AggregateCall } from '../../plan/expr.js';
import type { NumberVector, Vector } from '../../plan/table.js';
import { finishTotals, isNumbers } from '../aggregation/kernels.js';
import { nullsOf } from '../storage/vector.js';
import type { Frames } from './frames.js';
import { NARROW_FRAME } from './sliding.js';

function frameCounts(nulls: Uint8Array | null, { starts, ends }: Frames): Float64Array {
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

/** The method of `slide`, on plain numbers. */
function frameTotals(values: Float64Array, { starts, ends }: Frames, narrow: number): Float64Array {
  const totals = new Float64Array(starts.length);
  const suffixes = new Float64Array(starts.length + 1);
  let pivot = 0;
  let added = 0;
  let tail = 0;
  for (let row = 0; row < totals.length; row++) {
    const start = starts[row];
    const end = ends[row];
    if (start > pivot) {
      pivot = start < added && end - start > narrow ? end : start;
      added = pivot;
      tail = 0;
      for (let at = pivot - 1; at >= start; at--) suffixes[pivot - at] = values[at] + suffixes[pivot - at - 1];
    }
    for (; added < end; added++) tail += values[added];
    totals[row] = suffixes[pivot - start] + tail;
  }
  return totals;
}

/** Counts, sums and averages over typed arrays, or `undefined` when the aggregate or its input does not fit them. */
export function slideTotals(call: AggregateCall, [vector]: readonly Vector[], frames: Frames): Vector | undefined {
  const { kernel, fromTotal } = call.accumulator;
  if (kernel === 'count')
    return { layout: 'float64', data: frameCounts(vector ? nullsOf(vector) : null, frames), nulls: null };
  if ((kernel !== 'sum' && kernel !== 'avg') || !isNumbers(vector)) return undefined;
  const values = addends(vector);
  if (fromTotal && !allTotalsAreSafe(values)) return undefined;
  return finishTotals(
    call,
    frameTotals(values, frames, fromTotal ? 2 : NARROW_FRAME),
    frameCounts(vector.nulls, frames),
  );
}
