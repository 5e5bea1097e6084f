import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { VectorBuilder } from './builder.js';
import { type Batches, isTable, type Table } from './table.js';
import { rowReaderOf } from './vector.js';

type Rows = Iterable<readonly Value[]>;
type Fields = readonly { readonly dataType: DataType }[];

/** Rows that come from a user's function go on in small batches, so that a limit or an abort stops it soon. */
const MADE_ROWS = 4096;

/** The rows of all the batches, without the pauses. */
export function* rowsIn(batches: Batches): Rows {
  for (const batch of batches) {
    if (!isTable(batch)) continue;
    const rowAt = rowReaderOf(batch);
    for (let row = 0; row < batch.length; row++) yield rowAt(row);
  }
}

export function* batchesOfRows(fields: Fields, rows: Rows): Iterable<Table> {
  const newBuilders = (): VectorBuilder[] => fields.map(({ dataType }) => new VectorBuilder(dataType));
  let [builders, length] = [newBuilders(), 0];
  for (const row of rows) {
    for (let i = 0; i < builders.length; i++) builders[i].push(row[i]);
    if (++length < MADE_ROWS) continue;
    yield { length, vectors: builders.map(builder => builder.finish()) };
    [builders, length] = [newBuilders(), 0];
  }
  if (length > 0) yield { length, vectors: builders.map(builder => builder.finish()) };
}

/** Replaces the rows of each batch, and hands on the pauses. */
export function* eachBatch(input: Batches, fields: Fields, change: (rows: Rows) => Rows): Batches {
  for (const step of input) yield* isTable(step) ? batchesOfRows(fields, change(rowsIn([step]))) : [step];
}
