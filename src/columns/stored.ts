import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { joinVectors } from './concat.js';
import { flattenedTexts } from './concat-texts.js';
import { extentOf } from './extent.js';
import { isPackable, packed } from './pack.js';
import { statisticsOfSample } from './sample-statistics.js';
import { sharedInts } from './shared-memory.js';
import { sharedCopy } from './sharing.js';
import { vectorBytes } from './sizes.js';
import type { Steps } from './steps.js';
import type { NumberVector, TextVector, Vector } from './table.js';
import { unifiedTexts } from './unify-texts.js';
import { storageOf } from './vector.js';

/** A larger column stays in its parts, since one buffer could not hold it. */
const MAX_BYTES = 2 ** 30;
const MAX_ENTRIES = 2 ** 22;

function* narrowed(parts: readonly Vector[], length: number): Steps<Int32Array | undefined> {
  if (parts.every(part => part.layout === 'int32') || parts.some(part => part.layout === 'wide')) return undefined;
  for (const { data } of parts as NumberVector[]) {
    const [lowest, highest] = extentOf(data);
    if (!(lowest >= -(2 ** 31) && highest < 2 ** 31)) return undefined;
    yield null;
  }
  const narrow = sharedInts(length);
  let offset = 0;
  for (const { data } of parts as NumberVector[]) {
    narrow.set(data, offset);
    offset += data.length;
    yield null;
  }
  return narrow;
}

/** The parts' nulls, which a column of booleans carries at the least cost. */
function* nullsIn(parts: readonly Vector[]): Steps<Uint8Array | null> {
  if (parts.every(part => !part.nulls)) return null;
  const flags = parts.map(
    (part): Vector => ({ layout: 'boolean', data: part.nulls ?? new Uint8Array(part.data.length), nulls: null }),
  );
  return (yield* joinVectors({ kind: 'boolean' } as DataType, flags)).data as Uint8Array;
}

function* storedTexts(type: DataType, parts: readonly TextVector[], length: number, distinct: number): Steps<Vector> {
  const [first] = parts;
  const repeats = distinct * 2 <= length && distinct <= MAX_ENTRIES;
  const isFit = first.dictionary.distinct || !repeats;
  const coded =
    isFit && parts.every(part => part.dictionary === first.dictionary)
      ? ((yield* joinVectors(type, parts)) as TextVector)
      : {
          ...first,
          ...(yield* (repeats ? unifiedTexts : flattenedTexts)(parts, length)),
          nulls: yield* nullsIn(parts),
        };
  return coded.dictionary.stored ? coded : { ...coded, dictionary: { ...coded.dictionary, stored: true } };
}

/**
 * A column in the form that suits many readings: one vector in shared memory, with whole numbers as narrow as they
 * can be, and one dictionary for text that repeats. Gives nothing for a column that cannot have that form.
 */
export function* storedVector(
  type: DataType,
  given: readonly Vector[],
  sample: () => readonly Value[],
): Steps<Vector | undefined> {
  if (!isPackable(type)) return undefined;
  const parts: Vector[] = [];
  let [length, bytes] = [0, 0];
  for (const part of given) {
    parts.push(packed(type, part));
    length += part.data.length;
    if (storageOf(type) === 'values') bytes += vectorBytes(parts.at(-1)!);
    if (bytes > MAX_BYTES) return undefined;
    yield null;
  }
  if ('dictionary' in parts[0])
    return yield* sharedCopy(
      yield* storedTexts(type, parts as TextVector[], length, statisticsOfSample(sample(), length).distinct),
    );
  const narrow = storageOf(type) === 'long' ? yield* narrowed(parts, length) : undefined;
  return yield* sharedCopy<Vector>(
    narrow ? { layout: 'int32', data: narrow, nulls: yield* nullsIn(parts) } : yield* joinVectors(type, parts),
  );
}
