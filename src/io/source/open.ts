import { findFiles } from '#platform';
import { AnalysisError } from '../../errors/index.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { unreadable } from '../errors.js';
import type { ReadRequest } from '../format.js';
import { type Input, isUrl, joinBytes } from './input.js';

/** Hears of the bytes that have arrived. It may hold up the reading, or stop it by throwing. */
export interface ByteWatcher {
  /** Waits for a source that may never answer, unless the reading is stopped first. */
  unlessStopped<Result>(work: Promise<Result>): Promise<Result>;
  onBytes(count: number, total: number | undefined): Promise<void>;
}

export function bytesInput(name: string, parts: readonly Uint8Array[]): Input {
  const ends: number[] = [];
  for (const part of parts) ends.push((ends.at(-1) ?? 0) + part.length);
  const read = async (start: number, end: number): Promise<Uint8Array> => {
    let [low, high] = [0, parts.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] > start) high = middle;
      else low = middle + 1;
    }
    const pieces: Uint8Array[] = [];
    for (let i = low; i < parts.length && (ends[i - 1] ?? 0) < end; i++) {
      const offset = ends[i - 1] ?? 0;
      pieces.push(parts[i].subarray(Math.max(start - offset, 0), end - offset));
    }
    return joinBytes(pieces);
  };
  return { name, size: ends.at(-1) ?? 0, folders: [], read };
}

function blobInput(blob: Blob): Input {
  // A damaged file may give any offset, and Node aborts the process on one that is not a whole number.
  const whole = (offset: number): number => Math.trunc(offset) || 0;
  const read = async (start: number, end: number): Promise<Uint8Array> =>
    new Uint8Array(await blob.slice(whole(start), whole(end)).arrayBuffer());
  const { name = 'the Blob', size, lastModified: modified } = blob as File;
  return { name, size, folders: [], modified, place: { kind: 'awaited', name, size, read }, read };
}

function asBytes(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

/** Not every browser can iterate over a web stream. */
function iteratorOf(stream: ReadableStream | AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (!('getReader' in stream)) return stream[Symbol.asyncIterator]();
  const reader = stream.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: async () => ({ done: true, value: await reader.cancel() }),
  };
}

/** A stream's bytes are kept until the load ends, since what comes late in a file can change how its start is read. */
export async function streamInput(
  stream: ReadableStream | AsyncIterable<unknown>,
  watcher: ByteWatcher,
  name = 'the stream',
): Promise<Input> {
  const iterator = iteratorOf(stream);
  const parts: Uint8Array[] = [];
  let size = 0;
  let halfPair = '';
  try {
    for (;;) {
      const { done, value } = await watcher.unlessStopped(iterator.next());
      if (done) return bytesInput(name, parts);
      let part: Uint8Array | undefined = asBytes(value)?.slice();
      if (typeof value === 'string') {
        const text: string = halfPair + value;
        halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        part = encodeUtf8(text.slice(0, text.length - halfPair.length));
      }
      if (!part) throw new TypeError('it gave something other than bytes or text');
      parts.push(part);
      size += part.length;
      await watcher.onBytes(size, undefined);
    }
  } catch (error) {
    iterator.return?.().catch(() => {});
    throw unreadable(name, error);
  }
}

async function inputsOf(source: unknown, { options, headers }: ReadRequest, watcher: ByteWatcher): Promise<Input[]> {
  if (typeof source === 'string' || source instanceof URL) {
    if (isUrl(source)) return [await (await import('./http.js')).urlInput(String(source), headers, options, watcher)];
    return findFiles(String(source), options).catch(error => Promise.reject(unreadable(String(source), error)));
  }
  const bytes = asBytes(source);
  if (bytes) return [bytesInput('the bytes', [bytes])];
  if (source instanceof Blob) return [blobInput(source)];
  // Naming `Response` would have Node load all of fetch.
  if (typeof source === 'object' && source && 'bodyUsed' in source && 'status' in source)
    return [await (await import('./http.js')).responseInput(source as Response, watcher)];
  if (typeof source === 'object' && source && ('getReader' in source || Symbol.asyncIterator in source)) {
    return [await streamInput(source as AsyncIterable<unknown>, watcher)];
  }
  throw new AnalysisError(
    'INVALID_SOURCE',
    `Expected a path, a URL, bytes, a Blob, a Response or a stream to read, and got ${source === null ? 'null' : typeof source}.`,
  );
}

/** The files of some sources. */
export async function openSources(
  sources: readonly unknown[],
  request: ReadRequest,
  watcher: ByteWatcher,
): Promise<Input[]> {
  const found: Input[][] = [];
  for (const source of sources) found.push(await inputsOf(source, request, watcher));
  return watched(found.flat(), watcher);
}

/** The same files, of which the watcher hears of each byte once, however often it is read. */
export function watched(inputs: readonly Input[], watcher: ByteWatcher): Input[] {
  const total = inputs.reduce((sum, input) => sum + input.size, 0);
  let count = 0;
  return inputs.map(input => {
    let unread = input.size;
    const read: Input['read'] = async (start, end, room) => {
      const bytes = await input.read(start, end, room).catch(error => Promise.reject(unreadable(input.name, error)));
      const fresh = Math.min(bytes.length, unread);
      unread -= fresh;
      count += fresh;
      await watcher.onBytes(count, total);
      return bytes;
    };
    return { ...input, read };
  });
}
