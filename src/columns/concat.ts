import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { inOrder, type TypedArray } from './arrays.js';
import { vectorOf } from './builder.js';
import { flatNested } from './compact.js';
import { joinedTexts } from './concat-texts.js';
import { childTypes, isPackable, packed } from './pack.js';
import { type ArrayKind, kindOf, shareable, sharedInts } from './shared-memory.js';
import { complete, STEP_ROWS, type Steps } from './steps.js';
import type { NestedVector, NumberVector, Table, TextVector, Vector, WideVector } from './table.js';
import { storageOf, valuesOf, valueVector } from './vector.js';
import { highOf, widened } from './wide.js';

/** So few values are not worth moving off the heap. */
const MAX_HEAP_ROWS = 1024;

/** The one array that these are neighbouring slices of, if they are. */
function rejoined<Data extends TypedArray>(arrays: readonly Data[], length: number): Data | undefined {
  const [{ buffer, byteOffset }] = arrays;
  let next = byteOffset;
  for (const array of arrays) {
    if (array.buffer !== buffer || array.byteOffset !== next) return undefined;
    next += array.byteLength;
  }
  return new (kindOf(arrays[0]))(buffer, byteOffset, length);
}

function* joined<Data extends TypedArray>(
  arrays: readonly Data[],
  length: number,
  Kind = kindOf(arrays[0]),
): Steps<Data> {
  const whole = arrays.every(array => kindOf(array) === Kind) && rejoined(arrays, length);
  if (whole) return whole;
  const all = shareable(Kind, length);
  let offset = 0;
  for (const array of arrays) {
    all.set(array as never, offset);
    offset += array.length;
    if (length > STEP_ROWS) yield null;
  }
  return all;
}

function joinedNulls(parts: readonly Vector[], length: number): Uint8Array | null {
  if (parts.every(part => part.nulls === null)) return null;
  const nulls = shareable<Uint8Array>(Uint8Array, length);
  let offset = 0;
  for (const part of parts) {
    if (part.nulls) nulls.set(part.nulls, offset);
    offset += part.data.length;
  }
  return nulls;
}

function joinedValues(parts: readonly Vector[], length: number): Vector {
  const values = new Array<Value>(length);
  let offset = 0;
  for (const part of parts) for (const value of valuesOf(part)) values[offset++] = value;
  return valueVector(values);
}

function* joinedNested(type: DataType, parts: readonly NestedVector[], length: number): Steps<Vector> {
  const [first] = parts;
  const nulls = joinedNulls(parts, length);
  if (parts.every(part => part.children === first.children))
    return {
      ...first,
      data: yield* joined(
        parts.map(part => part.data),
        length,
      ),
      nulls,
    };
  const flat: NestedVector[] = [];
  const offsets = first.offsets && sharedInts(length + 1);
  let row = 0;
  for (const part of parts) {
    const own = flatNested(part);
    flat.push(own);
    if (offsets)
      for (let i = 0, base = offsets[row]; i < part.data.length; i++) offsets[++row] = base + own.offsets![i + 1];
    yield null;
  }
  const children: Vector[] = [];
  for (const [index, child] of childTypes(type).entries())
    children.push(
      yield* joinVectors(
        child,
        flat.map(part => part.children[index]),
      ),
    );
  return { layout: first.layout, data: inOrder(length), nulls, offsets, children };
}

function* joinedNumbers(type: DataType, parts: readonly Vector[], length: number): Steps<Vector> {
  const nulls = joinedNulls(parts, length);
  if (parts.some(part => part.layout === 'wide')) {
    const wide = (parts as (NumberVector | WideVector)[]).map(widened);
    const high = wide.some(part => part.high) ? yield* joined(wide.map(highOf), length) : null;
    return {
      layout: 'wide',
      data: yield* joined(
        wide.map(part => part.data),
        length,
      ),
      nulls,
      high,
    };
  }
  const arrays = parts.map(part => part.data as Float64Array);
  if (storageOf(type) === 'boolean' || parts.every(part => part.layout === 'int32'))
    return { layout: parts[0].layout, data: yield* joined(arrays, length), nulls } as Vector;
  return { layout: 'float64', data: yield* joined(arrays, length, Float64Array as ArrayKind<Float64Array>), nulls };
}

/** The parts end to end. Neighbouring slices of one vector are not copied. */
export function* joinVectors(type: DataType, given: readonly Vector[]): Steps<Vector> {
  if (given.length === 1) return given[0];
  if (given.length === 0) return vectorOf(type, []);
  const length = given.reduce((sum, part) => sum + part.data.length, 0);
  const isSmall = length <= MAX_HEAP_ROWS && given.some(part => part.layout === 'values');
  if (isSmall || !isPackable(type)) return joinedValues(given, length);
  const parts: Vector[] = [];
  for (const part of given) {
    parts.push(packed(type, part));
    if (parts.at(-1) !== part) yield null;
  }
  const [first] = parts;
  if ('children' in first) return yield* joinedNested(type, parts as NestedVector[], length);
  if (first.layout !== 'text' && first.layout !== 'binary') return yield* joinedNumbers(type, parts, length);
  const [texts, nulls] = [parts as TextVector[], joinedNulls(parts, length)];
  const { dictionary } = texts.reduce((a, b) => (b.dictionary.starts.length > a.dictionary.starts.length ? b : a));
  if (texts.every(part => (part.dictionary.lineage ?? part.dictionary) === (dictionary.lineage ?? dictionary)))
    return {
      ...first,
      dictionary,
      data: yield* joined(
        texts.map(part => part.data),
        length,
      ),
      nulls,
    };
  return { ...first, ...(yield* joinedTexts(texts, length)), nulls };
}

/** The rows of all the tables, which have these columns. */
export function* joinTables(columns: readonly { type: DataType }[], tables: readonly Table[]): Steps<Table> {
  const parts = tables.filter(table => table.length > 0);
  if (parts.length === 1) return parts[0];
  const vectors: Vector[] = [];
  for (const [index, { type }] of columns.entries())
    vectors.push(
      yield* joinVectors(
        type,
        parts.map(part => part.vectors[index]),
      ),
    );
  return { length: parts.reduce((sum, part) => sum + part.length, 0), vectors };
}

export const concatVectors = (type: DataType, parts: readonly Vector[]): Vector => complete(joinVectors(type, parts));

export const concatTables = (columns: readonly { type: DataType }[], tables: readonly Table[]): Table =>
  tables.length === 1 ? tables[0] : complete(joinTables(columns, tables));
