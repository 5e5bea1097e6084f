import type { FormatOptions } from '../../values/record/options.js';
import { excerpt } from '../errors.js';

/** One of the first rows of a text file or a sheet. None is blank. */
export interface FirstRow {
  readonly line: number;
  readonly cells: readonly string[];
}

const MAX_TITLE_ROWS = 20;

export const isFilled = (cell: string): boolean => cell.trim() !== '';
export const isNumber = (cell: string): boolean => /^\s*[+-]?\d[\d.,:/ -]*$/.test(cell);
export const filledWidth = ({ cells }: FirstRow): number => cells.findLastIndex(isFilled) + 1;

const widthOf = (rows: readonly FirstRow[]): number => rows.reduce((most, row) => Math.max(most, filledWidth(row)), 0);

/** Whether a blank line comes before a row. */
export const isSetApart = (rows: readonly FirstRow[], index: number): boolean =>
  index > 0 && rows[index].line > rows[index - 1].line + rows[index - 1].cells.join().split(/\r\n?|\n/).length;

function areNames({ cells }: FirstRow, width: number): boolean {
  const names = cells.slice(0, width);
  return names.length === width && names.slice(1).every(isFilled) && !names.some(isNumber);
}

/** Short rows before a row of names. */
function shortRows(rows: readonly FirstRow[], needsNumbers: boolean): number {
  const width = widthOf(rows.slice(1));
  // A row that names groups of columns is mostly empty.
  const isSparse = ({ cells }: FirstRow): boolean =>
    cells.filter(isFilled).length * 2 <= width && !cells.some(isNumber);
  const isShort = (row: FirstRow): boolean =>
    filledWidth(row) < width &&
    isFilled(row.cells[0]) &&
    (filledWidth(row) === 1 || row.cells.length < width || isSparse(row));
  const count = rows.findIndex(row => !isShort(row));
  if (count <= 0 || count > MAX_TITLE_ROWS || !areNames(rows[count], width)) return 0;
  // A statement with no rows has only its title, which is a phrase, and its header.
  if (count === rows.length - 1) return rows[0].cells.length === 1 && /\S \S/.test(rows[0].cells[0]) ? count : 0;
  const isOneCell = rows.slice(0, count).every(row => filledWidth(row) === 1);
  return (isOneCell && !needsNumbers) || rows.slice(count + 1).some(row => row.cells.some(isNumber)) ? count : 0;
}

/** Comments, or labelled facts and a blank line, before names that stand over a column of numbers or dates. */
function preambleRows(rows: readonly FirstRow[]): number {
  const isComment = ({ cells }: FirstRow): boolean => /^(#|\/\/)/.test(cells[0]);
  const comments = rows.findIndex(row => !isComment(row));
  for (let count = 1; count < rows.length - 1 && count <= MAX_TITLE_ROWS; count++) {
    const [above, header, below] = [rows.slice(0, count), rows[count], rows.slice(count + 1)];
    const width = widthOf([header, ...below]);
    const areFacts = above.every(row => filledWidth(row) <= 2 && !isNumber(row.cells[0]));
    const hasOtherWidth = above.some(({ cells }) => cells.length !== header.cells.length);
    const isBlock = isSetApart(rows, count) && (hasOtherWidth || (areFacts && (count > 1 || width > 2)));
    if ((count !== comments && !isBlock) || !areNames(header, width)) continue;
    const isOverNumbers = (name: string, place: number): boolean =>
      /\p{L}/u.test(name) &&
      !/^\s*(n\/?a|null|none|nan)\s*$/i.test(name) &&
      below.filter(({ cells }) => isNumber(cells[place] ?? '')).length * 2 > below.length;
    if (header.cells.some(isOverNumbers) && header.cells.join() !== rows[0].cells.join()) return count;
  }
  return 0;
}

/** How many rows stand above the header. With `needsNumbers`, one cell above nothing but words is not taken for a title. */
export const titleRows = (rows: readonly FirstRow[], needsNumbers: boolean): number =>
  Math.max(shortRows(rows, needsNumbers), preambleRows(rows));

/** Whether the first row is more likely a header of one name, such as `address`, than a title above rows of words. */
export const isLoneName = (rows: readonly FirstRow[]): boolean =>
  rows.length > 1 &&
  filledWidth(rows[0]) === 1 &&
  /^[a-z_]\w*$/.test(rows[0].cells[0]) &&
  !isSetApart(rows, 1) &&
  titleRows(rows, true) === 0 &&
  titleRows(rows, false) === 1;

const shown = ({ cells }: FirstRow): string =>
  cells
    .filter(isFilled)
    .map(cell => cell.trim())
    .join(', ');

export function tellOfTitle(file: string, title: FirstRow, header: FirstRow, options: FormatOptions): void {
  const what = `The lines above it, from ${excerpt(shown(title))}, were skipped`;
  options.warn(
    'skipRows',
    `${file}, line ${header.line}: ${excerpt(shown(header))} was taken for the header. ${what}. Set the option skipRows to ${header.line - 1} to agree, or to the right number.`,
  );
}
