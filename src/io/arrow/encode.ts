import * as arrow from '@uwdata/flechette';
import { sliceRows, valuesOf, vectorOf } from '../../columns/index.js';
import type { Table, Vector } from '../../columns/table.js';
import { nullsOf } from '../../columns/vector.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { fitsLong, multiply } from '../../values/long.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { CalendarIntervalValue, MapValue, Value, VariantValue } from '../../values/value.js';
import { withRoom } from '../columns/grow.js';
import { longWords } from '../columns/longs.js';
import { type ArrowType, TYPE_KEY } from './types.js';

/** Few enough for a batch's strings to fit Arrow's 32-bit offsets. */
const BATCH_ROWS = 2 ** 16;
const MICROSECONDS = arrow.TimeUnit.MICROSECOND;

const VARIANT_FIELDS = [T.field('value', T.BINARY, false), T.field('metadata', T.BINARY, false)];

/** The layouts are those of Spark's own Arrow data. */
function arrowTypeOf(type: T.DataType, zone: string): arrow.DataType {
  switch (type.kind) {
    case 'null':
      return arrow.nullType();
    case 'boolean':
      return arrow.bool();
    case 'byte':
    case 'short':
    case 'int':
    case 'long':
      return arrow.int(({ byte: 8, short: 16, int: 32, long: 64 } as const)[type.kind]);
    case 'float':
      return arrow.float32();
    case 'double':
      return arrow.float64();
    case 'decimal':
      return arrow.decimal(type.precision, type.scale);
    case 'string':
      return arrow.utf8();
    case 'binary':
      return arrow.binary();
    case 'date':
      return arrow.dateDay();
    case 'timestamp':
      return arrow.timestamp(MICROSECONDS, zone);
    case 'timestampNtz':
      return arrow.timestamp(MICROSECONDS);
    case 'dayTimeInterval':
      return arrow.duration(MICROSECONDS);
    case 'yearMonthInterval':
      return arrow.interval(arrow.IntervalUnit.YEAR_MONTH);
    case 'calendarInterval':
      return arrow.interval(arrow.IntervalUnit.MONTH_DAY_NANO);
    case 'variant': {
      const [value, metadata] = VARIANT_FIELDS.map(field => arrowFieldOf(field, zone));
      return arrow.struct([value, { ...metadata, metadata: new Map([['variant', 'true']]) }]);
    }
    case 'array':
      return arrow.list(arrowFieldOf(T.field('element', type.elementType, type.containsNull), zone));
    case 'map':
      return arrow.map(
        arrowFieldOf(T.field('key', type.keyType, false), zone),
        arrowFieldOf(T.field('value', type.valueType, type.valueContainsNull), zone),
      );
    case 'struct':
      return arrow.struct(type.fields.map(field => arrowFieldOf(field, zone)));
  }
}

function arrowFieldOf({ name, dataType, nullable }: T.StructField, zone: string): arrow.Field {
  const needsNote = T.isAnsiInterval(dataType) || (dataType.kind === 'string' && dataType.sql !== 'STRING');
  const metadata = needsNote ? new Map([[TYPE_KEY, dataType.sql]]) : undefined;
  return arrow.field(name, arrowTypeOf(dataType, zone), nullable || dataType === T.NULL, metadata);
}

function bitsOf(flags: ArrayLike<Value>, flip: 0 | 1): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let row = 0; row < flags.length; row++) bits[row >> 3] |= (Number(flags[row]) ^ flip) << (row & 7);
  return bits;
}

function bytesBuffers(values: readonly (string | Uint8Array | null)[]): object {
  const offsets = new Int32Array(values.length + 1);
  let bytes = new Uint8Array(values.length * 8);
  for (let row = 0, at = 0; row < values.length; offsets[++row] = at) {
    const value = values[row];
    if (value === null) continue;
    const part = typeof value === 'string' ? encodeUtf8(value) : value;
    if (at + part.length >= 2 ** 31) throw new RangeError('One Arrow batch holds at most 2 GB of a column');
    bytes = withRoom(bytes, at + part.length);
    bytes.set(part, at);
    at += part.length;
  }
  return { offsets, values: bytes.subarray(0, offsets[values.length]) };
}

function intervalBytes(values: readonly (CalendarIntervalValue | null)[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(values.length * 16));
  for (const [row, value] of values.entries()) {
    const nanos = multiply(value?.micros ?? 0, 1000);
    if (!fitsLong(nanos)) throw new SparkError('DATETIME_OVERFLOW', 'Arrow holds at most 292 years of hours.');
    view.setInt32(row * 16, value?.months ?? 0, true);
    view.setInt32(row * 16 + 4, value?.days ?? 0, true);
    view.setBigInt64(row * 16 + 8, BigInt(nanos), true);
  }
  return new Uint8Array(view.buffer);
}

/** A field of a null struct is filled, since a reader may refuse a null where the schema allows none. */
function filler(type: T.DataType): Value {
  if (type.kind === 'struct') return type.fields.map(({ dataType }) => filler(dataType));
  if (type.kind === 'string' || type.kind === 'binary') return type.kind === 'string' ? '' : new Uint8Array(0);
  if (type.kind === 'variant') return { value: new Uint8Array(0), metadata: new Uint8Array(0) };
  if (type.kind === 'calendarInterval') return { months: 0, days: 0, micros: 0 };
  return type.kind === 'array' ? [] : type.kind === 'map' ? { keys: [], values: [] } : type === T.NULL ? null : 0;
}

function structBuffers(fields: readonly T.StructField[], layout: ArrowType, rows: readonly Value[]): object {
  const children = fields.map(({ dataType, nullable }, index) => {
    const absent = nullable ? null : filler(dataType);
    const values = rows.map(row => (row === null ? absent : (row as Value[])[index]));
    return batchOf(dataType, layout.children![index].type, vectorOf(dataType, values));
  });
  return { children };
}

function listBuffers(type: T.DataType, layout: ArrowType, lists: readonly (readonly Value[] | null)[]): object {
  const offsets = new Int32Array(lists.length + 1);
  const items: Value[] = [];
  for (const [row, list] of lists.entries()) {
    for (const item of list ?? []) items.push(item);
    offsets[row + 1] = items.length;
  }
  return { offsets, children: [batchOf(type, layout.children![0].type, vectorOf(type, items))] };
}

function buffersOf(type: T.DataType, layout: ArrowType, vector: Vector): object {
  const { data } = vector;
  switch (type.kind) {
    case 'null':
      return {};
    case 'boolean':
      return { values: bitsOf(data, 0) };
    case 'long':
    case 'timestamp':
    case 'timestampNtz':
    case 'dayTimeInterval':
      return { values: new BigInt64Array(longWords(data).buffer) };
    case 'decimal':
      return { values: new BigUint64Array(longWords(data, 4).buffer) };
    case 'string':
    case 'binary':
      return bytesBuffers(valuesOf(vector) as string[]);
    case 'calendarInterval':
      return { values: intervalBytes(valuesOf(vector) as CalendarIntervalValue[]) };
    case 'variant': {
      const pairs = (valuesOf(vector) as VariantValue[]).map(each => each && [each.value, each.metadata]);
      return structBuffers(VARIANT_FIELDS, layout, pairs);
    }
    case 'struct':
      return structBuffers(type.fields, layout, valuesOf(vector));
    case 'array':
      return listBuffers(type.elementType, layout, valuesOf(vector) as Value[][]);
    case 'map': {
      const entry = new T.StructType([T.field('key', type.keyType), T.field('value', type.valueType)]);
      const entries = (valuesOf(vector) as MapValue[]).map(map => map?.keys.map((key, i) => [key, map.values[i]]));
      return listBuffers(entry, layout, entries);
    }
    default:
      return { values: new (layout as unknown as { values: new (data: unknown) => unknown }).values(data) };
  }
}

/** With these, Flechette gives its users every long and decimal exactly. */
const EXACT = { useBigInt: true, useDecimalInt: true, useBigIntTimestamp: true };

function batchOf(type: T.DataType, layout: ArrowType, vector: Vector): arrow.Batch<unknown> {
  const [{ length }, nulls] = [vector.data, nullsOf(vector)];
  const nullCount = type === T.NULL ? length : (nulls?.reduce((sum, flag) => sum + flag, 0) ?? 0);
  const validity = nulls && nullCount > 0 ? bitsOf(nulls, 1) : new Uint8Array(0);
  const Batch = arrow.batchType(layout as arrow.DataType, EXACT) as new (parts: object) => arrow.Batch<unknown>;
  return new Batch({ type: layout, length, nullCount, validity, ...buffersOf(type, layout, vector) });
}

/** Copies tables into one Flechette table. Timestamps are labelled with the zone. */
export function toArrowTable(
  fields: readonly T.StructField[],
  tables: readonly Table[],
  zone: string,
  batchRows = BATCH_ROWS,
): arrow.Table {
  const schema = { fields: fields.map(field => arrowFieldOf(field, zone)) };
  const slices = tables.flatMap(table =>
    Array.from({ length: Math.ceil(table.length / batchRows) }, (_, index) =>
      sliceRows(table, index * batchRows, (index + 1) * batchRows),
    ),
  );
  const columns = schema.fields.map(({ type }, index) => {
    const { dataType } = fields[index];
    const vectors = slices.length > 0 ? slices.map(slice => slice.vectors[index]) : [vectorOf(dataType, [])];
    return new arrow.Column(
      vectors.map(vector => batchOf(dataType, type, vector)),
      type,
    );
  });
  return new arrow.Table(schema, columns);
}
