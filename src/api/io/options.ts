import { AnalysisError } from '../../errors/index.js';
import type { Warning, WarningListener } from '../../errors/warnings.js';
import { NULL_VALUES } from '../../values/record/options.js';
import type { AsyncOptions } from '../session/backend.js';
import type { TypeLike } from '../typing/ddl.js';
import type { DataFrameWriter } from './writer.js';

/** What can be read: a path to a file or a folder, a glob, a URL, bytes, a `Blob` or a `File`, a `Response`, or a stream. */
export type Source =
  string | URL | ArrayBuffer | ArrayBufferView | Blob | Response | ReadableStream | AsyncIterable<Uint8Array | string>;

/** A table of apache-arrow or of Flechette. */
export interface ArrowTableLike {
  readonly schema: { readonly fields: readonly object[] };
  readonly numRows: number;
  getChildAt(index: number): unknown;
}

/** The main members of Flechette's table. Its own declarations fail under `strict`, so ours do not import them. */
export interface ArrowTable extends ArrowTableLike, Iterable<Record<string, unknown>> {
  readonly names: string[];
  readonly numCols: number;
  getChild(name: string): Iterable<unknown> & { readonly length: number; at(row: number): unknown };
  toArray(): Record<string, unknown>[];
  toColumns(): Record<string, ArrayLike<unknown>>;
}

/** How far a load has come. */
export interface LoadProgress {
  /** The rows read so far. */
  readonly rowsRead: number;
  /** The bytes read so far, as they are stored. */
  readonly bytesRead: number;
  /** The size of all the files. It is not known while a stream is still arriving. */
  readonly totalBytes: number | undefined;
}

/** The value of one option. As in Spark, `true` and `'true'` are the same. */
export type OptionValue = string | number | boolean | null | undefined;

type Flag = boolean | 'true' | 'false';

/** The options of every reader. Spark's other options are accepted under their own names. */
export interface ReadOptions {
  /** The columns, as DDL text or a struct type. */
  readonly schema?: TypeLike;
  /** The only columns to keep. Parquet reads no others. */
  readonly columns?: readonly string[];
  /** Reads the files in place at each action, and keeps no copy. One that has changed since is then an error. */
  readonly lazy?: Flag;
  /** What to send with each request for a URL. No error shows the values. */
  readonly headers?: Readonly<Record<string, string>> | Headers;
  /** Stops the load. The promise rejects with an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Called now and then during the load, and once when it ends. */
  readonly onProgress?: (progress: LoadProgress) => void;
  /** Hears each guess that could be wrong, and each option that has no effect. Without it, they are the runtime's warnings. */
  readonly onWarning?: (warning: Warning) => void;
  /** Reads only the files whose names match this glob. */
  readonly pathGlobFilter?: string;
  /** Reads every folder inside a folder, and takes none for a partition. */
  readonly recursiveFileLookup?: Flag;
  /** The folder below which `key=value` folders become columns. */
  readonly basePath?: string;
  /** Reads only the files that were changed after this time, such as `2024-01-31T10:00:00`. */
  readonly modifiedAfter?: string | Date;
  /** Reads only the files that were changed before this time. */
  readonly modifiedBefore?: string | Date;
  /** Leaves out what cannot be read of a damaged file, with a warning. */
  readonly ignoreCorruptFiles?: Flag;
  /** Reads a Delta table as it was at this version. */
  readonly versionAsOf?: number | string;
  /** Reads a Delta table as it was at this time. */
  readonly timestampAsOf?: string | Date;
  /** Gives a Delta table's commits, and not its rows. */
  readonly history?: Flag;
  /** The most that one file may expand to. The default is 128 MiB or 200 times its size, whichever is more. */
  readonly maxDecompressedBytes?: number;
  readonly [option: string]: unknown;
}

/** The options that reading and writing CSV and JSON share. */
export interface RecordOptions {
  /** The character set, such as `UTF-8` or `windows-1252`. A reader detects it if it is left out. */
  readonly encoding?: string;
  /** The pattern of dates, such as `d/M/yyyy`. */
  readonly dateFormat?: string;
  /** The pattern of timestamps, such as `d/M/yyyy H:mm`. */
  readonly timestampFormat?: string;
  /** The zone of timestamps that name none. The default is the session's. */
  readonly timeZone?: string;
}

/** The options that reading and writing CSV share. */
export interface CsvOptions extends RecordOptions {
  /** Whether the first row has the columns' names. The default is false. */
  readonly header?: Flag;
  /** What parts the fields. A reader detects commas, semicolons, tabs and bars if it is left out. */
  readonly sep?: string;
  /** What encloses a field. The default is `"`. */
  readonly quote?: string;
  /** What stands before a quote inside quotes. */
  readonly escape?: string;
  /** The text of null. The default is an empty field. A reader also takes a list, such as `['NA', '-']`. */
  readonly nullValue?: string | readonly string[];
  /** Writes a file for Excel, in which text such as `=1+1` or `007` stays text. A reader undoes that. */
  readonly spreadsheet?: Flag;
}

/** The options of `spark.read.json`. */
export interface JsonReadOptions extends ReadOptions, RecordOptions {
  /** What becomes of a malformed row: an error, which is the default; nulls; or nothing. */
  readonly mode?: 'FAILFAST' | 'PERMISSIVE' | 'DROPMALFORMED' | (string & {});
  /** The first of the hundred years in which a year of two digits falls. With 1950, `99` is 1999 and `04` is 2004. */
  readonly pivotYear?: number;
  /** Whether a record may span lines. It is detected if it is left out. */
  readonly multiLine?: Flag;
}

/** The options of `spark.read.csv`. */
export interface CsvReadOptions extends JsonReadOptions, CsvOptions {
  /** Whether to find the columns' types, from every row. The default is false, which makes them all strings. */
  readonly inferSchema?: Flag;
  /** What stands before a number's fraction. It is detected if it is left out. */
  readonly decimalSeparator?: '.' | ',';
  /** How many lines stand above the table. A title is detected if it is left out. */
  readonly skipRows?: number;
  /** How many rows stand below the table, not counting blank ones. A plain footer is detected if it is left out. */
  readonly skipFooter?: number;
  /** Whether inference reads `$1,200.00`, `(4)` and `12%` as numbers. A numeric schema always does. */
  readonly formattedNumbers?: Flag;
  /** Whether to leave out rows that have nothing but delimiters. The default is true, except in Spark's part files. */
  readonly skipBlankRows?: Flag;
}

/** The options of `spark.read.excel`. */
export interface ExcelReadOptions extends ReadOptions {
  /** The sheet's name, or its position from 0. The default is the first that shows and has cells. */
  readonly sheet?: string | number;
  /** The cells to read: `B2:F40`, the columns `B:F`, or all from `B2` on. Its first row is the header. */
  readonly range?: string;
  /** Whether the first row has the columns' names. The default is true. */
  readonly header?: Flag;
  /** Whether the cells give the columns' types. The default is true. Otherwise all are strings. */
  readonly inferSchema?: Flag;
  /** How many rows stand above the table. A title is detected if it is left out. */
  readonly skipRows?: number;
  /** How many rows stand below the table, not counting blank ones. A plain footer is detected if it is left out. */
  readonly skipFooter?: number;
  /** The text or texts that stand for null. */
  readonly nullValue?: string | readonly string[];
  /** Whether each of some merged cells gets their value. By default only the first does. */
  readonly fillMerged?: Flag;
}

/** What a write does when its path or table exists. The default is an error. */
export type SaveModeName = 'error' | 'errorifexists' | 'append' | 'overwrite' | 'ignore' | (string & {});

/** The options of every writer. Spark's other options are accepted under their own names. */
export interface WriteOptions extends AsyncOptions {
  /** What happens when the path exists. */
  readonly mode?: SaveModeName;
  /** The columns whose values become `key=value` folders. */
  readonly partitionBy?: string | readonly string[];
  /** With `dynamic`, overwriting replaces only the partitions that get new rows. */
  readonly partitionOverwriteMode?: 'static' | 'dynamic';
  /** The default is `snappy` for Parquet, and for text the one that the path ends in. */
  readonly compression?: 'none' | 'snappy' | 'gzip' | 'zstd' | (string & {});
  /** Hears of each option that has no effect. Without it, they are the runtime's warnings. */
  readonly onWarning?: (warning: Warning) => void;
  /** The most rows in one file of a folder. */
  readonly maxRecordsPerFile?: number;
  readonly [option: string]: unknown;
}

/** The options of `df.write.csv`. */
export interface CsvWriteOptions extends WriteOptions, CsvOptions {
  /** The text of null. The default is an empty field. */
  readonly nullValue?: string;
}

/** The options of `df.write.json`. */
export interface JsonWriteOptions extends WriteOptions, RecordOptions {
  /** Whether to write one array, and not an object on each line. */
  readonly multiLine?: Flag;
}

/** The options of `df.write.excel`. */
export interface ExcelWriteOptions extends WriteOptions {
  /** The sheet's name. The default is `Sheet1`. With the mode `append`, a new name adds a sheet to the workbook. */
  readonly sheet?: string;
  /** Other frames, by the names of the sheets that follow this frame's. */
  readonly sheets?: Readonly<Record<string, { readonly write: DataFrameWriter }>>;
  /** Whether the first row has the columns' names. The default is true. */
  readonly header?: Flag;
}

/** Options by their names in lower case, as Spark compares them. */
export type OptionMap = ReadonlyMap<string, unknown>;

/** How the names in each map were spelt, for messages and for a cluster, where some keys hold a column's name. */
const spellings = new WeakMap<OptionMap, ReadonlyMap<string, string>>();

export function withOptions(known: OptionMap, added: object = {}): OptionMap {
  const [options, spelt] = [new Map(known), new Map(spellings.get(known))];
  for (const [name, value] of added instanceof Map ? added : Object.entries(added)) {
    if (value === undefined) continue;
    options.set(String(name).toLowerCase(), value);
    spelt.set(String(name).toLowerCase(), String(name));
  }
  spellings.set(options, spelt);
  return options;
}

/** The options' names, as they were spelt. */
export const namesOf = (options: OptionMap): string[] => [...(spellings.get(options)?.values() ?? [])];

/** The options that are text to a format, under their names as they were spelt. */
export const textOptions = (options: OptionMap): [name: string, value: string][] =>
  namesOf(options).flatMap((name): [string, string][] => {
    const value = options.get(name.toLowerCase());
    if (value instanceof Date) return [[name, String(value.toJSON())]];
    if (Array.isArray(value) && /^nullValue$/i.test(name)) return [[NULL_VALUES, JSON.stringify(value.map(String))]];
    return Object(value) === value || value === null ? [] : [[name, String(value)]];
  });

export function listenerIn(options: OptionMap): WarningListener | undefined {
  const listener = options.get('onwarning') ?? undefined;
  if (listener === undefined || typeof listener === 'function') return listener as WarningListener | undefined;
  throw new AnalysisError('INVALID_OPTIONS.VALUE', 'The option onWarning must be a function.');
}
