import type { Steps } from '../columns/steps.js';
import type { Batches, Vector } from '../columns/table.js';
import type { Value } from '../values/value.js';

/** What is known of a column's values in some rows. Whatever is absent is unknown. */
export interface Bounds {
  /** No value is below `min` or above `max` in Spark's order, in which NaN is the greatest. They need not occur. */
  readonly min?: Value;
  readonly max?: Value;
  /** How many of the rows are null. */
  readonly nulls?: number;
  /** The value, null too, that every row has: a partition's. The engine can then judge any condition on it. */
  readonly constant?: Value;
}

/** For choosing a plan only, so all of it may be estimated. */
export interface ColumnStatistics extends Bounds {
  readonly distinct?: number;
}

/** A condition that every row of the answer meets. `value` is of the column's type, and never null. */
export interface ColumnFilter {
  readonly column: number;
  readonly test: '=' | '<' | '<=' | '>' | '>=' | 'null' | 'notNull';
  readonly value?: Value;
}

/** What a query needs of a source. It is plain data. */
export interface ScanRequest {
  /** The places of the columns to give, in this order, none twice. With none, a batch is only a length. */
  readonly columns: readonly number[];
  /** The source may leave out rows that fail these. It need not: the engine tests each row that it gets. */
  readonly filters: readonly ColumnFilter[];
  /** No more than so many rows will be read, so a split may stop there. */
  readonly limit?: number;
  /** How many rows a split should have, where the source is free to choose. */
  readonly splitRows?: number;
  /** Whether the splits should be Spark's partitions, where those are known. */
  readonly asPartitions?: boolean;
}

/** A part of a source that can be read by itself, such as a row group. It is small, plain data. */
export interface Split {
  /** How many rows it has, if that is known. The engine then counts them without a read. */
  readonly rows?: number;
}

/** Reads one split into batches whose vectors line up with the request's columns. */
export type SplitReader<Part extends Split = Split> = (split: Part, request: ScanRequest) => Batches;

/**
 * How a worker thread reads a source's splits. It gets a structured clone of `state` once, so large bytes in that
 * belong in `sharedBytes`, and makes a `SplitReader` of it with the entry named `reader` in `io/split-readers.ts`.
 */
export interface Portable {
  readonly reader: string;
  readonly state: unknown;
}

/** Puts the request's column at `index` in the form that suits many readings, if it has one. */
export type StoreColumn = (
  index: number,
  parts: readonly Vector[],
  sample: () => readonly Value[],
) => Steps<Vector | undefined>;

/** Where rows come from: memory, files or a cluster. Columns are named by their places in the scan's `columns`. */
export interface Source<Part extends Split = Split> {
  /** How `explain` names it. */
  readonly label: string;
  /** The number of rows, or an estimate. */
  readonly rows: number;
  /** Whether `read` yields promises, so that only an awaited action can read it. */
  readonly waits?: boolean;
  /** Without it, the source is read on the main thread. */
  readonly portable?: Portable;
  /** Called before a scan, so that columns in memory can be stored for it. It may give what stands for `portable` in that scan. */
  prepare?(request: ScanRequest, store: StoreColumn, forThreads: boolean): Steps<Portable | undefined>;
  /** All the splits, in the order of their rows. They depend on the data alone, never on threads or memory. */
  splits(request: ScanRequest): readonly Part[];
  /** Reads in steps of bounded work. The engine closes the iterator when it needs no more. */
  read(split: Part, request: ScanRequest): Batches;
  /** The engine skips a split whose bounds show that no row can pass, so these must be true. */
  bounds?(split: Part, column: number): Bounds | undefined;
  /** Without it, the engine estimates from the sample, or else from the splits' bounds. */
  statistics?(column: number): ColumnStatistics | undefined;
  /** Some rows' values, the same rows for each column, on which the optimiser tries its filters. */
  sample?(column: number): readonly Value[];
}
