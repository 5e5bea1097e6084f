import type { Input } from '../source/input.js';

/** One file of a folder in Spark's layout. */
export interface Part {
  /** The `key=value` folders that it lies in. */
  readonly folders: readonly string[];
  readonly extension: string;
  readonly chunks: AsyncIterable<Uint8Array>;
}

/**
 * How new output meets the old. `create` fails if there is any, and `add` keeps it. `replacePartitions` keeps the
 * folders that get no new part.
 */
export type Placing = 'create' | 'replace' | 'add' | 'replacePartitions';

/** How a write gets on with the files that a folder has already. */
export interface FolderRules {
  /** Throws if the new parts would not fit with these. */
  checkOld(files: readonly Input[]): void;
  /** The same text for all spellings of one partition, and nothing for folders that are not a whole partition. */
  partitionOf(folders: readonly string[]): string | undefined;
}

/** A path that is about to be written. Nothing shows there until all of the output is safely stored. */
export interface Target {
  /** What is there now. */
  readonly holds: 'nothing' | 'file' | 'folder';
  /** The data files that are there now. */
  files(): Promise<Input[]>;
  /** With `add`, the chunks repeat the old file, so it must not have changed meanwhile. */
  writeFile(chunks: AsyncIterable<Uint8Array>, placing: Placing): Promise<void>;
  writeFolder(parts: AsyncIterable<Part>, placing: Placing, rules: FolderRules): Promise<void>;
}
