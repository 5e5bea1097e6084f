import type { MapRows } from '../../physical/plan.js';
import type { Demand, Execution, Stream } from '../execution.js';
import { keptRows } from './shared.js';

export function* mapRows({ child, mapper, whole }: MapRows, execution: Execution, { few }: Demand): Stream {
  if (!whole || !execution.pauses || !execution.waits(child))
    return yield* mapper(execution.run(child, { above: [], filters: [], few }));
  const source = yield* keptRows(child, execution);
  const places = child.output.map((_, place) => place);
  yield* mapper(execution.run({ kind: 'scan', source, places, conditions: [], output: child.output }));
}
