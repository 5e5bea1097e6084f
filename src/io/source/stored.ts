import { checkFile, readFileNow } from '#platform';
import type { Pause } from '../../columns/table.js';

interface Named {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
}

/** A copy of a file's bytes. Those that no query can need may be left as zeros. */
export interface KeptFile extends Named {
  readonly kind: 'bytes';
  readonly bytes: Uint8Array;
}

/** A file of this machine, with what shows that it has not changed. */
export interface LocalFile extends Named {
  readonly kind: 'file';
  readonly path: string;
  readonly ino: number;
  readonly mtimeMs: number;
}

/** A Blob or a URL. */
export interface AwaitedFile extends Named {
  readonly kind: 'awaited';
  read(start: number, end: number): Promise<Uint8Array>;
}

/** A file as an action reads it. Unless it is awaited it is plain data, which a worker thread can read too. */
export type Stored = KeptFile | LocalFile | AwaitedFile;

/** Work that pauses now and then, and at last gives a result. */
export type Steps<Result> = Generator<Pause, Result, void>;

export const mustWait = (files: readonly Stored[]): boolean => files.some(({ kind }) => kind === 'awaited');

/** Throws if a file that is read in place has changed or gone. */
export function checkUnchanged(file: Stored): void {
  if (file.kind === 'file') checkFile(file);
}

export function* awaited<Result>(work: Promise<Result>): Steps<Result> {
  let result: Result;
  const done = work.then(value => {
    result = value;
  });
  // A query that is stopped no longer waits for it.
  done.catch(() => {});
  yield done;
  return result!;
}

/**
 * The bytes from `start` up to `end` or the end of the file, which the caller must not change. `roomFor` gives an array
 * of the length that it is asked for, so that a caller can use one again.
 */
export function* bytesAt(
  file: Stored,
  start: number,
  end: number,
  roomFor = (length: number): Uint8Array => new Uint8Array(length),
): Steps<Uint8Array> {
  const stop = Math.min(end, file.size);
  if (!(start >= 0 && start < stop)) return new Uint8Array(0);
  if (file.kind === 'bytes') return file.bytes.subarray(start, stop);
  if (file.kind === 'awaited') return yield* awaited(file.read(start, stop));
  const bytes = roomFor(stop - start);
  readFileNow(file, start, bytes);
  return bytes;
}
