import { csvDialectOf } from '../../values/csv/dialect.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import { excerpt } from '../errors.js';
import { RecordScanner, type Syntax } from './scanner.js';
import {
  type FirstRow,
  filledWidth,
  isFilled,
  isLoneName,
  isNumber,
  isSetApart,
  tellOfTitle,
  titleRows,
} from './title.js';

/** How one file is laid out, from the options where they say, and otherwise from its first rows. */
export interface Layout {
  readonly syntax: Syntax;
  /** The first line that belongs to the table. */
  readonly firstLine: number;
  /** Whether every cell is in quotes, so that `""` is the only way to write null. */
  readonly quotesAll: boolean;
  /** Whether the header lacks a name for the first column, as R writes it. */
  readonly hasRowNames: boolean;
}

const SAMPLE_BYTES = 2 ** 16;
const SAMPLE_ROWS = 200;
const DELIMITERS = [',', ';', '\t', '|'];

/** No text has this, so it leaves each line whole. */
const NO_DELIMITER = '\uffff';

interface Row extends FirstRow {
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

function sampleRows(head: Uint8Array, syntax: Syntax, firstLine: number): Row[] {
  const scanner = new RecordScanner(syntax);
  const rows: Row[] = [];
  const take = (chunk?: Uint8Array): void => {
    scanner.scan(chunk ?? head.subarray(0, 0), !chunk);
    for (let record = 0; record < scanner.count && rows.length < SAMPLE_ROWS; record++) {
      const [line, cells] = [scanner.lines[record], scanner.cellsOf(record)];
      const quoted = cells.map((_, index) => scanner.quoted[scanner.firsts[record] + index] === 1);
      const isBroken = scanner.strayQuotes.has(record);
      if (line >= firstLine && cells.some(isFilled)) rows.push({ line, cells, isBroken, quoted });
    }
  };
  for (let at = 0; at < SAMPLE_BYTES && rows.length < SAMPLE_ROWS; at += SAMPLE_BYTES / 8)
    take(head.subarray(at, at + SAMPLE_BYTES / 8));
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

interface Trial {
  readonly syntax: Syntax;
  readonly rows: Row[];
  /** The share of the rows that agree with the first on having several cells. */
  readonly score: number;
  /** All the rows, with those above the header. */
  readonly all: Row[];
  readonly findsTitle: boolean;
}

/** Above rows with no numbers, a line of one cell may also be the header of one column, unless a blank line follows it. */
function tryDelimiter(all: Row[], syntax: Syntax, findsTitle: boolean, isCertain: boolean): Trial {
  const [likely, possible] = findsTitle ? [!isCertain, false].map(strict => titleRows(all, strict)) : [0, 0];
  const rows = all.slice(isSetApart(all, possible) ? possible : likely);
  const width = rows[0]?.cells.length ?? 0;
  const extra = findsTitle && hasRowNames(rows) ? 1 : 0;
  const agrees = (row: Row): boolean => row.cells.length >= filledWidth(rows[0]) && filledWidth(row) <= width + extra;
  const agreeing = rows.filter(row => !row.isBroken && row.cells.length > 1 && agrees(row));
  // The lines of a long preamble must not count against the table.
  return {
    syntax,
    rows,
    all,
    findsTitle,
    score: width > 1 ? agreeing.length / (rows.length + Math.min(likely, 1)) : 0,
  };
}

/** Whether each row has one more cell than the header, of which the first is a name that no other row has. */
function hasRowNames([header, ...rows]: readonly Row[]): boolean {
  if (rows.length < 2 || header.cells.length < 2 || !header.cells.every(isFilled)) return false;
  const areLonger = rows.every(({ cells }) => cells.length === header.cells.length + 1 && isFilled(cells[0]));
  const areNamed = areLonger && new Set(rows.map(({ cells }) => cells[0])).size === rows.length;
  return areNamed && rows.some(({ cells }) => isFilled(cells.at(-1)!));
}

/** Commas stand unless another delimiter explains the rows better, or they only ever stand inside numbers or quotes. */
function bestTrial([commas, ...others]: readonly Trial[]): Trial {
  const best = others.reduce((a, b) => (b.score > a.score ? b : a));
  if (commas.score === 0 && best.score === 0) {
    // What is left may be a title above words.
    const titled = others.map(({ all, syntax }) => tryDelimiter(all, syntax, commas.findsTitle, true));
    const isTable = ({ rows, score }: Trial): boolean =>
      score > 0 && rows.every(({ cells }) => cells.length === rows[0].cells.length);
    return titled.find(isTable) ?? commas;
  }
  if (best.score < 0.5 || best.score < commas.score) return commas;
  if (best.score > commas.score) return best;
  const hasQuoted = ({ rows }: Trial): boolean => rows.some(row => row.quoted.slice(1).includes(true));
  if (hasQuoted(best) && !hasQuoted(commas)) return best;
  const hasWordCommas = best.rows.some(row => row.cells.some(cell => cell.includes(',') && !isNumber(cell)));
  return hasWordCommas && usualWidth(best.rows) <= usualWidth(commas.rows) ? commas : best;
}

/** Takes a lone name for the header: of unnamed columns if it has their delimiters, and otherwise of one column. */
function underLoneName(file: string, trial: Trial, options: FormatOptions): Trial {
  const { all, syntax } = trial;
  const isOneColumn = all[0].cells.length === 1;
  const [option, advice] = isOneColumn
    ? ['sep', `of one column. If it is a title, set the option sep to ${JSON.stringify(syntax.delimiter)}`]
    : ['skipRows', 'of columns that have no other name. If it is a title, set the option skipRows to 1'];
  options.warn(option, `${file}: ${excerpt(all[0].cells[0])} was taken for the header ${advice}.`);
  return { ...trial, rows: all, syntax: isOneColumn ? { ...syntax, delimiter: NO_DELIMITER } : syntax };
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
  givenWidth?: number,
): Layout {
  const given = givenSyntax(options, usesBackslash);
  const declared = /^"?sep=([^\r\n"])"?[,;\t]*[\r\n]/i.exec(decodeUtf8(head.subarray(0, 256)))?.[1];
  const isGiven = (options.get('sep') ?? options.get('delimiter')) !== undefined;
  // With no header to show another delimiter, a file that Spark wrote has Spark's.
  const delimiters =
    isGiven || (isPart && !options.flag('header')) ? [given.delimiter] : declared ? [declared] : DELIMITERS;
  const firstLine = 1 + options.integer('skipRows', declared ? 1 : 0);
  const findsTitle = options.flag('header') && options.get('skipRows') === undefined && !isPart;
  const trials = delimiters.map(delimiter => {
    const syntax = { ...given, delimiter };
    const isCertain = delimiter === ',' || delimiters.length === 1;
    return tryDelimiter(sampleRows(head, syntax, firstLine), syntax, findsTitle, isCertain);
  });
  let best = trials.length > 1 ? bestTrial(trials) : trials[0];
  const mayBeName = best.all[0]?.cells.length > 1 || (trials.length > 1 && (givenWidth ?? 1) === 1);
  if (best.rows.length < best.all.length && mayBeName && isLoneName(best.all))
    best = underLoneName(file, best, options);
  const { syntax, rows, all } = best;
  if (rows.length < all.length) tellOfTitle(file, all[0], rows[0], options);
  const isNamed = findsTitle && options.get('mode') === undefined && givenWidth === undefined && hasRowNames(rows);
  if (isNamed) {
    const guess = 'The rows have one more field than the header, so the first column was taken to have no name';
    options.warn('schema', `${file}: ${guess}. Give the option schema to name the columns yourself.`);
  }
  return {
    syntax: { ...syntax, trimsStart: options.flag('ignoreLeadingWhiteSpace', !isPart && isSpaced(rows)) },
    firstLine: findsTitle ? (rows[0]?.line ?? firstLine) : firstLine,
    quotesAll: rows.length > 0 && rows.every(row => row.quoted.every(Boolean)),
    hasRowNames: isNamed,
  };
}
