import type { FormatOptions } from '../../values/record/options.js';
import { excerpt } from '../errors.js';
import { isBlank, type Shape } from './records.js';
import type { RecordScanner } from './scanner.js';

const MAX_FOOTER_ROWS = 20;

/** One of the last rows of a table, in a text file or on a sheet. */
export interface LastRow {
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether a blank line comes before it. */
  readonly isSetApart: boolean;
}

const filledWidth = ({ cells }: LastRow): number => cells.findLastIndex(cell => cell.trim() !== '') + 1;

/** How many of a table's last rows are a note: words that would not be a row, or that stand alone after a blank line. */
export function footerRows(rows: readonly LastRow[], width: number): number {
  const isShort = (row: LastRow): boolean => row.cells.length < width;
  const isLone = (row: LastRow): boolean => filledWidth(row) === 1 && width > 1;
  const start = rows.findLastIndex(row => !isShort(row) && !isLone(row)) + 1;
  const hasGaps = rows.slice(1, start).some(row => row.isSetApart);
  const begins = (row: LastRow, index: number): boolean => {
    if (index < start || !/\p{L}|^[-=*_#`]{3}/u.test(row.cells[0])) return false;
    if (row.isSetApart && !hasGaps) return isShort(row) || /\S\s+\S/.test(row.cells[0]);
    return (
      start > 0 &&
      rows.slice(index).every(each => isShort(each) && isLone(each)) &&
      /\S\s+\S|^[^\p{L}\d]/u.test(row.cells[0])
    );
  };
  const first = rows.findIndex(begins);
  return first < 0 || rows.length - first > MAX_FOOTER_ROWS ? 0 : rows.length - first;
}

/** Tells of a footer that is left out, and of a last row of totals, which is kept. */
export function tellOfFooter(file: string, rows: readonly LastRow[], count: number, options: FormatOptions): void {
  const [first, last] = [rows[rows.length - count], rows[rows.length - count - 1]];
  if (first) {
    const what = `${count === 1 ? 'one row was' : `${count} rows were`} taken for a footer and left out`;
    const message = `${file}, line ${first.line}: from ${excerpt(first.cells[0])}, ${what}.`;
    options.warn('skipFooter', `${message} Set the option skipFooter to ${count} to agree, or to 0.`);
  }
  const isTotal = (row: LastRow): boolean => /^\W*(grand )?totals?\W*$/i.test(row.cells.find(Boolean) ?? '');
  if (rows.length - count > 2 && isTotal(last) && rows.filter(isTotal).length === 1) {
    const message = `${file}, line ${last.line}: the last row looks like totals, and was read as data.`;
    options.warn('skipFooter', `${message} Set the option skipFooter to ${count + 1} to leave it out, or to ${count}.`);
  }
}

function lastRowsOf(scanner: RecordScanner, shape: Shape, most: number): LastRow[] {
  const rows: LastRow[] = [];
  for (let record = scanner.count - 1; record >= 0 && rows.length < most; record--) {
    if (scanner.lines[record] < shape.firstLine || isBlank(scanner, record, true)) continue;
    const isSetApart = record > 0 && isBlank(scanner, record - 1, true);
    rows.push({ line: scanner.lines[record], cells: scanner.cellsOf(record), isSetApart });
  }
  return rows.reverse();
}

/** The last line of the table, from the last records of its file. `findsFooter` counts unless the options give the number. */
export function lastLineOf(scanner: RecordScanner, shape: Shape, options: FormatOptions, findsFooter: boolean): number {
  const given = options.count('skipFooter') ?? -1;
  if (given === 0 || (given < 0 && !findsFooter)) return shape.lastLine;
  const rows = lastRowsOf(scanner, shape, given < 0 ? 2 * MAX_FOOTER_ROWS : given);
  if (given > rows.length && scanner.lines[0] > shape.firstLine)
    throw options.invalid('skipFooter', 'a number of rows that are at most 1 KB each');
  const count = given < 0 ? footerRows(rows, shape.least) : rows.length;
  if (given < 0) tellOfFooter(shape.file, rows, count, options);
  return count === 0 ? shape.lastLine : rows[rows.length - count].line - 1;
}
