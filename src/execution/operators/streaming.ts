import { isTable, type Table } from '../../columns/table.js';
import { sliceRows } from '../../columns/take.js';
import {
  type Expand,
  type Generate,
  type Limit,
  type PartialAggregate,
  type Physical,
  type RowLoop,
  rowExpressions,
  type TopRows,
} from '../../physical/plan.js';
import type { Expr } from '../../plan/expr.js';
import { isDeterministic, someExpr } from '../../plan/expr-tree.js';
import type { Demand, Execution, Stream } from '../execution.js';
import { type KeyFilter, renamedFilters } from '../joining/key-filter.js';
import { rowLoop } from '../loop/row-loop.js';
import { type LoopPlan, type StagePlan, through } from '../stages.js';

/** Whether an expression needs the main thread, and to see its rows one after another. */
function isTied(expr: Expr): boolean {
  if (expr.kind === 'outer' || expr.kind === 'subquery') return true;
  return expr.kind === 'call' && !!(expr.implementation.nondeterministic || expr.implementation.userCode);
}

/** Hands a stage down to the thread that makes its input, if it can run there. */
export function streamed(
  node: Physical & { child: Physical },
  stage: StagePlan,
  execution: Execution,
  demand: Demand,
): Stream {
  const above = [stage, ...demand.above];
  const staysHere =
    (node.kind === 'topRows' && node.partitionBy.length > 0) ||
    (node.kind === 'generate' && 'userCode' in node.generator.implementation) ||
    rowExpressions(node).some(expr => someExpr(expr, isTied));
  return staysHere
    ? through(above, execution.run(node.child, { ...demand, above: [], runs: undefined }), execution)
    : execution.run(node.child, { ...demand, above });
}

const loopPlanOf = ({ child, steps, picked }: RowLoop): LoopPlan => ({
  kind: 'loop',
  input: child.output,
  steps,
  output: picked,
});

/** Which rows reach a nondeterministic step decides its values. */
function filtersBelow({ child, steps, picked, output }: RowLoop, filters: readonly KeyFilter[]): KeyFilter[] {
  if (filters.length === 0 || !steps.every(step => isDeterministic(step.expr))) return [];
  return filters.flatMap(filter => {
    const { id } = picked[output.findIndex(column => column.id === filter.id)];
    return child.output.some(column => column.id === id) ? [{ ...filter, id }] : [];
  });
}

export const loop = (node: RowLoop, execution: Execution, demand: Demand): Stream =>
  streamed(node, loopPlanOf(node), execution, { ...demand, filters: filtersBelow(node, demand.filters) });

/** The other operators that take one batch after another. */
export function stage(
  node: Expand | Generate | PartialAggregate | TopRows,
  execution: Execution,
  demand: Demand,
): Stream {
  const { child, ...own } = node;
  const mayFilter = rowExpressions(node).every(isDeterministic);
  const columns =
    node.kind === 'topRows' ? node.partitionBy : node.kind === 'partialAggregate' ? node.keys : child.output;
  const filters = mayFilter ? renamedFilters(demand.filters, columns, columns) : [];
  return streamed(node, { ...own, input: child.output }, execution, { ...demand, filters });
}

/** Few enough that a limit stops its input early, and enough that the cost of a batch does not count. */
const LIMITED_ROWS = 4096;

/** The loop below a limit stops at its last row, so a later row can raise no error. */
export function* limit({ child, offset, count }: Limit, execution: Execution): Stream {
  if (count === 0) return;
  const end = offset + count;
  const isFused = child.kind === 'loop' && end < 2 ** 20;
  const own = isFused ? ((yield* execution.resolved(child)) as RowLoop) : undefined;
  const run = own ? rowLoop(loopPlanOf(own), execution) : (batch: Table, most: number) => [sliceRows(batch, 0, most)];
  const few = end < 2 ** 20 ? Math.max(end, LIMITED_ROWS) : undefined;
  let passed = 0;
  for (const step of execution.run(own?.child ?? child, { above: [], filters: [], few })) {
    if (!isTable(step)) yield step;
    else {
      for (const rows of run(step, end - passed)) {
        yield rows && sliceRows(rows, Math.min(Math.max(offset - passed, 0), rows.length), rows.length);
        passed += rows?.length ?? 0;
      }
      if (passed >= end) return;
      yield null;
    }
  }
}
