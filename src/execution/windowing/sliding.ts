import { VectorBuilder } from '../../columns/builder.js';
import type { Steps } from '../../columns/steps.js';
import type { Vector } from '../../columns/table.js';
import type { Reader } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import type { SlidingState } from '../../plan/implementation.js';
import type { Value } from '../../values/value.js';
import type { Frames } from './frames.js';

/** A frame this narrow is added up afresh for each row, in Spark's order, so that even the last digit agrees. */
export const NARROW_FRAME = 32;
/** So many rows are added between two pauses. */
const STEP = 2 ** 13;

/** Gives an aggregate's values for one range of frames after another. */
export type Slider = (frames: Frames) => Steps<Vector>;

/** Calls a function with a state and a row of the arguments, or skips a row with a null that is not accepted. */
function rowCaller<State>(
  call: (state: State, ...args: never[]) => State,
  readers: readonly Reader[],
  skipsNull: boolean,
): (state: State, row: number) => State {
  const values = new Array<Value>(readers.length);
  return (state, row) => {
    for (let i = 0; i < readers.length; i++) {
      values[i] = readers[i](row);
      if (values[i] === null && skipsNull) return state;
    }
    return readers.length === 1 ? call(state, values[0] as never) : call(state, ...(values as never[]));
  };
}

/**
 * Any aggregate over frames. A frame that only grows keeps one state. One that slides is split at a pivot: the rows
 * before it have a state for each suffix, and those after it a growing one. Nothing is subtracted from a total, so a
 * value that has left the frame leaves no trace. An aggregate that keeps its inputs has a state that rows can leave.
 */
export function sliderOf({ accumulator, type }: AggregateCall, readers: readonly Reader[]): Slider {
  const { init, result, sliding, grows, acceptsNull, kernel } = accumulator;
  const merge = grows ? undefined : accumulator.merge;
  const addRow = rowCaller(accumulator.add, readers, !acceptsNull);
  const [enter, leave] = (['add', 'remove'] as const).map(method =>
    rowCaller<SlidingState>(
      (state, ...args) => {
        state[method](...args);
        return state;
      },
      readers,
      !acceptsNull,
    ),
  );
  const narrow = kernel === 'min' || kernel === 'max' ? 2 : NARROW_FRAME;
  // `tail` holds the rows from `pivot` up to `added`, and `suffixes[pivot - row]` those from `row` up to `pivot`.
  const suffixes = [init()];
  let [pivot, added, tail] = [0, 0, init()];
  // `moving` holds the rows from `left` up to `entered`.
  let [moving, left, entered]: [SlidingState | undefined, number, number] = [undefined, 0, 0];
  let [value, lastStart, lastEnd, work]: [Value, number, number, number] = [null, -1, -1, 0];

  return function* ({ starts, ends }) {
    const builder = new VectorBuilder(type, starts.length);
    for (let row = 0; row < starts.length; row++) {
      const start = starts[row];
      const end = ends[row];
      const moves = start < lastEnd;
      if (start === lastStart && end === lastEnd) {
        builder.push(value);
        continue;
      }
      lastStart = start;
      lastEnd = end;
      if (sliding && moves && end - start > narrow) {
        if (!moving || start >= entered) [moving, left, entered] = [sliding(), start, start];
        while (entered < end || left < start) {
          if (entered < end) enter(moving, entered++);
          else leave(moving, left++);
          if (++work % STEP === 0) yield null;
        }
        value = moving.result();
      } else {
        if (start > pivot) {
          pivot = merge && start < added && end - start > narrow ? end : start;
          added = pivot;
          tail = init();
          for (let at = pivot - 1; at >= start; at--) {
            suffixes[pivot - at] = merge!(addRow(init(), at), suffixes[pivot - at - 1]);
            if (++work % STEP === 0) yield null;
          }
        }
        while (added < end) {
          tail = addRow(tail, added++);
          if (++work % STEP === 0) yield null;
        }
        value = result(start === pivot ? tail : merge!(suffixes[pivot - start], tail));
      }
      builder.push(value);
    }
    return builder.finish();
  };
}
