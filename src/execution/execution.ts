import { concatTables } from '../columns/concat.js';
import type { Pause, Table } from '../columns/table.js';
import { sliceRows } from '../columns/take.js';
import type { Runtime } from '../interpreter/evaluate.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../values/settings.js';
import type { Value } from '../values/value.js';

/** Batches of rows. A null is a heartbeat: no rows yet, but a point at which the caller may pause or stop. */
export type Stream<Result = void> = Generator<Table | null, Result, void>;

/** A batch that stays in the processor's cache, for an operator that keeps little of what it reads. */
export const STREAMING_ROWS = 2 ** 16;
/** The most rows that an operator makes at once, when it can make more than it reads. */
export const MAX_MADE_ROWS = 2 ** 20;
/** For an operator that needs all its input anyway. Stored columns then arrive shared, not copied. */
export const WHOLE = Number.POSITIVE_INFINITY;

/** One run of a query. */
export interface Execution extends Runtime {
  readonly settings: Settings;
  /** A plan's rows, with vectors in the order of its output, in batches of about `batchRows`. */
  run(plan: Plan, batchRows: number): Stream;
  /** Reports that a source has handed on so many rows. */
  read(rows: number): void;
  /** Hands the driver what must be awaited at the next heartbeat. */
  pause(pause: Pause): null;
  /** What is computed once in this run, by the plan node that it belongs to. */
  readonly kept: Map<Plan, unknown>;
  /** Gives the columns of an enclosing query their values while `work` runs. */
  withOuter<Result>(ids: readonly number[], values: readonly Value[], work: () => Result): Result;
}

/** Hands each batch of a stream to `consume`, for an operator that answers only at the end. */
export function* drain(stream: Stream, consume: (batch: Table) => void): Stream {
  for (const batch of stream) {
    if (batch) consume(batch);
    yield null;
  }
}

/** All of a plan's rows, as the result of `yield*`. */
export function* gather(plan: Plan, execution: Execution): Stream<Table> {
  const batches: Table[] = [];
  yield* drain(execution.run(plan, WHOLE), batch => batches.push(batch));
  return concatTables(plan.output, batches);
}

/** Runs a stream to its result without a pause. */
export function complete<Result>(stream: Stream<Result>): Result {
  for (;;) {
    const step = stream.next();
    if (step.done) return step.value;
  }
}

export function* batchesOf(table: Table, batchRows: number): Generator<Table, void, void> {
  for (let start = 0; start < table.length; start += batchRows) yield sliceRows(table, start, start + batchRows);
}

export function* mapBatches(stream: Stream, change: (batch: Table) => Table): Stream {
  for (const batch of stream) yield batch && change(batch);
}
