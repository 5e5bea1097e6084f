import type { SparkError } from '../../errors/index.js';
import { type Json, JsonObject, type JsonSyntax } from '../../values/json/json.js';
import { JsonParser } from '../../values/json/parse.js';
import { jsonSyntaxOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import { excerpt, malformedRow, type Place } from '../errors.js';
import type { Cutter } from '../text/cutter.js';
import { CellScanner, type Cells } from './cells.js';
import { ValueCutter } from './cutter.js';
import type { Form } from './form.js';

/** Few enough for their parsed values to die young. */
const BATCH_RECORDS = 2 ** 10;

export interface ParsedRow extends Place {
  readonly column: number;
  /** The text of the record that holds the row. */
  readonly text: string;
  /** `undefined` stands for text that is not JSON. */
  readonly row: Json | undefined;
}

export function notAnObject({ text, column, ...place }: ParsedRow): SparkError {
  const advice = /^\s*\/[/*]/.test(text) ? ' The option allowComments accepts comments.' : '';
  return malformedRow(place, `${column}`, `${excerpt(text)} is not a well-formed JSON object.${advice}`);
}

/** The values in a record's text, or one `undefined`. */
function valuesIn(text: string, syntax: JsonSyntax): (Json | undefined)[] {
  const parser = new JsonParser(text, syntax);
  const values: Json[] = [];
  do {
    const value = parser.next();
    if (value === undefined) return [undefined];
    values.push(value);
  } while (!parser.done);
  return values;
}

function objectOf(names: readonly string[], cells: Json | undefined): Json | undefined {
  if (!Array.isArray(cells) || cells.length > names.length) return cells;
  const object = new JsonObject();
  for (const [index, cell] of cells.entries()) {
    object.keys.push(names[index]);
    object.values.push(cell);
  }
  return object;
}

/** Some records of a file. They are scanned as bytes where they are standard JSON objects, and else parsed as text. */
export class Records {
  private parsedRows: ParsedRow[] | undefined;

  constructor(
    private readonly reading: RecordReading,
    private readonly from: number,
    private readonly to: number,
  ) {}

  get bytes(): Uint8Array {
    return this.reading.cutter.bytes;
  }

  get count(): number {
    return this.to - this.from;
  }

  /** Notes the rows in `root` and gives their number, or -1 if they must be parsed. */
  scan(root: Cells): number {
    const { cutter, form, scanner } = this.reading;
    return form.names || this.isCutShort(this.to - 1) ? -1 : scanner.scan(cutter, this.from, this.to, root);
  }

  /** Each value is a row, and so is each item of one that is an array. */
  parsed(): readonly ParsedRow[] {
    if (this.parsedRows) return this.parsedRows;
    const { cutter, form, syntax } = this.reading;
    const { file, names } = form;
    this.parsedRows = [];
    for (let record = this.from; record < this.to; record++) {
      const text = (this.isCutShort(record) ? '[' : '') + cutter.textOf(record);
      if (text.trim() === '') continue;
      const values = valuesIn(text, syntax);
      const rows = names ? values.map(value => objectOf(names, value)) : ((values as unknown[]).flat() as Json[]);
      const column = (cutter instanceof ValueCutter && cutter.columns[record]) || 1;
      for (const row of rows) this.parsedRows.push({ file, line: cutter.lines[record], column, text, row });
    }
    return this.parsedRows;
  }

  private isCutShort(record: number): boolean {
    const { cutter } = this.reading;
    return cutter instanceof ValueCutter && cutter.isCutShort && record === cutter.count - 1;
  }
}

/** Goes through one file, or one piece of it. */
export class RecordReading {
  readonly scanner = new CellScanner();
  readonly syntax: JsonSyntax;
  private isAtHeader: boolean;

  constructor(
    readonly form: Form,
    readonly cutter: Cutter,
    options: FormatOptions,
    isAtStart = true,
  ) {
    this.syntax = { ...jsonSyntaxOf(options), keepsSource: true };
    this.isAtHeader = isAtStart && form.hasHeader === true;
  }

  /** The records that the next bytes complete, a batch at a time. */
  *batchesOf(bytes: Uint8Array, isLast: boolean): Generator<Records> {
    const { cutter } = this;
    cutter.cut(bytes, isLast);
    let from = 0;
    while (this.isAtHeader && from < cutter.count) this.isAtHeader = cutter.textOf(from++).trim() === '';
    for (; from < cutter.count; from += BATCH_RECORDS)
      yield new Records(this, from, Math.min(from + BATCH_RECORDS, cutter.count));
  }
}
