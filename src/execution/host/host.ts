import type { Table } from '../../columns/table.js';
import type { Join, Window } from '../../physical/plan.js';
import type { Attribute } from '../../plan/expr.js';
import type { Source } from '../../plan/source.js';
import type { Settings } from '../../values/settings.js';
import type { Demand, Execution, Sink, Stream } from '../execution.js';
import type { Keyed, KeyedSink } from '../sinks.js';
import type { Ordering } from '../sorting/sort-rows.js';
import type { Tasks } from '../tasks.js';

/** The operators' ways of working on disk. */
export interface Spilling {
  /** Takes over the rows whose keys `resident` does not have, or all of them. */
  overflow(
    keyed: Keyed,
    resident: KeyedSink | undefined,
    execution: Execution,
    carried: readonly Attribute[],
    depth: number,
  ): Sink;
  /** Sorts by the columns at `places`. */
  sort(columns: readonly Attribute[], places: readonly number[], keys: readonly Ordering[], execution: Execution): Sink;
  /** Takes the build side, and gives the join's rows. */
  join(node: Join, execution: Execution, demand: Demand): Sink;
  window(node: Window, execution: Execution): Sink;
  /** Keeps rows until the query ends. */
  store(columns: readonly Attribute[], execution: Execution): Source & { add(batch: Table): void };
}

/** Work on some tables that gives one result, as plain data. `src/worker.ts` knows the names. */
export interface Errand {
  readonly name: string;
  readonly state: unknown;
  readonly tables: readonly Table[];
}

export interface Threads {
  /** Whether work on so many values should be shared. It starts the pool once that will repay. */
  areWanted(settings: Settings, values: number): boolean;
  /** Gives the rows of all the tasks, in order. */
  run(tasks: Tasks, execution: Execution): Stream;
  /** Gives nothing if no worker is free, and a promise of nothing if the worker fails. */
  send(errand: Errand, settings: Settings): Promise<unknown> | undefined;
}

/** What the engine gets from the runtime that it is in. */
export interface Host {
  /** Gives a promise if the fast paths are not there yet. */
  loadFastPaths(): Promise<void> | undefined;
  defaultLimit(): number;
  heapLimit(): number;
  freeHeap(): number;
  /** The memory that the process could still take. */
  freeMemory(): number;
  /** Removes what a killed process has left in the folder that these settings name. */
  tidy?(settings: Settings): void;
  readonly spilling?: Spilling;
  readonly threads?: Threads;
}
