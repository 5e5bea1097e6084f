import type { Json } from '../../values/json/json.js';
import { JsonObject } from '../../values/json/json.js';
import { JsonParser, parseJson } from '../../values/json/parse.js';
import { jsonSyntaxOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import { columnNames } from '../csv/names.js';
import { excerpt } from '../errors.js';
import type { ReadRequest } from '../format.js';
import { type Cutter, LineCutter } from '../text/cutter.js';
import type { Piece } from '../text/pieces.js';
import { ValueCutter } from './cutter.js';

/** How one file holds its records. It is plain data. */
export interface Form {
  readonly file: string;
  /** Whether a record may span lines. */
  readonly multiLine: boolean;
  /** Where each record is an array of cells, the names of their columns. */
  readonly names?: readonly string[];
  /** Whether the first such array holds the names. */
  readonly hasHeader?: boolean;
}

const SAMPLE_BYTES = 2 ** 18;

/** A file has a record on each line unless it starts with an array, or with a value that goes on past its first line. */
function spansLines(head: string, isWhole: boolean, options: FormatOptions): boolean {
  const syntax = jsonSyntaxOf(options);
  const [first, second] = head.split(/\s*[\r\n]\s*/, 2);
  if (first.startsWith('[') || (syntax.comments && first.startsWith('/'))) return true;
  if (second === undefined && !isWhole) return true;
  return first.startsWith('{') && parseJson(first, syntax) === undefined && !/^\{.*\}$/.test(second ?? '');
}

/** The first row, if the rows are arrays of cells: the items of one array, or one on each line. */
function firstCells(head: string, options: FormatOptions): { cells: Json[]; multiLine: boolean } | undefined {
  const outer = /^\[\s*(?=\[)/.exec(head)?.[0] ?? '';
  if (!outer && !/^\[.*\]\s*[\r\n]\s*\[/.test(head)) return undefined;
  const cells = new JsonParser(head.slice(outer.length), jsonSyntaxOf(options)).next();
  const areCells = Array.isArray(cells) && cells.length > 0 && !(cells[0] instanceof JsonObject);
  return areCells ? { cells, multiLine: outer !== '' } : undefined;
}

/** `head` is the start of the file. */
export function formOf(file: string, head: Uint8Array, { options, schema, settings }: ReadRequest): Form {
  const text = decodeUtf8(head.subarray(0, SAMPLE_BYTES)).trimStart();
  // With a mode, an array is malformed, as it is in Spark.
  const isSparks = options.get('mode') !== undefined || options.get('singleVariantColumn') !== undefined;
  const found = isSparks ? undefined : firstCells(text, options);
  if (!found) {
    const seemsSpread = options.get('lineSep') === undefined && spansLines(text, head.length <= SAMPLE_BYTES, options);
    return { file, multiLine: options.flag('multiLine', seemsSpread) };
  }
  const { cells, multiLine } = found;
  const given = schema?.fields.map(({ name }) => name);
  const areNames =
    cells.every(cell => typeof cell === 'string') && (!given || given.some(name => cells.includes(name)));
  const hasHeader = areNames && options.flag('header', true);
  const names = hasHeader ? (cells as string[]) : (given ?? cells.map(() => ''));
  if (hasHeader && options.get('header') === undefined) {
    const guess = `its rows are arrays, and the first, ${excerpt(names.join(', '))}, was taken for the columns' names`;
    options.warn('header', `${file}: ${guess}. Set the option header to true to agree, or to false.`);
  }
  return { file, multiLine, hasHeader, names: columnNames(names, settings.caseSensitive) };
}

/** The cutter of a file, or of one piece of it, which may be the last. */
export function cutterOf({ multiLine }: Form, options: FormatOptions, piece?: Piece, isLast = true): Cutter {
  if (!multiLine) return new LineCutter(options.get('lineSep'), piece?.line);
  return new ValueCutter(options.flag('allowComments'), piece?.line, piece?.inList, !isLast);
}
