import { readerOf, takeRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { AnalysisError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { casterOf } from '../../values/cast/caster.js';
import type { Value } from '../../values/value.js';
import { inSteps, roughBytes } from '../batches.js';
import { isSameName, placeOf } from '../combine.js';
import { unknownColumn } from '../errors.js';
import type { Batches } from '../format.js';
import { keyOf, partitionFolder, textIn } from '../partitions.js';

/** Rows are sorted so many at a time, so that each folder gets more than a few. */
const STEP_ROWS = 2 ** 15;
/** With about so many bytes held, the fullest folders each get a file. Only one file is ever open. */
const MAX_HELD_BYTES = 2 ** 28;

/** What a vector takes, however few its rows. */
const VECTOR_BYTES = 300;

interface Held {
  readonly tables: Table[];
  bytes: number;
}

/** Gives each row the number of its group, from 0, where a group is the rows of one old group that share a value. */
function regroup(groups: Int32Array, read: (row: number) => Value): number {
  const known: Map<Value, number>[] = [];
  let count = 0;
  for (let row = 0; row < groups.length; row++) {
    known[groups[row]] ??= new Map();
    const value = read(row);
    // A map takes -0 for 0.
    const key = Object.is(value, -0) ? '-0' : value;
    let group = known[groups[row]].get(key);
    if (group === undefined) {
      group = count++;
      known[groups[row]].set(key, group);
    }
    groups[row] = group;
  }
  return count;
}

/** The rows of each group, in order. */
function rowsOf(groups: Int32Array, count: number): Int32Array[] {
  const sizes = new Int32Array(count);
  for (let row = 0; row < groups.length; row++) sizes[groups[row]]++;
  const rows = Array.from(sizes, size => new Int32Array(size));
  for (let row = groups.length - 1; row >= 0; row--) rows[groups[row]][--sizes[groups[row]]] = row;
  return rows;
}

/** Sorts rows into `key=value` folders. */
export class Partitioning {
  readonly keys: readonly T.StructField[];
  /** The columns that are stored in the files. */
  readonly stored: readonly T.StructField[];
  private readonly places: readonly number[];

  constructor(
    private readonly fields: readonly T.StructField[],
    names: readonly string[],
    private readonly timeZone: string,
    private readonly caseSensitive = false,
  ) {
    this.places = names.map(name => placeOf(fields, name, caseSensitive));
    this.keys = this.places.map((place, index) => {
      if (place < 0)
        throw unknownColumn(
          names[index],
          fields.map(({ name }) => name),
        );
      const { name, dataType } = fields[place];
      if (this.places.indexOf(place) < index) {
        throw new AnalysisError('COLUMN_ALREADY_EXISTS', `partitionBy names the column ${name} twice.`);
      }
      if (T.isAtomic(dataType) && dataType !== T.VARIANT && name !== '') return fields[place];
      throw new AnalysisError(
        'INVALID_PARTITION_COLUMN_DATA_TYPE',
        `The column '${name}' is ${dataType.sql}, and cannot name a folder.`,
      );
    });
    this.stored = fields.filter((_, place) => !this.places.includes(place));
    if (fields.length === 0)
      throw new AnalysisError('EMPTY_SCHEMA_NOT_SUPPORTED_FOR_DATASOURCE', 'There are no columns to write.');
    if (this.stored.length === 0) {
      throw new AnalysisError(
        'ALL_PARTITION_COLUMNS_NOT_ALLOWED',
        'partitionBy must leave at least one column for the files.',
      );
    }
  }

  /** Lists of rows without the partition columns, each with its folder's path in slashes. A folder may come again. */
  async *split(batches: Batches, pause: () => Promise<void>): AsyncGenerator<[path: string, tables: Table[]]> {
    const folders = new Map<string, Held>();
    const columns = this.fields.map(({ dataType }) => ({ type: dataType }));
    let total = 0;
    for await (const table of inSteps(batches, columns, STEP_ROWS)) {
      const rest = { length: table.length, vectors: table.vectors.filter((_, place) => !this.places.includes(place)) };
      const rowBytes = roughBytes(rest) / table.length;
      for (const [path, rows] of this.foldersOf(table)) {
        const held = folders.get(path) ?? { tables: [], bytes: 0 };
        const bytes = rows.length * rowBytes + rest.vectors.length * VECTOR_BYTES;
        folders.set(path, held);
        held.tables.push(takeRows(rest, rows));
        held.bytes += bytes;
        total += bytes;
        await pause();
      }
      if (total < MAX_HELD_BYTES) continue;
      for (const [path, { tables, bytes }] of [...folders].sort(([, a], [, b]) => b.bytes - a.bytes)) {
        if (total < MAX_HELD_BYTES / 4) break;
        folders.delete(path);
        total -= bytes;
        yield [path, tables];
      }
    }
    for (const [path, { tables }] of folders) yield [path, tables.splice(0)];
  }

  /** Spark, Hive and our own first release each spell some values in another way. */
  partitionOf(folders: readonly string[]): string | undefined {
    const isKey = (folder: string, index: number): boolean =>
      folder.includes('=') && isSameName(keyOf(folder), this.keys[index].name, this.caseSensitive);
    if (folders.length !== this.keys.length || !folders.every(isKey)) return undefined;
    const respelt = folders.map((folder, index) => {
      const [key, text] = [this.keys[index], textIn(folder)];
      const value = text ? casterOf(T.STRING, key.dataType, { mode: 'try', timeZone: this.timeZone })(text) : null;
      return value === null ? partitionFolder(key.name, text) : this.namerOf(key)(value);
    });
    return respelt.join('/');
  }

  private *foldersOf({ length, vectors }: Table): Generator<[path: string, rows: Int32Array]> {
    const [readers, namers] = [
      this.places.map(place => readerOf(vectors[place])),
      this.keys.map(key => this.namerOf(key)),
    ];
    const groups = new Int32Array(length);
    const count = readers.reduce((_, read) => regroup(groups, read), 1);
    for (const rows of rowsOf(groups, count))
      yield [readers.map((read, index) => namers[index](read(rows[0]))).join('/'), rows];
  }

  private namerOf({ name, dataType }: T.StructField): (value: Value) => string {
    const cast = casterOf(dataType, T.STRING, { mode: 'ansi', timeZone: this.timeZone });
    return value => partitionFolder(name, value === null ? null : (cast(value) as string));
  }
}
