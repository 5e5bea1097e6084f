import type { TypedArray } from './arrays.js';
import { canShare, isShared, kindOf, sharedBytes } from './shared-memory.js';
import { inSteps, type Steps } from './steps.js';

/** A message copies a buffer this small in less time than sharing it would take. */
const MAX_COPIED = 2 ** 14;

const copies = new WeakMap<object, unknown>();

function* sharedArray(data: TypedArray): Steps<TypedArray> {
  if (data.byteLength <= MAX_COPIED)
    return data.buffer.byteLength <= MAX_COPIED ? data : new (kindOf(data))(data as never);
  const copy = new (kindOf(data))(sharedBytes(data.byteLength).buffer, 0, data.length);
  yield* inSteps(data.length, (start, end) => copy.set(data.subarray(start, end) as never, start), 2 ** 20);
  return copy;
}

/** Plain data with its large typed arrays in shared memory. A part that has none elsewhere is the same object. */
export function* sharedCopy<Data>(data: Data): Steps<Data> {
  if (!canShare || typeof data !== 'object' || data === null) return data;
  if (ArrayBuffer.isView(data) && isShared(data)) return data;
  if (copies.has(data)) return copies.get(data) as Data;
  let copy: object = data;
  if (ArrayBuffer.isView(data)) copy = yield* sharedArray(data as unknown as TypedArray);
  else {
    for (const [key, part] of Object.entries(data)) {
      const shared = typeof part === 'object' ? yield* sharedCopy(part) : part;
      if (Object.is(shared, part)) continue;
      if (copy === data) copy = Array.isArray(data) ? data.slice() : { ...data };
      (copy as Record<string, unknown>)[key] = shared;
    }
  }
  if (copy !== data) copies.set(data, copy);
  return copy as Data;
}
