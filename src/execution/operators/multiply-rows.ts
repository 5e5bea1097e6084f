import { VectorBuilder } from '../../columns/builder.js';
import { concatTables } from '../../columns/concat.js';
import { isTable, type Table } from '../../columns/table.js';
import { take, takeRows } from '../../columns/take.js';
import { rowReaderOf } from '../../columns/vector.js';
import type { Attribute } from '../../plan/expr.js';
import { columnsAmong, pickerOf } from '../../plan/places.js';
import type { Expand, Generate, MapRows } from '../../plan/plan.js';
import type { Value } from '../../values/value.js';
import { type Execution, MAX_MADE_ROWS, mapBatches, STREAMING_ROWS, type Stream } from '../execution.js';
import { columnsOf } from '../loop/row-loop.js';
import { unpacked } from './sources.js';

type RowsOf = (row: number) => Iterable<readonly Value[]>;

/** Repeats each row of `kept` beside each row that `rowsOf` makes of it, in batches of at most `batchRows`. */
export function* multiplied(kept: Table, added: readonly Attribute[], rowsOf: RowsOf, batchRows: number): Stream {
  const capacity = Math.min(batchRows, MAX_MADE_ROWS);
  const newBuilders = (): VectorBuilder[] => added.map(({ type }) => new VectorBuilder(type));
  let sources: number[] = [];
  let builders = newBuilders();
  const flush = (): Table => {
    const rows = Int32Array.from(sources);
    const vectors = [...kept.vectors.map(vector => take(vector, rows)), ...builders.map(builder => builder.finish())];
    [sources, builders] = [[], newBuilders()];
    return { length: rows.length, vectors };
  };
  for (let row = 0; row < kept.length; row++) {
    for (const made of rowsOf(row)) {
      for (let i = 0; i < builders.length; i++) builders[i].push(made[i]);
      if (sources.push(row) >= capacity) yield flush();
    }
  }
  yield flush();
}

/** The rows, or one row of nulls when there is none. */
export function* orNulls(rows: Iterable<readonly Value[]>, width: number): Iterable<readonly Value[]> {
  let empty = true;
  for (const row of rows) {
    empty = false;
    yield row;
  }
  if (empty) yield new Array<Value>(width).fill(null);
}

export function* generate(
  { child, generator, added, output }: Generate,
  execution: Execution,
  batchRows: number,
): Stream {
  const kept = columnsAmong(child.output, output);
  const [keptOf, pick] = [pickerOf(child.output, kept), pickerOf([...kept, ...added], output)];
  const argsOf = columnsOf(generator.args, child.output, execution);
  const run = generator.implementation as (...args: Value[]) => Iterable<readonly Value[]>;
  for (const batch of execution.run(child, Math.min(batchRows, STREAMING_ROWS))) {
    yield null;
    if (!batch) continue;
    const argsAt = rowReaderOf(argsOf(batch));
    const rowsOf: RowsOf = row => (generator.outer ? orNulls(run(...argsAt(row)), added.length) : run(...argsAt(row)));
    yield* mapBatches(multiplied(keptOf(batch), added, rowsOf, batchRows), pick);
  }
}

export function* mapRows({ child, mapper }: MapRows, execution: Execution, batchRows: number): Stream {
  for (const step of mapper(execution.run(child, batchRows)))
    yield isTable(step) ? unpacked(step) : execution.pause(step);
}

/** Small results keep each row's variants together, as Spark shows them. */
const MAX_INTERLEAVED_ROWS = 4096;

export function* expand({ child, added, variants, output }: Expand, execution: Execution, batchRows: number): Stream {
  const kept = columnsAmong(child.output, output);
  const columns = [...kept, ...added];
  const evaluators = variants.map(variant => columnsOf([...kept, ...variant], child.output, execution));
  const pick = pickerOf(columns, output);
  const inputRows = Math.ceil(Math.min(batchRows, MAX_MADE_ROWS) / variants.length);
  for (const batch of execution.run(child, inputRows)) {
    yield null;
    if (!batch) continue;
    if (batch.length > MAX_INTERLEAVED_ROWS) {
      for (const evaluate of evaluators) yield pick(evaluate(batch));
      continue;
    }
    const stacked = concatTables(
      columns,
      evaluators.map(evaluate => evaluate(batch)),
    );
    const rows = new Int32Array(stacked.length);
    for (let i = 0; i < rows.length; i++)
      rows[i] = (i % variants.length) * batch.length + Math.floor(i / variants.length);
    yield takeRows(pick(stacked), rows);
  }
}
