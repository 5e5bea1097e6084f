import { valuesOf, valueVector } from '../../columns/vector.js';
import type { SessionWindow } from '../../plan/plan.js';
import type { Long, Value } from '../../values/value.js';
import { batchesOf, type Execution, gather, type Stream } from '../execution.js';
import { NEW_PARTITION } from '../sorting/sort-rows.js';
import { partitioned } from './window.js';

export function* sessionWindow(plan: SessionWindow, execution: Execution, batchRows: number): Stream {
  const table = yield* gather(plan.child, execution);
  const byStart = [{ expr: plan.start, descending: false, nullsFirst: true }];
  const { changes, evaluate } = partitioned(table, plan.child.output, plan.keys, byStart, execution);
  const [starts, ends] = evaluate([plan.start, plan.end]).map(vector => valuesOf(vector) as Long[]);
  const sessions: Value[] = [];
  // The rows of a session share one struct, whose end moves on as they join it.
  let session: Long[] = [];
  for (let row = 0; row < table.length; row++) {
    if (changes[row] === NEW_PARTITION || starts[row] > session[1]) session = [starts[row], ends[row]];
    else if (ends[row] > session[1]) session[1] = ends[row];
    sessions.push(session);
  }
  const vectors = plan.output.map(column =>
    column.id === plan.session.id ? valueVector(sessions) : evaluate([column])[0],
  );
  yield* batchesOf({ length: table.length, vectors }, batchRows);
}
