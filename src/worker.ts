// The entry of a worker thread.
import { parentPort } from 'node:worker_threads';
import { complete } from './columns/steps.js';
import type { Table } from './columns/table.js';
import { installFastPaths } from './execution/install-fast-paths.js';
import { type ScanJob, scanRunner } from './execution/operators/scan.js';
import { sortRunner } from './execution/operators/sort.js';
import { windowRunner } from './execution/operators/window.js';
import { serveErrand } from './execution/threads/errands.js';
import { type Job, serve } from './execution/threads/serve.js';
import { pieceEncoderOf } from './io/output/pieces.js';
import { SPLIT_READERS } from './io/split-readers.js';
import { useWorkerIds } from './plan/build.js';
import { storedReader } from './plan/memory-source.js';
import { rangeReader } from './plan/range-source.js';
import type { SplitReader } from './plan/source.js';

const READERS = { memory: storedReader, range: rangeReader };

const JOBS: Record<string, Job> = {
  async scan(job: ScanJob, context) {
    const { reader, state } = job.portable!;
    const readerOf = READERS[reader as keyof typeof READERS] ?? (await SPLIT_READERS[reader]());
    return scanRunner(job, readerOf(state as never) as SplitReader, context);
  },
  sort: sortRunner,
  window: windowRunner,
};

const encodePiece = async (name: string, state: unknown, tables: readonly Table[]): Promise<unknown> =>
  complete((await pieceEncoderOf(name, state))(tables));

useWorkerIds();
installFastPaths();
parentPort!.on(
  'message',
  message => void ('errand' in message ? serveErrand(encodePiece, message) : serve(JOBS, message)),
);
parentPort!.postMessage('started');
