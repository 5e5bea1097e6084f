import { BATCH_BYTES, BATCH_ROWS, type Batches, type Table, type Vector } from '../../columns/table.js';
import { takeRows } from '../../columns/take.js';
import type { ScanRequest } from '../../plan/source.js';
import type * as T from '../../types/index.js';
import { nullsOfType } from '../columns/nested.js';
import { type Conform, conformerOf, type Matching, matchOf } from '../combine.js';
import { unreadable } from '../errors.js';
import { type FileSplit, ROW_INDEX } from '../format.js';
import { checkExpanded } from '../limits.js';
import { awaited, type Steps, type Stored } from '../source/stored.js';
import { fieldsOfJson } from '../type-json.js';
import { assemble } from './decode/assemble.js';
import { bytesInPlace, type ChunkBytes, heldBytes } from './decode/chunk-bytes.js';
import { type ExpandPage, pageExpander } from './decode/codecs.js';
import { Cursor } from './decode/cursor.js';
import { PageReader } from './decode/pages.js';
import { chunkOf, joinRanges, rangeOf } from './footer.js';
import type { ChunkMetadata, RowGroup } from './metadata.js';
import { columnsOf, leavesOf, type Shape, type StoredSchema } from './shapes.js';

/** A row group. */
export interface GroupSplit extends FileSplit {
  readonly group: number;
  /** The place of its first row in its file. */
  readonly firstRow: number;
}

export interface ParquetFile {
  readonly stored: Stored;
  /** The place of its schema in the state's list. */
  readonly schema: number;
  readonly groups: readonly RowGroup[];
  /** The most that one of its pages may expand to. */
  readonly limit: number;
  /** A bit for each row, which is set if the row is to be left out. */
  readonly deleted?: Uint8Array;
}

/** All that is needed to read any split, as plain data. */
export interface ParquetState {
  readonly files: readonly ParquetFile[];
  readonly schemas: readonly StoredSchema[];
  /** The frame's columns, in the form of Spark's schema JSON. */
  readonly fields: unknown;
  readonly matching: Matching;
}

/** How a file gives one of the frame's columns. One that it lacks has no plan. */
export interface ColumnPlan {
  readonly shape: Shape;
  readonly conform: Conform;
}

/** Where pages end close together, a batch spans them, so as not to have fewer rows than this. */
const MIN_BATCH_ROWS = 2 ** 12;
/** Fetching so many bytes that are not needed is quicker than one more request. */
const FETCHED_GAP = 2 ** 12;

export function plansOf(
  name: string,
  schema: StoredSchema,
  fields: readonly T.StructField[],
  matching: Matching,
): (ColumnPlan | undefined)[] {
  const columns = columnsOf(schema);
  return fields.map((field, own) => {
    const shape = columns[matchOf(columns, field, own, matching)]?.shape();
    return shape && { shape, conform: conformerOf(name, shape.type, field, matching) };
  });
}

function* bytesOf(stored: Stored, chunks: readonly ChunkMetadata[]): Steps<ChunkBytes[]> {
  const ranges = chunks.map(rangeOf);
  if (stored.kind === 'file') return ranges.map(range => bytesInPlace(stored, range));
  if (stored.kind === 'bytes') return ranges.map(range => heldBytes(stored.bytes.subarray(...range)));
  const joined = joinRanges(ranges, FETCHED_GAP);
  const fetched = yield* awaited(
    Promise.all(joined.map(([start, end]) => stored.read(Math.min(start, stored.size), Math.min(end, stored.size)))),
  );
  return ranges.map(([start, end]) => {
    const part = joined.findLastIndex(([first]) => first <= start);
    return heldBytes(fetched[part].subarray(start - joined[part][0], end - joined[part][0]));
  });
}

function rowIndexes(first: number, length: number): Vector {
  const data = new Float64Array(length);
  for (let row = 0; row < length; row++) data[row] = first + row;
  return { layout: 'float64', data, nulls: null };
}

/** Which of so many rows, from the one at `first` in the file, are not deleted. */
export function rowsKept(deleted: Uint8Array, first: number, length: number): Int32Array {
  const rows = new Int32Array(length);
  let count = 0;
  for (let row = 0; row < length; row++)
    if (!((deleted[(first + row) >>> 3] >> ((first + row) & 7)) & 1)) rows[count++] = row;
  return rows.subarray(0, count);
}

export class ParquetReader {
  private readonly plans = new Map<number, (ColumnPlan | undefined)[]>();

  constructor(
    private readonly state: ParquetState,
    private readonly fields: readonly T.StructField[],
    private readonly expand: ExpandPage,
  ) {}

  plansFor({ schema, stored }: ParquetFile): readonly (ColumnPlan | undefined)[] {
    const { schemas, matching } = this.state;
    if (!this.plans.has(schema)) this.plans.set(schema, plansOf(stored.name, schemas[schema], this.fields, matching));
    return this.plans.get(schema)!;
  }

  *read(split: GroupSplit, { columns }: ScanRequest): Batches {
    const file = this.state.files[split.file];
    const [{ stored, limit }, group, plans] = [file, file.groups[split.group], this.plansFor(file)];
    const decoding = { expand: this.expand, onSize: (size: number) => checkExpanded(stored.name, size, limit) };
    const shapes = [...new Set(columns.flatMap(column => plans[column]?.shape ?? []))];
    const leaves = shapes.flatMap(leavesOf);
    let bytes: ChunkBytes[] = [];
    try {
      const chunks = leaves.map(leaf => chunkOf(group, leaf.index));
      bytes = yield* bytesOf(stored, chunks);
      const cursors = leaves.map(
        (leaf, i) => new Cursor(leaf, new PageReader(bytes[i], chunks[i], leaf, !shapes.includes(leaf), decoding)),
      );
      const rowBytes = chunks.reduce((sum, chunk) => sum + chunk.total_uncompressed_size, 1) / group.num_rows;
      const most = Math.min(Math.ceil((4 * BATCH_BYTES) / rowBytes), BATCH_ROWS);
      const least = Math.min(Math.ceil(BATCH_BYTES / rowBytes), MIN_BATCH_ROWS);
      for (let done = 0; done < group.num_rows; ) {
        let ready = most;
        for (const cursor of cursors) {
          ready = Math.min(ready, cursor.ready());
          yield null;
        }
        const length = Math.min(Math.max(ready, least), group.num_rows - done);
        const batch = this.batch(cursors, plans, columns, split.firstRow + done, length);
        const kept = file.deleted && rowsKept(file.deleted, split.firstRow + done, length);
        done += length;
        if (done === group.num_rows && !cursors.every(cursor => cursor.isAtEnd))
          throw new RangeError('its columns do not have the number of rows that it states');
        if (!kept || kept.length === length) yield batch;
        else if (kept.length > 0) yield takeRows(batch, kept);
      }
    } catch (error) {
      throw unreadable(stored.name, error);
    } finally {
      for (const each of bytes) each.close();
    }
  }

  private batch(
    cursors: readonly Cursor[],
    plans: readonly (ColumnPlan | undefined)[],
    columns: readonly number[],
    first: number,
    length: number,
  ): Table {
    const entries = new Map(cursors.map(cursor => [cursor.leaf, cursor.take(length)]));
    const vectors = columns.map(column => {
      const plan = plans[column];
      if (!plan)
        return column === ROW_INDEX ? rowIndexes(first, length) : nullsOfType(this.fields[column].dataType, length);
      const vector = assemble(plan.shape, leaf => entries.get(leaf)!);
      if (vector.data.length !== length) throw new RangeError('the parts of a nested column do not agree');
      return plan.conform(vector);
    });
    return { length, vectors };
  }
}

/** For a worker thread. zstd's code is loaded only for files that need it. */
export async function portableReader(needsZstd: boolean): Promise<(state: ParquetState) => ParquetReader['read']> {
  const expand = await pageExpander({ GZIP: 0, BROTLI: 0, ...(needsZstd && { ZSTD: Number.POSITIVE_INFINITY }) });
  return state => {
    const reader = new ParquetReader(state, fieldsOfJson(state.fields), expand);
    return (split, request) => reader.read(split, request);
  };
}
