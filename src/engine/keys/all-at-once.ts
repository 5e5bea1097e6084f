import { extentOf } from '../../plan/extent.js';
import type { Table, Vector } from '../../plan/table.js';
import { type DataType, DEFAULT_COLLATION } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { bucketsOf, codesByBucket } from './buckets.js';
import type { Coded } from './column-coder.js';
import { codesByBitmap, type Digits, denseBudget, packed } from './dense.js';
import { KeyCoder } from './key-coder.js';
import { hashOf } from './string-table.js';

/** Fewer rows than this fit the processor's cache however they are coded. */
const MANY_ROWS = 2 ** 16;
const BUCKET_BITS = 10;
const SAMPLE = 1024;

/** Digits that may already be codes, in the order first seen. */
type Key = Digits & { readonly firsts?: Int32Array };

const keyOf = ({ codes, firsts }: Coded): Key => ({ data: codes, lowest: 0, span: firsts.length, firsts });

/** Whether hardly any value repeats in a sample. */
function seemsDistinct(values: readonly Value[]): boolean {
  const step = Math.floor(values.length / SAMPLE);
  return new Set(Array.from({ length: SAMPLE }, (_, index) => values[index * step])).size > SAMPLE * 0.99;
}

function hashesOf(texts: readonly (string | null)[]): Int32Array {
  const hashes = new Int32Array(texts.length);
  for (let row = 0; row < texts.length; row++) hashes[row] = hashOf(texts[row] ?? '');
  return hashes;
}

function columnKey(type: DataType, vector: Vector): Key {
  const { length } = vector.data;
  if (vector.layout === 'int32' && !vector.nulls) {
    const [lowest, highest] = extentOf(vector.data);
    const span = highest - lowest + 1;
    if (span <= denseBudget(length)) return { data: vector.data as Int32Array, lowest, span };
  }
  const isPlainText = type.kind === 'string' && type.collation === DEFAULT_COLLATION;
  if (vector.layout !== 'values' || !isPlainText || !seemsDistinct(vector.data))
    return keyOf(new KeyCoder([{ type }]).addNew({ length, vectors: [vector] }));
  const texts = vector.data as readonly (string | null)[];
  const hashes = hashesOf(texts);
  return keyOf(codesByBucket(bucketsOf(hashes, 2 ** BUCKET_BITS, 0, 32 - BUCKET_BITS), hashes, texts));
}

function combined(first: Key, second: Key): Key {
  const rows = first.data.length;
  if (first.span * second.span <= denseBudget(rows)) return packed(first, second);
  const [wide, narrow] = first.span >= second.span ? [first, second] : [second, first];
  const { data, lowest, span } = wide.span > rows ? keyOf(codesByBitmap(wide)) : wide;
  return keyOf(codesByBucket(bucketsOf(data, span, lowest | 0), narrow.data));
}

/** What a new `KeyCoder` gives for one batch, by ways that are faster when there are many keys. */
export function codeAllAtOnce(keys: readonly { type: DataType }[], table: Table): Coded {
  if (table.length < MANY_ROWS) return new KeyCoder(keys).addNew(table);
  const key = keys.map(({ type }, index) => columnKey(type, table.vectors[index])).reduce(combined);
  return key.firsts ? { codes: key.data, firsts: key.firsts } : codesByBitmap(key);
}
