import type { Pause, Table } from '../columns/table.js';
import { asLimitError } from '../errors/limits.js';
import { optimize } from '../optimizer/index.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../values/settings.js';
import { complete, gather, STREAMING_ROWS, WHOLE } from './execution.js';
import { logicalText, physicalText } from './explain.js';
import { QueryRun } from './query-run.js';

export { compileFunction } from './loop/compile-function.js';

const clock = (): number => Date.now() * 1000;

/** Optimises and runs a plan. The vectors line up with its output. */
export function execute(plan: Plan, settings: Settings): Table {
  try {
    const run = new QueryRun(settings, clock(), WHOLE, () => {});
    return complete(gather(optimize(plan, run), run));
  } catch (error) {
    throw asLimitError(error);
  }
}

/** Like `execute`, a batch at a time, with heartbeats between. `onRows` hears how many rows the sources have given. */
export function* stream(plan: Plan, settings: Settings, onRows?: (rows: number) => void): Generator<Table | Pause> {
  let total = 0;
  const run = new QueryRun(
    settings,
    clock(),
    STREAMING_ROWS,
    rows => {
      total += rows;
      onRows?.(total);
    },
    onRows !== undefined,
  );
  try {
    for (const batch of run.run(optimize(plan, run), STREAMING_ROWS)) {
      const { pending } = run;
      run.pending = null;
      yield batch ?? pending;
    }
  } catch (error) {
    throw asLimitError(error);
  }
}

export function explain(plan: Plan, settings: Settings): { analyzed: string; optimized: string; physical: string } {
  try {
    const optimized = optimize(plan, { settings, now: clock() });
    return { analyzed: logicalText(plan), optimized: logicalText(optimized), physical: physicalText(optimized) };
  } catch (error) {
    throw asLimitError(error);
  }
}
