import { takeRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { allRows } from '../../columns/take.js';
import * as T from '../../types/index.js';
import { csvFieldReaderOf } from '../../values/csv/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Value } from '../../values/value.js';
import type { Column } from '../columns/column.js';
import { columnOf } from '../columns/nested-column.js';
import type { NumberColumn } from '../columns/number-column.js';
import { TextColumn } from '../columns/text-column.js';
import { excerpt, malformedRow } from '../errors.js';
import { addParsed, COMMA, type PlainParser, POINT } from '../text/plain-numbers.js';
import { plainParserOf } from '../text/plain-values.js';
import type { RowBatch } from './records.js';
import { labelOf } from './rows.js';
import { type Convention, isOfNumbers, spellingOf, unformatted } from './spellings.js';
import type { Typing } from './typing.js';

/** Stands for the place of the column that gets the text of malformed rows. */
export const CORRUPT = -1;
const MAX_REMEMBERED = 2 ** 14;

/** One column of the frame. */
export interface CsvField extends Typing {
  readonly name: string;
  /** Its place among the table's columns. */
  readonly place: number;
}

export const markOf = (convention: Convention | undefined): number | undefined =>
  convention && (convention === 'comma' ? COMMA : POINT);

/** Reads a cell's text, or gives `undefined` when it is not of the type. */
export function cellReaderOf(
  { type, convention }: Typing,
  options: FormatOptions,
): (cell: string) => Value | undefined {
  const read = csvFieldReaderOf(type, options);
  if (type === T.BINARY) return read;
  const respell = convention && spellingOf(convention, options.pivotYear);
  const nulls = new Set(['', ...(options.nullValues ?? [])]);
  return cell => {
    const text = cell.trim();
    if (nulls.has(text)) return null;
    if (!respell) return read(text);
    return read(respell(text) ?? (isOfNumbers(convention) ? unformatted(text, respell) : undefined) ?? text);
  };
}

export function addTexts(column: TextColumn, { scanner, firsts, shape }: RowBatch, index: number): void {
  const { bytes, starts, ends, quoted } = scanner;
  const place = shape.places[index];
  for (let row = 0; row < firsts.length; row++) {
    const cell = firsts[row] + place;
    if (starts[cell] === ends[cell] && quoted[cell] === 0) column.addNull();
    else column.add(bytes, starts[cell], ends[cell]);
  }
}

/** Collects the cells of a column whose type is settled. */
class FieldDecoder {
  readonly column: Column;
  private readonly parser: PlainParser | undefined;
  private readonly read: (cell: string) => Value | undefined;
  private readonly known = new Map<string, Value | undefined>();

  constructor(
    readonly field: CsvField,
    options: FormatOptions,
    capacity: number,
  ) {
    this.column = columnOf(field.type, capacity);
    this.parser = plainParserOf(field.type, options, markOf(field.convention) ?? POINT);
    this.read = cellReaderOf(field, options);
  }

  /** Gives the rows whose cells are not of the type, which become null. */
  add(batch: RowBatch): number[] {
    const { column, parser } = this;
    const { scanner, firsts } = batch;
    const { bytes, starts, ends } = scanner;
    const place = batch.shape.places[this.field.place];
    const misfits: number[] = [];
    if (this.field.type.kind === 'string') {
      addTexts(column as TextColumn, batch, this.field.place);
      return misfits;
    }
    for (let row = 0; row < firsts.length; row++) {
      const cell = firsts[row] + place;
      const isEmpty = starts[cell] === ends[cell];
      const plain = parser && !isEmpty ? parser.parse(bytes, starts[cell], ends[cell]) : Number.NaN;
      if (plain === plain) addParsed(column as NumberColumn, parser!, plain);
      else {
        const value = isEmpty ? null : this.valueOf(scanner.cellText(cell));
        if (value === undefined) misfits.push(row);
        column.push(value ?? null);
      }
    }
    return misfits;
  }

  private valueOf(text: string): Value | undefined {
    const value = this.known.get(text) ?? this.read(text);
    if (this.known.size < MAX_REMEMBERED) this.known.set(text, value);
    return value;
  }
}

/** Turns rows into some of the frame's columns, under the option `mode`. */
export class CsvDecoder {
  private length = 0;
  private readonly mode: ReturnType<FormatOptions['mode']>;
  private readonly decoders = new Map<CsvField, FieldDecoder>();
  private readonly corrupt: TextColumn | undefined;
  private readonly dropped = new Set<number>();

  /** Where it matters whether a row is malformed, all the columns are read, so that the answer does not depend on the query. */
  constructor(
    all: readonly CsvField[],
    private readonly wanted: readonly CsvField[],
    private readonly options: FormatOptions,
    capacity: number,
  ) {
    this.mode = options.mode('FAILFAST');
    if (wanted.some(({ place }) => place === CORRUPT)) this.corrupt = new TextColumn(capacity, false);
    const judged =
      this.corrupt || this.mode === 'DROPMALFORMED' ? all.filter(({ type }) => type.kind !== 'string') : [];
    for (const field of new Set([...wanted, ...judged])) {
      if (field.place !== CORRUPT) this.decoders.set(field, new FieldDecoder(field, options, capacity));
    }
  }

  /** Gives the number of the batch's rows that are kept. */
  add(batch: RowBatch): number {
    const malformed = new Set(batch.ragged);
    let first: { row: number; field: CsvField } | undefined;
    for (const [field, decoder] of this.decoders) {
      const rows = decoder.add(batch);
      for (const row of rows) malformed.add(row);
      if (rows.length > 0 && !(first && first.row <= rows[0])) first = { row: rows[0], field };
    }
    if (first && this.mode === 'FAILFAST') throw this.misfit(batch, first.row, first.field);
    const { length } = batch.firsts;
    for (let row = 0; this.corrupt && row < length; row++)
      this.corrupt.push(malformed.has(row) ? batch.scanner.recordText(batch.records[row]) : null);
    if (this.mode === 'DROPMALFORMED') for (const row of malformed) this.dropped.add(this.length + row);
    this.length += length;
    return length - (this.mode === 'DROPMALFORMED' ? malformed.size : 0);
  }

  finish(): Table {
    const { length, dropped } = this;
    const vectors = this.wanted.map(field => (this.decoders.get(field)?.column ?? this.corrupt!).finish());
    if (dropped.size === 0) return { length, vectors };
    return takeRows(
      { length, vectors },
      allRows(length).filter(row => !dropped.has(row)),
    );
  }

  private misfit({ scanner, firsts, records, shape }: RowBatch, row: number, { name, type, place }: CsvField): Error {
    const line = scanner.lines[records[row]];
    const option = type === T.DATE ? 'dateFormat' : T.isTimestamp(type) ? 'timestampFormat' : 'nullValue';
    const advice = line === shape.firstLine && !this.options.flag('header') ? 'header' : option;
    const text = excerpt(scanner.cellText(firsts[row] + shape.places[place]));
    const fault = `${text} cannot be read as ${type.sql}. Check the schema and the option ${advice}.`;
    return malformedRow({ file: shape.file, line }, labelOf(place, name), fault);
  }
}
