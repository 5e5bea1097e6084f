import { host } from '#engine-host';
import { SparkError } from '../errors/index.js';
import type { Settings } from '../values/settings.js';
import type { Spilling } from './host/host.js';

/** Operators may hold this share of the limit. The rest is for batches on their way, and garbage not yet collected. */
const HELD_SHARE = 0.5;
/** Each operator may hold this share whatever the others do, or it would spill every batch. */
const LEAST_SHARE = 1 / 16;

/** What all the running queries hold. */
const all = { bytes: 0, heapBytes: 0 };

interface Amount {
  bytes: number;
  heapBytes: number;
}

function set(amount: Amount, bytes: number, heapBytes: number): void {
  all.bytes += bytes - amount.bytes;
  all.heapBytes += heapBytes - amount.heapBytes;
  amount.bytes = bytes;
  amount.heapBytes = heapBytes;
}

function releaseAll(amounts: readonly Amount[]): void {
  for (const amount of amounts) set(amount, 0, 0);
}

/** An iterator that is dropped half-way never ends its query. */
const abandoned = new FinalizationRegistry(releaseAll);
/** A query that holds less is not worth watching for that. */
const WATCHED_BYTES = 2 ** 20;

export const memoryError = (what: string, wayOut: string): SparkError =>
  new SparkError('LIMIT_EXCEEDED.MEMORY', `${what} ${wayOut}`);

/** One operator's part of the budget. */
export interface Hold {
  /** Notes what the operator now needs, of which some may lie on the heap, and tells whether it may have that. */
  resize(bytes: number, heapBytes?: number): boolean;
  release(): void;
}

/** One query's view of the budget. */
export class Memory {
  private readonly amounts: Amount[] = [];
  private isWatched = false;

  constructor(private readonly settings: Settings) {}

  get limit(): number {
    return this.settings.memoryLimit ?? host.defaultLimit();
  }

  hold(): Hold {
    const amount = { bytes: 0, heapBytes: 0 };
    let isListed = false;
    return {
      resize: (bytes, heapBytes = 0) => {
        if (bytes < WATCHED_BYTES && this.settings.memoryLimit === undefined && !isListed) return true;
        if (!isListed) this.list(amount);
        isListed = true;
        set(amount, bytes, heapBytes);
        const { limit } = this;
        const fits = all.bytes <= limit * HELD_SHARE || bytes <= limit * LEAST_SHARE;
        return fits && (heapBytes < WATCHED_BYTES || all.heapBytes <= host.heapLimit() / 3);
      },
      release: () => set(amount, 0, 0),
    };
  }

  /** The code that works on disk, for an operator that has run out of memory. */
  spilling(what: string): Spilling {
    if (host.spilling) return host.spilling;
    throw memoryError(
      `${what} needs more than the limit of ${this.limit} bytes, and this runtime has no disk to spill to.`,
      'Raise flintframe.memory.limit, read fewer rows or columns, or run it in Node.',
    );
  }

  close(): void {
    releaseAll(this.amounts);
  }

  private list(amount: Amount): void {
    if (!this.isWatched) abandoned.register(this, this.amounts);
    this.isWatched = true;
    this.amounts.push(amount);
  }
}

/** Stops a query before a full heap ends the process. `needed` is what the next step will take. */
export function checkHeap(
  needed: number,
  what: string,
  wayOut = 'Read the rows one at a time with `for (const row of df)`, write them to a file',
): void {
  if (needed < host.freeHeap()) return;
  throw memoryError(
    `${what} does not fit in JavaScript's heap.`,
    `${wayOut}, or start Node with a larger --max-old-space-size.`,
  );
}
