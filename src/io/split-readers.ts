import type { SplitReader } from '../plan/source.js';
import { type Origin, withOrigins } from './file-splits.js';
import type { FileSplit } from './format.js';

type ReaderMaker = (state: never) => SplitReader<never>;

/** What a source of files sends to a thread: its format's own state, and where each of its columns comes from. */
export interface FilesState {
  readonly stored: unknown;
  readonly origins: readonly Origin[];
}

/** For each kind of `Portable` that a format gives, loads the code that makes a reader of its splits from its state. */
const FORMAT_READERS: Readonly<Record<string, () => Promise<ReaderMaker>>> = {
  parquet: async () => (await import('./parquet/split-reader.js')).portableReader(false),
  'parquet with zstd': async () => (await import('./parquet/split-reader.js')).portableReader(true),
  arrow: async () => (await import('./arrow/split-reader.js')).portableReader(false),
  'arrow with zstd': async () => (await import('./arrow/split-reader.js')).portableReader(true),
  csv: async () => (await import('./csv/pieces.js')).readerOf,
  json: async () => (await import('./json/pieces.js')).readerOf,
  text: async () => (await import('./text/read.js')).readerOf,
};

/** For each kind of `Portable` source, loads the code that makes a reader of its splits from its state. */
export const SPLIT_READERS: Readonly<Record<string, () => Promise<ReaderMaker>>> = Object.fromEntries(
  Object.entries(FORMAT_READERS).map(([name, load]) => [
    name,
    async () => {
      const readerOf = await load();
      return ({ stored, origins }: FilesState) =>
        withOrigins(origins, readerOf(stored as never) as SplitReader<FileSplit>);
    },
  ]),
);
