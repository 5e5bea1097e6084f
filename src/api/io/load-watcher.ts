import type { ByteWatcher } from '../../io/source/open.js';
import { nextTurn, SLICE_MILLIS, throwIfAborted } from '../session/backend.js';
import type { LoadProgress } from './options.js';

/** Reports a load's progress, lets other work run meanwhile, and stops it at its signal. */
export class LoadWatcher implements ByteWatcher {
  private progress: LoadProgress = { rowsRead: 0, bytesRead: 0, totalBytes: undefined };
  private sliceStart = performance.now();

  constructor(
    private readonly signal: AbortSignal | undefined,
    private readonly onProgress: ((progress: LoadProgress) => void) | undefined,
  ) {
    throwIfAborted(signal);
  }

  async unlessStopped<Result>(work: Promise<Result>): Promise<Result> {
    const { signal } = this;
    let stop = (): void => {};
    const stopped = new Promise<undefined>(resolve => {
      stop = () => resolve(undefined);
    });
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    const result = await Promise.race([work, stopped]).finally(() => signal?.removeEventListener('abort', stop));
    throwIfAborted(signal);
    return result as Result;
  }

  async onBytes(count: number, totalBytes: number | undefined): Promise<void> {
    this.progress = { ...this.progress, bytesRead: Math.max(count, this.progress.bytesRead), totalBytes };
    if (performance.now() - this.sliceStart >= SLICE_MILLIS) {
      this.report();
      await nextTurn();
      this.sliceStart = performance.now();
    }
    throwIfAborted(this.signal);
  }

  onRows(count: number): void {
    this.progress = { ...this.progress, rowsRead: Math.max(count, this.progress.rowsRead) };
    throwIfAborted(this.signal);
  }

  report(): void {
    this.onProgress?.(this.progress);
    throwIfAborted(this.signal);
  }
}
