import type { Table } from '../../columns/table.js';
import type { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { JsonObject } from '../../values/json/json.js';
import { printJson } from '../../values/json/print.js';
import { jsonReaderOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import { corruptPlaceIn } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import type { Column } from '../columns/column.js';
import { columnOf } from '../columns/nested-column.js';
import { excerpt, malformedRow } from '../errors.js';
import { Cells } from './cells.js';
import { type Fill, filled, fillOf } from './fill.js';
import { keyConverterOf, withTextKeys } from './map-keys.js';
import { notAnObject, type ParsedRow, type Records } from './records.js';

/** Turns records into columns of known types, under the option `mode`. */
export class JsonDecoder {
  private readonly type: T.StructType;
  private readonly root: Cells;
  private readonly fills: readonly Fill[];
  private readonly convert: ReturnType<typeof jsonReaderOf>;
  private readonly keyConverters: readonly ((value: Value) => Value)[];
  private readonly corruptAt: number;
  /** Whether each row is one VARIANT. */
  private readonly isWhole: boolean;

  /** It may go on from columns that have `length` rows already. */
  constructor(
    readonly fields: readonly T.StructField[],
    private readonly options: FormatOptions,
    readonly columns: readonly Column[],
    public length = 0,
  ) {
    this.corruptAt = corruptPlaceIn(fields, options);
    this.isWhole = Boolean(options.get('singleVariantColumn'));
    this.type = withTextKeys(new T.StructType(fields)) as T.StructType;
    this.root = new Cells(this.type);
    this.convert = jsonReaderOf(this.isWhole ? T.VARIANT : this.type, options);
    this.fills = fields.map(({ name, dataType }) => fillOf(dataType, name, options));
    this.keyConverters = fields.map(({ name, dataType }) => keyConverterOf(dataType, name, options));
  }

  static of(fields: readonly T.StructField[], options: FormatOptions, capacity: number): JsonDecoder {
    return new JsonDecoder(
      fields,
      options,
      fields.map(({ dataType }) => columnOf(dataType, capacity)),
    );
  }

  /** Gives the number of rows that the records add. `rows` of them may have been scanned to `root` already. */
  add(records: Records, root = this.root, rows = this.isWhole ? -1 : records.scan(root)): number {
    const { length, columns, fills } = this;
    const fits = ({ name }: T.StructField, index: number): boolean =>
      filled(fills[index], columns[index], root.fields.get(name), rows, records.bytes);
    if (rows >= 0 && this.fields.every(fits)) this.length += rows;
    else {
      for (const column of columns) column.truncate(length);
      for (const row of records.parsed()) this.addParsed(row);
    }
    return this.length - length;
  }

  finish(): Table {
    return { length: this.length, vectors: this.columns.map(column => column.finish()) };
  }

  private addParsed(parsed: ParsedRow): void {
    const { value, malformed } = this.convert(parsed.row);
    const mode = malformed && this.options.mode('FAILFAST');
    if (mode === 'DROPMALFORMED') return;
    if (mode === 'FAILFAST')
      throw parsed.row instanceof JsonObject ? this.misfit(parsed, parsed.row) : notAnObject(parsed);
    const values = this.isWhole ? [value] : (value as Value[]);
    if (malformed && this.corruptAt >= 0) values[this.corruptAt] = parsed.text;
    for (let index = 0; index < this.columns.length; index++)
      this.columns[index].push(this.keyConverters[index](values[index]));
    this.length++;
  }

  /** The error for an object of which some member does not fit its column. */
  private misfit(place: ParsedRow, row: JsonObject): SparkError {
    const field = this.type.fields.find(each => jsonReaderOf(new T.StructType([each]), this.options)(row).malformed)!;
    const value = printJson(row.values[row.keys.lastIndexOf(field.name)]);
    return malformedRow(place, field.name, `${excerpt(value)} cannot be read as ${field.dataType.sql}.`);
  }
}

/** The fields to decode for some that are wanted. Where it matters whether a row is malformed, all are judged. */
export function judgedFields(
  all: readonly T.StructField[],
  wanted: readonly T.StructField[],
  options: FormatOptions,
): readonly T.StructField[] {
  return options.mode() === 'DROPMALFORMED' || corruptPlaceIn(wanted, options) >= 0 ? all : wanted;
}
