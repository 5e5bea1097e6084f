import { readerOf, takeRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { AnalysisError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { casterOf } from '../../values/cast/caster.js';
import type { Value } from '../../values/value.js';
import { placeOf } from '../combine.js';
import { unknownColumn } from '../errors.js';
import type { Batches } from '../format.js';
import { partitionFolder } from '../partitions.js';

/** Sorts rows into `key=value` folders. */
export class Partitioning {
  readonly keys: readonly T.StructField[];
  /** The columns that are stored in the files. */
  readonly stored: readonly T.StructField[];
  private readonly places: readonly number[];

  constructor(
    fields: readonly T.StructField[],
    names: readonly string[],
    private readonly timeZone: string,
  ) {
    this.places = names.map(name => placeOf(fields, name));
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

  /** The rows of each folder, under its path with slashes, and without the partition columns. */
  async split(batches: Batches): Promise<Map<string, Table[]>> {
    const namers = this.keys.map(key => this.namerOf(key));
    const folders = new Map<string, Table[]>();
    for await (const { length, vectors } of batches) {
      const readers = this.places.map(place => readerOf(vectors[place]));
      const groups = new Map<string, number[]>();
      for (let row = 0; row < length; row++) {
        const path = readers.map((read, index) => namers[index](read(row))).join('/');
        if (!groups.get(path)?.push(row)) groups.set(path, [row]);
      }
      const rest = { length, vectors: vectors.filter((_, place) => !this.places.includes(place)) };
      for (const [path, rows] of groups) {
        const table = takeRows(rest, Int32Array.from(rows));
        if (!folders.get(path)?.push(table)) folders.set(path, [table]);
      }
    }
    return folders;
  }

  private namerOf({ name, dataType }: T.StructField): (value: Value) => string {
    const cast = casterOf(dataType, T.STRING, { mode: 'ansi', timeZone: this.timeZone });
    const known = new Map<Value, string>();
    return value => {
      if (!known.has(value)) known.set(value, partitionFolder(name, value === null ? null : (cast(value) as string)));
      return known.get(value)!;
    };
  }
}
