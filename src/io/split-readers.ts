import type { SplitReader } from '../plan/source.js';

/** For each kind of `Portable` source, loads the code that makes a reader of its splits from its state. */
export const SPLIT_READERS: Readonly<Record<string, () => Promise<(state: never) => SplitReader<never>>>> = {};
