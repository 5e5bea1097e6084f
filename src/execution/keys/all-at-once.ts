import { extentOf } from '../../columns/extent.js';
import type { Numbers, Table, Vector } from '../../columns/table.js';
import { int32Vector, storageOf } from '../../columns/vector.js';
import { type DataType, DEFAULT_COLLATION, INT } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { bucketsOf, codesByBucket } from './buckets.js';
import type { Coded } from './column-coder.js';
import { codesByBitmap, type Digits, denseBudget, packed } from './dense.js';
import { KeyCoder } from './key-coder.js';
import { hashOfPair } from './pair-table.js';
import { hashOf } from './string-table.js';

/** Fewer rows than this fit the processor's cache however they are coded. */
const MANY_ROWS = 2 ** 16;
const BUCKET_BITS = 10;
const SAMPLE = 1024;

/** Digits that may already be codes, in the order first seen. */
type Key = Digits & { readonly firsts?: Int32Array };

const keyOf = ({ codes, firsts }: Coded): Key => ({ data: codes, lowest: 0, span: firsts.length, firsts });

/** Whether hardly any value repeats in a sample. */
function seemsDistinct(values: ArrayLike<Value>): boolean {
  const step = Math.floor(values.length / SAMPLE);
  return new Set(Array.from({ length: SAMPLE }, (_, index) => values[index * step])).size > SAMPLE * 0.99;
}

function hashesOf(texts: readonly (string | null)[]): Int32Array {
  const hashes = new Int32Array(texts.length);
  for (let row = 0; row < texts.length; row++) hashes[row] = hashOf(texts[row] ?? '');
  return hashes;
}

function hashesOfWholes(data: Numbers): Int32Array {
  const hashes = new Int32Array(data.length);
  for (let row = 0; row < data.length; row++) hashes[row] = hashOfPair(data[row] | 0, (data[row] / 2 ** 32) | 0);
  return hashes;
}

const hashedKey = (hashes: Int32Array, values: ArrayLike<unknown>): Key =>
  keyOf(codesByBucket(bucketsOf(hashes, 2 ** BUCKET_BITS, 0, 32 - BUCKET_BITS), hashes, values));

function wholeKey(data: Numbers): Key | undefined {
  const [lowest, highest] = extentOf(data);
  const span = highest - lowest + 1;
  if (span > denseBudget(data.length)) return seemsDistinct(data) ? hashedKey(hashesOfWholes(data), data) : undefined;
  // A key is taken less `lowest` in 32 bits, so the high bits of both can go.
  return { data: data instanceof Int32Array ? data : new Int32Array(data), lowest: lowest | 0, span };
}

function columnKey(type: DataType, vector: Vector): Key {
  const isWhole = vector.layout === 'int32' || (vector.layout === 'float64' && storageOf(type) === 'long');
  const isPlainText = type.kind === 'string' && type.collation === DEFAULT_COLLATION;
  if (isPlainText && vector.layout === 'values' && seemsDistinct(vector.data))
    return hashedKey(hashesOf(vector.data as readonly (string | null)[]), vector.data);
  const whole = isWhole && !vector.nulls ? wholeKey(vector.data) : undefined;
  return whole ?? keyOf(new KeyCoder([{ type }]).addNew({ length: vector.data.length, vectors: [vector] }));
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
  if (key.firsts) return { codes: key.data, firsts: key.firsts };
  if (key.span > table.length) return codesByBitmap(key);
  return new KeyCoder([{ type: INT }]).addNew({ length: table.length, vectors: [int32Vector(key.data)] });
}
