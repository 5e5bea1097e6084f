import { sliceRows } from '../../columns/take.js';
import { stepsOf } from '../../optimizer/index.js';
import { pickerOf } from '../../plan/places.js';
import type { Filter, Limit, Plan, Project } from '../../plan/plan.js';
import { type Execution, mapBatches, type Stream } from '../execution.js';
import { rowLoop } from '../loop/row-loop.js';

/** Few enough that a limit stops its input early, and enough that the cost of a batch does not count. */
const LIMITED_ROWS = 4096;

function fuse(plan: Plan, execution: Execution): { source: Plan; loop: ReturnType<typeof rowLoop> } {
  const { source, steps, output } = stepsOf(plan);
  return { source, loop: rowLoop(source.output, steps, output, execution) };
}

/** A whole chain of filters and projections, as one loop. */
export function pipeline(plan: Project | Filter, execution: Execution, batchRows: number): Stream {
  const { source, loop } = fuse(plan, execution);
  return mapBatches(execution.run(source, batchRows), batch => loop(batch));
}

/** The loop below a limit stops at its last row, so a later row can raise no error. */
export function* limit(plan: Limit, execution: Execution, batchRows: number): Stream {
  const { source, loop } = fuse(plan.child, execution);
  const pick = pickerOf(plan.child.output, plan.output);
  const end = plan.offset + plan.count;
  if (plan.count === 0) return;
  let passed = 0;
  for (const batch of execution.run(source, Math.min(batchRows, Math.max(end, LIMITED_ROWS)))) {
    const rows = batch && loop(batch, end - passed);
    yield rows && pick(sliceRows(rows, Math.max(plan.offset - passed, 0), rows.length));
    passed += rows?.length ?? 0;
    if (passed >= end) return;
  }
}
