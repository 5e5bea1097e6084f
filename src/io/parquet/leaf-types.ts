import type { SchemaElement } from 'hyparquet';
import type { Vector } from '../../columns/table.js';
import { valueVector } from '../../columns/vector.js';
import { notImplemented } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { add, multiply, toLong, wrapLong } from '../../values/long.js';
import type { Long, Value } from '../../values/value.js';
import { clockText, halfFloat } from '../columns/odd-values.js';
import { inMicros, mapVector } from '../columns/vectors.js';

/** What a stored column is to Spark. */
export interface LeafType {
  readonly type: T.DataType;
  /** Turns stored values into the type's, where they differ. */
  readonly convert?: (stored: Vector) => Vector;
  /** Whether its byte arrays are read as strings. */
  readonly isText?: boolean;
}

const JULIAN_DAY_OF_1970 = 2_440_588;
const PER_SECOND: Record<string, number> = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const INTEGERS = [T.BYTE, T.SHORT, T.INT, T.LONG, new T.DecimalType(20, 0)];
const TEXTS = ['STRING', 'UTF8', 'ENUM', 'JSON'];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const mapped = <From extends Value>(type: T.DataType, convert: (value: From) => Value): LeafType => ({
  type,
  convert: stored => mapVector(stored, type, convert),
});

/** A big-endian integer in two's complement. */
function signedInteger(bytes: Uint8Array): Long {
  let value: Long = (bytes[0] << 24) >> 24;
  for (let at = 1; at < bytes.length; at++) value = add(multiply(value, 256), bytes[at]);
  return value;
}

/** Nanoseconds of the day, and then a Julian day. Spark's own arithmetic wraps around, both ways. */
function int96Micros(bytes: Uint8Array): Long {
  const view = viewOf(bytes);
  const nanos = view.getInt32(4, true) * 2 ** 32 + view.getUint32(0, true);
  return wrapLong(add(multiply(view.getInt32(8, true) - JULIAN_DAY_OF_1970, 864e8), Math.trunc(nanos / 1000)));
}

function uuidText(bytes: Uint8Array): string {
  const digits = Array.from(bytes, byte => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function calendarInterval(bytes: Uint8Array): Value {
  const view = viewOf(bytes);
  return { months: view.getInt32(0, true), days: view.getInt32(4, true), micros: view.getUint32(8, true) * 1000 };
}

function integerType({ type, logical_type: logical, converted_type: converted }: SchemaElement): LeafType {
  const stored = type === 'INT32' ? 32 : 64;
  const [, unsigned, digits] = /^(U?)INT_(\d+)$/.exec(converted ?? '') ?? [];
  const [bits, isSigned] =
    logical?.type === 'INTEGER' ? [logical.bitWidth, logical.isSigned] : [Number(digits ?? stored), !unsigned];
  const found = INTEGERS[Math.log2(stored === 64 ? 64 : Math.min(bits, 32)) - (isSigned ? 3 : 2)] ?? T.INT;
  if (isSigned || bits < stored) return { type: found };
  return mapped(found, (value: Long) => (value >= 0 ? value : toLong(BigInt.asUintN(stored, BigInt(value)))));
}

/** Follows Spark, and where Spark refuses a type, takes the nearest that it has. */
export function leafTypeOf(element: SchemaElement, binaryAsString: boolean): LeafType {
  const { type: stored, logical_type: logical, converted_type: converted } = element;
  const meaning: string = logical?.type ?? converted ?? '';
  const holdsBytes = stored === 'BYTE_ARRAY' || stored === 'FIXED_LEN_BYTE_ARRAY';
  if (meaning === 'DECIMAL') {
    const { precision, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    const type = new T.DecimalType(precision, scale);
    return mapped(type, value => (holdsBytes ? signedInteger(value as Uint8Array) : value));
  }
  if (stored === 'INT32' || stored === 'INT64') {
    if (meaning === 'DATE' && stored === 'INT32') return { type: T.DATE };
    if (!meaning.startsWith('TIME')) return integerType(element);
    const time = logical?.type === 'TIMESTAMP' || logical?.type === 'TIME' ? logical : undefined;
    const convert = (times: Vector): Vector => inMicros(times, PER_SECOND[time?.unit ?? meaning.split('_')[1]]);
    if (meaning.startsWith('TIMESTAMP'))
      return { type: time?.isAdjustedToUTC === false ? T.TIMESTAMP_NTZ : T.TIMESTAMP, convert };
    return { type: T.STRING, convert: times => mapVector(convert(times), T.STRING, clockText) };
  }
  if (stored === 'INT96') return mapped(T.TIMESTAMP, int96Micros);
  if (stored === 'BOOLEAN') return { type: T.BOOLEAN };
  if (stored === 'FLOAT' || stored === 'DOUBLE') return { type: stored === 'FLOAT' ? T.FLOAT : T.DOUBLE };
  if (!holdsBytes) throw notImplemented(`the Parquet type of the column ${element.name}`);
  if (TEXTS.includes(meaning) || (binaryAsString && !meaning)) return { type: T.STRING, isText: true };
  if (meaning === 'UUID') return mapped(T.STRING, uuidText);
  if (meaning === 'FLOAT16') return mapped(T.FLOAT, (bytes: Uint8Array) => halfFloat(bytes[0] | (bytes[1] << 8)));
  if (meaning === 'INTERVAL') return mapped(T.CALENDAR_INTERVAL, calendarInterval);
  // The stored values are views of a whole page, or of the caller's bytes.
  return {
    type: T.BINARY,
    convert: ({ data }) => valueVector(Array.from(data as Uint8Array[], bytes => new Uint8Array(bytes))),
  };
}
