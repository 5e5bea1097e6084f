import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from 'hyparquet/src/delta.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import type { DataReader, Encoding } from 'hyparquet/src/types.js';
import type { Vector } from '../../columns/table.js';
import { int32Vector, valueVector } from '../../columns/vector.js';
import { notImplemented } from '../../errors/index.js';
import { longVector } from '../columns/longs.js';
import { TextColumn } from '../columns/text-column.js';
import { checkHeap } from '../limits.js';
import { readRuns } from './runs.js';
import type { Leaf } from './shapes.js';

/** About what the heap gives to one string or one array of bytes. */
const OBJECT_BYTES = 100;
const WIDTHS: Partial<Record<string, number>> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

const widthOf = ({ element }: Leaf): number => WIDTHS[element.type!] ?? element.type_length ?? 0;

export const readerOf = (bytes: Uint8Array): DataReader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

function firstBytes(bytes: Uint8Array, length: number): Uint8Array {
  if (length > bytes.length) throw new RangeError('a page is cut short');
  return bytes.subarray(0, length);
}

/** Byte arrays, each of which is a range of some bytes. */
function byteArrays(leaf: Leaf, each: (add: (bytes: Uint8Array, start: number, end: number) => void) => void): Vector {
  if (leaf.isText) {
    // The file's writer has already made a dictionary where one pays.
    const column = new TextColumn(0, false);
    each((bytes, start, end) => column.add(bytes, start, end));
    return column.finish();
  }
  const values: Uint8Array[] = [];
  each((bytes, start, end) => values.push(bytes.subarray(start, end)));
  return valueVector(values);
}

function plain(bytes: Uint8Array, count: number, leaf: Leaf): Vector {
  const { type } = leaf.element;
  const width = widthOf(leaf);
  // A copy is aligned, and shares nothing with the caller's bytes.
  const copy = (): ArrayBuffer => new Uint8Array(firstBytes(bytes, count * width)).buffer;
  switch (type) {
    case 'BOOLEAN': {
      const bits = firstBytes(bytes, Math.ceil(count / 8));
      const data = new Uint8Array(count).map((_, row) => (bits[row >> 3] >> (row & 7)) & 1);
      return { layout: 'boolean', data, nulls: null };
    }
    case 'INT32':
      return int32Vector(new Int32Array(copy()));
    case 'INT64':
      return longVector(firstBytes(bytes, count * width), count);
    case 'FLOAT':
      return { layout: 'float64', data: new Float64Array(new Float32Array(copy())), nulls: null };
    case 'DOUBLE':
      return { layout: 'float64', data: new Float64Array(copy()), nulls: null };
    default:
      checkHeap(count * OBJECT_BYTES + bytes.length);
      return byteArrays(leaf, add => {
        const { view } = readerOf(bytes);
        for (let row = 0, at = 0; row < count; row++) {
          const start = type === 'BYTE_ARRAY' ? at + 4 : at;
          at = start + (type === 'BYTE_ARRAY' ? view.getUint32(at, true) : width);
          if (at > bytes.length) throw new RangeError('a page is cut short');
          add(bytes, start, at);
        }
      });
  }
}

/** The first byte of every value comes first, then the second, and so on. */
function interleaved(bytes: Uint8Array, count: number, width: number): Uint8Array {
  const streams = firstBytes(bytes, count * width);
  return streams.map((_, at) => streams[(at % width) * count + Math.floor(at / width)]);
}

/** hyparquet never ends on blocks of no size. */
function deltaReader(bytes: Uint8Array): DataReader {
  const header = readerOf(bytes);
  if (readVarInt(header) <= 0 || readVarInt(header) <= 0) throw new RangeError('a page is damaged');
  return readerOf(bytes);
}

function stored(encoding: Encoding, bytes: Uint8Array, count: number, leaf: Leaf): Vector {
  switch (count === 0 ? 'PLAIN' : encoding) {
    case 'PLAIN':
      return plain(bytes, count, leaf);
    case 'BYTE_STREAM_SPLIT':
      return plain(interleaved(bytes, count, widthOf(leaf)), count, leaf);
    case 'RLE': {
      const data = new Uint8Array(count);
      readRuns(bytes.subarray(4), 1, data);
      return plainBooleans(data, leaf);
    }
    case 'DELTA_BINARY_PACKED': {
      const data = leaf.element.type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count);
      deltaBinaryUnpack(deltaReader(bytes), count, data);
      return plain(new Uint8Array(data.buffer), count, leaf);
    }
    case 'DELTA_LENGTH_BYTE_ARRAY':
    case 'DELTA_BYTE_ARRAY': {
      checkHeap(count * OBJECT_BYTES * 2);
      const values = new Array<Uint8Array>(count);
      (encoding === 'DELTA_BYTE_ARRAY' ? deltaByteArray : deltaLengthByteArray)(deltaReader(bytes), count, values);
      return byteArrays(leaf, add => {
        for (const value of values) add(value, 0, value.length);
      });
    }
    default:
      throw notImplemented(`the Parquet encoding ${encoding}`);
  }
}

function plainBooleans(data: Uint8Array, { element }: Leaf): Vector {
  if (element.type !== 'BOOLEAN') throw new RangeError('a page is damaged');
  return { layout: 'boolean', data, nulls: null };
}

/** The values of a page that are not null, as a vector of the column's type. */
export function valuesIn(encoding: Encoding, bytes: Uint8Array, count: number, leaf: Leaf): Vector {
  const vector = stored(encoding, bytes, count, leaf);
  return leaf.convert?.(vector) ?? vector;
}
