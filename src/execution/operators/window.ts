import { joinTables, joinVectors } from '../../columns/concat.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table, type Vector } from '../../columns/table.js';
import { sliceRows, take, takeRows } from '../../columns/take.js';
import { int32Vector, readerOf } from '../../columns/vector.js';
import type { Window } from '../../physical/plan.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { mapFrame, referencesOf } from '../../plan/expr-tree.js';
import { columnsAmong, pickerOf, placesOf } from '../../plan/places.js';
import type { DataType } from '../../types/index.js';
import { type Demand, drain, type Execution, eachBatch, type Stream } from '../execution.js';
import { holdingSink, kept, wholeTable } from '../sinks.js';
import { cutsOf, type Ordering, settled, startSort, type Unsettled } from '../sorting/sort-rows.js';
import { runTasks, type TaskRunner, wantsThreads } from '../tasks.js';
import { windowBatches } from '../windowing/columns.js';

/**
 * Spark gives a small input back sorted by partition, and a large one in no useful order, since it spreads that over
 * tasks. So past this size the rows stay where they are, and their columns are shared.
 */
export const MAX_REORDERED_ROWS = 100_000;

export interface WindowJob extends Pick<Window, 'columns' | 'orderBy'> {
  readonly input: readonly Attribute[];
  readonly table: Table;
  readonly sort: Unsettled;
  readonly cuts: readonly number[];
  /** The columns that go before the window's own. Without them, the rows' numbers do. */
  readonly passed?: readonly Attribute[];
}

export const sortKeysOf = ({ partitionBy, orderBy }: Window): (Ordering & { expr: Attribute })[] => [
  ...partitionBy.map(expr => ({ expr, descending: false, nullsFirst: true })),
  ...orderBy,
];

/** The input's columns that the window columns read. */
function columnsRead({ columns, orderBy }: WindowJob): Attribute[] {
  const read = new Map<number, Attribute>();
  for (const { expr, frame } of columns) {
    referencesOf(expr, read);
    mapFrame(frame, edge => {
      referencesOf(orderBy[0].expr, referencesOf(edge, read));
      return edge;
    });
  }
  return [...read.values()];
}

function* takenInSteps(type: DataType, vector: Vector, rows: Int32Array): Steps<Vector> {
  const parts: Vector[] = [];
  yield* inSteps(rows.length, (start, end) => void parts.push(take(vector, rows.subarray(start, end))));
  return yield* joinVectors(type, parts);
}

/** A task sorts some whole partitions, and computes their columns. */
export function windowRunner(job: WindowJob): TaskRunner {
  const { input, table, sort, cuts, passed, orderBy } = job;
  const [places, read] = [placesOf(input), columnsRead(job)];
  return function* (index) {
    const { rows, changes } = yield* settled(sort, cuts[index], cuts[index + 1]);
    const sorted = new Map<number, Vector>();
    for (const { id, type } of read) sorted.set(id, yield* takenInSteps(type, table.vectors[places.get(id)!], rows));
    const vector = (expr: Expr): Vector | undefined => (expr.kind === 'attribute' ? sorted.get(expr.id) : undefined);
    const reader = (expr: Expr) => (expr.kind === 'literal' ? () => expr.value : readerOf(vector(expr)!));
    let start = 0;
    for (const step of windowBatches(job.columns, { changes, orderBy, vector, reader })) {
      const own = step && rows.subarray(start, start + step.length);
      const before = own && (passed ? takeRows(pickerOf(input, passed)(table), own).vectors : [int32Vector(own)]);
      start += step?.length ?? 0;
      yield step && { length: step.length, vectors: [...before!, ...step.vectors] };
    }
  };
}

function notePlaces(rows: Int32Array, first: number, places: Int32Array): void {
  for (let i = 0; i < rows.length; i++) places[rows[i]] = first + i;
}

/** Puts the window's columns, which come with their rows' numbers, beside the table's own. */
function* inPlace(table: Table, added: readonly Attribute[], results: Stream): Stream {
  const [places, parts] = [new Int32Array(table.length), [] as Table[]];
  let done = 0;
  yield* eachBatch(results, ({ length, vectors: [rows, ...vectors] }) => {
    notePlaces(rows.data as Int32Array, done, places);
    done += length;
    parts.push(kept(added, { length, vectors }));
  });
  const values = yield* joinTables(added, parts.splice(0));
  for (let start = 0; start < table.length; start += BATCH_ROWS) {
    const { length, vectors } = sliceRows(table, start, start + BATCH_ROWS);
    yield { length, vectors: [...vectors, ...takeRows(values, places.subarray(start, start + BATCH_ROWS)).vectors] };
  }
}

export function* window(node: Window, execution: Execution, { filters }: Demand): Stream {
  const { child, partitionBy, orderBy, columns, output } = node;
  const input = child.output;
  const [passed, added] = [columnsAmong(input, output), columns.map(column => column.attribute)];
  const pick = pickerOf([...passed, ...added], output);
  function* inMemory(batches: Table[]): Stream {
    const table = yield* wholeTable(input, batches);
    const isShared = table.length > 2 * execution.splitRows && wantsThreads(execution, table.length * 32);
    const keys = sortKeysOf(node);
    const sort = yield* startSort(
      keys,
      pickerOf(
        input,
        keys.map(key => key.expr),
      )(table),
      partitionBy.length,
    );
    const keepsOrder = node.mayKeepOrder && table.length > MAX_REORDERED_ROWS;
    const cuts = cutsOf(sort, Math.ceil(execution.splitRows * 0.75), true);
    const state: WindowJob = { columns, orderBy, input, table, sort, cuts, passed: keepsOrder ? undefined : passed };
    const job = isShared ? { name: 'window', state } : undefined;
    const results = runTasks({ count: cuts.length - 1, runner: () => windowRunner(state), job }, execution);
    for (const step of keepsOrder ? inPlace(pickerOf(input, passed)(table), added, results) : results)
      yield step && 'vectors' in step ? pick(step) : step;
  }
  const onDisk = () => execution.memory.spilling('A window').window(node, execution);
  const rows = execution.run(child, {
    above: [],
    filters: filters.filter(({ id }) => partitionBy.some(key => key.id === id)),
  });
  yield* drain(
    rows,
    holdingSink({ columns: input, factor: 2.5, perRow: 28 + 16 * columns.length, inMemory, onDisk }, execution),
  );
}
