import { freeBytes } from '#platform';
import { sharedBytes } from '../../columns/shared-memory.js';
import { SparkError } from '../../errors/index.js';
import type { ReadRequest } from '../format.js';
import type { Input } from './input.js';
import type { Stored } from './stored.js';

export type Range = readonly [start: number, end: number];

/** Node 20 has no longer array. */
const MAX_KEPT_FILE = 2 ** 32 - 1;
const STEP_BYTES = 2 ** 22;
/** Filling fresh memory is mostly page faults, which several of the host's threads can take at once. */
const READS_AT_ONCE = 4;

/** Whether the files are to be read in place at each action: with the option `lazy`, or because so many bytes would not fit. */
export function readsInPlace(inputs: readonly Input[], { options, settings }: ReadRequest, bytes?: number): boolean {
  if (options.flag('lazy')) return true;
  const needed = bytes ?? inputs.reduce((sum, { size }) => sum + size, 0);
  const room = Math.min(freeBytes(), settings.memoryLimit ?? Number.POSITIVE_INFINITY) / 2;
  if (needed < room && inputs.every(({ size }) => size <= MAX_KEPT_FILE)) return false;
  const [{ name, place }] = inputs;
  if (place?.kind !== 'file' || options.get('lazy') !== undefined) {
    if (!place) return false;
    throw new SparkError(
      'LIMIT_EXCEEDED.MEMORY',
      `${name} is too large to keep in memory. Set the option lazy to true.`,
    );
  }
  options.warn(
    'lazy',
    `The data at ${name} is too large to keep in memory, so each action reads it in place, and fails if it has changed. Set the option lazy to true to agree to that.`,
  );
  return true;
}

/**
 * Stores files for later actions: in place if `inPlace` and a file has a place, and otherwise as a copy of its bytes.
 * Of those, only the ranges that `rangesOf` gives are read, and the rest takes no memory.
 */
export async function storeAll(
  inputs: readonly Input[],
  inPlace: boolean,
  rangesOf = (file: number): readonly Range[] => [[0, inputs[file].size]],
): Promise<Stored[]> {
  const reads: (() => Promise<void>)[] = [];
  const files = inputs.map((input, file): Stored => {
    const { name, size, place } = input;
    if (inPlace && place) return place;
    const bytes = sharedBytes(size);
    const copy = async (start: number, end: number): Promise<void> => {
      const room = bytes.subarray(start, end);
      const found = await input.read(start, end, room);
      if (found !== room) room.set(found);
    };
    for (const [start, end] of rangesOf(file)) {
      const stop = Math.min(end, size);
      for (let at = Math.max(start, 0); at < stop; at += STEP_BYTES)
        reads.push(() => copy(at, Math.min(at + STEP_BYTES, stop)));
    }
    return { kind: 'bytes', name, size, bytes };
  });
  await mapAtOnce(reads, read => read());
  return files;
}

/** Works on a few items at a time, and starts no more after a failure. */
export async function mapAtOnce<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  let next = 0;
  async function run(): Promise<void> {
    try {
      for (let index = next++; index < items.length; index = next++) results[index] = await work(items[index]);
    } finally {
      next = items.length;
    }
  }
  const failed = (await Promise.allSettled(Array.from({ length: READS_AT_ONCE }, run))).find(end => 'reason' in end);
  if (failed) throw failed.reason;
  return results;
}
