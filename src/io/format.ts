import type { Table } from '../columns/table.js';
import type { Source, Split } from '../plan/source.js';
import type { StructField, StructType } from '../types/index.js';
import type { FormatOptions } from '../values/record/options.js';
import type { Settings } from '../values/settings.js';
import type { Input } from './source/input.js';
import type { Stored } from './source/stored.js';

/** Rows with the names and types of their columns. */
export interface TypedTable {
  readonly fields: readonly StructField[];
  readonly table: Table;
}

export interface ReadRequest {
  readonly options: FormatOptions;
  readonly settings: Settings;
  readonly schema?: StructType;
  /** The only columns that are needed. A format may give others too. */
  readonly columns?: readonly string[];
  /** What to send with each request for a URL. It is kept apart from the options, which messages may show. */
  readonly headers?: unknown;
  /** Hears how many rows have been read so far. */
  onRows(count: number): void;
  /** Hears the names of all of a file's columns, from a format that leaves out those that are not needed. */
  onColumns?(names: readonly string[]): void;
}

export interface Loaded extends TypedTable {
  /** How many of the rows came from each input. */
  readonly counts: readonly number[];
}

export interface FileSplit extends Split {
  /** The place of its file among the inputs. */
  readonly file: number;
}

/** In a request to a source that `countsRows`, the column that has each row's place in its file. */
export const ROW_INDEX = -1;

/**
 * Files that are decoded when a query needs their rows. The source has only the stored columns: partitions, the option
 * `columns` and `ignoreCorruptFiles` are added around it. Its `portable` names an entry in `split-readers.ts`.
 */
export interface Opened {
  readonly fields: readonly StructField[];
  readonly source: Source<FileSplit>;
  /** The files as the source reads them. Those that lie in place are checked for changes before each scan. */
  readonly files: readonly Stored[];
  readonly countsRows?: boolean;
}

/** Reads all the inputs, of which there is at least one, into one table, or opens them as `source/keep.ts` stores them. */
export type FormatReader = (inputs: readonly Input[], request: ReadRequest) => Promise<Loaded | Opened>;

/** A frame that is written beside another, as a further sheet of a workbook. */
export interface NamedRows {
  readonly name: string;
  readonly fields: readonly StructField[];
  readonly batches: Batches;
}

export interface EncodeRequest {
  readonly sheets?: readonly NamedRows[];
  readonly fields: readonly StructField[];
  readonly options: FormatOptions;
  readonly settings: Settings;
  /** The name of a single file. It is empty for bytes, and for the parts of a folder. */
  readonly fileName: string;
  /** Whether the file is a part of a folder in Spark's layout. */
  readonly isPart: boolean;
}

export type Batches = AsyncIterable<Table> | Iterable<Table>;

/** Writes the files of one frame. It is made, and so checks its request, before anything is computed. */
export interface Encoder {
  /** How the name of a part file ends, such as `.csv.gz`. */
  readonly extension: string;
  encode(batches: Batches): AsyncIterable<Uint8Array>;
  /** A file with more rows after its own. Without this, the file is read and written afresh. */
  append?(old: Input, batches: Batches): AsyncIterable<Uint8Array>;
}

export type FormatWriter = (request: EncodeRequest) => Encoder;

/** What a write does when its target is there already. */
export type SaveMode = 'errorifexists' | 'append' | 'overwrite' | 'ignore';
