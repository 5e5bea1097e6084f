import { VectorBuilder } from '../../columns/builder.js';
import { placesIn, scatter } from '../../columns/permute.js';
import type { Table, Vector } from '../../columns/table.js';
import { readerOf } from '../../columns/vector.js';
import type { Attribute, Expr, SortKey, WindowCall } from '../../plan/expr.js';
import { referencesOf } from '../../plan/expr-tree.js';
import { missingColumn, placesOf } from '../../plan/places.js';
import type { Window, WindowColumn } from '../../plan/plan.js';
import type { Value } from '../../values/value.js';
import { batchesOf, type Execution, gather, type Stream } from '../execution.js';
import { columnsOf } from '../loop/row-loop.js';
import { type Sorted, sortRows } from '../sorting/sort-rows.js';
import { framesOf, type Partitions, partitionBounds } from '../windowing/frames.js';
import { slide } from '../windowing/sliding.js';
import { slideTotals } from '../windowing/sliding-totals.js';

/**
 * Spark gives a small input back sorted by partition, and a large one in no useful order, since it spreads that over
 * tasks. So past this size the rows stay where they are, and their columns are shared.
 */
const MAX_REORDERED_ROWS = 100_000;

/** Puts a table in the order of its partitions. A column is moved when it is first read. */
export function partitioned(
  table: Table,
  input: readonly Attribute[],
  partitionBy: readonly Expr[],
  orderBy: readonly SortKey[],
  execution: Execution,
): Partitions & Pick<Sorted, 'rows'> {
  const keys = [...partitionBy.map(expr => ({ expr, descending: false, nullsFirst: true })), ...orderBy];
  const values = columnsOf(
    keys.map(key => key.expr),
    input,
    execution,
  )(table);
  const order = sortRows(keys, values, { partitionKeys: partitionBy.length });
  const { rows, changes } = order;
  const [places, moved] = [placesOf(input), new Map<number, Vector>()];
  let placesInOrder = order.places;
  const destinations = (): Int32Array => {
    placesInOrder ??= placesIn(rows);
    return placesInOrder;
  };
  const sorted = (column: Attribute): Vector => {
    if (!moved.has(column.id)) {
      const vector = table.vectors[places.get(column.id) ?? missingColumn(column)];
      moved.set(column.id, keys.length ? scatter(vector, destinations()) : vector);
    }
    return moved.get(column.id)!;
  };
  const evaluate = (exprs: readonly Expr[]): readonly Vector[] => {
    const references = new Map<number, Attribute>();
    for (const expr of exprs) referencesOf(expr, references);
    const read = [...references.values()];
    return columnsOf(exprs, read, execution)({ length: table.length, vectors: read.map(sorted) }).vectors;
  };
  return { bounds: partitionBounds(changes), rows, changes, orderBy, evaluate };
}

function windowFunction(call: WindowCall, { frame }: WindowColumn, partitions: Partitions): Vector {
  const { bounds, changes } = partitions;
  const frames = call.usesFrame ? framesOf(frame, partitions) : undefined;
  const builder = new VectorBuilder(call.type, changes.length);
  const emit = (value: Value): void => builder.push(value);
  const partition = {
    start: 0,
    end: 0,
    args: partitions.evaluate(call.args).map(readerOf),
    startsPeers: (row: number): boolean => changes[row] !== 0,
    frameStart: (row: number): number => frames!.starts[row],
    frameEnd: (row: number): number => frames!.ends[row],
  };
  for (let i = 1; i < bounds.length; i++) {
    partition.start = bounds[i - 1];
    partition.end = bounds[i];
    call.implementation(partition, emit);
  }
  return builder.finish();
}

function windowColumn(column: WindowColumn, partitions: Partitions): Vector {
  const call = column.expr;
  if (call.kind === 'windowFunction') return windowFunction(call, column, partitions);
  const [args, frames] = [partitions.evaluate(call.args), framesOf(column.frame, partitions)];
  return slideTotals(call, args, frames) ?? slide(call, args, frames);
}

export function* window(plan: Window, execution: Execution, batchRows: number): Stream {
  const table = yield* gather(plan.child, execution);
  const partitions = partitioned(table, plan.child.output, plan.partitionBy, plan.orderBy, execution);
  const added = new Map<number, Vector>();
  for (const column of plan.columns) {
    yield null;
    added.set(column.attribute.id, windowColumn(column, partitions));
  }
  const keepsOrder = plan.partitionBy.length > 0 && table.length > MAX_REORDERED_ROWS;
  const places = placesOf(plan.child.output);
  const vectors = plan.output.map(column => {
    const computed = added.get(column.id);
    if (!keepsOrder) return computed ?? partitions.evaluate([column])[0];
    return computed
      ? scatter(computed, partitions.rows)
      : table.vectors[places.get(column.id) ?? missingColumn(column)];
  });
  yield* batchesOf({ length: table.length, vectors }, batchRows);
}
