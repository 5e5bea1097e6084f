import { viewOf } from '../../../columns/bytes.js';
import type { Texts, Vector } from '../../../columns/table.js';
import { textsOf, textVector } from '../../../columns/texts.js';
import { int32Vector } from '../../../columns/vector.js';
import { notImplemented } from '../../../errors/index.js';
import { copyOf, flagsOf } from '../../columns/copy.js';
import { longsIn } from '../../columns/longs.js';
import type { Leaf } from '../shapes.js';
import { DeltaReader } from './deltas.js';
import { cutShort, damaged, readRuns } from './runs.js';

// A page's bytes are only lent, so each vector here has its own.

const WIDTHS: Partial<Record<string, number>> = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

/** The bytes of one value, if all have as many. */
export const widthOfValue = ({ element }: Leaf): number => WIDTHS[element.type!] ?? element.type_length ?? 0;

function firstBytes(bytes: Uint8Array, length: number): Uint8Array {
  if (!(length >= 0 && length <= bytes.length)) throw cutShort();
  return bytes.subarray(0, length);
}

function findEntries(view: DataView, starts: Int32Array, ends: Int32Array): void {
  const size = view.byteLength;
  for (let row = 0, at = 0; row < starts.length; row++) {
    if (at + 4 > size) throw cutShort();
    const length = view.getInt32(at, true);
    at += 4;
    if (length < 0 || length > size - at) throw cutShort();
    starts[row] = at;
    at += length;
    ends[row] = at;
  }
}

/** Each value follows its length. The lengths stay where they are, as gaps. */
function lengthPrefixed(bytes: Uint8Array, count: number): Texts {
  if (count === 0) return textsOf(new Uint8Array(0), new Int32Array(2));
  if (count * 4 > bytes.length) throw cutShort();
  const [starts, ends] = [new Int32Array(count), new Int32Array(count)];
  findEntries(viewOf(bytes), starts, ends);
  return { bytes: copyOf(bytes), starts, ends, distinct: false };
}

function ofOneLength(bytes: Uint8Array, count: number, width: number): Texts {
  const offsets = new Int32Array(count + 1);
  for (let row = 1; row <= count; row++) offsets[row] = row * width;
  return textsOf(copyOf(bytes), offsets);
}

const byteArrays = (texts: Texts, count: number, { isText }: Leaf): Vector =>
  textVector(texts, count, null, isText ? 'text' : 'binary');

function plain(page: Uint8Array, count: number, leaf: Leaf): Vector {
  const { type } = leaf.element;
  if (type === 'BYTE_ARRAY') return byteArrays(lengthPrefixed(page, count), count, leaf);
  const bytes = firstBytes(page, type === 'BOOLEAN' ? Math.ceil(count / 8) : count * widthOfValue(leaf));
  switch (type) {
    case 'BOOLEAN':
      return { layout: 'boolean', data: flagsOf(bytes, count, 0), nulls: null };
    case 'INT32':
      return int32Vector(new Int32Array(copyOf(bytes).buffer, 0, count));
    case 'INT64':
      return longsIn(bytes, count);
    case 'FLOAT':
      return {
        layout: 'float64',
        data: new Float64Array(new Float32Array(copyOf(bytes).buffer, 0, count)),
        nulls: null,
      };
    case 'DOUBLE':
      return { layout: 'float64', data: new Float64Array(copyOf(bytes).buffer, 0, count), nulls: null };
    default:
      return byteArrays(ofOneLength(bytes, count, widthOfValue(leaf)), count, leaf);
  }
}

/** The first byte of every value comes first, then the second, and so on. */
function interleaved(page: Uint8Array, count: number, width: number): Uint8Array {
  const streams = firstBytes(page, count * width);
  const bytes = new Uint8Array(streams.length);
  for (let part = 0, at = 0; part < width; part++)
    for (let to = part; to < bytes.length; to += width) bytes[to] = streams[at++];
  return bytes;
}

function stored(
  encoding: string,
  bytes: Uint8Array,
  count: number,
  leaf: Leaf,
  onSize: (bytes: number) => void,
): Vector {
  const expect = (types: RegExp): void => {
    if (!types.test(leaf.element.type!)) throw damaged();
  };
  switch (count === 0 ? 'PLAIN' : encoding) {
    case 'PLAIN':
      return plain(bytes, count, leaf);
    case 'BYTE_STREAM_SPLIT':
      return plain(interleaved(bytes, count, widthOfValue(leaf)), count, leaf);
    case 'RLE': {
      expect(/BOOLEAN/);
      const flags = new Int32Array(count);
      readRuns(bytes.subarray(4), 1, flags);
      return { layout: 'boolean', data: new Uint8Array(flags).map(flag => flag & 1), nulls: null };
    }
    case 'DELTA_BINARY_PACKED': {
      expect(/INT(32|64)/);
      const words = new DeltaReader(bytes).words(count, leaf.element.type === 'INT32' ? 1 : 2);
      return leaf.element.type === 'INT32' ? int32Vector(words) : longsIn(new Uint8Array(words.buffer), count);
    }
    case 'DELTA_LENGTH_BYTE_ARRAY':
      expect(/^BYTE_ARRAY/);
      return byteArrays(new DeltaReader(copyOf(bytes)).byteArrays(count), count, leaf);
    case 'DELTA_BYTE_ARRAY':
      expect(/BYTE_ARRAY/);
      return byteArrays(new DeltaReader(bytes).prefixed(count, onSize), count, leaf);
    default:
      throw notImplemented(`the Parquet encoding ${encoding}`);
  }
}

/** The values of a page that are not null, as a vector of the column's type. */
export function valuesIn(
  encoding: string,
  bytes: Uint8Array,
  count: number,
  leaf: Leaf,
  onSize = (_bytes: number): void => {},
): Vector {
  const vector = stored(encoding, bytes, count, leaf, onSize);
  return leaf.convert?.(vector) ?? vector;
}
