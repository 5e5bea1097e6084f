import { concatTables } from '../../columns/concat.js';
import type { Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table } from '../../columns/table.js';
import { takeRows } from '../../columns/take.js';
import type { Sort } from '../../physical/plan.js';
import { pickerOf, placesOf } from '../../plan/places.js';
import { type Demand, drain, type Execution, mapBatches, type Sink, type Stream } from '../execution.js';
import { holdingSink, kept, wholeTable } from '../sinks.js';
import { cutsOf, type Ordering, settled, sortInSteps, startSort, type Unsettled } from '../sorting/sort-rows.js';
import { runTasks, type TaskRunner, wantsThreads } from '../tasks.js';

export interface SortJob {
  readonly sort: Unsettled;
  readonly cuts: readonly number[];
  readonly payload: Table;
}

/** A task finishes one stretch of the order, and fetches its rows. */
export const sortRunner = ({ sort, cuts, payload }: SortJob): TaskRunner =>
  function* (index) {
    const { rows } = yield* settled(sort, cuts[index], cuts[index + 1]);
    for (let start = 0; start < rows.length; start += BATCH_ROWS)
      yield takeRows(payload, rows.subarray(start, start + BATCH_ROWS));
  };

/** The rows of `payload` in the order of `values`. */
export function* sortedRows(keys: readonly Ordering[], values: Table, payload: Table, execution: Execution): Stream {
  const isShared = values.length > 2 * execution.splitRows && wantsThreads(execution, values.length * 32);
  const sort = yield* startSort(keys, values);
  const state: SortJob = { sort, cuts: cutsOf(sort, Math.ceil(execution.splitRows * 0.75), false), payload };
  yield* runTasks(
    {
      count: state.cuts.length - 1,
      runner: () => sortRunner(state),
      job: isShared ? { name: 'sort', state } : undefined,
    },
    execution,
  );
}

/** A sort of which few rows are read keeps only the first so far. */
const MAX_TOP = BATCH_ROWS / 2;

function topSink({ child, keys, output, top }: Sort & { top: number }): Sink {
  const [columns, keysOf] = [
    child.output,
    pickerOf(
      child.output,
      keys.map(key => key.expr),
    ),
  ];
  let [batches, rows] = [[] as Table[], 0];
  function* first(): Steps<Table> {
    const all = concatTables(columns, batches);
    return takeRows(all, (yield* sortInSteps(keys, keysOf(all), { top })).rows.subarray(0, top));
  }
  return {
    *consume(batch) {
      batches.push(batch);
      rows += batch.length;
      if (rows < 2 * top + 4096 && batches.length < 64) return;
      batches = [kept(columns, yield* first())];
      rows = batches[0].length;
    },
    *finish() {
      yield pickerOf(columns, output)(yield* first());
    },
  };
}

export function sort(node: Sort, execution: Execution, { filters }: Demand): Stream {
  const { child, keys, output, top } = node;
  if (top !== undefined && top <= MAX_TOP) return drain(execution.run(child), topSink({ ...node, top }));
  const columns = child.output;
  const pick = pickerOf(columns, output);
  function* inMemory(batches: Table[]): Stream {
    const table = yield* wholeTable(columns, batches);
    yield* sortedRows(
      keys,
      pickerOf(
        columns,
        keys.map(key => key.expr),
      )(table),
      pick(table),
      execution,
    );
  }
  const onDisk = (): Sink => {
    const places = keys.map(key => placesOf(columns).get(key.expr.id)!);
    const sorter = execution.memory.spilling('A sort').sort(columns, places, keys, execution);
    return { consume: batch => sorter.consume(batch), finish: () => mapBatches(sorter.finish(), pick) };
  };
  const input = execution.run(child, { above: [], filters: top === undefined ? filters : [] });
  return drain(input, holdingSink({ columns, factor: 2, perRow: 20, inMemory, onDisk }, execution));
}
