import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { emptyLike, inOrder, type TypedArray } from './arrays.js';
import { newNumbers, numberVector, vectorOf } from './builder.js';
import { viewOf } from './bytes.js';
import { appendRows, flatNested, textBytesOf } from './compact.js';
import { childTypes, packed } from './pack.js';
import type {
  DictionaryVector,
  NestedVector,
  NumberVector,
  Table,
  Texts,
  TextVector,
  Vector,
  WideVector,
} from './table.js';
import { takeInt32 } from './take.js';
import { TextTable } from './text-table.js';
import { TextsBuilder, textVector } from './texts.js';
import { storageOf, valuesOf, valueVector } from './vector.js';
import { highOf, widened } from './wide.js';

function concatNulls(parts: readonly Vector[], length: number): Uint8Array | null {
  if (parts.every(part => part.nulls === null)) return null;
  const nulls = new Uint8Array(length);
  let offset = 0;
  for (const part of parts) {
    if (part.nulls) nulls.set(part.nulls, offset);
    offset += part.data.length;
  }
  return nulls;
}

// These two are plain loops because `map` and `flat` are slower on large columns.
function copyShifted(codes: Int32Array, shift: number, into: Int32Array, offset: number): void {
  for (let row = 0; row < codes.length; row++) into[offset + row] = codes[row] + shift;
}

function endToEnd(dictionaries: Iterable<readonly string[]>): string[] {
  const entries: string[] = [];
  for (const dictionary of dictionaries) for (let i = 0; i < dictionary.length; i++) entries.push(dictionary[i]);
  return entries;
}

/** Lays the distinct dictionaries end to end, unless that would outgrow the rows. */
function concatCoded(parts: readonly DictionaryVector[], length: number): Vector | undefined {
  const starts = new Map<readonly string[], number>();
  let size = 0;
  for (const { dictionary } of parts) {
    if (starts.has(dictionary)) continue;
    starts.set(dictionary, size);
    size += dictionary.length;
  }
  if (starts.size > 1 && size > length) return undefined;
  const data = new Int32Array(length);
  let offset = 0;
  for (const part of parts) {
    const start = starts.get(part.dictionary)!;
    if (start === 0) data.set(part.data, offset);
    else copyShifted(part.data, start, data, offset);
    offset += part.data.length;
  }
  const dictionary = starts.size === 1 ? parts[0].dictionary : endToEnd(starts.keys());
  return { layout: 'dictionary', data, dictionary, nulls: concatNulls(parts, length) };
}

function concatValues(parts: readonly Vector[], length: number): Value[] {
  const values = new Array<Value>(length);
  let offset = 0;
  for (const part of parts) for (const value of valuesOf(part)) values[offset++] = value;
  return values;
}

/** A dictionary that is smaller than the rows that use it is merged into one of distinct entries. */
function concatTexts(parts: readonly TextVector[], length: number): TextVector {
  const [{ layout, dictionary }, nulls] = [parts[0], concatNulls(parts, length)];
  const dictionaries = new Set(parts.map(part => part.dictionary));
  if (dictionaries.size === 1)
    return {
      layout,
      data: joined(
        parts.map(part => part.data),
        length,
      ),
      nulls,
      dictionary,
    };
  let entries = 0;
  for (const { starts } of dictionaries) entries += starts.length;
  if (entries * 2 > length) {
    const builder = new TextsBuilder(
      length,
      parts.reduce((sum, part) => sum + textBytesOf(part), 0),
    );
    for (const part of parts) appendRows(part, builder);
    return textVector(builder.finish(), length, nulls, layout);
  }
  const table = new TextTable();
  const codes = new Map<Texts, Int32Array>();
  for (const texts of dictionaries) {
    const view = viewOf(texts.bytes);
    codes.set(
      texts,
      texts.starts.map((start, entry) => table.add(view, start, texts.ends[entry])),
    );
  }
  const data = joined(
    parts.map(part => takeInt32(codes.get(part.dictionary)!, part.data)),
    length,
  );
  return { layout, data, nulls, dictionary: table.entries.finish(true) };
}

function joined<Data extends TypedArray>(arrays: readonly Data[], length: number): Data {
  const all = emptyLike(arrays[0], length);
  let offset = 0;
  for (const array of arrays) {
    all.set(array as never, offset);
    offset += array.length;
  }
  return all;
}

function concatNested(type: DataType, parts: readonly NestedVector[], length: number): NestedVector {
  const flat = parts.map(flatNested);
  const children = childTypes(type).map((child, index) =>
    concatVectors(
      child,
      flat.map(part => part.children[index]),
    ),
  );
  const offsets = flat[0].offsets && new Int32Array(length + 1);
  let row = 0;
  if (offsets) {
    for (const part of flat) {
      copyShifted(part.offsets!, offsets[row], offsets, row);
      row += part.data.length;
    }
  }
  return { layout: flat[0].layout, data: inOrder(length), nulls: concatNulls(parts, length), offsets, children };
}

function concatPacked(type: DataType, parts: readonly Vector[], length: number): Vector {
  if ('children' in parts[0]) return concatNested(type, parts as NestedVector[], length);
  if ('dictionary' in parts[0]) return concatTexts(parts as TextVector[], length);
  const wide = (parts as (NumberVector | WideVector)[]).map(widened);
  const high = wide.some(part => part.high) ? joined(wide.map(highOf), length) : null;
  return {
    layout: 'wide',
    data: joined(
      wide.map(part => part.data),
      length,
    ),
    nulls: concatNulls(parts, length),
    high,
  };
}

export function concatVectors(type: DataType, parts: readonly Vector[]): Vector {
  if (parts.length === 1) return parts[0];
  if (parts.length === 0) return vectorOf(type, []);
  const length = parts.reduce((sum, part) => sum + part.data.length, 0);
  if (
    parts.some(
      part => part.layout === 'wide' || 'children' in part || part.layout === 'text' || part.layout === 'binary',
    )
  )
    return concatPacked(
      type,
      parts.map(part => packed(type, part)),
      length,
    );
  if (storageOf(type) === 'values') {
    const coded = parts.every(part => part.layout === 'dictionary') ? concatCoded(parts, length) : undefined;
    return coded ?? valueVector(concatValues(parts, length));
  }
  if (parts.some(part => part.layout === 'values')) return vectorOf(type, concatValues(parts, length));
  const storage = parts.every(part => part.layout === 'int32') ? 'int32' : storageOf(type);
  const data = newNumbers(storage, length);
  let offset = 0;
  for (const part of parts) {
    data.set(part.data as ArrayLike<number>, offset);
    offset += part.data.length;
  }
  return numberVector(storage, data, concatNulls(parts, length), length);
}

/** The rows of all the tables, which have these columns. */
export function concatTables(columns: readonly { type: DataType }[], tables: readonly Table[]): Table {
  const parts = tables.filter(table => table.length > 0);
  if (parts.length === 1) return parts[0];
  const vectorsAt = (index: number): Vector[] => parts.map(part => part.vectors[index]);
  return {
    length: parts.reduce((sum, part) => sum + part.length, 0),
    vectors: columns.map(({ type }, index) => concatVectors(type, vectorsAt(index))),
  };
}
