import { SparkError } from '../../errors/index.js';
import type { ArrayType, DataType, DecimalType, MapType, StructType } from '../../types/index.js';
import { daysOf, microsOf } from '../../values/datetime/calendar.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../values/datetime/parse.js';
import { zoneOf } from '../../values/datetime/zone.js';
import { fitsLong, toLong } from '../../values/long.js';
import { fitsPrecision, parseDecimal, rescale } from '../../values/number/decimal.js';
import type { Long, Value } from '../../values/value.js';
import { CalendarInterval, DayTimeInterval, Variant, YearMonthInterval } from './classes.js';
import { MILLIS_PER_DAY } from './export.js';
import {
  describeValue,
  isBytes,
  isDate,
  isDayjs,
  isDecimal,
  isObject,
  isPlainObject,
  listElements,
  mapEntries,
  memberOf,
  membersOf,
} from './shapes.js';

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

function decimalReader({ precision, scale }: DecimalType): Reader {
  return value => {
    const isNumeric = typeof value === 'string' || readDouble(value) !== undefined;
    const parsed = isNumeric ? parseDecimal(String(value).trim()) : undefined;
    const unscaled = parsed && rescale(parsed.unscaled, parsed.scale, scale);
    return unscaled !== undefined && fitsPrecision(unscaled, precision) ? unscaled : undefined;
  };
}

function millisOf(value: unknown): number | undefined {
  const millis = isDate(value) || isDayjs(value) ? value.valueOf() : Number.NaN;
  return Number.isNaN(millis) ? undefined : millis;
}

function readDate(value: unknown): number | undefined {
  if (typeof value === 'string') return parseDate(value);
  const millis = millisOf(value);
  if (millis === undefined) return undefined;
  return isDayjs(value) ? daysOf(value.year(), value.month() + 1, value.date()) : Math.floor(millis / MILLIS_PER_DAY);
}

function timestampReader(zoned: boolean, timeZone: string): Reader {
  return value => {
    if (typeof value === 'string') return zoned ? parseTimestamp(value, zoneOf(timeZone)) : parseTimestampNtz(value);
    const instant = millisOf(value);
    if (instant === undefined) return undefined;
    const millis = !zoned && isDayjs(value) ? instant + value.utcOffset() * 60_000 : instant;
    const seconds = Math.floor(millis / 1000);
    return microsOf(seconds, (millis - seconds * 1000) * 1000);
  };
}

function arrayReader({ elementType, containsNull }: ArrayType, timeZone: string): Reader {
  const element = importerOf(elementType, containsNull, timeZone);
  return value => {
    const elements = listElements(value);
    return elements && Array.from(elements, each => element(each));
  };
}

function mapReader({ keyType, valueType, valueContainsNull }: MapType, timeZone: string): Reader {
  const [importKey, importValue] = [
    importerOf(keyType, false, timeZone),
    importerOf(valueType, valueContainsNull, timeZone),
  ];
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

function structReader({ fields }: StructType, timeZone: string): Reader {
  const importers = fields.map(field => importerOf(field.dataType, field.nullable, timeZone));
  return value => {
    const members = membersOf(value);
    if (members) return fields.map((field, i) => importers[i](memberOf(members, field.name)));
    const elements = listElements(value);
    return elements?.length === fields.length ? importers.map((each, i) => each(elements[i])) : undefined;
  };
}

function readerOf(type: DataType, timeZone: string): Reader {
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
      return readDouble;
    case 'float':
      return value => (readDouble(value) === undefined ? undefined : Math.fround(Number(value)));
    case 'decimal':
      return decimalReader(type);
    case 'date':
      return readDate;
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
      return arrayReader(type, timeZone);
    case 'map':
      return mapReader(type, timeZone);
    case 'struct':
      return structReader(type, timeZone);
  }
}

/** The importer for a type. Timestamps given as text without a zone are read in `timeZone`. */
export function importerOf(type: DataType, nullable: boolean, timeZone: string): Importer {
  const read = readerOf(type, timeZone);
  const ifAbsent = nullable ? null : undefined;
  return value => {
    const result = value === null || value === undefined ? ifAbsent : read(value);
    if (result === undefined) throw new Misfit(value, type);
    return result;
  };
}
