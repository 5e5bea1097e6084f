import { AnalysisError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { corruptPlaceIn } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import { pacer } from '../batches.js';
import { columnOf } from '../columns/nested-column.js';
import { wantedBy } from '../combine.js';
import { columnNames } from '../csv/names.js';
import { excerpt, malformedRow } from '../errors.js';
import type { FormatReader, Loaded, ReadRequest } from '../format.js';
import type { Input } from '../source/input.js';
import { Archive } from './archive.js';
import { type Cell, textOfCell } from './cells.js';
import { type Area, areaOf, lettersOf } from './places.js';
import { Sheet, type SheetRow } from './sheet.js';
import { type SheetTable, tableOn } from './table.js';
import { CellEvidence, valueReaderOf } from './typing.js';
import { type SheetEntry, type Workbook, workbookOf } from './workbook.js';

const STEP_ROWS = 256;

interface Found extends SheetTable {
  readonly names: readonly string[];
  readonly is1904: boolean;
  readonly marked: ReadonlySet<number>;
}

/** The option `range`, which may have a sheet's name before it. */
function rangeOf(options: FormatOptions): { sheet?: string; area?: Area } {
  const text = options.get('range');
  if (text === undefined) return {};
  const [, sheet, cells] = /^(?:(.*)!)?(.*)$/s.exec(text)!;
  const area = areaOf(cells);
  if (!area) throw options.invalid('range', 'a block of cells such as B2:F40, B:F or B2');
  return { area, sheet: sheet?.replace(/^'(.*)'$/s, '$1').replaceAll("''", "'") };
}

function sheetNamed({ sheets, archive }: Workbook, wanted: string): SheetEntry {
  const named = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const sheet = named ?? (/^\d+$/.test(wanted) ? sheets[Number(wanted)] : undefined);
  if (sheet) return sheet;
  const known = sheets.map(({ name }, index) => `${index} '${name}'`).join(', ');
  throw new AnalysisError('SHEET_NOT_FOUND', `${archive.file} has no sheet '${wanted}'. Its sheets are: ${known}.`);
}

/** With no sheet chosen, it is the first that shows and has cells. */
async function tableIn(input: Input, { options, settings }: ReadRequest, pause: () => Promise<void>): Promise<Found> {
  const { area, sheet: inRange } = rangeOf(options);
  const workbook = await workbookOf(await Archive.open(input, options), pause);
  const wanted = inRange ?? options.get('sheet');
  const shown = workbook.sheets.filter(({ isHidden }) => !isHidden);
  const entries =
    wanted === undefined ? (shown.length > 0 ? shown : [...workbook.sheets]) : [sheetNamed(workbook, wanted)];
  for (;;) {
    const entry = entries.shift()!;
    const sheet = await Sheet.read(workbook, entry, area ?? areaOf('A1')!, pause);
    if (sheet.rows.length === 0 && entries.length > 0) continue;
    const others = entries
      .filter(({ part }) => workbook.archive.mayHave(part, /<(\w+:)?c[ >]/))
      .map(({ name }) => `'${name}'`);
    if (others.length > 0) {
      const guess = `only the sheet '${entry.name}' was read, and not ${others.join(', ')}`;
      options.warn('sheet', `${input.name}: ${guess}. Choose one with the option sheet.`);
    }
    const table = tableOn(sheet, `${input.name}, sheet '${entry.name}'`, options, area);
    workbook.archive.count(table.rows.length * table.header.length);
    return {
      ...table,
      names: columnNames(table.header, settings.caseSensitive),
      is1904: workbook.is1904,
      marked: sheet.marked,
    };
  }
}

/** Makes one frame of the tables of some workbooks. Columns are matched by name, and a schema's by position. */
class ExcelLoad {
  private readonly nulls: ReadonlySet<string>;
  private readonly corruptAt: number;

  constructor(
    private readonly tables: readonly Found[],
    private readonly request: ReadRequest,
    private readonly pause: () => Promise<void>,
  ) {
    this.nulls = new Set(request.options.nullValues);
    this.corruptAt = corruptPlaceIn(request.schema?.fields ?? [], request.options);
  }

  async load(): Promise<Loaded> {
    const { request, tables } = this;
    const all = request.schema?.fields.map(({ name }) => name) ?? [...new Set(tables.flatMap(({ names }) => names))];
    request.onColumns?.(all);
    const fields: T.StructField[] = [];
    for (const name of all.filter(wantedBy(request))) fields.push(T.field(name, await this.typeOf(name)));
    const columns = fields.map(({ dataType }) => columnOf(dataType, tables[0].rows.length));
    const counts: number[] = [];
    let length = 0;
    for (const table of tables) {
      const [read, before] = [this.rowReaderOf(table, fields), length];
      for (const [index, row] of table.rows.entries()) {
        const values = read(row);
        for (const [place, value] of values?.entries() ?? []) columns[place].push(value);
        if (values) length++;
        if (index % STEP_ROWS === 0) await this.pause();
      }
      counts.push(length - before);
      request.onRows(length);
    }
    return { fields, table: { length, vectors: columns.map(column => column.finish()) }, counts };
  }

  /** The sheet's column that holds a field, or -1. */
  private columnOf({ names, left }: Found, name: string): number {
    const given = this.request.schema?.fields.filter((_, index) => index !== this.corruptAt);
    const place = given ? given.findIndex(field => field.name === name) : names.indexOf(name);
    return place < 0 ? -1 : left + place;
  }

  private cellAt({ cells }: SheetRow, column: number): Cell | undefined {
    const cell = cells[column];
    if (cell === undefined || this.nulls.size === 0) return cell;
    return this.nulls.has(typeof cell === 'object' && 'text' in cell ? cell.text : String(cell).trim())
      ? undefined
      : cell;
  }

  private async typeOf(name: string): Promise<T.DataType> {
    const { options, schema } = this.request;
    const evidence = new CellEvidence(options);
    for (const table of this.tables) {
      const column = this.columnOf(table, name);
      for (const [index, row] of table.rows.entries()) {
        const cell = this.cellAt(row, column);
        if (cell !== undefined)
          evidence.see(cell, () => `${table.label}, cell ${lettersOf(column)}${row.line} (${name})`);
        if (index % (16 * STEP_ROWS) === 0) await this.pause();
      }
    }
    const infers = !schema && options.flag('inferSchema', true);
    evidence.tell(
      infers,
      this.tables.some(table => table.marked.has(this.columnOf(table, name))),
    );
    const inferred = infers && evidence.type !== T.NULL ? evidence.type : T.STRING;
    return schema?.fields.find(field => field.name === name)?.dataType ?? inferred;
  }

  /** Gives a row's values, or nothing if it is dropped. */
  private rowReaderOf(table: Found, fields: readonly T.StructField[]): (row: SheetRow) => Value[] | undefined {
    const { options, schema } = this.request;
    const mode = options.mode('FAILFAST');
    const places = fields.map(({ name }) => this.columnOf(table, name));
    const readers = fields.map(({ dataType }) => valueReaderOf(dataType, options, table.is1904));
    const corruptAt = this.corruptAt < 0 ? -1 : corruptPlaceIn(fields, options);
    const end = table.left + (schema ? schema.fields.length - (this.corruptAt < 0 ? 0 : 1) : table.names.length);
    return row => {
      const values = places.map((column, index) => {
        const cell = this.cellAt(row, column);
        return cell === undefined ? null : readers[index](cell);
      });
      const misfit = values.indexOf(undefined);
      const extra =
        row.cells.length > end
          ? row.cells.findIndex((cell, column) => column >= end && cell !== undefined && cell !== '')
          : -1;
      if (misfit < 0 && extra < 0) return values as Value[];
      if (mode === 'DROPMALFORMED') return undefined;
      const column = misfit < 0 ? extra : places[misfit];
      const fault =
        misfit < 0
          ? 'lies past the columns of the schema. Choose cells with the option range.'
          : `cannot be read as ${fields[misfit].dataType.sql}. Check the schema.`;
      if (mode === 'FAILFAST')
        throw malformedRow(
          { file: table.label, line: row.line },
          lettersOf(column),
          `${excerpt(textOfCell(row.cells[column]!) ?? '')} ${fault}`,
        );
      if (corruptAt >= 0)
        values[corruptAt] = Array.from(row.cells.slice(table.left), cell => textOfCell(cell ?? '')).join();
      return values.map(value => value ?? null);
    };
  }
}

export const read: FormatReader = async (inputs, request) => {
  const tables: Found[] = [];
  const pause = pacer(() => request.onRows(0));
  for (const input of inputs) tables.push(await tableIn(input, request, pause));
  return new ExcelLoad(tables, request, pause).load();
};
