import { allRows } from '../columns/arrays.js';
import { extentOf } from '../columns/extent.js';
import type { Steps } from '../columns/steps.js';
import { BATCH_ROWS, type Batches, type Table, type Vector } from '../columns/table.js';
import { sliceVector, take } from '../columns/take.js';
import { valuesOf } from '../columns/vector.js';
import type { Value } from '../values/value.js';
import { SAMPLE_ROWS, sampledRows } from './sample.js';
import type { Bounds, Portable, ScanRequest, Source, Split, StoreColumn } from './source.js';

interface Block extends Split {
  readonly start: number;
  readonly rows: number;
}

/** What is kept about one column, each part from when it is first needed. */
interface Column {
  scans: number;
  /** All its rows in their stored form, or null if they can have none. */
  whole?: Vector | null;
  readonly bounds: (Bounds | undefined)[];
  sample?: readonly Value[];
}

/** A smaller table in a few batches is read as it is. */
const MIN_STORED_ROWS = 4096;

/** Reads stored columns, on any thread. */
export const storedReader =
  (wholes: readonly (Vector | null | undefined)[]) =>
  ({ start, rows }: Block, { columns }: ScanRequest): Batches => [
    { length: rows, vectors: columns.map(column => sliceVector(wholes[column]!, start, start + rows)) },
  ];

/**
 * Rows that are in memory, as a list of batches. A column that is scanned a second time, or by several threads, is
 * first put in its stored form, and from then on has bounds for each block.
 */
export class MemorySource implements Source<Block> {
  readonly label: string = 'LocalTableScan';
  readonly rows: number;
  private readonly starts: number[] = [];
  private readonly columns: Column[] = [];

  constructor(public batches: readonly Table[]) {
    let rows = 0;
    for (const { length } of batches) {
      this.starts.push(rows);
      rows += length;
    }
    this.rows = rows;
  }

  splits({ splitRows = BATCH_ROWS }: ScanRequest): readonly Block[] {
    const blocks: Block[] = [];
    for (let start = 0; start < this.rows; start += splitRows)
      blocks.push({ start, rows: Math.min(splitRows, this.rows - start) });
    return blocks;
  }

  read(block: Block, request: ScanRequest): Batches {
    const { columns } = request;
    if (columns.every(column => this.columns[column]?.whole))
      return storedReader(this.columns.map(column => column?.whole))(block, request);
    return this.pieces(block.start, block.start + block.rows).map(({ vectors, from, to }) => ({
      length: to - from,
      vectors: columns.map(column => sliceVector(vectors[column], from, to)),
    }));
  }

  *prepare({ columns }: ScanRequest, store: StoreColumn, forThreads: boolean): Steps<Portable | undefined> {
    if (!forThreads && this.rows < MIN_STORED_ROWS && this.batches.length < 16) return undefined;
    for (const [index, place] of columns.entries()) {
      const column = this.column(place);
      if (column.whole !== undefined || (++column.scans < 2 && !forThreads) || this.rows === 0) continue;
      const parts = this.splits({ columns, filters: [] }).flatMap(({ start, rows }) =>
        this.pieces(start, start + rows).map(({ vectors, from, to }) => sliceVector(vectors[place], from, to)),
      );
      const whole = yield* store(index, parts, () => this.sample(place));
      column.whole = whole ?? null;
      if (!whole) continue;
      this.batches = this.batches.map(({ length, vectors }, at) => ({
        length,
        vectors: vectors.with(place, sliceVector(whole, this.starts[at], this.starts[at] + length)),
      }));
    }
    const state: Vector[] = [];
    for (const place of columns) {
      const { whole } = this.column(place);
      if (!whole) return undefined;
      state[place] = whole;
    }
    return { reader: 'memory', state };
  }

  bounds({ start, rows }: Block, place: number): Bounds | undefined {
    const { whole, bounds } = this.column(place);
    if (!whole || (whole.layout !== 'int32' && whole.layout !== 'float64')) return undefined;
    const isUsual = start % BATCH_ROWS === 0 && rows === Math.min(BATCH_ROWS, this.rows - start);
    const known = isUsual && bounds[start / BATCH_ROWS];
    if (known) return known;
    const flags = whole.nulls?.subarray(start, start + rows) ?? null;
    const [min, max] = extentOf(whole.data.subarray(start, start + rows), flags);
    let nulls = 0;
    if (flags) for (let row = 0; row < rows; row++) nulls += flags[row];
    const found = nulls === rows ? { nulls } : { min, max, nulls };
    if (isUsual) bounds[start / BATCH_ROWS] = found;
    return found;
  }

  sample(place: number): readonly Value[] {
    const column = this.column(place);
    if (column.sample) return column.sample;
    const rows = this.rows <= SAMPLE_ROWS ? allRows(this.rows) : sampledRows(this.rows);
    const values: Value[] = [];
    for (let at = 0; at < rows.length; ) {
      const index = this.batchAt(rows[at]);
      const [{ length, vectors }, start, from] = [this.batches[index], this.starts[index], at];
      while (at < rows.length && rows[at] < start + length) at++;
      const own = Int32Array.from(rows.subarray(from, at), row => row - start);
      for (const value of valuesOf(take(vectors[place], own))) values.push(value);
    }
    column.sample = values;
    return values;
  }

  private column(place: number): Column {
    this.columns[place] ??= { scans: 0, bounds: [] };
    return this.columns[place];
  }

  /** The last batch that starts at the row or before it. */
  private batchAt(row: number): number {
    let low = 0;
    for (let high = this.starts.length - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= row) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private pieces(start: number, end: number): { vectors: readonly Vector[]; from: number; to: number }[] {
    const pieces = [];
    for (let index = this.batchAt(start); this.starts[index] < end; index++) {
      const [{ length, vectors }, offset] = [this.batches[index], this.starts[index]];
      if (length > 0) pieces.push({ vectors, from: Math.max(start - offset, 0), to: Math.min(end - offset, length) });
    }
    return pieces;
  }
}

/**
 * The rows of VALUES. Spark cuts them into `spark.sql.leafNodeDefaultParallelism` even runs, and the last digits of a
 * variance depend on those.
 */
export class InlineSource extends MemorySource {
  constructor(
    table: Table,
    readonly partitions: number,
  ) {
    super([table]);
  }

  override splits(request: ScanRequest): readonly Block[] {
    if (!request.asPartitions) return super.splits({ ...request, splitRows: BATCH_ROWS });
    const count = Math.min(this.partitions, this.rows);
    const edge = (index: number): number => Math.floor((index * this.rows) / count);
    return Array.from({ length: count }, (_, index) => ({ start: edge(index), rows: edge(index + 1) - edge(index) }));
  }
}
