import type { Table } from '../../columns/table.js';
import { showTextOf } from '../../values/cast/cell-text.js';
import { cellsOf } from '../values/table-out.js';
import type { Frame } from './frame.js';

/** How `show` prints. */
export interface ShowOptions {
  /** How many rows. The default is 20. */
  readonly n?: number;
  /** The widest cell. `true`, the default, is 20; `false` or 0 keeps cells whole and aligns them left. */
  readonly truncate?: boolean | number;
  /** Prints a line for each cell, for wide rows. */
  readonly vertical?: boolean;
}

/** The arguments of `show`: Spark's, in any of its orders, or an object. */
export type ShowArguments<Options = ShowOptions> =
  | [n?: number, truncate?: boolean | number, vertical?: boolean, options?: Options]
  | [truncate: boolean]
  | [n: number, options: Options]
  | [n: number, truncate: boolean | number, options: Options]
  | [options: Options];

interface Layout {
  readonly count: number;
  readonly width: number;
  readonly vertical: boolean;
}

const MAX_ROWS = 2 ** 31 - 17;

export const optionsIn = <Options>(args: ShowArguments<Options>): Partial<Options> =>
  (args.find(arg => typeof arg === 'object') ?? {}) as Partial<Options>;

export function layoutOf(args: ShowArguments): Layout {
  const options = optionsIn(args);
  const plain = args.filter(arg => typeof arg !== 'object');
  if (typeof plain[0] === 'boolean') plain.unshift(undefined);
  const [n = options.n ?? 20, truncate = options.truncate ?? true, vertical = options.vertical ?? false] = plain;
  const count = Math.min(Math.max(Number(n), 0), MAX_ROWS);
  return { count, width: truncate === true ? 20 : Number(truncate), vertical: Boolean(vertical) };
}

const ESCAPES = new Map([...'\n\r\t\f\b\v\x07'].map((character, i) => [character, `\\${'nrtfbva'[i]}`]));
const escaped = (text: string): string => text.replace(/\p{Cc}/gu, found => ESCAPES.get(found) ?? found);

const FULL_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;
const widthOf = (text: string): number => text.length + (text.match(FULL_WIDTH)?.length ?? 0);

const widest = (texts: readonly string[], least = 3): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), least);

const gap = (text: string, width: number): string => ' '.repeat(width - widthOf(text));

function shortened(text: string, width: number): string {
  if (width <= 0 || text.length <= width) return text;
  return width < 4 ? text.slice(0, width) : `${text.slice(0, width - 3)}...`;
}

interface Cells {
  readonly names: string[];
  readonly rows: string[][];
  /** Says that rows were left out, if any were. */
  readonly note: string;
}

/** The frame whose rows `show` needs: one more than it prints, to tell whether there are more. */
export const previewOf = (frame: Frame, { count }: Layout): Frame => frame.limit(count + 1);

function cellsFor(frame: Frame, tables: readonly Table[], { count, width }: Layout): Cells {
  const { fields, settings } = frame;
  const texts = fields.map(field => showTextOf(field.dataType, settings.timeZone));
  const rows = tables.flatMap(table => cellsOf(table, texts));
  return {
    names: fields.map(field => escaped(field.name)),
    rows: rows.slice(0, count).map(row => row.map(cell => shortened(escaped(cell), width))),
    note: rows.length > count ? `only showing top ${count} ${count === 1 ? 'row' : 'rows'}` : '',
  };
}

function gridText({ names, rows, note }: Cells, alignRight: boolean): string {
  const widths = names.map((name, c) => widest([name, ...rows.map(row => row[c])]));
  const padded = (cell: string, c: number): string =>
    alignRight ? gap(cell, widths[c]) + cell : cell + gap(cell, widths[c]);
  const line = (row: string[]): string => `|${row.map(padded).join('|')}|\n`;
  const rule = `+${widths.map(width => '-'.repeat(width)).join('+')}+\n`;
  return rule + line(names) + rule + rows.map(line).join('') + rule + note;
}

function recordsText({ names, rows, note }: Cells): string {
  if (rows.length === 0) return '(0 rows)';
  const [nameWidth, cellWidth] = [widest(names), widest(rows.flat())];
  const record = (row: string[], index: number): string => {
    const lines = row.map((cell, c) => ` ${names[c]}${gap(names[c], nameWidth)} | ${cell}${gap(cell, cellWidth)} `);
    return `${`-RECORD ${index}`.padEnd(nameWidth + cellWidth + 5, '-')}\n${lines.join('\n')}\n`;
  };
  return rows.map(record).join('') + note;
}

/** What `show` prints, from the batches of `previewOf`. */
export function showText(frame: Frame, tables: readonly Table[], layout: Layout): string {
  const cells = cellsFor(frame, tables, layout);
  return layout.vertical ? recordsText(cells) : gridText(cells, layout.width > 0);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export function htmlText(frame: Frame, tables: readonly Table[], layout: Layout): string {
  const { names, rows, note } = cellsFor(frame, tables, layout);
  const line = (tag: string, row: string[]): string =>
    `<tr>${row.map(cell => `<${tag}>${cell.replace(/[&<>"']/g, found => ENTITIES[found])}</${tag}>`).join('')}</tr>\n`;
  const body = line('th', names) + rows.map(row => line('td', row)).join('');
  return `<table border='1'>\n${body}</table>\n${note && `${note}\n`}`;
}
