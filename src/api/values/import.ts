import { SparkError } from '../../errors/index.js';
import {
  type ArrayType,
  type DataType,
  type DecimalType,
  isFloating,
  isIntegral,
  type MapType,
  type StructType,
} from '../../types/index.js';
import { fitsLong, toLong } from '../../values/long.js';
import { fitsPrecision, parseDecimal, rescale } from '../../values/number/decimal.js';
import type { Long, Value } from '../../values/value.js';
import type { OpenRow } from '../typing/rows.js';
import { CalendarInterval, DayTimeInterval, Variant, YearMonthInterval } from './classes.js';
import {
  describeValue,
  isBytes,
  isDecimal,
  isObject,
  isPlainObject,
  listElements,
  mapEntries,
  memberOf,
  membersOf,
} from './shapes.js';
import { dateReader, timestampReader } from './times.js';

/** Makes the engine's own copy of a caller's value, or throws a `Misfit`. */
export type Importer = (value: unknown) => Value;

/** A value that its type cannot hold. Whoever knows where it came from catches this and says so. */
export class Misfit extends Error {
  constructor(
    readonly value: unknown,
    readonly type: DataType,
  ) {
    super();
  }

  at(place: string, advice: string): SparkError {
    const isNull = this.value === null || this.value === undefined;
    return new SparkError(
      isNull ? 'FIELD_NOT_NULLABLE_WITH_NAME' : 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
      `${place} ${describeValue(this.value)}, which does not fit ${this.type.sql}${isNull ? ' NOT NULL' : ''}. ${advice}`,
    );
  }
}

/**
 * Where values come from, which says what fits a type:
 * - `data` may also be what database drivers give, such as 1 for a boolean or digits as text for a number.
 * - `result` is what a user's function returned, and `inferred` is that when earlier results chose the type.
 * - `expected` is compared with a frame's values, so nothing of it may be rounded or left out.
 */
export type Provenance = 'data' | 'result' | 'inferred' | 'expected';

interface Reading {
  readonly timeZone: string;
  readonly provenance: Provenance;
}

/** Gives `undefined` for a value that does not fit. It is never given null. */
type Reader = (value: unknown) => Value | undefined;

export const INTEGER_BITS: Partial<Record<DataType['kind'], number>> = { byte: 8, short: 16, int: 32 };

function integerReader(bits: number): Reader {
  const shift = 32 - bits;
  return value => {
    const number = typeof value === 'bigint' ? Number(value) : value;
    return typeof number === 'number' && (number << shift) >> shift === number ? number | 0 : undefined;
  };
}

export function readLong(value: unknown): Long | undefined {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  if (typeof value !== 'bigint' && !Number.isInteger(value)) return undefined;
  const long = toLong(BigInt(value as number));
  return fitsLong(long) ? long : undefined;
}

function readDouble(value: unknown): number | undefined {
  if (typeof value === 'number') return value;
  return typeof value === 'bigint' || isDecimal(value) ? Number(value) : undefined;
}

function readExactDouble(value: unknown): number | undefined {
  const double = readDouble(value);
  return typeof value === 'bigint' && !(Number.isFinite(double) && BigInt(double!) === value) ? undefined : double;
}

function decimalReader({ precision, scale }: DecimalType, exactly: boolean): Reader {
  return value => {
    const isNumeric = typeof value === 'string' || readDouble(value) !== undefined;
    const parsed = isNumeric ? parseDecimal(String(value).trim()) : undefined;
    const unscaled = parsed && rescale(parsed.unscaled, parsed.scale, scale);
    if (unscaled === undefined || !fitsPrecision(unscaled, precision)) return undefined;
    return exactly && rescale(unscaled, scale, parsed!.scale) !== parsed!.unscaled ? undefined : unscaled;
  };
}

function arrayReader({ elementType, containsNull }: ArrayType, reading: Reading): Reader {
  const element = importer(elementType, containsNull, reading);
  return value => {
    const elements = listElements(value);
    return elements && Array.from(elements, each => element(each));
  };
}

function mapReader({ keyType, valueType, valueContainsNull }: MapType, reading: Reading): Reader {
  const [importKey, importValue] = [importer(keyType, false, reading), importer(valueType, valueContainsNull, reading)];
  return value => {
    const entries = isPlainObject(value) ? Object.entries(value) : mapEntries(value);
    if (!entries) return undefined;
    // Keys that differ in JavaScript, such as two Dates, may be one key here. The later value stands.
    const pairs = new Map<unknown, [Value, Value]>();
    for (const [given, item] of entries) {
      const key = importKey(given);
      pairs.set(identityOf(key), [key, importValue(item)]);
    }
    return { keys: Array.from(pairs.values(), pair => pair[0]), values: Array.from(pairs.values(), pair => pair[1]) };
  };
}

const bigintsAsText = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}` : value);

/** A key for a JavaScript `Map` that is the same for equal values of one type. */
export const identityOf = (value: Value): unknown => (isObject(value) ? JSON.stringify(value, bigintsAsText) : value);

function structReader({ fields }: StructType, reading: Reading): Reader {
  const importers = fields.map(field => importer(field.dataType, field.nullable, reading));
  const names = new Set(fields.map(field => field.name));
  const hasOthers = (members: OpenRow): boolean =>
    Object.entries(members).some(([name, member]) => member !== undefined && !names.has(name));
  return value => {
    const members = membersOf(value);
    if (members && reading.provenance === 'expected' && hasOthers(members)) return undefined;
    if (members) return fields.map((field, i) => importers[i](memberOf(members, field.name)));
    const elements = listElements(value);
    return elements?.length === fields.length ? importers.map((each, i) => each(elements[i])) : undefined;
  };
}

function readerOf(type: DataType, reading: Reading): Reader {
  const { timeZone, provenance } = reading;
  switch (type.kind) {
    case 'null':
      return () => undefined;
    case 'boolean':
      return value => (typeof value === 'boolean' ? value : undefined);
    case 'string':
      return value => (typeof value === 'string' ? value : undefined);
    case 'byte':
    case 'short':
    case 'int':
      return integerReader(INTEGER_BITS[type.kind]!);
    case 'long':
      return readLong;
    case 'double':
      return provenance === 'inferred' ? readExactDouble : readDouble;
    case 'float':
      return value => (readDouble(value) === undefined ? undefined : Math.fround(Number(value)));
    case 'decimal':
      return decimalReader(type, provenance === 'expected');
    case 'date':
      return dateReader(timeZone, provenance === 'expected' || provenance === 'inferred');
    case 'timestamp':
    case 'timestampNtz':
      return timestampReader(type.kind === 'timestamp', timeZone);
    case 'binary':
      return value => (isBytes(value) ? new Uint8Array(value) : undefined);
    case 'yearMonthInterval':
      return value => (value instanceof YearMonthInterval ? value.months : undefined);
    case 'dayTimeInterval':
      return value => (value instanceof DayTimeInterval ? value.micros : undefined);
    case 'calendarInterval':
      return value =>
        value instanceof CalendarInterval
          ? { months: value.months, days: value.days, micros: value.micros }
          : undefined;
    case 'variant':
      return value =>
        value instanceof Variant
          ? { value: new Uint8Array(value.value), metadata: new Uint8Array(value.metadata) }
          : undefined;
    case 'array':
      return arrayReader(type, reading);
    case 'map':
      return mapReader(type, reading);
    case 'struct':
      return structReader(type, reading);
  }
}

const DIGITS = /^[+-]?\d{1,40}$/;
const NUMBER = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|Infinity)|NaN)$/;

/** The boolean or the number that a database driver means by a value of another kind. */
function fromDriver(value: unknown, type: DataType): unknown {
  if (type.kind === 'boolean') {
    const bit = isBytes(value) && value.length === 1 ? value[0] : value;
    return bit === 1 || bit === 1n ? true : bit === 0 || bit === 0n ? false : undefined;
  }
  if (typeof value !== 'string') return undefined;
  if (isIntegral(type)) return DIGITS.test(value) ? BigInt(value) : undefined;
  return isFloating(type) && NUMBER.test(value) ? Number(value) : undefined;
}

function importer(type: DataType, nullable: boolean, reading: Reading): Importer {
  const read = readerOf(type, reading);
  const ifAbsent = nullable ? null : undefined;
  return value => {
    const result = value === null || value === undefined ? ifAbsent : read(value);
    if (result !== undefined) return result;
    const meant = reading.provenance === 'data' ? fromDriver(value, type) : undefined;
    const second = meant === undefined ? undefined : read(meant);
    if (second === undefined) throw new Misfit(value, type);
    return second;
  };
}

/** The importer for a type. Timestamps given as text without a zone are read in `timeZone`. */
export function importerOf(
  type: DataType,
  nullable: boolean,
  timeZone: string,
  provenance: Provenance = 'data',
): Importer {
  return importer(type, nullable, { timeZone, provenance });
}
