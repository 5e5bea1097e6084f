import { visiblePlan } from '../../analyzer/relation.js';
import { isTable, type Table } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import type { WarningListener } from '../../errors/warnings.js';
import { execute, executeInBatches, explain, stream } from '../../execution/index.js';
import type { SaveMode } from '../../io/format.js';
import { loadingAwaited } from '../../optimizer/lift-awaited.js';
import type { FrameNode } from '../../syntax/query.js';
import type { Settings } from '../../values/settings.js';

/** How far a running query has come. */
export interface Progress {
  /** The rows read from its sources so far. */
  readonly rowsRead: number;
  /** The rows of its result so far. */
  readonly rowsReturned: number;
}

/** Control over an action that is awaited. */
export interface AsyncOptions {
  /** Stops the query. The promise rejects with an `AbortError` whose `cause` is the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called now and then while the query runs, and once when it ends. */
  readonly onProgress?: (progress: Progress) => void;
}

/** One run of a frame. */
export interface Job {
  readonly frame: FrameNode;
  readonly settings: Settings;
  /** The method that the user called, for a backend that must refuse it. */
  readonly action: string;
}

export interface PlanTexts {
  readonly analyzed: string;
  readonly optimized: string;
  readonly physical: string;
}

/** What `df.write` was asked to do, before any of it is checked. */
export interface WriteRequest {
  /** `save` writes to the path. The others write to the table. */
  readonly action: 'save' | 'saveAsTable' | 'insertInto';
  readonly path?: string;
  readonly table?: string;
  readonly format?: string;
  readonly mode: SaveMode;
  readonly partitionBy: readonly string[];
  readonly buckets?: { readonly count: number; readonly columns: readonly string[] };
  readonly sortBy: readonly string[];
  /** The format's options, with their names as they were spelt. */
  readonly options: readonly (readonly [name: string, value: string])[];
  readonly onWarning?: WarningListener;
  /** The option `sheets`, which has frames and so is not among the others. */
  readonly sheets?: unknown;
}

/** Where a session's frames run. The vectors of each table line up with the frame's columns. */
export interface Backend {
  execute(job: Job): Table;
  stream(job: Job): Iterable<Table>;
  streamAsync(job: Job, options: AsyncOptions): AsyncIterable<Table>;
  /** With `analyze`, it runs the frame and measures each operator. */
  explain(job: Job, analyze?: boolean): PlanTexts;
  /** Like `execute`, without joining the batches. */
  executeInBatches?(job: Job): readonly Table[];
  /** Takes over `df.write`. Without it, the rows are written on this machine. */
  write?(job: Job, request: WriteRequest, options: AsyncOptions): Promise<void>;
  /** Whether the rows lie elsewhere, so that a frame made of a local one and one of these must run here. */
  readonly isRemote?: boolean;
  /** Lets go of what `cache` kept of a frame. */
  uncache?(frame: FrameNode): void;
}

/** The longest that an awaited query keeps the event loop waiting, where its operators allow. */
export const SLICE_MILLIS = 20;

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return;
  const error = new SparkError('OPERATION_CANCELED', 'The query was stopped by its signal.', { cause: signal.reason });
  error.name = 'AbortError';
  throw error;
}

/** Waits for a promise, but not past an abort. */
function untilAborted(promise: Promise<unknown>, signal: AbortSignal | undefined): Promise<unknown> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', resolve);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', resolve));
    if (signal.aborted) resolve(undefined);
  });
}

export const nextTurn = (): Promise<void> =>
  new Promise(resolve => (globalThis.setImmediate ?? setTimeout)(() => resolve()));

/** Runs frames in this process. */
export const localBackend: Backend = {
  execute: ({ frame, settings }) => execute(visiblePlan(frame.analyzed), settings),

  executeInBatches: ({ frame, settings }) => executeInBatches(visiblePlan(frame.analyzed), settings),

  *stream({ frame, settings }) {
    for (const batch of stream(visiblePlan(frame.analyzed), settings)) if (isTable(batch)) yield batch;
  },

  async *streamAsync({ frame, settings }, { signal, onProgress }) {
    throwIfAborted(signal);
    let [rowsRead, rowsReturned, sliceStart] = [0, 0, performance.now()];
    const countRows = (rows: number): void => {
      rowsRead = rows;
    };
    const plan = visiblePlan(frame.analyzed);
    const loading = loadingAwaited();
    if (loading) await loading;
    for (const batch of stream(plan, settings, countRows)) {
      if (batch instanceof Promise) await untilAborted(batch, signal);
      else if (batch) {
        rowsReturned += batch.length;
        yield batch;
      }
      if (performance.now() - sliceStart >= SLICE_MILLIS) {
        onProgress?.({ rowsRead, rowsReturned });
        await nextTurn();
        sliceStart = performance.now();
      }
      throwIfAborted(signal);
    }
    onProgress?.({ rowsRead, rowsReturned });
    throwIfAborted(signal);
  },

  explain: ({ frame, settings }, analyze) => explain(visiblePlan(frame.analyzed), settings, analyze),
};
