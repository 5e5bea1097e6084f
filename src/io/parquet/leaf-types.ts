import { viewOf } from '../../columns/bytes.js';
import { packed } from '../../columns/pack.js';
import type { TextVector, Vector } from '../../columns/table.js';
import { valuesOf, valueVector } from '../../columns/vector.js';
import { notImplemented } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { add, multiply, wrapLong } from '../../values/long.js';
import type { Long, Value } from '../../values/value.js';
import { longsIn, withoutSign } from '../columns/longs.js';
import { clockText, halfFloat } from '../columns/odd-values.js';
import { areSafe, inMicros } from '../columns/times.js';
import { type Calendar, rebaserOf } from './calendar.js';
import type { SchemaElement } from './metadata.js';

/** The settings that choose a stored column's type and values. */
export interface TypeRules {
  readonly binaryAsString: boolean;
  readonly nanosAsLong: boolean;
  readonly infersNtz: boolean;
  readonly calendar: Calendar;
}

/** What a stored column is to Spark. */
export interface LeafType {
  readonly type: T.DataType;
  /** Turns stored values into the type's, where they differ. Neither has nulls, and in text row `i` is entry `i`. */
  readonly convert?: (stored: Vector) => Vector;
  /** Whether its byte arrays are read as strings. */
  readonly isText?: boolean;
  /** The order of its values: that of the stored ones with a sign, or its own. Without one, its bounds are of no use. */
  readonly order?: 'signed' | 'own';
  /** Whether old times are moved to another calendar, or refused. */
  readonly isRebased?: boolean;
}

export const JULIAN_DAY_OF_1970 = 2_440_588;
const PER_SECOND: Record<string, number> = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const INTEGERS = [T.BYTE, T.SHORT, T.INT, T.LONG, new T.DecimalType(20, 0)];
const TEXTS = ['STRING', 'UTF8', 'ENUM', 'JSON'];

const mapped = <From extends Value>(type: T.DataType, convert: (value: From) => Value): LeafType => ({
  type,
  convert: stored => packed(type, valueVector((valuesOf(stored) as From[]).map(value => convert(value)))),
});

/** Turns big-endian integers in two's complement round, into so many words each. */
function fillWords(view: DataView, starts: Int32Array, ends: Int32Array, words: Int32Array, each: number): void {
  for (let row = 0, to = 0; to < words.length; row++) {
    const start = starts[row];
    const sign = start < ends[row] ? view.getInt8(start) >> 7 : 0;
    for (let end = ends[row], last = to + each; to < last; end -= 4) {
      let word = sign;
      if (end - start >= 4) word = view.getInt32(end - 4);
      else for (let at = start; at < end; at++) word = (word << 8) | view.getUint8(at);
      words[to++] = word;
    }
  }
}

function unscaled({ data, dictionary: { bytes, starts, ends } }: TextVector, each: number): Vector {
  const words = new Int32Array(data.length * each);
  fillWords(viewOf(bytes), starts, ends, words, each);
  return longsIn(new Uint8Array(words.buffer), data.length, each * 4);
}

/** Nanoseconds of the day, and then a Julian day. Spark's own arithmetic wraps around, both ways. */
function int96Micros(stored: Vector): Vector {
  const view = viewOf((stored as TextVector).dictionary.bytes);
  const microsAt = (at: number): number =>
    Math.trunc((view.getInt32(at + 4, true) * 2 ** 32 + view.getUint32(at, true)) / 1000);
  const daysAt = (at: number): number => view.getInt32(at + 8, true) - JULIAN_DAY_OF_1970;
  const data = new Float64Array(stored.data.length);
  for (let row = 0; row < data.length; row++) data[row] = daysAt(row * 12) * 864e8 + microsAt(row * 12);
  if (areSafe(data)) return { layout: 'float64', data, nulls: null };
  const exact = (_: number, row: number): Long => wrapLong(add(multiply(daysAt(row * 12), 864e8), microsAt(row * 12)));
  return packed(T.TIMESTAMP, valueVector(Array.from(data, exact)));
}

export function uuidText(bytes: Uint8Array): string {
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
    logical?.type === 'INTEGER'
      ? [logical.bitWidth ?? stored, logical.isSigned]
      : [Number(digits ?? stored), !unsigned];
  const found = INTEGERS[Math.log2(stored === 64 ? 64 : Math.min(bits, 32)) - (isSigned ? 3 : 2)] ?? T.INT;
  if (isSigned) return { type: found, order: 'signed' };
  return { type: found, order: 'own', convert: bits < stored ? undefined : numbers => withoutSign(numbers, stored) };
}

function timeType({ logical_type: logical }: SchemaElement, meaning: string, rules: TypeRules): LeafType {
  const time = logical?.type === 'TIMESTAMP' || logical?.type === 'TIME' ? logical : undefined;
  const perSecond = PER_SECOND[time?.unit ?? meaning.split('_')[1]];
  if (!perSecond) throw new TypeError('a time has no unit');
  const convert = (times: Vector): Vector => inMicros(times, perSecond);
  if (!meaning.startsWith('TIMESTAMP'))
    return { type: T.STRING, convert: times => mapped(T.STRING, clockText).convert!(convert(times)) };
  if (perSecond === 1e9 && rules.nanosAsLong) return { type: T.LONG, order: 'signed' };
  return {
    type: time?.isAdjustedToUTC === false && rules.infersNtz ? T.TIMESTAMP_NTZ : T.TIMESTAMP,
    convert,
    order: 'signed',
  };
}

/** Follows Spark, and where Spark refuses a type, takes the nearest that it has. */
function storedType(element: SchemaElement, rules: TypeRules): LeafType {
  const { type: stored, logical_type: logical, converted_type: converted } = element;
  const meaning = (logical?.type === 'OTHER' ? converted : (logical?.type ?? converted)) ?? (logical ? 'OTHER' : '');
  const holdsBytes = stored === 'BYTE_ARRAY' || stored === 'FIXED_LEN_BYTE_ARRAY';
  const holdsIntegers = stored === 'INT32' || stored === 'INT64';
  if (meaning === 'DECIMAL' && (holdsBytes || holdsIntegers)) {
    const { precision, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
    const type = new T.DecimalType(precision, scale);
    if (holdsIntegers) return { type, order: 'signed' };
    const each = (element.type_length || 16) <= 8 && stored !== 'BYTE_ARRAY' ? 2 : 4;
    return { type, order: 'own', convert: bytes => unscaled(bytes as TextVector, each) };
  }
  if (holdsIntegers) {
    if (meaning === 'DATE' && stored === 'INT32') return { type: T.DATE, order: 'signed' };
    return meaning.startsWith('TIME') ? timeType(element, meaning, rules) : integerType(element);
  }
  if (stored === 'INT96') return { type: T.TIMESTAMP, convert: int96Micros };
  if (stored === 'BOOLEAN') return { type: T.BOOLEAN, order: 'signed' };
  if (stored === 'FLOAT' || stored === 'DOUBLE')
    return { type: stored === 'FLOAT' ? T.FLOAT : T.DOUBLE, order: 'signed' };
  if (!holdsBytes) throw notImplemented(`the Parquet type of the column ${element.name}`);
  if (TEXTS.includes(meaning) || (rules.binaryAsString && !meaning))
    return { type: T.STRING, isText: true, order: 'own' };
  if (meaning === 'UUID') return mapped(T.STRING, uuidText);
  if (meaning === 'FLOAT16') return mapped(T.FLOAT, (bytes: Uint8Array) => halfFloat(bytes[0] | (bytes[1] << 8)));
  if (meaning === 'INTERVAL') return mapped(T.CALENDAR_INTERVAL, calendarInterval);
  return { type: T.BINARY, order: meaning ? undefined : 'own' };
}

export function leafTypeOf(element: SchemaElement, rules: TypeRules): LeafType {
  const found = storedType(element, rules);
  const { datetime, int96, zone } = rules.calendar;
  const mode = element.type === 'INT96' ? int96 : datetime;
  if (mode === 'CORRECTED' || (found.type !== T.DATE && found.type !== T.TIMESTAMP)) return found;
  const rebase = rebaserOf(found.type, mode, zone, element.name);
  return { ...found, isRebased: true, convert: stored => rebase(found.convert?.(stored) ?? stored) };
}
