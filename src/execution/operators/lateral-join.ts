import { rowReaderOf } from '../../columns/vector.js';
import { pickerOf } from '../../plan/places.js';
import type { LateralJoin } from '../../plan/plan.js';
import type { Value } from '../../values/value.js';
import { type Execution, mapBatches, type Stream } from '../execution.js';
import { perOuterRow } from '../subquery.js';
import { multiplied, orNulls } from './multiply-rows.js';

/** The optimiser has moved the join's condition into its right side. */
export function* lateralJoin(plan: LateralJoin, execution: Execution, batchRows: number): Stream {
  const { left, right, correlated } = plan;
  const rowsFor = perOuterRow(right, correlated, execution, table => {
    const rowAt = rowReaderOf(table);
    const rows: Value[][] = Array.from({ length: table.length }, (_, row) => rowAt(row));
    return plan.type === 'left' ? [...orNulls(rows, right.output.length)] : rows;
  });
  const [outerOf, pick] = [pickerOf(left.output, correlated), pickerOf([...left.output, ...right.output], plan.output)];
  for (const batch of execution.run(left, batchRows)) {
    yield null;
    if (!batch) continue;
    const outerAt = rowReaderOf(outerOf(batch));
    yield* mapBatches(
      multiplied(batch, right.output, row => rowsFor(outerAt(row)), batchRows),
      pick,
    );
  }
}
