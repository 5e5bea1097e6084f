import { inOrder, isInOrder, type TypedArray } from '../../columns/arrays.js';
import { compacted } from '../../columns/compact.js';
import { packed } from '../../columns/pack.js';
import { isShared, kindOf } from '../../columns/shared-memory.js';
import type { Table, Texts, Vector } from '../../columns/table.js';
import { valueVector } from '../../columns/vector.js';
import { STRING } from '../../types/index.js';

// How a worker's batch travels. Its private arrays are copied into one buffer, which is handed over whole. A
// dictionary that came from the main thread goes back as its number, so that it keeps its identity there.

type Sent = Record<string, unknown>;

const isArray = (part: unknown): part is TypedArray => ArrayBuffer.isView(part);

export function sentBatch(
  { length, vectors }: Table,
  dictionaries: ReadonlyMap<Texts, number>,
): { batch: Table; buffer: ArrayBuffer } {
  const places: [holder: Sent, key: string, array: TypedArray, offset: number][] = [];
  let bytes = 0;
  const withArrays = (part: object): Sent => {
    const holder: Sent = { ...part };
    for (const [key, array] of Object.entries(part)) {
      if (!isArray(array) || isShared(array)) continue;
      if (key === 'data' && array instanceof Int32Array && isInOrder(array)) holder[key] = array.length;
      else {
        places.push([holder, key, array, bytes]);
        bytes += (array.byteLength + 7) & ~7;
      }
    }
    return holder;
  };
  const sent = (given: Vector): Sent => {
    const areStrings =
      given.layout === 'values' &&
      given.data.some(value => typeof value === 'string') &&
      given.data.every(value => value === null || typeof value === 'string');
    const own = areStrings ? packed(STRING, given) : given;
    if ('dictionary' in own && dictionaries.has(own.dictionary))
      return Object.assign(withArrays(own), { dictionary: dictionaries.get(own.dictionary) });
    const vector = compacted(own);
    const holder = withArrays(vector);
    if ('children' in vector) holder.children = vector.children.map(sent);
    if ('dictionary' in vector) holder.dictionary = withArrays({ ...vector.dictionary, lineage: undefined });
    return holder;
  };
  const batch = { length, vectors: vectors.map(sent) as unknown as Vector[] };
  const { buffer } = Buffer.allocUnsafeSlow(bytes);
  for (const [holder, key, array, offset] of places) {
    const copy = new (kindOf(array))(buffer, offset, array.length);
    copy.set(array as never);
    holder[key] = copy;
  }
  return { batch, buffer: buffer as ArrayBuffer };
}

function received(vector: Vector, dictionaries: readonly Texts[]): Vector {
  if (vector.layout === 'values') return valueVector(vector.data);
  const own = vector as unknown as Sent;
  if (typeof own.data === 'number') own.data = inOrder(own.data);
  if (typeof own.dictionary === 'number') own.dictionary = dictionaries[own.dictionary];
  if ('children' in vector) own.children = vector.children.map(child => received(child, dictionaries));
  return vector;
}

export const receivedBatch = ({ length, vectors }: Table, dictionaries: readonly Texts[]): Table => ({
  length,
  vectors: vectors.map(vector => received(vector, dictionaries)),
});
