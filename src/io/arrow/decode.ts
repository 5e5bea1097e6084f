import { concatVectors } from '../../columns/concat.js';
import { valuesOf, vectorOf } from '../../columns/index.js';
import type { Vector } from '../../columns/table.js';
import { NO_ROW, takeOrNull } from '../../columns/take.js';
import { valueVector } from '../../columns/vector.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { floorDiv, toLong } from '../../values/long.js';
import type { Long, Value } from '../../values/value.js';
import { longVector } from '../columns/longs.js';
import { mapOf, variantOf } from '../columns/nested.js';
import { clockText, halfFloat } from '../columns/odd-values.js';
import { TextColumn } from '../columns/text-column.js';
import { inMicros, mapVector, withNulls } from '../columns/vectors.js';
import { Type } from './type-ids.js';
import { type ArrowType, isVariant, sparkTypeOf } from './types.js';

type Integers = ArrayLike<number | bigint>;

/** One batch of one column: Arrow's buffers, under Flechette's names. Its own readers round, so they are not used. */
export interface ArrowBatch {
  readonly type: ArrowType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity?: Uint8Array;
  readonly values?: ArrayBufferView & Integers;
  readonly offsets?: Integers;
  readonly sizes?: Integers;
  readonly children?: readonly ArrowBatch[];
  readonly dictionary?: { readonly data: readonly ArrowBatch[] };
  /** The buffers of the long values among views. */
  readonly data?: readonly Uint8Array[];
}

function check(holds: boolean): void {
  if (!holds) throw new SparkError('INVALID_ARROW_DATA', 'The Arrow data is damaged: it points outside its buffers.');
}

function flagsOf(bits: Integers, length: number, flip: 0 | 1): Uint8Array {
  check(bits.length * 8 >= length);
  const flags = new Uint8Array(length);
  for (let row = 0; row < length; row++) flags[row] = (((bits[row >> 3] as number) >> (row & 7)) & 1) ^ flip;
  return flags;
}

const nullsOf = ({ nullCount, validity, length }: ArrowBatch): Uint8Array | null =>
  nullCount > 0 && validity?.length ? flagsOf(validity, length, 1) : null;

function numbersOf({ type, length, values }: ArrowBatch): Vector {
  const isFloat = type.typeId === Type.Float;
  const words = type.typeId === Type.Decimal ? type.bitWidth! / 32 : 2;
  const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  check(isWide ? values.byteLength >= length * words * 4 : values!.length >= length);
  if (isWide) return longVector(values, length, words, type.signed !== false);
  const narrow = (values as unknown as Int32Array).subarray(0, length);
  if (isFloat && type.precision === 0) return vectorOf(T.FLOAT, Array.from(narrow, halfFloat));
  return isFloat || type.typeId === Type.Decimal || values instanceof Uint32Array
    ? { layout: 'float64', data: new Float64Array(narrow), nulls: null }
    : { layout: 'int32', data: new Int32Array(narrow), nulls: null };
}

/** Calls a function with the part of a buffer, or of a child, that each row has. It is not called for a null. */
function mapRanges(
  batch: ArrowBatch,
  size: number,
  take: (start: number, end: number) => Value,
  onNull?: () => void,
): Value[] {
  const { offsets, sizes, length } = batch;
  const [nulls, stride] = [nullsOf(batch), batch.type.stride ?? 0];
  const values: Value[] = [];
  for (let row = 0; row < length; row++) {
    const start = offsets ? Number(offsets[row]) : row * stride;
    const end = sizes ? start + Number(sizes[row]) : offsets ? Number(offsets[row + 1]) : start + stride;
    if (nulls?.[row]) onNull?.();
    else check(start >= 0 && start <= end && end <= size);
    values.push(nulls?.[row] ? null : take(start, end));
  }
  return values;
}

/** A view holds a value of up to twelve bytes itself, and points to a longer one. */
function viewedBytes(batch: ArrowBatch): Vector {
  const views = batch.values as Uint8Array;
  const view = new DataView(views.buffer, views.byteOffset, views.length);
  const viewed = (at: number): Uint8Array => {
    const length = view.getUint32(at, true);
    if (length <= 12) return views.subarray(at + 4, at + 4 + length);
    const [buffer, start] = [batch.data![view.getInt32(at + 8, true)], view.getUint32(at + 12, true)];
    check(start + length <= buffer?.length);
    return buffer.subarray(start, start + length);
  };
  return valueVector(mapRanges({ ...batch, type: { ...batch.type, stride: 16 } }, views.length, viewed));
}

function stringsOf(batch: ArrowBatch): Vector {
  const [column, bytes] = [new TextColumn(), batch.values as Uint8Array];
  if (batch.type.typeId === Type.Utf8View) {
    for (const value of viewedBytes(batch).data as (Uint8Array | null)[]) {
      if (value) column.add(value, 0, value.length);
      else column.addNull();
    }
  } else {
    const addRange = (start: number, end: number): null => {
      column.add(bytes, start, end);
      return null;
    };
    mapRanges(batch, bytes.length, addRange, () => column.addNull());
  }
  return column.finish();
}

function calendarIntervals({ type, length, values }: ArrowBatch): Vector {
  const view = new DataView(values!.buffer, values!.byteOffset, values!.byteLength);
  const intAt = (at: number): number => view.getInt32(at, true);
  const intervalAt = (_: unknown, row: number): Value =>
    type.unit === 1
      ? { months: 0, days: intAt(row * 8), micros: intAt(row * 8 + 4) * 1000 }
      : {
          months: intAt(row * 16),
          days: intAt(row * 16 + 4),
          micros: toLong(view.getBigInt64(row * 16 + 8, true) / 1000n),
        };
  return valueVector(Array.from({ length }, intervalAt));
}

/** Batches share their dictionary, and so do their vectors. */
const dictionaries = new WeakMap<object, Vector>();

function lookedUp(batch: ArrowBatch): Vector {
  const [{ dictionary, length, values }, nulls] = [batch, nullsOf(batch)];
  const entries = dictionaries.get(dictionary!) ?? columnOf(sparkTypeOf(batch.type), dictionary!.data);
  dictionaries.set(dictionary!, entries);
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    rows[row] = nulls?.[row] ? NO_ROW : Number(values![row]);
    check(nulls?.[row] === 1 || (values![row] >= 0 && values![row] < entries.data.length));
  }
  return takeOrNull([entries], rows)[0];
}

function runsOf({ children, length }: ArrowBatch): Vector {
  const [ends, entries] = children!.map(vectorOfBatch);
  const rows = new Int32Array(length);
  const { data } = ends as { data: ArrayLike<number> };
  check(data.length <= entries.data.length && (data[data.length - 1] ?? 0) >= length);
  for (let run = 0; run < data.length; run++) rows.fill(run, data[run - 1] ?? 0, data[run]);
  return takeOrNull([entries], rows)[0];
}

const childValues = (batch: ArrowBatch): (readonly Value[])[] =>
  (batch.children ?? []).map(child => valuesOf(vectorOfBatch(child)));

function structsOf(batch: ArrowBatch): Vector {
  const columns = childValues(batch);
  check(columns.every(({ length }) => length >= batch.length));
  const [nulls, holdsVariants] = [nullsOf(batch), isVariant(batch.type)];
  const structAt = (_: unknown, row: number): Value => {
    if (nulls?.[row]) return null;
    return holdsVariants ? variantOf(columns[0][row], columns[1][row]) : columns.map(column => column[row]);
  };
  return valueVector(Array.from({ length: batch.length }, structAt));
}

/** Copies a batch into a vector of the type that `sparkTypeOf` gives. */
function vectorOfBatch(batch: ArrowBatch): Vector {
  const { type, length, values } = batch;
  const numbers = (): Vector => withNulls(numbersOf(batch), nullsOf(batch));
  switch (type.typeId) {
    case Type.Null:
      return valueVector(new Array<Value>(length).fill(null));
    case Type.Bool:
      return { layout: 'boolean', data: flagsOf(values!, length, 0), nulls: nullsOf(batch) };
    case Type.Date:
      return type.unit === 0 ? numbers() : mapVector(numbers(), T.DATE, (millis: Long) => floorDiv(millis, 864e5));
    case Type.Timestamp:
    case Type.Duration:
      return inMicros(numbers(), 1000 ** type.unit!);
    case Type.Time:
      return mapVector(inMicros(numbers(), 1000 ** type.unit!), T.STRING, clockText);
    case Type.Interval:
      return type.unit === 0 ? numbers() : withNulls(calendarIntervals(batch), nullsOf(batch));
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return stringsOf(batch);
    case Type.BinaryView:
      return mapVector(viewedBytes(batch), T.BINARY, (bytes: Uint8Array) => new Uint8Array(bytes));
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary: {
      const bytes = values as Uint8Array;
      return valueVector(mapRanges(batch, bytes.length, (start, end) => new Uint8Array(bytes.subarray(start, end))));
    }
    case Type.Map: {
      const [keys, items] = childValues(batch.children![0]);
      const mapAt = (start: number, end: number): Value => mapOf(keys.slice(start, end), items.slice(start, end));
      return valueVector(mapRanges(batch, Math.min(keys.length, items.length), mapAt));
    }
    case Type.Struct:
      return structsOf(batch);
    case Type.Dictionary:
      return lookedUp(batch);
    case Type.RunEndEncoded:
      return runsOf(batch);
    default: {
      if (!type.children?.length) return numbers();
      const [items] = childValues(batch);
      return valueVector(mapRanges(batch, items.length, (start, end) => items.slice(start, end)));
    }
  }
}

export function columnOf(type: T.DataType, batches: readonly ArrowBatch[]): Vector {
  return concatVectors(type, batches.filter(({ length }) => length > 0).map(vectorOfBatch));
}
