import { copyBytes, viewOf } from '../../../columns/bytes.js';
import { textBytesOf } from '../../../columns/compact.js';
import { packed } from '../../../columns/pack.js';
import type { NumberVector, TextVector, Vector } from '../../../columns/table.js';
import { valuesOf } from '../../../columns/vector.js';
import { LONG } from '../../../types/index.js';
import { floorDiv, floorMod } from '../../../values/long.js';
import type { Long } from '../../../values/value.js';
import { bitsOf } from '../../columns/copy.js';
import { longWords } from '../../columns/longs.js';
import { mapVector } from '../../columns/vectors.js';
import { JULIAN_DAY_OF_1970 } from '../leaf-types.js';
import type { SchemaElement } from '../metadata.js';

export const bytesOfArray = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

function lengthPrefixed(vector: TextVector): Uint8Array {
  const [{ data }, { bytes, starts, ends }] = [vector, vector.dictionary];
  const output = new Uint8Array(textBytesOf(vector) + data.length * 4);
  const [from, into] = [viewOf(bytes), viewOf(output)];
  for (let row = 0, at = 0; row < data.length; row++) {
    const start = starts[data[row]];
    const end = ends[data[row]];
    into.setInt32(at, end - start, true);
    copyBytes(from, start, end, into, at + 4);
    at += 4 + end - start;
  }
  return output;
}

function bigEndian(vector: Vector, width: number): Uint8Array {
  const [bytes, output] = [bytesOfArray(longWords(vector, 4)), new Uint8Array(vector.data.length * width)];
  for (let start = 0, to = 0; to < output.length; start += 16)
    for (let at = start + width - 1; at >= start; at--) output[to++] = bytes[at];
  return output;
}

function int96(vector: Vector): Uint8Array {
  const view = new DataView(new ArrayBuffer(vector.data.length * 12));
  for (const [row, micros] of (valuesOf(vector) as Long[]).entries()) {
    const nanos = Number(floorMod(micros, 864e8)) * 1000;
    view.setInt32(row * 12, nanos, true);
    view.setInt32(row * 12 + 4, nanos / 2 ** 32, true);
    view.setInt32(row * 12 + 8, Number(floorDiv(micros, 864e8)) + JULIAN_DAY_OF_1970, true);
  }
  return bytesOfArray(view);
}

/** The values in the unit in which they are stored. */
export function inStoredUnit(values: Vector, { converted_type: meaning }: SchemaElement): Vector {
  return meaning === 'TIMESTAMP_MILLIS'
    ? packed(
        LONG,
        mapVector(values, LONG, (micros: Long) => floorDiv(micros, 1000)),
      )
    : values;
}

/** Values, none of them null, in the encoding PLAIN. The result may be a view of the vector. */
export function plainBytes(values: Vector, element: SchemaElement): Uint8Array {
  const { data } = values as NumberVector;
  if (data.length === 0) return new Uint8Array(0);
  switch (element.type!) {
    case 'BOOLEAN':
      return bitsOf(values.data as Uint8Array, 0);
    case 'INT32':
      if (values.layout === 'wide') return bytesOfArray(longWords(values).filter((_, word) => word % 2 === 0));
      return bytesOfArray(data instanceof Int32Array ? data : new Int32Array(data));
    case 'INT64':
      return bytesOfArray(longWords(values));
    case 'INT96':
      return int96(values);
    case 'FLOAT':
      return bytesOfArray(new Float32Array(data));
    case 'DOUBLE':
      return bytesOfArray(data instanceof Float64Array ? data : new Float64Array(data));
    case 'FIXED_LEN_BYTE_ARRAY':
      return bigEndian(values, element.type_length!);
    case 'BYTE_ARRAY':
      return lengthPrefixed(values as TextVector);
  }
}
