import { setImmediate as nextTurn } from 'node:timers/promises';
import { concatTables } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { STREAMING_ROWS, type Stream } from '../../execution/execution.js';
import { QueryRun } from '../../execution/query-run.js';
import type { Attribute } from '../../plan/expr.js';
import { MemorySource } from '../../plan/memory-source.js';
import type { Plan } from '../../plan/plan.js';
import type { Source } from '../../plan/source.js';
import type { Settings } from '../../values/settings.js';
import type { Long } from '../../values/value.js';
import type { Cut, Split } from './split.js';

/** The longest that the local part keeps the event loop waiting, where its operators allow. */
const SLICE_MILLIS = 20;

/** The rows of one cut as they arrive. */
interface Feed {
  readonly columns: readonly Attribute[];
  readonly source: AsyncIterator<Table>;
  /** All its rows, if they were fetched ahead. */
  whole?: Table;
  arrived?: IteratorResult<Table>;
}

/** A run of the local engine that yields a heartbeat whenever it needs the cluster's next batch. */
class FedRun extends QueryRun {
  readonly feeds = new Map<Source, Feed>();
  awaited?: Feed;

  override *run(plan: Plan, batchRows: number): Stream {
    const feed = plan.kind === 'scan' && this.feeds.get(plan.source);
    if (!feed) return yield* super.run(plan, batchRows);
    const over = (table: Table): Stream =>
      super.run({ ...plan, source: new MemorySource([table]), columns: feed.columns }, batchRows);
    if (feed.whole) return yield* over(feed.whole);
    for (;;) {
      this.awaited = feed;
      while (this.awaited) yield null;
      if (feed.arrived!.done) return;
      yield* over(feed.arrived!.value);
    }
  }
}

async function wholeOf({ source, columns }: Feed): Promise<Table> {
  const batches: Table[] = [];
  for (let next = await source.next(); !next.done; next = await source.next()) batches.push(next.value);
  return concatTables(columns, batches);
}

/** Runs the local part of a split query. A cut that is read once is streamed, and any other is fetched first. */
export async function* runSplit(
  { local, cuts }: Split,
  { settings, now }: { settings: Settings; now: Long },
  rowsOf: (cut: Cut) => AsyncIterator<Table>,
  signal: AbortSignal,
): AsyncGenerator<Table> {
  const run = new FedRun(settings, now, STREAMING_ROWS, () => {});
  try {
    for (const cut of cuts) {
      const feed: Feed = { columns: cut.columns, source: rowsOf(cut) };
      run.feeds.set(cut.standIn, feed);
      if (cut.readings.length > 1 || !cut.readings[0].canWait) feed.whole = await wholeOf(feed);
    }
    let sliceStart = performance.now();
    for (const batch of run.run(local, STREAMING_ROWS)) {
      if (batch) yield batch;
      if (run.awaited) run.awaited.arrived = await run.awaited.source.next();
      run.awaited = undefined;
      if (performance.now() - sliceStart >= SLICE_MILLIS) {
        await nextTurn();
        sliceStart = performance.now();
      }
      signal.throwIfAborted();
    }
  } finally {
    for (const { source } of run.feeds.values()) await source.return?.();
  }
}
