import { viewOf } from '../../columns/bytes.js';
import { concatTables } from '../../columns/index.js';
import { BATCH_BYTES, BATCH_ROWS, type Batches, type Table } from '../../columns/table.js';
import type { ScanRequest } from '../../plan/source.js';
import type * as T from '../../types/index.js';
import { unlz4Frame } from '../codecs/lz4.js';
import { copyOf } from '../columns/copy.js';
import { nullsOfType } from '../columns/nested.js';
import { type Conform, conformerOf, type Matching, matchOf } from '../combine.js';
import { unreadable } from '../errors.js';
import type { FileSplit } from '../format.js';
import { checkExpanded } from '../limits.js';
import { bytesAt, type Steps, type Stored } from '../source/stored.js';
import { fieldsOfJson } from '../type-json.js';
import { type ArrowBatch, check, vectorOfRows } from './decode.js';
import type { BatchPlace, FileLayout } from './layout.js';
import { Type } from './type-ids.js';
import { type ArrowType, sparkFieldOf } from './types.js';

/** The record batches from `first` up to `end`. */
export interface BatchSplit extends FileSplit {
  readonly first: number;
  readonly end: number;
}

export interface ArrowFile extends FileLayout {
  readonly stored: Stored;
  /** The most that one of its columns may expand to in one batch. */
  readonly limit: number;
}

/** All that is needed to read any split, as plain data. */
export interface ArrowState {
  readonly files: readonly ArrowFile[];
  /** The frame's columns, in the form of Spark's schema JSON. */
  readonly fields: unknown;
  readonly matching: Matching;
}

type Expand = (bytes: Uint8Array, size: number) => Uint8Array;
type Role = 'validity' | 'offsets' | 'sizes' | 'values';

/** Smaller record batches are joined. */
const MIN_BATCH_ROWS = 2 ** 12;
const LARGE: readonly number[] = [Type.LargeBinary, Type.LargeUtf8, Type.LargeList, Type.LargeListView];

/** The buffers that a type has, in order. */
function rolesOf({ typeId, unit }: ArrowType): Role[] {
  switch (typeId) {
    case Type.Null:
    case Type.RunEndEncoded:
      return [];
    case Type.Union:
      return unit === 0 ? ['values'] : ['values', 'offsets'];
    case Type.Struct:
    case Type.FixedSizeList:
      return ['validity'];
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return ['validity', 'offsets'];
    case Type.ListView:
    case Type.LargeListView:
      return ['validity', 'offsets', 'sizes'];
    case Type.Binary:
    case Type.LargeBinary:
    case Type.Utf8:
    case Type.LargeUtf8:
      return ['validity', 'offsets', 'values'];
    default:
      return ['validity', 'values'];
  }
}

function integersIn(given: Uint8Array, isLarge: boolean): Int32Array | BigInt64Array {
  const { buffer, byteOffset, length } = given.byteOffset % 8 === 0 ? given : copyOf(given);
  return isLarge
    ? new BigInt64Array(buffer, byteOffset, Math.floor(length / 8))
    : new Int32Array(buffer, byteOffset, Math.floor(length / 4));
}

/** Walks the fields of one batch in order, and reads the buffers of those that are wanted. */
class BatchWalk {
  /** The bytes that have been read, as they are once expanded. */
  size = 0;
  private node = 0;
  private buffer = 0;
  private view = 0;

  constructor(
    private readonly file: ArrowFile,
    private readonly place: BatchPlace,
    private readonly reader: ArrowReader,
  ) {}

  skip(type: ArrowType): void {
    this.node++;
    this.buffer += rolesOf(type).length + this.dataBuffers(type);
    for (const child of type.children ?? []) this.skip(child.type);
  }

  *read(type: ArrowType): Steps<ArrowBatch> {
    const { place, file } = this;
    const [length, nullCount] = place.nodes.slice(this.node * 2, ++this.node * 2);
    check(nullCount !== undefined);
    // Runs and nulls stand for any number of values in a few bytes.
    checkExpanded(file.stored.name, length, file.limit);
    const [buffers, data, children] = [{} as Partial<Record<Role, Uint8Array>>, [] as Uint8Array[], [] as ArrowBatch[]];
    for (const role of rolesOf(type)) buffers[role] = yield* this.next();
    for (let left = this.dataBuffers(type); left > 0; left--) data.push(yield* this.next());
    for (const child of type.children ?? []) children.push(yield* this.read(child.type));
    const [offsets, sizes] = [buffers.offsets, buffers.sizes].map(
      bytes => bytes && integersIn(bytes, LARGE.includes(type.typeId)),
    );
    const dictionary =
      type.dictionary &&
      (yield* this.reader.dictionaryOf(file, place.dictionaries.get(type.id!) ?? [], type.dictionary));
    return { ...buffers, type, length, nullCount, offsets, sizes, data, children, dictionary };
  }

  private dataBuffers({ typeId }: ArrowType): number {
    return typeId === Type.BinaryView || typeId === Type.Utf8View ? this.place.variadic[this.view++] : 0;
  }

  private *next(): Steps<Uint8Array> {
    const [{ start, buffers, codec }, { stored, limit }] = [this.place, this.file];
    const [offset, length] = buffers.slice(this.buffer * 2, ++this.buffer * 2);
    check(length !== undefined);
    const bytes = yield* bytesAt(stored, start + offset, start + offset + length);
    const stated = codec && length > 0 ? Number(viewOf(bytes).getBigInt64(0, true)) : length;
    this.size += stated < 0 ? length : stated;
    checkExpanded(stored.name, this.size, limit);
    if (!codec || length === 0) return bytes;
    // A buffer that would not shrink is stored as it is.
    if (stated === -1) return bytes.subarray(8);
    yield null;
    return (codec === 'lz4' ? unlz4Frame : this.reader.unzstd!)(bytes.subarray(8), stated);
  }
}

/** Where a file has each of the frame's columns, and how it is read as that. */
export function plansOf(
  { fields: stored, stored: { name } }: ArrowFile,
  fields: readonly T.StructField[],
  matching: Matching,
): ({ place: number; conform: Conform } | undefined)[] {
  const named = stored.map(field => ({ name: field.name }));
  return fields.map((field, own) => {
    const place = matchOf(named, field, own, matching);
    return place < 0
      ? undefined
      : { place, conform: conformerOf(name, sparkFieldOf(stored[place]).dataType, field, matching) };
  });
}

export class ArrowReader {
  /** Batches share their dictionary, and so do their vectors. It is kept only while a scan is using it. */
  private readonly dictionaries = new WeakMap<readonly BatchPlace[], WeakRef<NonNullable<ArrowBatch['dictionary']>>>();

  constructor(
    private readonly state: ArrowState,
    private readonly fields: readonly T.StructField[],
    readonly unzstd: Expand | undefined,
  ) {}

  *dictionaryOf(file: ArrowFile, places: readonly BatchPlace[], type: ArrowType): Steps<ArrowBatch['dictionary']> {
    const known = this.dictionaries.get(places)?.deref();
    if (known) return known;
    const dictionary = { data: [] as ArrowBatch[] };
    for (const place of places) dictionary.data.push(yield* new BatchWalk(file, place, this).read(type));
    this.dictionaries.set(places, new WeakRef(dictionary));
    return dictionary;
  }

  *read(split: BatchSplit, { columns }: ScanRequest): Batches {
    const file = this.state.files[split.file];
    const types = columns.map(column => ({ type: this.fields[column].dataType }));
    try {
      const all = plansOf(file, this.fields, this.state.matching);
      const plans = columns.map(column => all[column]);
      let [held, rows] = [[] as Table[], 0];
      for (const place of file.batches.slice(split.first, split.end)) {
        const [walk, batches] = [new BatchWalk(file, place, this), [] as ArrowBatch[]];
        for (const [index, { type }] of file.fields.entries()) {
          if (plans.some(plan => plan?.place === index)) batches[index] = yield* walk.read(type);
          else walk.skip(type);
        }
        check(batches.every(({ length }) => length === place.rows));
        const step = Math.min(Math.ceil((place.rows * BATCH_BYTES) / (walk.size + 1)), BATCH_ROWS - MIN_BATCH_ROWS);
        for (let start = 0; start < place.rows; start += step) {
          const length = Math.min(step, place.rows - start);
          const vectors = plans.map(
            (plan, i) =>
              plan?.conform(vectorOfRows(batches[plan.place], start, start + length)) ??
              nullsOfType(types[i].type, length),
          );
          held.push({ length, vectors });
          rows += length;
          if (rows < MIN_BATCH_ROWS && walk.size < BATCH_BYTES / 64) continue;
          yield concatTables(types, held);
          [held, rows] = [[], 0];
        }
      }
      if (rows > 0) yield concatTables(types, held);
    } catch (error) {
      throw unreadable(file.stored.name, error);
    }
  }
}

export const loadZstd = async (isWorthLoading: boolean): Promise<Expand> =>
  (await import('../codecs/zstd.js')).zstdExpander(isWorthLoading);

/** For a worker thread. zstd's code is loaded only for files that need it. */
export async function portableReader(needsZstd: boolean): Promise<(state: ArrowState) => ArrowReader['read']> {
  const unzstd = needsZstd ? await loadZstd(true) : undefined;
  return state => {
    const reader = new ArrowReader(state, fieldsOfJson(state.fields), unzstd);
    return (split, request) => reader.read(split, request);
  };
}
