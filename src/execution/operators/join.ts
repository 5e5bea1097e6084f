import { concatTables } from '../../columns/concat.js';
import type { Table } from '../../columns/table.js';
import { NO_ROW, rowsWhere, takeRows } from '../../columns/take.js';
import { isCorrelated, type JoinStrategy, joinStrategyOf } from '../../optimizer/index.js';
import { pickerOf } from '../../plan/places.js';
import type { Join, Plan } from '../../plan/plan.js';
import { batchesOf, type Execution, gather, MAX_MADE_ROWS, type Stream } from '../execution.js';
import { JoinIndex, probeRows } from '../joining/join-index.js';
import { pairFilter, pairJoiner, withUnmatched } from '../joining/pairs.js';
import { columnsOf } from '../loop/row-loop.js';

interface Built {
  readonly table: Table;
  readonly index: JoinIndex;
}

/** Inside a correlated subquery, a side that does not depend on the outer row is built once for all its runs. */
function* built(plan: Join, side: Plan, { keys, build }: JoinStrategy, execution: Execution): Stream<Built> {
  if (execution.kept.has(plan)) return execution.kept.get(plan) as Built;
  const table = yield* gather(side, execution);
  const exprs = keys.map(key => key[build]);
  const index = new JoinIndex(keys, columnsOf(exprs, side.output, execution)(table));
  if (isCorrelated(plan) && !isCorrelated(side, exprs)) execution.kept.set(plan, { table, index });
  return { table, index };
}

function mark(flags: Uint8Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) flags[rows[i]] = 1;
}

/** Every type of join, with either side as the build side. Without keys it is a nested loop. */
export function* join(plan: Join, execution: Execution, batchRows: number): Stream {
  const strategy = joinStrategyOf(plan);
  const { build: buildSide, keys, residual } = strategy;
  const probeSide = buildSide === 'left' ? 'right' : 'left';
  const sides = { probe: plan[probeSide].output, build: plan[buildSide].output };
  const filtersLeft = plan.type === 'semi' || plan.type === 'anti';
  const keeps = (side: string): boolean => plan.type === 'full' || plan.type === side;
  const leftRows = (table: Table, matched: Uint8Array): Table =>
    takeRows(pickerOf(plan.left.output, plan.output)(table), rowsWhere(matched, plan.type === 'semi' ? 1 : 0));

  const { table, index } = yield* built(plan, plan[buildSide], strategy, execution);
  const keysOf = columnsOf(
    keys.map(key => key[probeSide]),
    sides.probe,
    execution,
  );
  const passing = pairFilter(sides, residual, execution);
  const joined = pairJoiner(sides, plan.output);
  const marksBuild = keeps(buildSide) || (filtersLeft && buildSide === 'left');
  const marksProbe = filtersLeft && !marksBuild;
  const buildMatched = new Uint8Array(marksBuild ? table.length : 0);
  const most = Math.min(batchRows, MAX_MADE_ROWS);

  for (const batch of execution.run(plan[probeSide], batchRows)) {
    yield null;
    if (!batch) continue;
    const codes = index.find(keysOf(batch));
    const probeMatched = new Uint8Array(marksProbe ? batch.length : 0);
    if (marksProbe && residual.length === 0) {
      for (let row = 0; row < codes.length; row++) probeMatched[row] = ~codes[row] >>> 31;
    } else {
      for (const candidates of index.matches(codes, most)) {
        const matches = passing(batch, table, candidates);
        if (marksBuild) mark(buildMatched, matches.build);
        if (marksProbe) mark(probeMatched, probeRows(matches));
        yield filtersLeft ? null : joined(batch, table, keeps(probeSide) ? withUnmatched(matches) : matches);
      }
    }
    if (marksProbe) yield leftRows(batch, probeMatched);
  }

  if (!marksBuild) return;
  if (filtersLeft) return yield* batchesOf(leftRows(table, buildMatched), batchRows);
  const build = rowsWhere(buildMatched, 0);
  const probe = new Int32Array(build.length).fill(NO_ROW);
  yield* batchesOf(joined(concatTables(sides.probe, []), table, { probe, build, isOuter: true }), batchRows);
}
