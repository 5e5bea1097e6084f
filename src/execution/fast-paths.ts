import type * as All from './all-fast-paths.js';

/**
 * The code that only makes large queries faster. Each part has a plain twin that gives the same rows, so a browser
 * loads it when a query first needs it, and runs without it until then. Node always has it.
 */
export const fast: Partial<typeof All> = {};
