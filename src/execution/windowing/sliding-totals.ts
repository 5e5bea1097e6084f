import { inSteps, type Steps } from '../../columns/steps.js';
import type { NumberVector, Vector } from '../../columns/table.js';
import { nullsOf } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import { doubles, finishTotals } from '../aggregation/totals.js';
import type { Frames } from './frames.js';
import { NARROW_FRAME } from './sliding.js';

/** `before` holds how many nulls come before each row. */
function frameCounts(before: Int32Array | null, starts: Int32Array, ends: Int32Array): Float64Array {
  const counts = new Float64Array(starts.length);
  for (let row = 0; row < counts.length; row++) counts[row] = ends[row] - starts[row];
  if (before) for (let row = 0; row < counts.length; row++) counts[row] -= before[ends[row]] - before[starts[row]];
  return counts;
}

/** Copies values as doubles, with zero for null, and gives the sum of their magnitudes. */
function copyAddends({ data, nulls }: NumberVector, values: Float64Array, start: number, end: number): number {
  let magnitude = 0;
  for (let row = start; row < end; row++) {
    values[row] = nulls !== null && nulls[row] === 1 ? 0 : data[row];
    magnitude += Math.abs(values[row]);
  }
  return magnitude;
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

/** The method of `sliderOf`, on plain numbers. `state` carries the pivot, the rows added and their total onward. */
function frameTotals(
  values: Float64Array,
  starts: Int32Array,
  ends: Int32Array,
  narrow: number,
  state: Float64Array,
  kept: Float64Array[],
): Float64Array {
  const totals = new Float64Array(starts.length);
  let [suffixes] = kept;
  let pivot = state[0] | 0;
  let added = state[1] | 0;
  let tail = state[2];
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
      if (suffixes.length <= pivot - start) kept[0] = suffixes = new Float64Array(2 * (pivot - start));
      for (let at = pivot - 1; at >= start; at--) suffixes[pivot - at] = values[at] + suffixes[pivot - at - 1];
    }
    for (; added < end; added++) tail += values[added];
    totals[row] = suffixes[pivot - start] + tail;
  }
  state[0] = pivot;
  state[1] = added;
  state[2] = tail;
  return totals;
}

function emptyFlags(counts: Float64Array): Uint8Array | null {
  if (!counts.includes(0)) return null;
  const flags = new Uint8Array(counts.length);
  for (let row = 0; row < flags.length; row++) if (counts[row] === 0) flags[row] = 1;
  return flags;
}

function* nullsBefore(nulls: Uint8Array): Steps<Int32Array> {
  const before = new Int32Array(nulls.length + 1);
  yield* inSteps(nulls.length, (start, end) => {
    for (let row = start; row < end; row++) before[row + 1] = before[row] + nulls[row];
  });
  return before;
}

/** Counts, sums and averages over typed arrays, or nothing when the aggregate or its input does not fit them. */
export function* totalsSliderOf(
  call: AggregateCall,
  vector: Vector | undefined,
): Steps<((frames: Frames) => Vector) | undefined> {
  const { kernel, fromTotal } = call.accumulator;
  const countsRows = kernel === 'count' && call.args[0].kind === 'literal' && call.args[0].value !== null;
  const isTotal =
    (kernel === 'sum' || kernel === 'avg') && (vector?.layout === 'int32' || vector?.layout === 'float64');
  if (!countsRows && !isTotal && !(kernel === 'count' && vector)) return undefined;
  const nulls = vector && nullsOf(vector);
  const before = nulls ? yield* nullsBefore(nulls) : null;
  if (!isTotal) return ({ starts, ends }) => doubles(frameCounts(before, starts, ends));

  const isReady = !fromTotal && !nulls && vector.data instanceof Float64Array;
  const values = isReady ? (vector.data as Float64Array) : new Float64Array(vector.data.length);
  let magnitude = 0;
  yield* inSteps(isReady ? 0 : values.length, (start, end) => {
    magnitude += copyAddends(vector, values, start, end);
  });
  if (fromTotal && magnitude > Number.MAX_SAFE_INTEGER) return undefined;
  const [state, kept] = [new Float64Array(3), [new Float64Array(1)]];
  return ({ starts, ends }) => {
    const counts = frameCounts(before, starts, ends);
    return finishTotals(
      call,
      frameTotals(values, starts, ends, fromTotal ? 2 : NARROW_FRAME, state, kept),
      counts,
      emptyFlags(counts),
    );
  };
}
