import type { Stored } from './stored.js';

/** One file's bytes, wherever they are kept. They can be read any number of times. */
export interface Input {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  /** The `key=value` folders that it lies in, as they are spelt. */
  readonly folders: readonly string[];
  /** Its URL, if it has one. */
  readonly uri?: string;
  /** When it was last changed, in milliseconds, if that is known. */
  readonly modified?: number;
  /** What a server says that it holds. */
  readonly mediaType?: string;
  /** Where a later action can read it again. */
  readonly place?: Stored;
  /** The bytes from `start` up to `end`, which the caller must not change. It may fill `room`, of that length, and give that. */
  read(start: number, end: number, room?: Uint8Array): Promise<Uint8Array>;
}

/** The folder that makes the one around it a Delta table. */
export const DELTA_LOG = '_delta_log';

export const isUrl = (source: string | URL): boolean => /^https?:\/\//i.test(String(source));

export const CHUNK_BYTES = 2 ** 20;

/** An input's bytes in order. Each chunk is fetched while the one before it is in use. */
export async function* chunksOf(input: Input): AsyncGenerator<Uint8Array> {
  const fetch = (start: number): Promise<Uint8Array> | undefined =>
    start < input.size ? input.read(start, Math.min(start + CHUNK_BYTES, input.size)) : undefined;
  for (let start = 0, next = fetch(0); next; ) {
    const chunk = await next;
    start += CHUNK_BYTES;
    next = fetch(start);
    // A caller that stops early never awaits the last fetch.
    next?.catch(() => {});
    yield chunk;
  }
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export async function allBytes(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  return joinBytes(parts);
}

/** The same bytes in chunks of at least `size`, but for the last. */
export async function* atLeast(size: number, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    length += chunk.length;
    if (length < size) continue;
    yield joinBytes(parts);
    parts = [];
    length = 0;
  }
  if (length > 0) yield joinBytes(parts);
}

export const startsWith = (bytes: Uint8Array, prefix: ArrayLike<number>, at = 0): boolean => {
  for (let i = 0; i < prefix.length; i++) if (bytes[at + i] !== prefix[i]) return false;
  return true;
};
