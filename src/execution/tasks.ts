import { host } from '#engine-host';
import type { Pause, Table } from '../columns/table.js';
import type { Execution, Stream } from './execution.js';

/** Gives the rows of one task. */
export type TaskRunner = (index: number) => Iterable<Table | Pause>;

/** Pieces of work that do not depend on each other. */
export interface Tasks {
  readonly count: number;
  /** Makes a runner for the main thread. */
  runner(): TaskRunner;
  /** Hears of each task that is done. */
  readonly onDone?: (index: number) => void;
  /** How a worker makes its own: the name of one of `src/worker.ts`'s jobs, and its argument. */
  readonly job?: { readonly name: string; readonly state: unknown };
}

export const wantsThreads = ({ settings, isRepeated, isMetered }: Execution, values: number): boolean =>
  !isRepeated && !isMetered && !!host.threads?.areWanted(settings, values);

/** The rows of all the tasks in order, whichever threads compute them. */
export function* runTasks(tasks: Tasks, execution: Execution): Stream {
  if (tasks.job && tasks.count > 1) return yield* host.threads!.run(tasks, execution);
  const run = tasks.runner();
  for (let index = 0; index < tasks.count; index++) {
    yield* run(index);
    tasks.onDone?.(index);
  }
}
