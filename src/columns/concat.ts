import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { newNumbers, numberVector, vectorOf } from './builder.js';
import type { DictionaryVector, Table, Vector } from './table.js';
import { storageOf, valuesOf, valueVector } from './vector.js';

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

export function concatVectors(type: DataType, parts: readonly Vector[]): Vector {
  if (parts.length === 1) return parts[0];
  if (parts.length === 0) return vectorOf(type, []);
  const length = parts.reduce((sum, part) => sum + part.data.length, 0);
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
