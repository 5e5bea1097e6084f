import type { Batches } from '../../columns/table.js';
import type { Bounds, Portable, ScanRequest, Source } from '../../plan/source.js';
import * as T from '../../types/index.js';
import { keepsOrder } from '../combine.js';
import { mustWait } from '../source/stored.js';
import { boundsOf } from './bounds.js';
import type { FileMetadata } from './metadata.js';
import { type GroupSplit, type ParquetReader, type ParquetState, rowsKept } from './split-reader.js';

/** Parquet files, with a split for each row group. */
export class ParquetSource implements Source<GroupSplit> {
  readonly label = 'Parquet';
  readonly rows: number;
  readonly waits: boolean;
  readonly portable: Portable | undefined;
  private readonly groups: GroupSplit[] = [];
  /** The bounds that have been asked for, by column, file and row group. */
  private readonly known = new Map<string, Bounds | undefined>();

  constructor(
    private readonly state: ParquetState,
    private readonly fields: readonly T.StructField[],
    private readonly footers: readonly FileMetadata[],
    private readonly reader: ParquetReader,
    needsZstd: boolean,
  ) {
    for (const [file, { groups, deleted }] of state.files.entries()) {
      let firstRow = 0;
      for (const [group, { num_rows: stored }] of groups.entries()) {
        const rows = deleted ? rowsKept(deleted, firstRow, stored).length : stored;
        if (rows > 0) this.groups.push({ file, group, firstRow, rows });
        firstRow += stored;
      }
    }
    this.rows = this.groups.reduce((sum, split) => sum + split.rows!, 0);
    this.waits = mustWait(state.files.map(({ stored }) => stored));
    this.portable = this.waits ? undefined : { reader: needsZstd ? 'parquet with zstd' : 'parquet', state };
  }

  splits(): readonly GroupSplit[] {
    return this.groups;
  }

  read(split: GroupSplit, request: ScanRequest): Batches {
    return this.reader.read(split, request);
  }

  bounds(split: GroupSplit, column: number): Bounds | undefined {
    const key = `${column} ${split.file} ${split.group}`;
    if (!this.known.has(key)) this.known.set(key, this.findBounds(split, column));
    return this.known.get(key);
  }

  private findBounds({ file: place, group, rows }: GroupSplit, column: number): Bounds | undefined {
    const [file, footer] = [this.state.files[place], this.footers[place]];
    const shape = this.reader.plansFor(file)[column]?.shape;
    if (!shape || shape.type === T.NULL) return { constant: null, nulls: rows };
    if (shape.kind !== 'leaf') return undefined;
    const bounds = boundsOf(footer.row_groups[group].columns[shape.index]?.meta_data?.statistics, shape, footer);
    const nulls = file.deleted && bounds.nulls ? undefined : bounds.nulls;
    return keepsOrder(shape.type, this.fields[column].dataType) ? { ...bounds, nulls } : { nulls };
  }
}
