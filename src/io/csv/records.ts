import type { FormatOptions } from '../../values/record/options.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { startsWith } from '../source/input.js';
import type { RecordScanner, Syntax } from './scanner.js';
import { fromSheetText } from './spreadsheet.js';

/** Where the rows of one file lie, and what they look like. It is plain data. */
export interface Shape {
  readonly file: string;
  readonly syntax: Syntax;
  /** The records that start at these lines, and between them, are rows. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** Whether every cell is in quotes, so that `""` is the only way to write null. */
  readonly quotesAll: boolean;
  /** Whether a row of nothing but delimiters is left out. An empty line always is. */
  readonly skipsBlank: boolean;
  /** Where each column lies in a row. */
  readonly places: readonly number[];
  /** The fewest cells that a row may have. */
  readonly least: number;
}

/** Some rows of one file. A cell is null when it is empty and had no quotes. */
export interface RowBatch {
  readonly scanner: RecordScanner;
  readonly shape: Shape;
  /** Each row's record. */
  readonly records: Int32Array;
  /** Each row's first cell. All rows have a cell for every column. */
  readonly firsts: Int32Array;
  /** The rows that had too many or too few cells. */
  readonly ragged: readonly number[];
}

export function isEmpty({ bytes, starts, ends }: RecordScanner, cell: number): boolean {
  for (let at = starts[cell]; at < ends[cell]; at++) if (bytes[at] > 0x20) return false;
  return true;
}

export function isBlank(scanner: RecordScanner, record: number, skipsBlank: boolean): boolean {
  for (let cell = scanner.firsts[record]; cell < scanner.firsts[record + 1]; cell++) {
    if (scanner.quoted[cell] === 1 || !isEmpty(scanner, cell)) return false;
  }
  return skipsBlank || scanner.widthOf(record) === 1;
}

/** The place of a record's first cell past the table's width that is not empty, or else the record's width. */
export function firstExtra(scanner: RecordScanner, record: number, width: number): number {
  let extra = width;
  while (extra < scanner.widthOf(record) && isEmpty(scanner, scanner.firsts[record] + extra)) extra++;
  return Math.min(extra, scanner.widthOf(record));
}

/** Copies a short record's cells to the spare ones, with nulls after them. */
function pad(scanner: RecordScanner, record: number, spare: number, width: number): void {
  scanner.reserveCells(spare + width);
  for (const cells of [scanner.starts, scanner.ends, scanner.quoted]) {
    cells.fill(0, spare, spare + width).copyWithin(spare, scanner.firsts[record], scanner.firsts[record + 1]);
  }
}

/** Makes rows of a scanner's records, and applies the options that change a cell's text. */
export class RowMaker {
  private readonly nullWords: readonly Uint8Array[];
  private readonly emptyWord: Uint8Array | undefined;
  private readonly emptyIsNull: boolean;
  private readonly isSheet: boolean;
  private readonly skipsStrays: boolean;
  private readonly keepsEmptyRows: boolean;

  constructor(options: FormatOptions) {
    const [nullValues = [], emptyValue] = [options.nullValues, options.get('emptyValue')];
    this.nullWords = nullValues.filter(Boolean).map(encodeUtf8);
    this.emptyWord = emptyValue === undefined ? undefined : encodeUtf8(emptyValue);
    this.emptyIsNull = nullValues.includes('');
    this.isSheet = options.flag('spreadsheet');
    this.skipsStrays = options.get('unescapedQuoteHandling')?.toUpperCase() === 'SKIP_VALUE';
    this.keepsEmptyRows = this.nullWords.length > 0 && !this.emptyIsNull;
  }

  rowsOf(scanner: RecordScanner, shape: Shape): RowBatch {
    const { firstLine, lastLine, skipsBlank, least } = shape;
    const width = shape.places.length;
    const records = new Int32Array(scanner.count);
    const firsts = new Int32Array(scanner.count);
    const ragged: number[] = [];
    let count = 0;
    let spare = scanner.firsts[scanner.count];
    for (let record = 0; record < scanner.count; record++) {
      const line = scanner.lines[record];
      if (line < firstLine || line > lastLine || isBlank(scanner, record, skipsBlank)) continue;
      const found = scanner.widthOf(record);
      firsts[count] = scanner.firsts[record];
      if (found !== width) {
        // A program that quotes every field writes a blank line as "".
        if (found === 1 && found < least && skipsBlank && isEmpty(scanner, firsts[count])) continue;
        if (found < least || firstExtra(scanner, record, width) < found) ragged.push(count);
        if (found < width) {
          pad(scanner, record, spare, width);
          firsts[count] = spare;
          spare += width;
        }
      }
      records[count++] = record;
    }
    this.restore(scanner, shape, spare);
    return { scanner, shape, ragged, records: records.subarray(0, count), firsts: firsts.subarray(0, count) };
  }

  private restore(scanner: RecordScanner, { quotesAll }: Shape, cells: number): void {
    const { starts, ends, quoted } = scanner;
    if (this.skipsStrays) for (const cell of scanner.strayQuotes.values()) ends[cell] = starts[cell];
    if (this.isSheet) for (let cell = 0; cell < cells; cell++) restoreSheetCell(scanner, cell);
    if (this.emptyWord) {
      const start = scanner.keep(this.emptyWord);
      for (let cell = 0; cell < cells; cell++) {
        if (quoted[cell] === 0 || starts[cell] < ends[cell]) continue;
        starts[cell] = start;
        ends[cell] = start + this.emptyWord.length;
      }
    } else if (this.emptyIsNull || (quotesAll && !this.keepsEmptyRows)) quoted.fill(0, 0, cells);
    else if (!this.keepsEmptyRows) unquoteEmptyRows(scanner);
    for (const word of this.nullWords) markNulls(scanner, word, cells);
  }
}

function restoreSheetCell(scanner: RecordScanner, cell: number): void {
  const first = scanner.bytes[scanner.starts[cell]];
  if (first !== 0x27 && first !== 0x3d) return;
  const text = scanner.cellText(cell);
  const cut = text.length - fromSheetText(text).length;
  if (cut > 0) scanner.starts[cell] += cut === 1 ? 1 : 2;
  if (cut > 1) scanner.ends[cell]--;
}

function markNulls({ bytes, starts, ends, quoted }: RecordScanner, word: Uint8Array, cells: number): void {
  for (let cell = 0; cell < cells; cell++) {
    if (ends[cell] - starts[cell] !== word.length || !startsWith(bytes, word, starts[cell])) continue;
    ends[cell] = starts[cell];
    quoted[cell] = 0;
  }
}

/** A row of nulls is written with quotes, to tell it from a blank row. */
function unquoteEmptyRows({ starts, ends, quoted, firsts, count }: RecordScanner): void {
  for (let record = 0; record < count; record++) {
    let cell = firsts[record];
    while (cell < firsts[record + 1] && quoted[cell] === 1 && starts[cell] === ends[cell]) cell++;
    if (cell === firsts[record + 1]) quoted.fill(0, firsts[record], cell);
  }
}
