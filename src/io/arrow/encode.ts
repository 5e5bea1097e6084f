import * as arrow from '@uwdata/flechette';
import { flatNested, flatTexts } from '../../columns/compact.js';
import { sliceRows, valuesOf, vectorOf } from '../../columns/index.js';
import { packed } from '../../columns/pack.js';
import type { NestedVector, Table, TextVector, Vector } from '../../columns/table.js';
import { nullsOf } from '../../columns/vector.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { fitsLong, multiply } from '../../values/long.js';
import type { CalendarIntervalValue } from '../../values/value.js';
import { bitsOf } from '../columns/copy.js';
import { longWords } from '../columns/longs.js';
import { VARIANT_PARTS, variantParts } from '../columns/nested.js';
import { type ArrowType, TYPE_KEY } from './types.js';

/** Few enough for a batch's strings to fit Arrow's 32-bit offsets. */
const BATCH_ROWS = 2 ** 16;
const MICROSECONDS = arrow.TimeUnit.MICROSECOND;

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
      const [value, metadata] = VARIANT_PARTS.fields.map(field => arrowFieldOf(field, zone));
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

function textBuffers(vector: TextVector): object {
  const { bytes, ends } = flatTexts(vector).dictionary;
  const offsets = new Int32Array(vector.data.length + 1);
  offsets.set(ends.subarray(0, vector.data.length), 1);
  return { offsets, values: bytes };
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

/** A field that may not be null shows no null where its struct is, since a reader may refuse that. */
function fieldBatches(
  { fields }: T.StructType,
  layout: ArrowType,
  children: readonly Vector[],
): arrow.Batch<unknown>[] {
  return fields.map(({ dataType, nullable }, index) =>
    batchOf(dataType, layout.children![index].type, children[index], nullable),
  );
}

function listBuffers(type: T.ArrayType | T.MapType, layout: ArrowType, vector: NestedVector): object {
  const [{ offsets, children }, inner] = [flatNested(vector), layout.children![0].type];
  if (type.kind === 'array') return { offsets, children: [batchOf(type.elementType, inner, children[0])] };
  const entry = new T.StructType([T.field('key', type.keyType), T.field('value', type.valueType)]);
  const parts = { length: children[0].data.length, nullCount: 0, children: fieldBatches(entry, inner, children) };
  return { offsets, children: [newBatch(inner, parts)] };
}

function buffersOf(type: T.DataType, layout: ArrowType, vector: Vector): object {
  switch (type.kind) {
    case 'null':
      return {};
    case 'boolean':
      return { values: bitsOf(vector.data as Uint8Array, 0) };
    case 'long':
    case 'timestamp':
    case 'timestampNtz':
    case 'dayTimeInterval':
      return { values: new BigInt64Array(longWords(vector).slice().buffer) };
    case 'decimal':
      return { values: new BigUint64Array(longWords(vector, 4).buffer) };
    case 'string':
    case 'binary':
      return textBuffers(vector as TextVector);
    case 'calendarInterval':
      return { values: intervalBytes(valuesOf(vector) as CalendarIntervalValue[]) };
    case 'variant':
      return buffersOf(VARIANT_PARTS, layout, variantParts(vector));
    case 'struct':
      return { children: fieldBatches(type, layout, flatNested(vector as NestedVector).children) };
    case 'array':
    case 'map':
      return listBuffers(type, layout, vector as NestedVector);
    default:
      return { values: new (layout as unknown as { values: new (data: unknown) => unknown }).values(vector.data) };
  }
}

/** With these, Flechette gives its users every long and decimal exactly. */
const EXACT = { useBigInt: true, useDecimalInt: true, useBigIntTimestamp: true };

function newBatch(layout: ArrowType, parts: object): arrow.Batch<unknown> {
  const Batch = arrow.batchType(layout as arrow.DataType, EXACT) as new (parts: object) => arrow.Batch<unknown>;
  return new Batch({ type: layout, validity: new Uint8Array(0), ...parts });
}

function batchOf(type: T.DataType, layout: ArrowType, given: Vector, showsNulls = true): arrow.Batch<unknown> {
  const vector = packed(type, given);
  const [{ length }, nulls] = [vector.data, showsNulls ? nullsOf(vector) : null];
  const nullCount = type === T.NULL ? length : (nulls?.reduce((sum, flag) => sum + flag, 0) ?? 0);
  return newBatch(layout, {
    length,
    nullCount,
    ...(nulls && nullCount > 0 && { validity: bitsOf(nulls, 1) }),
    ...buffersOf(type, layout, vector),
  });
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
