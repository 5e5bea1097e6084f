import { rowsWhere, takeRows } from '../../columns/take.js';
import { expectsManyGroups } from '../../optimizer/index.js';
import { pickerOf } from '../../plan/places.js';
import type { Distinct, SetOperation, Union } from '../../plan/plan.js';
import { batchesOf, drain, type Execution, gather, mapBatches, STREAMING_ROWS, type Stream } from '../execution.js';
import { codeAllAtOnce } from '../keys/all-at-once.js';
import { KeyCoder } from '../keys/key-coder.js';

export function* union(plan: Union, execution: Execution, batchRows: number): Stream {
  for (const input of plan.inputs) yield* execution.run(input, batchRows);
}

export function* distinct({ child, keys, output }: Distinct, execution: Execution, batchRows: number): Stream {
  const [keysOf, pick] = [pickerOf(child.output, keys), pickerOf(child.output, output)];
  // Small batches mean that a limit is waiting.
  if (batchRows >= STREAMING_ROWS && expectsManyGroups(child, keys)) {
    const table = yield* gather(child, execution);
    return yield* batchesOf(takeRows(pick(table), codeAllAtOnce(keys, keysOf(table)).firsts), batchRows);
  }
  const coder = new KeyCoder(keys);
  for (const batch of execution.run(child, batchRows)) {
    if (batch && keys.length === 0) return yield takeRows(pick(batch), Int32Array.of(0));
    yield batch && takeRows(pick(batch), coder.addNew(keysOf(batch)).firsts);
  }
}

/** INTERSECT and EXCEPT. Each row of the right side matches one of the left under ALL, and all of them otherwise. */
export function* setOperation(plan: SetOperation, execution: Execution, batchRows: number): Stream {
  const coder = new KeyCoder(plan.output);
  const unmatched: number[] = [];
  const emitted: boolean[] = [];
  const reach = (): void => {
    while (unmatched.length < coder.size) unmatched.push(0);
    while (emitted.length < coder.size) emitted.push(false);
  };
  yield* drain(execution.run(plan.right, STREAMING_ROWS), batch => {
    const codes = coder.add(batch);
    reach();
    for (const code of codes) unmatched[code]++;
  });
  const keeps = (code: number): number => {
    const matches = unmatched[code] > 0;
    if (matches && plan.all) unmatched[code]--;
    if (matches !== (plan.kind === 'intersect') || emitted[code]) return 0;
    emitted[code] = !plan.all;
    return 1;
  };
  yield* mapBatches(execution.run(plan.left, batchRows), batch => {
    const codes = coder.add(batch);
    reach();
    return takeRows(batch, rowsWhere(Uint8Array.from(codes, keeps), 1));
  });
}
