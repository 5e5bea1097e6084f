import { inOrder } from '../../columns/arrays.js';
import { viewOf } from '../../columns/bytes.js';
import { concatVectors } from '../../columns/concat.js';
import { packed } from '../../columns/pack.js';
import type { NestedVector, NumberVector, Texts, Vector } from '../../columns/table.js';
import { NO_ROW, take, takeOrNull } from '../../columns/take.js';
import { TextsBuilder, textsOf, textVector } from '../../columns/texts.js';
import { int32Vector, valueVector } from '../../columns/vector.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { floorDiv, toLong } from '../../values/long.js';
import type { Long, Value } from '../../values/value.js';
import { copyOf, flagsOf } from '../columns/copy.js';
import { longsIn, withoutSign } from '../columns/longs.js';
import { mapVectorOf, variantVectorOf } from '../columns/nested.js';
import { clockText, halfFloat } from '../columns/odd-values.js';
import { inMicros } from '../columns/times.js';
import { mapVector, withNulls } from '../columns/vectors.js';
import { Type } from './type-ids.js';
import { type ArrowType, isVariant, sparkTypeOf } from './types.js';

type Integers = Int32Array | BigInt64Array;

/** One batch of one column: Arrow's buffers, under Flechette's names. Its own readers round, so they are not used. */
export interface ArrowBatch {
  readonly type: ArrowType;
  readonly length: number;
  readonly nullCount: number;
  readonly validity?: Uint8Array;
  readonly values?: ArrayBufferView;
  readonly offsets?: Integers;
  readonly sizes?: Integers;
  readonly children?: readonly ArrowBatch[];
  readonly dictionary?: { readonly data: readonly ArrowBatch[] };
  /** The buffers of the long values among views. */
  readonly data?: readonly Uint8Array[];
}

/** Some rows of a batch. */
interface Rows extends ArrowBatch {
  readonly start: number;
  readonly nulls: Uint8Array | null;
}

export function check(holds: boolean): void {
  if (!holds) throw new SparkError('INVALID_ARROW_DATA', 'The Arrow data is damaged: it points outside its buffers.');
}

function bytesIn(array: ArrayBufferView | undefined, start: number, end: number): Uint8Array {
  check(start >= 0 && start <= end && end <= (array?.byteLength ?? 0));
  return start === end ? new Uint8Array(0) : new Uint8Array(array!.buffer, array!.byteOffset + start, end - start);
}

function flagsIn(bits: ArrayBufferView | undefined, start: number, length: number, flip: 0 | 1): Uint8Array {
  const bytes = bytesIn(bits, Math.floor(start / 8), Math.ceil((start + length) / 8));
  return flagsOf(bytes, length + (start & 7), flip).subarray(start & 7);
}

const valueBytes = ({ values, start, length }: Rows, width: number): Uint8Array =>
  bytesIn(values, start * width, (start + length) * width);

function integersOf(rows: Rows, bits: number, isSigned = true): Vector {
  const [bytes, { length }] = [valueBytes(rows, bits / 8), rows];
  if (bits >= 32) {
    const signed =
      bits > 32 ? longsIn(bytes, length, bits / 8) : int32Vector(new Int32Array(copyOf(bytes).buffer, 0, length));
    return { ...(isSigned ? signed : withoutSign(signed, bits)), nulls: rows.nulls } as Vector;
  }
  const Narrow = bits === 8 ? (isSigned ? Int8Array : Uint8Array) : isSigned ? Int16Array : Uint16Array;
  return { layout: 'int32', data: new Int32Array(new Narrow(copyOf(bytes).buffer, 0, length)), nulls: rows.nulls };
}

function floatsOf(rows: Rows): Vector {
  const [{ precision }, { length, nulls }] = [rows.type, rows];
  const { buffer } = copyOf(valueBytes(rows, 2 << precision!));
  if (precision === 2) return { layout: 'float64', data: new Float64Array(buffer, 0, length), nulls };
  const data =
    precision === 1
      ? new Float64Array(new Float32Array(buffer, 0, length))
      : Float64Array.from(new Uint16Array(buffer, 0, length), halfFloat);
  return { layout: 'float64', data, nulls };
}

function numbersIn(integers: Integers, start: number, count: number): Int32Array | Float64Array {
  const width = integers.BYTES_PER_ELEMENT;
  const bytes = bytesIn(integers, start * width, (start + count) * width);
  const vector =
    width === 8 ? longsIn(bytes, count) : int32Vector(integers.subarray(start, start + count) as Int32Array);
  check(vector.layout !== 'wide');
  return (vector as NumberVector).data;
}

/** Where the rows' parts start in their buffer or their child, and their offsets from there. */
function spanOf({ offsets: stored, type, start, length }: Rows): [first: number, offsets: Int32Array] {
  const offsets = new Int32Array(length + 1);
  const given = stored && length > 0 ? numbersIn(stored, start, length + 1) : undefined;
  const stride = type.stride ?? 0;
  for (let row = 1; row <= length; row++) {
    const offset = given ? given[row] - given[0] : row * stride;
    check(offset >= offsets[row - 1] && offset < 2 ** 31);
    offsets[row] = offset;
  }
  return [given ? given[0] : start * stride, offsets];
}

/** A view holds a value of up to twelve bytes itself, and points to a longer one. */
function viewedTexts(rows: Rows): Texts {
  const [views, buffers, builder] = [
    viewOf(valueBytes(rows, 16)),
    rows.data?.map(viewOf) ?? [],
    new TextsBuilder(rows.length),
  ];
  for (let row = 0, at = 0; row < rows.length; row++, at += 16) {
    const length = rows.nulls?.[row] ? 0 : views.getUint32(at, true);
    const buffer = length <= 12 ? views : buffers[views.getInt32(at + 8, true)];
    const start = length <= 12 ? at + 4 : views.getUint32(at + 12, true);
    check(start + length <= buffer?.byteLength);
    builder.addRun(buffer, start, start + length);
  }
  return builder.finish();
}

function plainTexts(rows: Rows): Texts {
  const [first, offsets] = spanOf(rows);
  return textsOf(copyOf(bytesIn(rows.values, first, first + offsets[rows.length])), offsets);
}

function calendarIntervals(rows: Rows): Vector {
  const view = viewOf(valueBytes(rows, rows.type.unit === 1 ? 8 : 16));
  const intAt = (at: number): number => view.getInt32(at, true);
  const intervalAt = (_: unknown, row: number): Value =>
    rows.type.unit === 1
      ? { months: 0, days: intAt(row * 8), micros: intAt(row * 8 + 4) * 1000 }
      : {
          months: intAt(row * 16),
          days: intAt(row * 16 + 4),
          micros: toLong(view.getBigInt64(row * 16 + 8, true) / 1000n),
        };
  return withNulls(valueVector(Array.from({ length: rows.length }, intervalAt)), rows.nulls);
}

/** Batches share their dictionary, and so do their vectors. */
const dictionaries = new WeakMap<object, Vector>();

function lookedUp(rows: Rows): Vector {
  const { dictionary, type, nulls } = rows;
  const entries = dictionaries.get(dictionary!) ?? columnOf(sparkTypeOf(type), dictionary!.data);
  dictionaries.set(dictionary!, entries);
  const { data: codes } = integersOf(rows, type.indices!.bitWidth!, type.indices!.signed);
  const places = new Int32Array(rows.length);
  for (let row = 0; row < places.length; row++) {
    const code = nulls?.[row] ? NO_ROW : Number(codes[row]);
    check(code < entries.data.length && (code >= 0 || nulls?.[row] === 1));
    places[row] = code;
  }
  return takeOrNull([entries], places)[0];
}

function runsOf({ children, start, length }: Rows): Vector {
  const ends = vectorOfRows(children![0], 0, children![0].length).data as Int32Array;
  const [first, last] = [ends.findIndex(end => end > start), ends.findIndex(end => end >= start + length)];
  check(length === 0 || (first >= 0 && last >= first));
  const places = new Int32Array(length);
  for (let run = first + 1; run <= last; run++)
    places.fill(run - first, Math.max(ends[run - 1] - start, 0), run < last ? ends[run] - start : length);
  return take(length === 0 ? vectorOfRows(children![1], 0, 0) : vectorOfRows(children![1], first, last + 1), places);
}

/** The lists of a view may overlap and come in any order, so their items are copied out. */
function viewedLists({ offsets, sizes, children, start, length, nulls }: Rows): [items: Vector, offsets: Int32Array] {
  const [starts, counts, places] = [
    numbersIn(offsets!, start, length),
    numbersIn(sizes!, start, length),
    new Int32Array(length + 1),
  ];
  for (let row = 0; row < length; row++) {
    const count = nulls?.[row] ? 0 : counts[row];
    check(
      count === 0 ||
        (count > 0 && starts[row] >= 0 && starts[row] + count <= children![0].length && places[row] + count < 2 ** 31),
    );
    places[row + 1] = places[row] + count;
  }
  const items = new Int32Array(places[length]);
  for (let row = 0; row < length; row++)
    for (let at = places[row]; at < places[row + 1]; at++) items[at] = starts[row] + at - places[row];
  return [take(vectorOfRows(children![0], 0, children![0].length), items), places];
}

function listsOf(rows: Rows): NestedVector {
  const plain = ([first, offsets]: [number, Int32Array]): [Vector, Int32Array] => [
    vectorOfRows(rows.children![0], first, first + offsets[rows.length]),
    offsets,
  ];
  const [items, offsets] = rows.sizes ? viewedLists(rows) : plain(spanOf(rows));
  return { layout: 'array', data: inOrder(rows.length), nulls: rows.nulls, offsets, children: [items] };
}

function decoded(rows: Rows): Vector {
  const { type, start, length, nulls } = rows;
  switch (type.typeId) {
    case Type.Null:
      return valueVector(new Array<Value>(length).fill(null));
    case Type.Bool:
      return { layout: 'boolean', data: flagsIn(rows.values, start, length, 0), nulls };
    case Type.Int:
    case Type.Decimal:
      check([8, 16, 32, 64, 128, 256].includes(type.bitWidth!));
      return integersOf(rows, type.bitWidth!, type.signed);
    case Type.Float:
      return floatsOf(rows);
    case Type.Date:
      return type.unit === 0
        ? integersOf(rows, 32)
        : mapVector(integersOf(rows, 64), T.DATE, (millis: Long) => Number(floorDiv(millis, 864e5)));
    case Type.Timestamp:
    case Type.Duration:
      return inMicros(integersOf(rows, 64), 1000 ** type.unit!);
    case Type.Time:
      return packed(
        T.STRING,
        mapVector(inMicros(integersOf(rows, type.unit! < 2 ? 32 : 64), 1000 ** type.unit!), T.STRING, clockText),
      );
    case Type.Interval:
      return type.unit === 0 ? integersOf(rows, 32) : calendarIntervals(rows);
    case Type.Utf8:
    case Type.LargeUtf8:
      return textVector(plainTexts(rows), length, nulls);
    case Type.Utf8View:
    case Type.BinaryView:
      return textVector(viewedTexts(rows), length, nulls, type.typeId === Type.Utf8View ? 'text' : 'binary');
    case Type.Binary:
    case Type.LargeBinary:
    case Type.FixedSizeBinary:
      return textVector(plainTexts(rows), length, nulls, 'binary');
    case Type.Struct: {
      const children = (rows.children ?? []).map(child => vectorOfRows(child, start, start + length));
      const structs: NestedVector = { layout: 'struct', data: inOrder(length), nulls, offsets: null, children };
      return isVariant(type) ? variantVectorOf(structs) : structs;
    }
    case Type.Dictionary:
      return lookedUp(rows);
    case Type.RunEndEncoded:
      return runsOf(rows);
    default:
      return type.typeId === Type.Map ? mapVectorOf(listsOf(rows)) : listsOf(rows);
  }
}

/** Copies the rows from `start` up to `end` into a vector of the type that `sparkTypeOf` gives. */
export function vectorOfRows(batch: ArrowBatch, start: number, end: number): Vector {
  const { type, nullCount, validity, values, offsets, sizes, children, dictionary, data } = batch;
  check(start >= 0 && end <= batch.length);
  const length = end - start;
  const nulls = nullCount !== 0 && validity?.length ? flagsIn(validity, start, length, 1) : null;
  return decoded({ type, nullCount, values, offsets, sizes, children, dictionary, data, start, length, nulls });
}

export function columnOf(type: T.DataType, batches: readonly ArrowBatch[]): Vector {
  return concatVectors(
    type,
    batches.filter(({ length }) => length > 0).map(batch => vectorOfRows(batch, 0, batch.length)),
  );
}
