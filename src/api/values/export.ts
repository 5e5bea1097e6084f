import dayjs, { type Dayjs } from 'dayjs';
import utc from 'dayjs/plugin/utc.js';
import { SparkError } from '../../errors/index.js';
import type { DataType, StructField } from '../../types/index.js';
import { fractionOf, SECONDS_PER_DAY, secondsOf } from '../../values/datetime/calendar.js';
import { padded, timestampText } from '../../values/datetime/text.js';
import { UTC, type Zone, zoneOf } from '../../values/datetime/zone.js';
import { floorDiv } from '../../values/long.js';
import { decimalText } from '../../values/number/decimal.js';
import type { CalendarIntervalValue, Long, MapValue, Value, VariantValue } from '../../values/value.js';
import type { CollectOptions } from '../typing/values.js';
import { CalendarInterval, DayTimeInterval, Decimal, Variant, YearMonthInterval } from './classes.js';

export interface ExportOptions extends CollectOptions {
  readonly timeZone: string;
}

/** Makes the caller's own copy of an engine value. */
export type Exporter = (value: Value) => unknown;

export const unchanged: Exporter = value => value;

export const MILLIS_PER_DAY = SECONDS_PER_DAY * 1000;

const CHOICES = { longs: ['auto', 'bigint'], timestamps: ['date', 'string', 'dayjs'] };

export function exportOptions({ longs, timestamps }: CollectOptions, timeZone: string): ExportOptions {
  for (const [name, choice] of [['longs', longs] as const, ['timestamps', timestamps] as const]) {
    if (choice === undefined || CHOICES[name].includes(choice)) continue;
    const message = `The option ${name} cannot be '${choice}'. Use one of: ${CHOICES[name].join(', ')}.`;
    throw new SparkError('INVALID_PARAMETER_VALUE.OPTION', message);
  }
  return { longs, timestamps, timeZone };
}

function dateAt(millis: number): Date {
  if (Math.abs(millis) <= 1e8 * MILLIS_PER_DAY) return new Date(millis);
  throw new SparkError(
    'DATETIME_OVERFLOW',
    'A date lies outside the years that a JavaScript Date can hold. Cast its column to STRING first.',
  );
}

const dateOf = (micros: Long): Date => dateAt(Number(floorDiv(micros, 1000)));

function isoText(micros: Long): string {
  return `${timestampText(micros).replace(' ', 'T').split('.')[0]}.${padded(fractionOf(micros), 6)}`;
}

function dayjsIn(zone: Zone): (micros: Long) => Dayjs {
  dayjs.extend(utc);
  return micros => {
    const moment = dayjs.utc(dateOf(micros));
    const minutes = Math.round((zone.localSeconds(micros) - secondsOf(micros)) / 60);
    // Day.js reads a small offset as hours.
    return minutes === 0 ? moment : moment.utcOffset(Math.abs(minutes) <= 16 ? minutes / 60 : minutes);
  };
}

function timestampExporter(zoned: boolean, { timestamps, timeZone }: ExportOptions): (micros: Long) => unknown {
  if (timestamps === 'string') return zoned ? micros => `${isoText(micros)}Z` : isoText;
  return timestamps === 'dayjs' ? dayjsIn(zoned ? zoneOf(timeZone) : UTC) : dateOf;
}

/** Sets an own property, whatever its name. */
export function setOwn(target: Record<string, unknown>, name: string, value: unknown): void {
  if (name !== '__proto__') target[name] = value;
  else Object.defineProperty(target, name, { value, enumerable: true, writable: true, configurable: true });
}

export function structExporter(
  fields: readonly StructField[],
  options: ExportOptions,
): (values: readonly Value[]) => Record<string, unknown> {
  const exporters = fields.map(field => exporterOf(field.dataType, options));
  return values => {
    const struct: Record<string, unknown> = {};
    for (let i = 0; i < fields.length; i++) setOwn(struct, fields[i].name, exporters[i](values[i]));
    return struct;
  };
}

function presentExporter(type: DataType, options: ExportOptions): ((value: never) => unknown) | undefined {
  switch (type.kind) {
    case 'long':
      return options.longs === 'bigint' ? BigInt : undefined;
    case 'decimal':
      return (unscaled: Long) => new Decimal(decimalText(unscaled, type.scale));
    case 'date':
      return (days: number) => dateAt(days * MILLIS_PER_DAY);
    case 'timestamp':
    case 'timestampNtz':
      return timestampExporter(type.kind === 'timestamp', options);
    case 'binary':
      return (bytes: Uint8Array) => new Uint8Array(bytes);
    case 'yearMonthInterval':
      return (months: number) => new YearMonthInterval(months);
    case 'dayTimeInterval':
      return (micros: Long) => new DayTimeInterval(micros);
    case 'calendarInterval':
      return ({ months, days, micros }: CalendarIntervalValue) => new CalendarInterval(months, days, micros);
    case 'variant':
      return ({ value, metadata }: VariantValue) => new Variant(new Uint8Array(value), new Uint8Array(metadata));
    case 'array': {
      const element = exporterOf(type.elementType, options);
      return (values: readonly Value[]) => (element === unchanged ? values.slice() : values.map(element));
    }
    case 'map': {
      const [key, value] = [exporterOf(type.keyType, options), exporterOf(type.valueType, options)];
      return ({ keys, values }: MapValue) => new Map(keys.map((each, i) => [key(each), value(values[i])]));
    }
    case 'struct':
      return structExporter(type.fields, options);
    default:
      return undefined;
  }
}

/** The exporter for a type. It is `unchanged` when the engine's values are already the caller's. */
export function exporterOf(type: DataType, options: ExportOptions): Exporter {
  const present = presentExporter(type, options);
  return present ? value => (value === null ? null : present(value as never)) : unchanged;
}
