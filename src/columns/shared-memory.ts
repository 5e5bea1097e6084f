const { process: host } = globalThis as { process?: { versions?: { node?: string } } };

/** Whether threads can share memory here. Browsers run queries on one thread, and many of their APIs refuse it. */
export const canShare = typeof SharedArrayBuffer === 'function' && !!host?.versions?.node;

const ballast = new WeakMap<ArrayBufferLike, ArrayBuffer>();

/**
 * V8 does not count shared memory when it decides whether to collect, so dead buffers would pile up. Each therefore
 * keeps a private buffer of its own size alive, which V8 counts, and which takes no memory since it is never touched.
 */
export function weigh(buffer: ArrayBufferLike): void {
  if (buffer.byteLength >= 2 ** 18 && !ballast.has(buffer)) ballast.set(buffer, new ArrayBuffer(buffer.byteLength));
}

/** Zeroed bytes that worker threads can read without a copy. */
export function sharedBytes(length: number): Uint8Array {
  if (!canShare) return new Uint8Array(length);
  const buffer = new SharedArrayBuffer(length);
  weigh(buffer);
  return new Uint8Array(buffer);
}
