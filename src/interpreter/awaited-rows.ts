import { batchesOfRows, rowsIn } from '../columns/rows.js';
import { type Batches, isTable, type Pause } from '../columns/table.js';
import type { AwaitedFunction } from '../plan/implementation.js';
import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { type Attempt, inOrder, type Traffic } from './awaited-calls.js';

type Row = readonly Value[];

/** The rows of the batches, with their pauses in between. */
export function* rowsAndPauses(input: Batches): Iterable<Row | Pause> {
  for (const step of input) yield* isTable(step) ? rowsIn([step]) : [step];
}

/** Replaces each row by those that `attempt` makes of it, with the help of functions that are awaited. */
export function* awaitedRows(
  input: Batches,
  fields: readonly { readonly dataType: DataType }[],
  attempt: Attempt<Row, readonly Row[]>,
  callees: readonly AwaitedFunction[],
  traffic: Traffic,
): Batches {
  for (const step of inOrder(rowsAndPauses(input), attempt, callees, traffic)) {
    if (Array.isArray(step)) yield* batchesOfRows(fields, step.flat());
    // A run that made no rows must still give the driver its turn.
    yield Array.isArray(step) ? null : step;
  }
}
