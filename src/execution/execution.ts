import { isTable, type Pause, type Table } from '../columns/table.js';
import type { Runtime } from '../interpreter/evaluate.js';
import type { Physical } from '../physical/plan.js';
import type { Settings } from '../values/settings.js';
import type { Value } from '../values/value.js';
import type { KeyFilter } from './joining/key-filter.js';
import type { Memory } from './memory.js';
import type { StagePlan } from './stages.js';

/** Batches of rows, with the pauses between steps of work. */
export type Stream<Result = void> = Generator<Table | Pause, Result, void>;

/** Work that gives no rows on the way, and may have to wait. */
export type Work<Result = void> = Generator<Pause, Result, void>;

/** What a stage needs of its query, on any thread. */
export interface Context extends Runtime {
  readonly settings: Settings;
  /** Whether someone waits for pauses, so that a slow loop should cut its work short. */
  readonly pauses: boolean;
}

/** What the reader of a node asks of it. */
export interface Demand {
  /** The stages that the rows go through, on the thread that has made them. */
  readonly above: readonly StagePlan[];
  /** Rows that fail these may be left out. */
  readonly filters: readonly KeyFilter[];
  /** Set when a limit may stop the reading after about so many rows. */
  readonly few?: number;
  /** Set by a join that has spilled, so that a partial aggregation above it gets the runs that it would have had. */
  readonly runs?: { readonly count: number; onEnd(): void };
}

export const ALL_ROWS: Demand = { above: [], filters: [] };

/** One run of a query, on the main thread. */
export interface Execution extends Context {
  readonly memory: Memory;
  /** How many rows a source should put in a split. */
  readonly splitRows: number;
  run(node: Physical, demand?: Demand): Stream;
  /** The node with the subqueries computed that can be. */
  resolved(node: Physical): Work<Physical>;
  /** Whether a node's stream may hold promises. */
  waits(node: Physical): boolean;
  /** Reports that a source has handed on so many rows, and left out so many splits. */
  read(node: Physical, rows: number, skipped?: number): void;
  /** What is computed once in this run, by the node that it belongs to. */
  readonly kept: Map<object, unknown>;
  /** Whether the run is inside a correlated subquery, and so is repeated. */
  readonly isRepeated: boolean;
  /** Whether each operator runs by itself, to be measured. */
  readonly isMetered: boolean;
  /** Gives the columns of an enclosing query their values while `work` runs. */
  withOuter<Result>(ids: readonly number[], values: readonly Value[], work: () => Result): Result;
  /** Has something done when the run ends, in whatever way. */
  atEnd(cleanUp: () => void): void;
}

/** An operator that must see all its input. What threads have made of their shares is combined by `consume` too. */
export interface Sink {
  consume(batch: Table): Stream;
  finish(): Stream;
}

/** Hands a sink all of a stream, and gives what the sink gives. */
export function* drain(input: Iterable<Table | Pause>, sink: Sink): Stream {
  for (const step of input) {
    if (!isTable(step)) yield step;
    else if (step.length > 0) {
      yield* sink.consume(step);
      yield null;
    }
  }
  yield* sink.finish();
}

/** Hands each batch to `consume`, and the pauses on. */
export function* eachBatch(input: Iterable<Table | Pause>, consume: (batch: Table) => void): Work {
  for (const step of input) {
    if (!isTable(step)) yield step;
    else if (step.length > 0) {
      consume(step);
      yield null;
    }
  }
}

export function* mapBatches(input: Iterable<Table | Pause>, change: (batch: Table) => Table): Stream {
  for (const step of input) yield isTable(step) ? change(step) : step;
}
