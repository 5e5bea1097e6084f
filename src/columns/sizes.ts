import type { DataType } from '../types/index.js';
import type { Value } from '../values/value.js';
import { compacted, textBytesOf } from './compact.js';
import { packed } from './pack.js';
import type { Table, Vector } from './table.js';

/** Of a long list, only so many items are measured. */
const SAMPLED = 4;

function listBytes(items: readonly unknown[]): number {
  const count = Math.min(items.length, SAMPLED);
  let sampled = 0;
  for (let i = 0; i < count; i++) sampled += valueBytes(items[Math.floor((i * items.length) / count)]);
  return 32 + (count && (sampled * items.length) / count);
}

/** Roughly what a value takes on the heap. */
export function valueBytes(value: unknown): number {
  if (typeof value === 'string') return 24 + value.length;
  if (typeof value !== 'object' || value === null) return 12;
  if (Array.isArray(value)) return listBytes(value);
  if (ArrayBuffer.isView(value)) return 96 + value.byteLength;
  if (value instanceof Map) return 128 + value.size * 96;
  let bytes = 16;
  for (const part of Object.values(value)) bytes += valueBytes(part);
  return bytes;
}

function heapBytes(values: readonly Value[]): number {
  let bytes = 0;
  for (let row = 0; row < values.length; row++) bytes += valueBytes(values[row]);
  return bytes;
}

/** Roughly what keeping a vector costs. Of a dictionary that others share, only the rows' part counts. */
export function vectorBytes(vector: Vector): number {
  if (vector.layout === 'values') return heapBytes(vector.data);
  const own = vector.data.byteLength + (vector.nulls?.length ?? 0);
  if (vector.layout === 'wide') return own + (vector.high?.byteLength ?? 0);
  if ('children' in vector) {
    const entries = vector.offsets ? vector.offsets.length - 1 : vector.children[0]?.data.length;
    const share = Math.min(vector.data.length / (entries || 1), 1);
    return own * 2 + share * vector.children.reduce((sum, child) => sum + vectorBytes(child), 0);
  }
  if (vector.layout !== 'text' && vector.layout !== 'binary') return own;
  const { bytes, starts, stored } = vector.dictionary;
  if (stored) return own;
  const held = bytes.length + starts.length * 4;
  return own + (starts.length <= vector.data.length ? held : Math.min(held, own + textBytesOf(vector)));
}

export const tableBytes = ({ vectors }: Table): number => vectors.reduce((sum, vector) => sum + vectorBytes(vector), 0);

/** A batch in the form in which it is kept for long: off the heap, and without entries that it does not use. */
export function retained(columns: readonly { type: DataType }[], { length, vectors }: Table): Table {
  return { length, vectors: vectors.map((vector, index) => compacted(packed(columns[index].type, vector))) };
}
