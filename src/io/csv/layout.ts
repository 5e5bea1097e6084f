import { csvDialectOf } from '../../values/csv/dialect.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import { ambiguousFile } from '../errors.js';
import { RecordScanner, type Syntax } from './scanner.js';

/** How one file is laid out, from the options where they say, and otherwise from its first rows. */
export interface Layout {
  readonly syntax: Syntax;
  /** The first line that belongs to the table. */
  readonly firstLine: number;
  /** Whether every cell is in quotes, so that `""` is the only way to write null. */
  readonly quotesAll: boolean;
}

const SAMPLE_BYTES = 2 ** 16;
const SAMPLE_ROWS = 200;
const MAX_TITLE_ROWS = 20;
const DELIMITERS = [',', ';', '\t', '|'];

interface Row {
  readonly line: number;
  readonly cells: string[];
  readonly isBroken: boolean;
  /** For each cell, whether it was in quotes. */
  readonly quoted: boolean[];
}

function asciiOption(options: FormatOptions, name: string, fallback: string): string {
  const character = options.character(name, fallback);
  if (character > '\x7f') throw options.invalid(name, 'an ASCII character');
  return character;
}

function givenSyntax(options: FormatOptions, usesBackslash: boolean): Syntax {
  const { delimiter, trimsStart, trimsEnd } = csvDialectOf(options, false);
  const quote = asciiOption(options, 'quote', '"');
  const isUsualBreak = /^(\r?\n|\r)$/.test(options.get('lineSep') ?? '\n');
  const lineSeparator = isUsualBreak ? '' : asciiOption(options, 'lineSep', '');
  if ([...(lineSeparator || '\r\n'), ...quote].some(character => delimiter.includes(character))) {
    throw options.invalid(options.get('sep') ? 'sep' : 'delimiter', 'different from the quote and the line separator');
  }
  return {
    delimiter,
    quote,
    escape: asciiOption(options, 'escape', usesBackslash ? '\\' : quote),
    comment: asciiOption(options, 'comment', ''),
    lineSeparator,
    multiLine: options.flag('multiLine', true),
    trimsStart,
    trimsEnd,
  };
}

const isFilled = (cell: string): boolean => cell.trim() !== '';
const isNumber = (cell: string): boolean => /^\s*[+-]?\d[\d.,:/ -]*$/.test(cell);
const filledWidth = ({ cells }: Row): number => cells.findLastIndex(isFilled) + 1;

function sampleRows(head: Uint8Array, syntax: Syntax, firstLine: number): Row[] {
  const scanner = new RecordScanner(syntax);
  const rows: Row[] = [];
  const take = (chunk?: Uint8Array): void => {
    scanner.scan(chunk);
    for (let record = 0; record < scanner.count && rows.length < SAMPLE_ROWS; record++) {
      const [line, cells] = [scanner.lines[record], scanner.cellsOf(record)];
      const quoted = cells.map((_, index) => scanner.quoted[scanner.firsts[record] + index] === 1);
      const isBroken = scanner.strayQuotes.has(record);
      if (line >= firstLine && cells.some(isFilled)) rows.push({ line, cells, isBroken, quoted });
    }
  };
  take(head.subarray(0, SAMPLE_BYTES));
  if (rows.length < 3 && head.length > SAMPLE_BYTES) take(head.subarray(SAMPLE_BYTES));
  else if (head.length > SAMPLE_BYTES) return rows;
  if (rows.length < 3 || head.length <= SAMPLE_BYTES) take();
  return rows;
}

/** The number of cells that most rows have. */
function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** How many rows stand above the header: short ones, before a row of names. */
function titleRows(rows: readonly Row[], needsNumbers: boolean): number {
  const width = rows.slice(1).reduce((most, row) => Math.max(most, filledWidth(row)), 0);
  // A row that names groups of columns is mostly empty.
  const isSparse = ({ cells }: Row): boolean => cells.filter(isFilled).length * 2 <= width && !cells.some(isNumber);
  const isShort = (row: Row): boolean =>
    filledWidth(row) < width &&
    isFilled(row.cells[0]) &&
    (filledWidth(row) === 1 || row.cells.length < width || isSparse(row));
  const count = rows.findIndex(row => !isShort(row));
  if (count <= 0 || count > MAX_TITLE_ROWS || count === rows.length - 1) return 0;
  const names = rows[count].cells.slice(0, width);
  if (names.length < width || !names.slice(1).every(isFilled) || names.some(isNumber)) return 0;
  const isOneCell = rows.slice(0, count).every(row => filledWidth(row) === 1);
  return (isOneCell && !needsNumbers) || rows.slice(count + 1).some(row => row.cells.some(isNumber)) ? count : 0;
}

interface Trial {
  readonly syntax: Syntax;
  readonly rows: Row[];
  /** The share of the rows that agree with the first on having several cells. */
  readonly score: number;
  /** Whether the rows would make a table if their first were taken for a title. */
  readonly mayHaveTitle: boolean;
}

/** Above rows with no numbers, a line of one cell may also be the header of one column, unless a blank line follows it. */
function tryDelimiter(
  head: Uint8Array,
  syntax: Syntax,
  firstLine: number,
  findsTitle: boolean,
  isCertain: boolean,
): Trial {
  const all = sampleRows(head, syntax, firstLine);
  const [likely, possible] = findsTitle ? [!isCertain, false].map(strict => titleRows(all, strict)) : [0, 0];
  const isSetApart = possible > 0 && all[possible].line > all[possible - 1].line + 1;
  const rows = all.slice(isSetApart ? possible : likely);
  const below = all.slice(possible);
  const mayHaveTitle = below.length < rows.length && below.every(row => row.cells.length === below[0].cells.length);
  const width = rows[0]?.cells.length ?? 0;
  const agrees = (row: Row): boolean => row.cells.length >= filledWidth(rows[0]) && filledWidth(row) <= width;
  const agreeing = rows.filter(row => !row.isBroken && row.cells.length > 1 && agrees(row));
  return { syntax, rows, mayHaveTitle, score: width > 1 ? agreeing.length / all.length : 0 };
}

/** Commas stand unless another delimiter explains the rows better, or they only ever stand inside numbers. */
function bestTrial(file: string, [commas, ...others]: readonly Trial[]): Trial {
  const best = others.reduce((a, b) => (b.score > a.score ? b : a));
  const doubt = commas.score === 0 && best.score === 0 && others.find(trial => trial.mayHaveTitle);
  if (doubt) {
    throw ambiguousFile(
      `${file} may have one column, or a title above columns parted by ${JSON.stringify(doubt.syntax.delimiter)}. Set the option sep to say which.`,
    );
  }
  if (best.score < 0.5 || best.score < commas.score) return commas;
  if (best.score > commas.score) return best;
  const hasWordCommas = best.rows.some(row => row.cells.some(cell => cell.includes(',') && !isNumber(cell)));
  return hasWordCommas && usualWidth(best.rows) <= usualWidth(commas.rows) ? commas : best;
}

/** Whether the file was typed with a space after each delimiter. */
const isSpaced = (rows: readonly Row[]): boolean =>
  rows.length > 1 &&
  rows[0].cells.slice(1).some((cell, index) => cell !== '' && !rows[0].quoted[index + 1]) &&
  rows.every(({ cells, quoted }) => cells.every((cell, index) => index === 0 || quoted[index] || /^( |$)/.test(cell)));

/** `head` is the start of the file. One that Spark wrote has nothing above its header. */
export function layoutOf(
  file: string,
  head: Uint8Array,
  options: FormatOptions,
  usesBackslash: boolean,
  isPart: boolean,
): Layout {
  const given = givenSyntax(options, usesBackslash);
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*[\r\n]/i.exec(decodeUtf8(head.subarray(0, 256)))?.[1];
  const isGiven = (options.get('sep') ?? options.get('delimiter')) !== undefined;
  // With no header to show another delimiter, a file that Spark wrote has Spark's.
  const delimiters =
    isGiven || (isPart && !options.flag('header')) ? [given.delimiter] : declared ? [declared] : DELIMITERS;
  const firstLine = 1 + options.integer('skipRows', declared ? 1 : 0);
  const findsTitle = options.flag('header') && options.get('skipRows') === undefined && !isPart;
  const trials = delimiters.map(delimiter =>
    tryDelimiter(head, { ...given, delimiter }, firstLine, findsTitle, delimiter === ',' || delimiters.length === 1),
  );
  const { syntax, rows } = trials.length > 1 ? bestTrial(file, trials) : trials[0];
  return {
    syntax: { ...syntax, trimsStart: options.flag('ignoreLeadingWhiteSpace', !isPart && isSpaced(rows)) },
    firstLine: findsTitle ? (rows[0]?.line ?? firstLine) : firstLine,
    quotesAll: rows.length > 0 && rows.every(row => row.quoted.every(Boolean)),
  };
}
