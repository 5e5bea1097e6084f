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

/** A path that is about to be written. Nothing shows there until all of the output is safely stored. */
export interface Target {
  /** What is there now. */
  readonly holds: 'nothing' | 'file' | 'folder';
  /** The data files that are there now. */
  files(): Promise<Input[]>;
  /** With `add`, the chunks repeat the old file, so it must not have changed meanwhile. */
  writeFile(chunks: AsyncIterable<Uint8Array>, placing: Placing): Promise<void>;
  writeFolder(parts: AsyncIterable<Part>, placing: Placing): Promise<void>;
}
