import { fast } from '../fast-paths.js';
import type { Host } from './host.js';

const GIB = 2 ** 30;

/** Only Chromium tells these. */
const { navigator, performance: clock } = globalThis as {
  navigator?: { deviceMemory?: number };
  performance?: { memory?: { jsHeapSizeLimit: number; usedJSHeapSize: number } };
};

export const host: Host = {
  // A page that cannot fetch them still gets its answers.
  loadFastPaths: () =>
    fast.generatedLoop
      ? undefined
      : import('../install-fast-paths.js').then(
          ({ installFastPaths }) => installFastPaths(),
          () => {},
        ),
  defaultLimit: () => Math.min((navigator?.deviceMemory ?? 4) / 2, 4) * GIB,
  heapLimit: () => clock?.memory?.jsHeapSizeLimit ?? 2 * GIB,
  freeHeap: () => host.heapLimit() * 0.9 - (clock?.memory?.usedJSHeapSize ?? 0),
  freeMemory: () => host.defaultLimit(),
};
