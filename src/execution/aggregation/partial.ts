import type { Table } from '../../columns/table.js';
import type { PartialAggregate } from '../../physical/plan.js';
import type { Context } from '../execution.js';
import type { Stage, Staged } from '../stages.js';
import { Groups } from './groups.js';

/** A run whose states grow past this hands them on early, and starts afresh. */
const MAX_BYTES = 2 ** 24;

/** Aggregates one run of splits. Its states are merged with the other runs' in order, so no digit depends on threads. */
export function partialStage(plan: Staged<PartialAggregate>, context: Context): Stage {
  let groups: Groups | undefined;
  function* flush(): Iterable<Table> {
    const full = groups;
    groups = undefined;
    if (full) yield* full.partials();
  }
  return {
    *push(batch) {
      groups ??= new Groups(plan, plan.input, context);
      yield* groups.consume(batch) as Iterable<null>;
      if (groups.size > 2 * plan.groups && groups.bytes > MAX_BYTES) yield* flush();
    },
    flush,
  };
}
