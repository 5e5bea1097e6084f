import { VectorBuilder } from '../../columns/builder.js';
import type { Vector } from '../../columns/table.js';
import type { AggregateCall } from '../../plan/expr.js';
import type { Value } from '../../values/value.js';
import { rowAdder } from '../aggregation/group-states.js';
import type { Frames } from './frames.js';

/** A frame this narrow is added up afresh for each row, in Spark's order, so that even the last digit agrees. */
export const NARROW_FRAME = 32;

/**
 * Any aggregate over frames. A frame that only grows keeps one state. One that slides is split at a pivot: the rows
 * before it have a state for each suffix, and those after it a growing one. Nothing is ever subtracted, so a value
 * that has left the frame leaves no trace.
 */
export function slide({ accumulator, type }: AggregateCall, args: readonly Vector[], { starts, ends }: Frames): Vector {
  const { init, merge, result } = accumulator;
  const addRow = rowAdder(accumulator, args);
  const narrow = accumulator.kernel === 'min' || accumulator.kernel === 'max' ? 2 : NARROW_FRAME;
  const builder = new VectorBuilder(type, starts.length);
  // `tail` holds the rows from `pivot` up to `added`, and `suffixes[pivot - row]` those from `row` up to `pivot`.
  const suffixes = [init()];
  let [pivot, added, tail] = [0, 0, init()];
  let value: Value = null;

  for (let row = 0; row < starts.length; row++) {
    const start = starts[row];
    const end = ends[row];
    if (row === 0 || start !== starts[row - 1] || end !== ends[row - 1]) {
      if (start > pivot) {
        const overlaps = merge !== undefined && start < added && end - start > narrow;
        pivot = overlaps ? end : start;
        added = pivot;
        tail = init();
        for (let at = pivot - 1; at >= start; at--)
          suffixes[pivot - at] = merge!(addRow(init(), at), suffixes[pivot - at - 1]);
      }
      while (added < end) tail = addRow(tail, added++);
      value = result(start === pivot ? tail : merge!(suffixes[pivot - start], tail));
    }
    builder.push(value);
  }
  return builder.finish();
}
