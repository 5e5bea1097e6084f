import { checkHeap } from '../../execution/memory.js';
import { parseTimestampNtz } from '../../values/datetime/parse.js';
import { type Cell, numberCell } from './cells.js';
import { type Area, areaOf, columnIn, MAX_COLUMNS } from './places.js';
import type { SheetEntry, Workbook } from './workbook.js';
import { type Attributes, RichText, readXml, unescaped, type XmlListener } from './xml.js';

/** A row that has something in it. Its cells lie at their columns' places, with holes for the empty ones. */
export interface SheetRow {
  readonly line: number;
  readonly cells: (Cell | undefined)[];
}

/** The cells of a sheet that lie in an area. */
export class Sheet implements XmlListener {
  readonly rows: SheetRow[] = [];
  readonly merged: Area[] = [];
  /** The columns in which some cell past the first row is marked as meant for text. */
  readonly marked = new Set<number>();
  /** The last row that the file lists, even if it is empty. */
  lastLine = 0;
  private cells: SheetRow['cells'] = [];
  private isFilled = false;
  private column = -1;
  private attributes: Attributes = {};
  private stored: string | undefined;
  private hasFormula = false;
  private readonly rich = new RichText();

  private constructor(
    private readonly workbook: Workbook,
    private readonly area: Area,
  ) {}

  static async read(workbook: Workbook, { part }: SheetEntry, area: Area, pause: () => Promise<void>): Promise<Sheet> {
    const sheet = new Sheet(workbook, area);
    await readXml(workbook.archive, part, sheet, () => {
      checkHeap(0, 'The sheet', 'Read a smaller range');
      return pause();
    });
    return sheet;
  }

  open(name: string, attributes: () => Attributes): void {
    if (name === 'c') {
      this.attributes = attributes();
      // A row or a cell may leave out its place, and then follows the one before.
      this.column = this.attributes.r ? columnIn(this.attributes.r) : this.column + 1;
      this.stored = undefined;
      this.hasFormula = false;
      this.rich.text = null;
    } else if (name === 'row') {
      this.lastLine = Number(attributes().r ?? this.lastLine + 1);
      this.column = -1;
    } else if (name === 'mergeCell') {
      const { ref = '' } = attributes();
      const area = ref.includes(':') && areaOf(ref);
      if (area) this.merged.push(area);
    } else if (name === 'f') this.hasFormula = true;
    else if (name !== 'v') this.rich.open(name);
  }

  close(name: string, text: string): void {
    if (name === 'v') this.stored = text;
    else if (name === 'c') this.closeCell();
    else if (name === 'row') {
      if (this.isFilled) {
        // Each empty cell becomes a null, so a few cells far apart could stand for a great many.
        this.workbook.archive.count(this.cells.length);
        this.rows.push({ line: this.lastLine, cells: this.cells });
      }
      this.cells = [];
      this.isFilled = false;
    } else this.rich.close(name, text);
  }

  private closeCell(): void {
    const { column, lastLine, area } = this;
    if (column < 0 || column >= MAX_COLUMNS) throw new TypeError(`it has a cell at ${this.attributes.r}`);
    if (lastLine < area.top || lastLine > area.bottom || column < area.left || column > area.right) return;
    const cell = this.cell();
    if (cell === undefined) return;
    this.cells[column] = cell;
    if (this.rows.length > 0 && this.workbook.looks[Number(this.attributes.s)] === 'text') this.marked.add(column);
    this.isFilled ||= typeof cell !== 'string' || this.attributes.t === 'inlineStr' || cell.trim() !== '';
  }

  private cell(): Cell | undefined {
    const { stored, workbook } = this;
    const { t: type = 'n', s: style = '0' } = this.attributes;
    if (type === 'inlineStr') return this.rich.text ?? (stored ? unescaped(stored) : { kind: 'nothing' });
    // A formula shows nothing by giving an empty string.
    if (type === 'str' && stored !== undefined) return unescaped(stored) || undefined;
    if (!stored) return this.hasFormula ? { kind: 'unknown' } : undefined;
    if (type === 'b') return stored === '1' || stored === 'true';
    if (type === 'e') return { kind: 'error', text: stored };
    if (type === 'd') return isoCell(stored, workbook.looks[Number(style)] === 'timestamp');
    if (type !== 's') return numberCell(stored, workbook.looks[Number(style)] ?? 'number', workbook.is1904);
    const text = workbook.strings[Number(stored)];
    if (text === undefined) throw new TypeError(`the text of its cell ${this.attributes.r} is missing`);
    return text;
  }
}

/** A strict workbook stores dates as text. */
function isoCell(text: string, showsClock: boolean): Cell {
  const micros = /^\d{4}-/.test(text) ? parseTimestampNtz(text.replace(/Z$/, ''), false) : undefined;
  if (micros === undefined) return text;
  return { kind: showsClock || /T.*[1-9]/.test(text) ? 'timestamp' : 'date', micros };
}
