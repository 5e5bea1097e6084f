import type { FormatOptions } from '../../values/record/options.js';
import { footerRows, tellOfFooter } from '../csv/footer.js';
import { type FirstRow, isLoneName, isSetApart, tellOfTitle, titleRows } from '../csv/title.js';
import { textOfCell } from './cells.js';
import { type Area, lettersOf, MAX_COLUMNS, MAX_ROWS } from './places.js';
import type { Sheet, SheetRow } from './sheet.js';

const SAMPLE_ROWS = 200;

/** The table on a sheet, without what stands around it. */
export interface SheetTable {
  /** The file and the sheet, as messages name them. */
  readonly label: string;
  /** The sheet's column in which the table starts. */
  readonly left: number;
  /** A name for each column, which is empty if it has none. */
  readonly header: readonly string[];
  readonly rows: readonly SheetRow[];
}

function spanOf(rows: readonly SheetRow[]): [left: number, end: number] {
  let [left, end] = [MAX_COLUMNS, 0];
  for (const { cells } of rows) {
    if (cells.length > 0)
      left = Math.min(
        left,
        cells.findIndex(cell => cell !== undefined),
      );
    end = Math.max(end, cells.length);
  }
  return [Math.min(left, end), end];
}

/** A row as the rules for text files see it. */
function textRow({ line, cells }: SheetRow, left: number, end: number): FirstRow {
  const texts = Array.from(cells.slice(left, end), cell => (cell === undefined ? '' : (textOfCell(cell) ?? '#')));
  return {
    line,
    cells: [...texts, ...new Array<string>(end - left - texts.length).fill('')].map(text => text.replace(/\s+/g, ' ')),
  };
}

/** Finds the table on one sheet. */
class Finder {
  private rows: readonly SheetRow[];

  constructor(
    private readonly sheet: Sheet,
    private readonly label: string,
    private readonly options: FormatOptions,
    /** The option `range`, which leaves nothing to detect. */
    private readonly range: Area | undefined,
  ) {
    const firstLine = (range?.top ?? 1) + (options.count('skipRows') ?? 0);
    this.rows = sheet.rows.filter(({ line }) => line >= firstLine);
  }

  table(): SheetTable {
    const { label, options, range } = this;
    const hasHeader = options.flag('header', true);
    if (hasHeader && !range && options.get('skipRows') === undefined) this.skipTitle();
    const heads = this.rows.slice(0, hasHeader ? (this.hasGroups(0) ? 2 : 1) : 0);
    this.rows = this.rows.slice(heads.length);
    this.skipFooter(heads, hasHeader && !range && options.get('mode') === undefined);
    const used = spanOf([...heads, ...this.rows]);
    const [left, end] = range && range.right < MAX_COLUMNS - 1 ? [range.left, range.right + 1] : used;
    this.fillMerged();
    const rows = options.flag('skipBlankRows', true) ? this.rows : withBlanks(this.rows, heads.at(-1)?.line);
    return { label, left, header: this.namesOf(heads, left, end), rows };
  }

  private skipTitle(): void {
    const sample = this.rows.slice(0, SAMPLE_ROWS);
    const [left, end] = spanOf(sample);
    const texts = sample.map(row => textRow(row, left, end));
    // A title need not stand in the table's first column, nor the table in the title's.
    const isLone = ({ cells }: FirstRow): boolean => cells.filter(Boolean).length === 1;
    const lone = Math.max(
      texts.findIndex(row => !isLone(row)),
      0,
    );
    const start = spanOf(sample.slice(lone))[0] - left;
    const shifted = texts.map(({ line, cells }, index) => ({
      line,
      cells: index < lone ? cells.filter(Boolean) : cells.slice(start),
    }));
    const grouped = sample.findIndex((_, index) => index <= lone && this.hasGroups(index));
    const isPlain = lone > 0 && isSetApart(texts, lone) && sample[lone].cells.every(cell => typeof cell === 'string');
    const count = grouped >= 0 ? grouped : titleRows(shifted, false) || (isPlain || this.isBanner(lone) ? lone : 0);
    if (count > 0 && texts[0].cells[0] && isLoneName(texts)) {
      const advice = 'If it is a title, set the option skipRows to 1.';
      this.options.warn('skipRows', `${this.label}: '${texts[0].cells[0]}' was taken for the header. ${advice}`);
    } else if (count > 0) {
      tellOfTitle(this.label, texts[0], texts[count], this.options);
      this.rows = this.rows.slice(count);
    }
  }

  private mergedAt(line: number, column: number): Area | undefined {
    return this.sheet.merged.find(
      area => area.top <= line && line <= area.bottom && area.left <= column && column <= area.right,
    );
  }

  /** Whether each of the first rows is one cell that is merged across several columns. */
  private isBanner(count: number): boolean {
    return this.rows
      .slice(0, count)
      .every(({ line }) => this.sheet.merged.some(area => area.top === line && area.right > area.left));
  }

  /** Whether a row has merged cells that name groups of the columns in the next one. */
  private hasGroups(index: number): boolean {
    const [upper, lower] = this.rows.slice(index, index + 2);
    if (lower?.line !== upper?.line + 1) return false;
    const areas = this.sheet.merged.filter(({ top }) => top === upper.line);
    const groups = areas.filter(({ left, right, bottom }) => right > left && bottom === upper.line);
    if (groups.length === 0 || upper.cells.filter(cell => cell !== undefined).length < 2) return false;
    const hasNumbers = this.rows
      .slice(index + 2, index + SAMPLE_ROWS)
      .some(({ cells }) => cells.some(cell => typeof cell !== 'string'));
    const areNames = lower.cells.every(cell => typeof cell === 'string') && hasNumbers;
    return areNames || areas.some(({ bottom }) => bottom === lower.line);
  }

  /** A merged cell names each of its columns. A name that repeats under groups gets its group's before it. */
  private namesOf(heads: readonly SheetRow[], left: number, end: number): string[] {
    const [upper, lower] = heads.map(({ line, cells }) =>
      Array.from({ length: end - left }, (_, index) => {
        const area = this.mergedAt(line, left + index);
        const cell =
          (area ? this.sheet.rows.find(row => row.line === area.top)?.cells[area.left] : cells[left + index]) ?? '';
        return (textOfCell(cell) ?? '').trim();
      }),
    );
    if (!lower) return upper ?? new Array<string>(end - left).fill('');
    const guess = `rows ${heads[0].line} and ${heads[1].line} were taken for one header, since they have merged cells`;
    this.options.warn('skipRows', `${this.label}: ${guess}. The option skipRows starts at another row.`);
    return lower.map((name, index) => {
      const repeats = lower.indexOf(name) !== lower.lastIndexOf(name) && name !== upper[index];
      return repeats || !name ? `${upper[index]} ${name}`.trim() : name;
    });
  }

  private skipFooter(heads: readonly SheetRow[], finds: boolean): void {
    let count = this.options.count('skipFooter') ?? -1;
    if (count < 0 && finds) {
      const last = this.rows.slice(-SAMPLE_ROWS);
      const [left, end] = spanOf([...heads, ...last]);
      const texts = last.map(row => textRow(row, left, end));
      const rows = texts.map((row, index) => ({ ...row, isSetApart: isSetApart(texts, index) }));
      count = footerRows(rows, end - left);
      tellOfFooter(this.label, rows, count, this.options);
    }
    if (count > 0) this.rows = this.rows.slice(0, -count);
  }

  /** Only the first of some merged cells has their value. To repeat it would count an amount twice, so that is asked for. */
  private fillMerged(): void {
    const { rows, options } = this;
    const areas = this.sheet.merged.filter(({ top }) => top >= rows[0]?.line && top <= rows[rows.length - 1].line);
    if (areas.length > 0 && options.get('fillMerged') === undefined) {
      const place = `${this.label}, cell ${lettersOf(areas[0].left)}${areas[0].top}`;
      const advice = 'Set the option fillMerged to true to repeat it in the others, or to false';
      options.warn('fillMerged', `${place}: only the first of some merged cells has their value. ${advice}.`);
    }
    if (!options.flag('fillMerged')) return;
    const indexes = new Map(rows.map(({ line }, index) => [line, index]));
    for (const { top, bottom, left, right } of areas) {
      const first = indexes.get(top) ?? rows.length;
      const cell = rows[first]?.cells[left];
      for (let index = first; cell !== undefined && rows[index]?.line <= bottom; index++) {
        const { cells } = rows[index];
        for (let column = left; column <= Math.min(right, this.range?.right ?? right); column++) cells[column] = cell;
      }
    }
  }
}

function withBlanks(rows: readonly SheetRow[], headerLine: number | undefined): SheetRow[] {
  const all: SheetRow[] = [];
  let line = headerLine === undefined ? rows[0]?.line : headerLine + 1;
  for (const row of rows) {
    for (; line < Math.min(row.line, MAX_ROWS); line++) all.push({ line, cells: [] });
    all.push(row);
    line++;
  }
  return all;
}

export const tableOn = (sheet: Sheet, label: string, options: FormatOptions, range: Area | undefined): SheetTable =>
  new Finder(sheet, label, options, range).table();
