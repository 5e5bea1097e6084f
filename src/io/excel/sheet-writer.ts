import { readerOf, sliceRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { remainder } from '../../values/long.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Long, Value } from '../../values/value.js';
import type { Batches } from '../format.js';
import { type CellWriter, cellWriterOf, textWidth, textXml } from './cell-writers.js';
import { DECLARATION, MAIN, type Parts } from './parts.js';
import { lettersOf, MAX_ROWS } from './places.js';

const STEP_CELLS = 2 ** 12;
/** Text is measured in so many rows. A number that does not fit shows as ####, so the largest is always measured. */
const MEASURED_ROWS = 1000;
const MAX_WIDTH = 60;
const FROZEN = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';

/** Enough of a column's values to choose its width and its format. */
class Sample {
  readonly values: Value[] = [];
  hasMillis = false;
  private least: Long | undefined;
  private most: Long | undefined;

  constructor(private readonly type: T.DataType) {}

  get measured(): Value[] {
    return this.least === undefined ? this.values : [...this.values, this.least, this.most!];
  }

  add(read: (row: number) => Value, length: number): void {
    const isTime = T.isTimestamp(this.type) || this.type.kind === 'dayTimeInterval';
    const isRanged = isTime || T.isNumeric(this.type);
    for (let row = 0; row < length && (isRanged || this.values.length < MEASURED_ROWS); row++) {
      const value = read(row) as Long | null;
      if (value === null) continue;
      if (this.values.length < MEASURED_ROWS) this.values.push(value);
      if (isTime) this.hasMillis ||= remainder(value, 1e6) !== 0;
      if (isRanged && !(value >= this.least!)) this.least = value;
      if (isRanged && !(value <= this.most!)) this.most = value;
    }
  }
}

/** The rows of one sheet. They are held, since the columns' widths come before them. */
export class SheetWriter {
  private readonly steps: Table[] = [];
  private readonly samples: readonly Sample[];
  private writers: readonly CellWriter[] = [];
  private widths: readonly number[] = [];
  private header = '';

  /** `above` is the number of rows on the sheet already, and `left` the column in which they start. */
  constructor(
    private readonly fields: readonly T.StructField[],
    private readonly options: FormatOptions,
    private readonly above = 0,
    private readonly left = 0,
  ) {
    this.samples = fields.map(({ dataType }) => new Sample(dataType));
  }

  private get hasHeader(): boolean {
    return this.above === 0 && this.options.flag('header', true);
  }

  /** Computes the rows, and gives an empty chunk between steps. */
  async *gather(name: string, batches: Batches): AsyncGenerator<Uint8Array> {
    const step = Math.ceil(STEP_CELLS / Math.max(this.fields.length, 1));
    let rows = this.above + (this.hasHeader ? 1 : 0);
    for await (const batch of batches) {
      rows += batch.length;
      if (rows > MAX_ROWS) {
        const message = `The sheet '${name}' would have more than ${MAX_ROWS} rows, which is all that Excel allows.`;
        throw new SparkError('LIMIT_EXCEEDED.SHEET_SIZE', `${message} Write fewer, or write CSV or Parquet.`);
      }
      for (let start = 0; start < batch.length; start += step) {
        const slice = sliceRows(batch, start, start + step);
        this.steps.push(slice);
        for (const [index, sample] of this.samples.entries()) sample.add(readerOf(slice.vectors[index]), slice.length);
        yield new Uint8Array(0);
      }
    }
  }

  /** Adds the styles that the rows need to the workbook. */
  style(parts: Parts, is1904: boolean): void {
    const { fields, samples } = this;
    this.writers = fields.map(({ dataType }, i) =>
      cellWriterOf(dataType, this.options, parts, is1904, samples[i].hasMillis),
    );
    this.widths = fields.map(({ name }, index) => {
      const widths = samples[index].measured.map(this.writers[index].widthOf);
      return Math.min(Math.ceil(Math.max(this.hasHeader ? textWidth(name) * 1.1 : 0, 4, ...widths)) + 2, MAX_WIDTH);
    });
    if (!this.hasHeader) return;
    const cells = fields.map(({ name, dataType }, index) => {
      const style = parts.styleOf({
        isBold: true,
        isQuoted: true,
        isRight: T.isNumeric(dataType) || T.isDatetime(dataType) || dataType === T.BOOLEAN,
      });
      return `<c r="${lettersOf(index)}1"${textXml(name, style)}`;
    });
    this.header = `<row r="1">${cells.join('')}</row>`;
  }

  /** The text of a new sheet, in steps. */
  *sheet(): Generator<string> {
    const rows = this.steps.reduce((sum, { length }) => sum + length, this.hasHeader ? 1 : 0);
    const size = `<dimension ref="A1:${lettersOf(Math.max(this.fields.length - 1, 0))}${Math.max(rows, 1)}"/>`;
    const view = `<sheetViews><sheetView workbookViewId="0">${this.hasHeader ? FROZEN : ''}</sheetView></sheetViews>`;
    const columns = this.widths.map(
      (width, i) => `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`,
    );
    yield `${DECLARATION}<worksheet xmlns="${MAIN}">${size}${view}<cols>${columns.join('')}</cols><sheetData>`;
    yield* this.rows();
    yield '</sheetData></worksheet>';
  }

  *rows(): Generator<string> {
    const letters = this.fields.map((_, index) => lettersOf(this.left + index));
    let line = this.above + (this.hasHeader ? 1 : 0);
    yield this.header;
    for (const { length, vectors } of this.steps) {
      const readers = vectors.map(readerOf);
      let text = '';
      for (let row = 0; row < length; row++) {
        let cells = '';
        line++;
        for (let column = 0; column < readers.length; column++) {
          const value = readers[column](row);
          if (value !== null) cells += `<c r="${letters[column]}${line}"${this.writers[column].xmlOf(value)}`;
        }
        // A string with no text keeps a row of nulls from being taken for a blank one.
        text += `<row r="${line}">${cells || `<c r="${letters[0]}${line}" t="inlineStr"><is/></c>`}</row>`;
      }
      yield text;
    }
  }
}
