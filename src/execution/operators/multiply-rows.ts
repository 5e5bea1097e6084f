import { VectorBuilder } from '../../columns/builder.js';
import { concatTables } from '../../columns/concat.js';
import { valueBytes } from '../../columns/sizes.js';
import { BATCH_BYTES, BATCH_ROWS, isTable, type Table } from '../../columns/table.js';
import { take, takeRows } from '../../columns/take.js';
import { rowReaderOf, storageOf } from '../../columns/vector.js';
import type { Expand, Generate, LateralJoin } from '../../physical/plan.js';
import type { Attribute } from '../../plan/expr.js';
import { columnsAmong, pickerOf } from '../../plan/places.js';
import type { Value } from '../../values/value.js';
import type { Context, Demand, Execution, Stream } from '../execution.js';
import { Pace } from '../loop/pace.js';
import { evaluator, loopPlanOf, rowLoop } from '../loop/row-loop.js';
import type { Stage, Staged } from '../stages.js';
import { perOuterRow } from '../subquery.js';

type RowsOf = (row: number) => Iterable<readonly Value[]>;

/** Repeats each row of `kept` beside each row that `rowsOf` makes of it. Batches start small, for a limit's sake. */
function* multiplied(kept: Table, added: readonly Attribute[], rowsOf: RowsOf, pace: Pace): Generator<Table | null> {
  const newBuilders = (): VectorBuilder[] => added.map(({ type }) => new VectorBuilder(type));
  const sized = added.flatMap(({ type }, place) => (storageOf(type) === 'values' ? [place] : []));
  let [sources, builders, bytes, capacity] = [[] as number[], newBuilders(), 0, 4096];
  const flush = (): Table => {
    const rows = new Int32Array(sources);
    const vectors = [...kept.vectors.map(vector => take(vector, rows)), ...builders.map(builder => builder.finish())];
    [sources, builders, bytes, capacity] = [[], newBuilders(), 0, Math.min(capacity * 2, BATCH_ROWS / 2)];
    return { length: rows.length, vectors };
  };
  for (let row = 0; row < kept.length; yield null) {
    for (const end = pace.until(row, kept.length); row < end; row++) {
      for (const made of rowsOf(row)) {
        for (let i = 0; i < builders.length; i++) builders[i].push(made[i]);
        for (let i = 0; i < sized.length; i++) bytes += valueBytes(made[sized[i]]);
        if (sources.push(row) >= capacity || bytes >= BATCH_BYTES) yield flush();
      }
    }
    pace.stop();
  }
  yield flush();
}

/** The rows, or one row of nulls when there is none. */
function* orNulls(rows: Iterable<readonly Value[]>, width: number): Iterable<readonly Value[]> {
  let empty = true;
  for (const row of rows) {
    empty = false;
    yield row;
  }
  if (empty) yield new Array<Value>(width).fill(null);
}

export function generateStage({ input, generator, added, output }: Staged<Generate>, context: Context): Stage {
  const kept = columnsAmong(input, output);
  const [pick, pace] = [pickerOf([...kept, ...added], output), new Pace(context)];
  const withArgs = rowLoop(loopPlanOf([...kept, ...generator.args], input), context);
  const run = generator.implementation as (...args: Value[]) => Iterable<readonly Value[]>;
  return {
    *push(batch) {
      for (const part of withArgs(batch, batch.length)) {
        yield null;
        if (!part) continue;
        const { length, vectors } = part;
        const argsAt = rowReaderOf({ length, vectors: vectors.slice(kept.length) });
        const rowsOf: RowsOf = row =>
          generator.outer ? orNulls(run(...argsAt(row)), added.length) : run(...argsAt(row));
        for (const made of multiplied({ length, vectors: vectors.slice(0, kept.length) }, added, rowsOf, pace))
          yield made && pick(made);
      }
    },
  };
}

/** The optimiser has moved the join's condition into its right side. */
export function* lateralJoin(node: LateralJoin, execution: Execution, { few }: Demand): Stream {
  const { child, right, correlated } = node;
  const rowsFor = perOuterRow(right, correlated, execution, table => {
    const rowAt = rowReaderOf(table);
    const rows: Value[][] = Array.from({ length: table.length }, (_, row) => rowAt(row));
    return node.type === 'left' ? [...orNulls(rows, right.output.length)] : rows;
  });
  const [outerOf, pick] = [
    pickerOf(child.output, correlated),
    pickerOf([...child.output, ...right.output], node.output),
  ];
  const pace = new Pace(execution);
  for (const step of execution.run(child, { above: [], filters: [], few })) {
    if (!isTable(step)) yield step;
    else {
      const outerAt = rowReaderOf(outerOf(step));
      for (const made of multiplied(step, right.output, row => rowsFor(outerAt(row)), pace)) yield made && pick(made);
    }
  }
}

/** Small results keep each row's variants together, as Spark shows them. */
const MAX_INTERLEAVED_ROWS = 4096;

export function expandStage({ input, added, variants, output }: Staged<Expand>, context: Context): Stage {
  const kept = columnsAmong(input, output);
  const columns = [...kept, ...added];
  const evaluators = variants.map(variant => evaluator([...kept, ...variant], input, context));
  const pick = pickerOf(columns, output);
  return {
    *push(batch) {
      if (batch.length > MAX_INTERLEAVED_ROWS || batch.length * variants.length > 4 * BATCH_ROWS) {
        for (const evaluate of evaluators) yield pick(evaluate(batch));
        return;
      }
      const stacked = concatTables(
        columns,
        evaluators.map(evaluate => evaluate(batch)),
      );
      const rows = new Int32Array(stacked.length);
      for (let i = 0; i < rows.length; i++)
        rows[i] = (i % variants.length) * batch.length + Math.floor(i / variants.length);
      yield takeRows(pick(stacked), rows);
    },
  };
}
