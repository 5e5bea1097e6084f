import { installFastPaths } from '../install-fast-paths.js';
import { externalSort } from '../spilling/external-sort.js';
import { tidy } from '../spilling/folder.js';
import { spilledJoin } from '../spilling/join.js';
import { overflow } from '../spilling/overflow.js';
import { SpilledRows } from '../spilling/rows.js';
import { spilledWindow } from '../spilling/window.js';
import { sendErrand } from '../threads/errands.js';
import { areWanted } from '../threads/pool.js';
import { runOnThreads } from '../threads/run.js';
import type { Host } from './host.js';
import { os, v8 } from './modules.js';

/** The part of V8's limit that is kept for new objects. */
const YOUNG_BYTES = 48 * 2 ** 20;

let [totalBytes, heapBytes]: [number?, number?] = [];

export const host: Host = {
  loadFastPaths: () => void installFastPaths(),
  defaultLimit() {
    totalBytes ??= Math.min(os().totalmem(), process.constrainedMemory?.() || Number.POSITIVE_INFINITY);
    return Math.floor(totalBytes / 2);
  },
  heapLimit() {
    heapBytes ??= v8().getHeapStatistics().heap_size_limit - YOUNG_BYTES;
    return heapBytes;
  },
  // V8 collects garbage before the heap is this full, so what is in use by then is mostly alive.
  freeHeap: () => host.heapLimit() * 0.9 - v8().getHeapStatistics().used_heap_size,
  freeMemory: () => process.availableMemory?.() || os().freemem(),
  tidy,
  spilling: {
    overflow,
    sort: externalSort,
    join: spilledJoin,
    window: spilledWindow,
    store: (columns, execution) => new SpilledRows(columns, execution),
  },
  threads: { areWanted, run: runOnThreads, send: sendErrand },
};
