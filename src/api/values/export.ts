import { SparkError } from '../../errors/index.js';
import type { DataType, DecimalType, MapType, StructField } from '../../types/index.js';
import { dateText } from '../../values/datetime/text.js';
import { decimalText } from '../../values/number/decimal.js';
import type { CalendarIntervalValue, Long, MapValue, Value, VariantValue } from '../../values/value.js';
import type { CollectOptions } from '../typing/values.js';
import { CalendarInterval, DayTimeInterval, Decimal, Variant, YearMonthInterval } from './classes.js';
import { INFERRED_DECIMAL } from './infer.js';
import { jsonSafeMaker } from './json-safe.js';
import { withOrigin } from './origin.js';
import { isObject } from './shapes.js';
import { dateMaker, dateOfDays, dayjsMaker, isoMaker } from './times.js';

export interface ExportOptions extends CollectOptions {
  readonly timeZone: string;
}

/** Makes the caller's own copy of an engine value. */
export type Exporter = (value: Value) => unknown;

export const unchanged: Exporter = value => value;

const CHOICES = {
  longs: ['auto', 'bigint'],
  dates: ['date', 'string'],
  timestamps: ['date', 'string', 'dayjs'],
  json: [false, true],
};

const JSON_SAFE = { longs: 'auto', dates: 'string', timestamps: 'string', json: true } as const;

export function exportOptions(given: CollectOptions, timeZone: string): ExportOptions {
  for (const name of Object.keys(CHOICES) as (keyof CollectOptions)[]) {
    const choices: unknown[] = given.json === true ? [JSON_SAFE[name]] : CHOICES[name];
    if (given[name] === undefined || choices.includes(given[name])) continue;
    const found = `The option ${name} cannot be '${given[name]}'${given.json === true ? ' beside json' : ''}`;
    throw new SparkError('INVALID_PARAMETER_VALUE.OPTION', `${found}. Use one of: ${choices.join(', ')}.`);
  }
  const { longs, dates, timestamps, json } = given.json ? JSON_SAFE : given;
  return { longs, dates, timestamps, json, timeZone };
}

/** A decimal that the inferred type would round or refuse remembers its own. */
function decimalMaker(type: DecimalType): (unscaled: Long) => Decimal {
  const { precision, scale } = INFERRED_DECIMAL;
  const make = (unscaled: Long): Decimal => new Decimal(decimalText(unscaled, type.scale));
  if (type.scale <= scale && type.precision - type.scale <= precision - scale) return make;
  return unscaled => {
    const made = make(unscaled);
    const fits = made.decimalPlaces() <= scale && made.e < precision - scale;
    return fits ? made : withOrigin(made, type, unscaled, Number(made));
  };
}

function mapMaker({ keyType, valueType }: MapType, options: ExportOptions): (map: MapValue) => unknown {
  const [key, value] = [exporterOf(keyType, options), exporterOf(valueType, options)];
  if (!options.json) return ({ keys, values }) => new Map(keys.map((each, i) => [key(each), value(values[i])]));
  const nameOf = (made: unknown): string => (isObject(made) ? JSON.stringify(made) : String(made));
  return ({ keys, values }) => Object.fromEntries(keys.map((each, i) => [nameOf(key(each)), value(values[i])]));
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
      return decimalMaker(type);
    case 'date':
      return options.dates === 'string' ? dateText : dateOfDays;
    case 'timestamp':
    case 'timestampNtz':
      if (options.timestamps === 'string') return isoMaker(type);
      return options.timestamps === 'dayjs' ? dayjsMaker(type, options.timeZone) : dateMaker(type);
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
    case 'map':
      return mapMaker(type, options);
    case 'struct':
      return structExporter(type.fields, options);
    default:
      return undefined;
  }
}

/** The exporter for a type. It is `unchanged` when the engine's values are already the caller's. */
export function exporterOf(type: DataType, options: ExportOptions): Exporter {
  const present = (options.json && jsonSafeMaker(type, options.timeZone)) || presentExporter(type, options);
  return present ? value => (value === null ? null : present(value as never)) : unchanged;
}
