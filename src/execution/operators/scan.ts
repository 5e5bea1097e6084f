import { BATCH_ROWS, type Batches, isTable } from '../../columns/table.js';
import { slicesOf } from '../../columns/take.js';
import type { Physical, Scan } from '../../physical/plan.js';
import { InlineSource, MemorySource } from '../../plan/memory-source.js';
import type { Portable, ScanRequest, Split, SplitReader, StoreColumn } from '../../plan/source.js';
import type { Context, Demand, Execution, Stream } from '../execution.js';
import { fast } from '../fast-paths.js';
import { pipelineOf, type StagePlan } from '../stages.js';
import { runTasks, type TaskRunner, wantsThreads } from '../tasks.js';

export interface ScanJob {
  readonly portable?: Portable;
  readonly request: ScanRequest;
  /** The splits of each task. */
  readonly runs: readonly (readonly Split[])[];
  readonly stages: readonly StagePlan[];
  /** The most rows in a batch. */
  readonly batchRows: number;
}

/** A task reads a run of splits, and takes their rows through the stages. */
export function scanRunner(
  { request, runs, stages, batchRows }: ScanJob,
  read: SplitReader,
  context: Context,
  onRows?: (rows: number, run: number) => void,
): TaskRunner {
  const pipeline = pipelineOf(stages, context);
  function* batches(run: number): Batches {
    for (const split of runs[run]) {
      const isCounted = request.columns.length === 0 && split.rows !== undefined;
      for (const step of isCounted ? [{ length: split.rows, vectors: [] }] : read(split, request)) {
        if (!isTable(step)) yield step;
        else {
          for (const batch of slicesOf(step, batchRows)) {
            onRows?.(batch.length, run);
            yield batch;
          }
        }
      }
    }
  }
  return index => pipeline(batches(index));
}

/** Cuts the splits into runs by their rows alone, so that neither threads nor skipping move a cut. */
function runsOf(splits: readonly Split[], leastRows: number, most: number): Split[][] {
  const rowsOf = (split: Split): number => split.rows ?? leastRows;
  const size = Math.max(leastRows, splits.reduce((sum, split) => sum + rowsOf(split), 0) / most);
  const runs: Split[][] = [];
  let [passed, next] = [0, 0];
  for (const split of splits) {
    if (passed >= next) {
      runs.push([]);
      next = Math.max(next + size, passed + size / 2);
    }
    runs.at(-1)!.push(split);
    passed += rowsOf(split);
  }
  return runs;
}

/** `shown` is the node that the rows count for. */
export function* scan(
  node: Scan,
  execution: Execution,
  { above, filters, few, runs: asked }: Demand,
  shown: Physical = node,
): Stream {
  const { source, places, output, conditions } = node;
  const { splitRows } = execution;
  const last = above.at(-1);
  const wanted = last?.kind === 'partialAggregate' ? last.runs : (asked?.count ?? Number.POSITIVE_INFINITY);
  const asPartitions = wanted === 0 && source instanceof InlineSource;
  const limit = conditions.length === 0 && above.length === 0 ? node.limit : undefined;
  const request: ScanRequest = {
    columns: places,
    filters: (conditions.length > 0 && fast.columnFiltersOf?.(conditions, output, places)) || [],
    limit,
    splitRows,
    asPartitions,
  };
  const stages = [...(fast.keyStage?.(node, filters) ?? []), ...above];

  const hasWork =
    stages.some(stage => stage.kind !== 'loop' || stage.steps.length > 0) || !(source instanceof MemorySource);
  const mayShare =
    few === undefined && hasWork && source.rows > 2 * splitRows && wanted > 1 && !!(source.portable || source.prepare);
  const isShared = mayShare && wantsThreads(execution, source.rows * Math.max(places.length, stages.length - 1));
  const store: StoreColumn = (index, parts, sample) => fast.storedVector!(output[index].type, parts, sample);
  const portable =
    (fast.storedVector && source.prepare && (yield* source.prepare(request, store, isShared))) ?? source.portable;

  const splits = source.splits(request);
  const runs: Split[][] = [];
  let skipped = 0;
  for (const run of runsOf(splits, asPartitions ? 0 : splitRows, wanted || Number.POSITIVE_INFINITY)) {
    const needed =
      conditions.length + filters.length > 0 ? run.filter(split => fast.isNeeded?.(node, split, filters) ?? true) : run;
    skipped += run.length - needed.length;
    if (needed.length > 0) runs.push(needed);
    if (splits.length > 16 && conditions.length + filters.length > 0) yield null;
  }
  execution.read(shown, 0, skipped);
  const state: ScanJob = { portable, request, runs, stages, batchRows: Math.min(few ?? BATCH_ROWS, BATCH_ROWS) };
  const job = isShared && portable ? { name: 'scan', state } : undefined;
  // The main thread tells of its rows as it reads them. Those of a worker count when its run is done.
  const told = runs.map(() => 0);
  const onRows = (rows: number, run: number): void => {
    told[run] += rows;
    execution.read(shown, rows);
  };
  yield* runTasks(
    {
      count: runs.length,
      runner: () => scanRunner(state, (split, own) => source.read(split, own), execution, onRows),
      job,
      onDone(index) {
        if (job && !told[index])
          onRows(
            runs[index].reduce((sum, split) => sum + (split.rows ?? 0), 0),
            index,
          );
        asked?.onEnd();
      },
    },
    execution,
  );
}
