import { concatTables } from '../../columns/concat.js';
import { placesIn, scatter } from '../../columns/permute.js';
import type { Table } from '../../columns/table.js';
import { takeRows } from '../../columns/take.js';
import type { Sort } from '../../plan/plan.js';
import { batchesOf, drain, type Execution, gather, MAX_MADE_ROWS, type Stream } from '../execution.js';
import { columnsOf } from '../loop/row-loop.js';
import { sortRows } from '../sorting/sort-rows.js';

export function* sort(plan: Sort, execution: Execution, batchRows: number): Stream {
  const { child, keys, output, top } = plan;
  const columns = [...keys.map(key => key.expr), ...output];
  const evaluate = columnsOf(columns, child.output, execution);

  let candidates: Table;
  if (top === undefined) {
    candidates = evaluate(yield* gather(child, execution));
  } else {
    // Only each batch's own first rows can be among the first of all.
    let kept: Table[] = [];
    const firstOf = (table: Table): Table => takeRows(table, sortRows(keys, table, { top }).rows.subarray(0, top));
    yield* drain(execution.run(child, MAX_MADE_ROWS), batch => {
      kept.push(firstOf(evaluate(batch)));
      if (kept.length > 16 && top < batch.length) kept = [firstOf(concatTables(columns, kept))];
    });
    candidates = concatTables(columns, kept);
    if (kept.length > 1) candidates = firstOf(candidates);
  }
  const payload = { length: candidates.length, vectors: candidates.vectors.slice(keys.length) };
  if (top !== undefined) return yield* batchesOf(payload, batchRows);
  const { rows, places = placesIn(rows) } = sortRows(keys, candidates);
  yield* batchesOf({ ...payload, vectors: payload.vectors.map(vector => scatter(vector, places)) }, batchRows);
}
