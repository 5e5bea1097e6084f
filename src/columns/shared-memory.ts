import type { TypedArray } from './arrays.js';

const { process: host } = globalThis as { process?: { versions?: { node?: string } } };

/** Whether threads can share memory here. Browsers run queries on one thread, and many of their APIs refuse it. */
export const canShare = typeof SharedArrayBuffer === 'function' && !!host?.versions?.node;

/** Allocators map a block this large afresh, so its pages stay unused. */
const LEAST_BALLAST = 2 ** 25 + 2 ** 20;
/** A smaller array is copied when a thread needs it. */
const LEAST_SHARED = 2 ** 18;

const ballast = new WeakMap<ArrayBufferLike, ArrayBuffer>();
let unweighed = 0;

/**
 * V8 does not count shared memory when it decides whether to collect, so dead buffers would pile up. They therefore
 * keep private buffers of the same total size alive, which V8 counts, and which are never touched.
 */
export function weigh(buffer: ArrayBufferLike): void {
  unweighed += buffer.byteLength;
  if (unweighed < LEAST_BALLAST) return;
  ballast.set(buffer, new ArrayBuffer(unweighed));
  unweighed = 0;
}

/** Zeroed bytes that worker threads can read without a copy. */
export function sharedBytes(length: number): Uint8Array {
  if (!canShare) return new Uint8Array(length);
  const buffer = new SharedArrayBuffer(length);
  weigh(buffer);
  return new Uint8Array(buffer);
}

export interface ArrayKind<Data> {
  new (buffer: ArrayBufferLike, offset: number, length: number): Data;
  new (length: number): Data;
  readonly BYTES_PER_ELEMENT: number;
}

export const kindOf = <Data extends TypedArray>(data: Data): ArrayKind<Data> =>
  (data instanceof Uint8Array ? Uint8Array : data.constructor) as unknown as ArrayKind<Data>;

/** A new array that other threads may come to read, so a large one is shared from the start. */
export function shareable<Data extends TypedArray>(Kind: ArrayKind<Data>, length: number): Data {
  const bytes = length * Kind.BYTES_PER_ELEMENT;
  return bytes < LEAST_SHARED ? new Kind(length) : new Kind(sharedBytes(bytes).buffer, 0, length);
}

export const sharedInts = (length: number): Int32Array => shareable<Int32Array>(Int32Array, length);

export const isShared = (data: ArrayBufferView): boolean => canShare && data.buffer instanceof SharedArrayBuffer;
