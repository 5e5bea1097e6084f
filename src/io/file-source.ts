import { exposeFileColumn } from '../analyzer/expose-file-column.js';
import type { FileBacked } from '../analyzer/file-columns.js';
import type { Batches, Table } from '../columns/table.js';
import { take } from '../columns/take.js';
import { SparkError } from '../errors/index.js';
import { MemorySource } from '../plan/memory-source.js';
import type { Bounds, ColumnStatistics, Portable, ScanRequest } from '../plan/source.js';
import type { StructField } from '../types/index.js';
import type { FormatOptions } from '../values/record/options.js';
import { type FileFacts, fileColumnOf, type PerFile, uriOf, vectorPerFile } from './file-facts.js';
import { type Origin, storedRequest, withOrigins } from './file-splits.js';
import type { FileSplit, Loaded, Opened } from './format.js';
import { checkUnchanged } from './source/stored.js';
import type { FilesState } from './split-readers.js';

/** A column of a frame of files: one that they store, by its place, or one with a value for each file. */
export type FileColumn = { readonly field: StructField; readonly stored: number } | PerFile;

/** The option that would let a read go on past this error, if it is set. */
export function excuseFor(error: unknown, options: FormatOptions): string | undefined {
  const errorClass = error instanceof SparkError ? error.errorClass : '';
  const isDamage = /^(FAILED_READ_FILE\.(NO_HINT|CANNOT_READ_FILE_FOOTER|NOT_TEXT)|INVALID_ARROW_DATA)$/.test(
    errorClass,
  );
  const option =
    errorClass === 'FAILED_READ_FILE.FILE_NOT_EXIST' ? 'ignoreMissingFiles' : isDamage && 'ignoreCorruptFiles';
  return option && options.flag(option) ? option : undefined;
}

/** Tells of an error that an option lets pass, and throws any other. */
export function excuse(error: unknown, options: FormatOptions): void {
  const option = excuseFor(error, options);
  if (option === undefined) throw error;
  options.warn(option, `Rows are left out, since the option ${option} is set. ${(error as Error).message}`);
}

const urisOf = (facts: readonly FileFacts[]): string[] => facts.map(uriOf).filter(Boolean);

/** Files that are decoded at each action, with the columns that their folders and their names give. */
export class FileSource implements FileBacked {
  readonly expose = exposeFileColumn;
  readonly label: string;
  readonly rows: number;
  readonly waits: boolean | undefined;
  readonly portable: Portable | undefined;
  private readonly origins: readonly Origin[];
  /** Whether damage cuts a split short. Its rows then cannot be counted unread, and only this thread can tell of it. */
  private readonly forgives: boolean;

  constructor(
    private readonly opened: Opened,
    private readonly columns: readonly FileColumn[],
    private readonly facts: readonly FileFacts[],
    private readonly options: FormatOptions,
  ) {
    const { label, rows, waits, portable } = opened.source;
    this.label = `${label} ${facts[0].name}${facts.length > 1 ? ` and ${facts.length - 1} more` : ''}`;
    [this.rows, this.waits] = [rows, waits];
    this.forgives = options.flag('ignoreCorruptFiles');
    this.origins = columns.map(column =>
      'stored' in column ? column.stored : { perFile: vectorPerFile(column), countsRows: column.countsRows },
    );
    const state: FilesState = { stored: portable?.state, origins: this.origins };
    this.portable = portable && !this.forgives ? { reader: portable.reader, state } : undefined;
  }

  get files(): readonly string[] {
    return urisOf(this.facts);
  }

  withFileColumn(name: string): ReturnType<FileBacked['withFileColumn']> {
    const added = fileColumnOf(name, this.facts, this.opened.countsRows ?? false);
    return {
      field: added.field,
      source: new FileSource(this.opened, [...this.columns, added], this.facts, this.options),
    };
  }

  splits(request: ScanRequest): readonly FileSplit[] {
    const isThere = this.opened.files.map(file => {
      try {
        checkUnchanged(file);
        return true;
      } catch (error) {
        excuse(error, this.options);
        return false;
      }
    });
    const splits = this.opened.source.splits(storedRequest(this.origins, request)).filter(({ file }) => isThere[file]);
    return this.forgives ? splits.map(split => ({ ...split, rows: undefined })) : splits;
  }

  *read(split: FileSplit, request: ScanRequest): Batches {
    try {
      yield* withOrigins(this.origins, (part, stored) => this.opened.source.read(part, stored))(split, request);
    } catch (error) {
      excuse(error, this.options);
    }
  }

  bounds(split: FileSplit, place: number): Bounds | undefined {
    const column = this.columns[place];
    if ('stored' in column) {
      const bounds = this.opened.source.bounds?.(split, column.stored);
      return this.forgives && bounds?.nulls ? { ...bounds, nulls: undefined } : bounds;
    }
    if (column.countsRows) return undefined;
    const constant = column.values[split.file];
    if (constant === null) return { constant, nulls: split.rows };
    return column.field.dataType.kind === 'struct'
      ? { constant, nulls: 0 }
      : { constant, min: constant, max: constant, nulls: 0 };
  }

  statistics(place: number): ColumnStatistics | undefined {
    const column = this.columns[place];
    return 'stored' in column ? this.opened.source.statistics?.(column.stored) : undefined;
  }
}

function withColumns({ table, counts }: Omit<Loaded, 'fields'>, columns: readonly FileColumn[]): Table {
  const files = new Int32Array(columns.every(column => 'stored' in column) ? 0 : table.length);
  for (let file = 0, row = 0; file < counts.length; row += counts[file++]) files.fill(file, row, row + counts[file]);
  const vectors = columns.map(column =>
    'stored' in column ? table.vectors[column.stored] : take(vectorPerFile(column), files),
  );
  return { length: table.length, vectors };
}

/** Files that were decoded when they were loaded. */
export class LoadedFiles extends MemorySource implements FileBacked {
  readonly expose = exposeFileColumn;
  private readonly loaded: Omit<Loaded, 'fields'>;

  constructor(
    stored: Omit<Loaded, 'fields'>,
    private readonly fileColumns: readonly FileColumn[],
    private readonly facts: readonly FileFacts[],
  ) {
    const table = withColumns(stored, fileColumns);
    super([table]);
    this.loaded = { table, counts: stored.counts };
  }

  get files(): readonly string[] {
    return urisOf(this.facts);
  }

  withFileColumn(name: string): ReturnType<FileBacked['withFileColumn']> {
    const added = fileColumnOf(name, this.facts, false);
    const columns = [...this.fileColumns.map(({ field }, stored) => ({ field, stored })), added];
    return { field: added.field, source: new LoadedFiles(this.loaded, columns, this.facts) };
  }
}
