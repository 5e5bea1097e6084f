import { emptyLike, type TypedArray } from './arrays.js';

/** Work in bounded steps. Each `null` is a point at which the driver may pause or stop. */
export type Steps<Result = void> = Generator<null, Result, void>;

/** About how many rows a simple loop takes in one step. */
export const STEP_ROWS = 2 ** 18;

/** Runs steps to their result without a pause. */
export function complete<Result>(steps: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Calls `work` on one range after another. */
export function* inSteps(length: number, work: (start: number, end: number) => void, rows = STEP_ROWS): Steps {
  for (let start = 0; start < length; start += rows) {
    if (start > 0) yield null;
    work(start, Math.min(start + rows, length));
  }
}

/** A copy of an array with room for `length` entries, and as much again. */
export function* grownInSteps<Data extends TypedArray>(data: Data, length: number): Steps<Data> {
  const larger = emptyLike(data, Math.max(length, Math.min(data.length * 2, 2 ** 31 - 1)));
  yield* inSteps(data.length, (start, end) => larger.set(data.subarray(start, end) as never, start), 2 ** 20);
  return larger;
}
