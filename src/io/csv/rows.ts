import { AnalysisError } from '../../errors/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { excerpt, malformedRow, type Place } from '../errors.js';
import { utf8Of } from '../source/encoding.js';
import { type Input, startsWith } from '../source/input.js';
import { type Layout, layoutOf } from './layout.js';
import { RecordScanner } from './scanner.js';
import { fromSheetText } from './spreadsheet.js';

/** Some rows of one file. A cell is null when it is empty and had no quotes. */
export interface RowBatch {
  readonly scanner: RecordScanner;
  /** The input's place in the list. */
  readonly input: number;
  /** Each row's record. */
  readonly records: Int32Array;
  /** Each row's first cell. All rows have a cell for every column. */
  readonly firsts: Int32Array;
  /** Where each column lies in a row. */
  readonly places: readonly number[];
  /** The rows that had too many or too few cells. */
  readonly ragged: readonly number[];
}

/** Thrown when a file turns out to escape its quotes in the other way. The reading then starts again. */
export class Restart {}

const PART_FILE = /(^|[\\/])part-\d+[^\\/]*$/;
/** Small enough for a batch's cells to stay in the processor's cache while each column passes over them. */
const BATCH_BYTES = 2 ** 16;

const withoutTrailing = (names: readonly string[]): string[] => names.slice(0, names.findLastIndex(Boolean) + 1);

/** The rows of some CSV files, without their titles, headers and blank rows. They can be gone through many times. */
export class CsvRows {
  /** The first header's names, trimmed; or an empty name for each cell of the first row. */
  names: string[] | undefined;
  delimiter = ',';
  /** The inputs that are read with the escape that was not expected, and what was wrong with the expected one. */
  private readonly switched = new Map<Input, Error>();
  private readonly isStrict: boolean;

  constructor(
    readonly inputs: readonly Input[],
    private readonly options: FormatOptions,
    /** The names in the caller's schema. */
    private readonly given: readonly string[] | undefined,
  ) {
    this.isStrict = options.mode('FAILFAST') === 'FAILFAST';
  }

  /** Whether the files are in Spark's layout, and so have nothing that a person typed. */
  get areParts(): boolean {
    return this.inputs.every(({ name }) => PART_FILE.test(name));
  }

  async *batches(): AsyncGenerator<RowBatch> {
    for (const [index, input] of this.inputs.entries()) {
      const isPart = PART_FILE.test(input.name);
      let file: FileState | undefined;
      for await (const chunk of utf8Of(input, this.options)) {
        if (!file) {
          const layout = layoutOf(input.name, chunk, this.options, isPart !== this.switched.has(input), isPart);
          const skipsBlank = this.options.flag('skipBlankRows', !isPart);
          file = { index, layout, skipsBlank, scanner: new RecordScanner(layout.syntax) };
          this.delimiter = layout.syntax.delimiter;
        }
        for (let at = 0; at < chunk.length; at += BATCH_BYTES)
          yield* this.scan(file, chunk.subarray(at, at + BATCH_BYTES));
      }
      if (file) yield* this.scan(file);
    }
  }

  /** A guess at the number of rows, from the first batch. It is too low for compressed files. */
  expectedRows({ firsts }: RowBatch): number {
    const size = this.inputs.reduce((sum, input) => sum + input.size, 0);
    return Math.min(Math.ceil(firsts.length * (size / BATCH_BYTES) * 1.02), 2 ** 26);
  }

  placeOf({ scanner, input }: Pick<RowBatch, 'scanner' | 'input'>, record: number): Place {
    return { file: this.inputs[input].name, line: scanner.lines[record] };
  }

  /** A column as messages name it. */
  labelOf(column: number): string {
    const name = (this.given ?? this.names)?.[column];
    return name ? `${column + 1} (${name})` : `${column + 1}`;
  }

  private *scan(file: FileState, chunk?: Uint8Array): Generator<RowBatch> {
    const { scanner } = file;
    scanner.scan(chunk);
    const records = new Int32Array(scanner.count);
    const firsts = new Int32Array(scanner.count);
    const ragged: number[] = [];
    let count = 0;
    let spare = scanner.firsts[scanner.count];
    for (let record = 0; record < scanner.count; record++) {
      if (scanner.lines[record] < file.layout.firstLine || isBlank(file, record)) continue;
      if (scanner.strayQuotes.size > 0 && scanner.strayQuotes.has(record)) this.checkQuotes(file, record);
      if (!file.places) {
        file.places = this.placesOf(file, record);
        if (this.options.flag('header')) continue;
      }
      const width = file.places.length;
      firsts[count] = scanner.firsts[record];
      if (scanner.widthOf(record) !== width && !this.fits(file, record)) ragged.push(count);
      if (scanner.widthOf(record) < width) {
        firsts[count] = spare;
        spare = padded(scanner, record, spare, width);
      }
      records[count++] = record;
    }
    if (count === 0) return;
    this.markNulls(file, spare);
    const [input, places] = [file.index, file.places!];
    yield { scanner, input, places, ragged, records: records.subarray(0, count), firsts: firsts.subarray(0, count) };
  }

  /** Takes the first record of a file. Files whose headers have the same names may have them in any order. */
  private placesOf({ scanner, index }: FileState, record: number): number[] {
    const hasHeader = this.options.flag('header');
    const nameIn = this.options.flag('spreadsheet') ? fromSheetText : String;
    const names = scanner.cellsOf(record).map(cell => (hasHeader ? nameIn(cell).trim() : ''));
    this.names ??= names;
    const inOrder = (this.given ?? this.names).map((_, place) => place);
    const isChecked = hasHeader && !this.options.flag('enforceSchema', false);
    if (!isChecked) return inOrder;
    const checksSchema = this.given && this.options.get('enforceSchema') !== undefined;
    const fold = (list: readonly string[]): string[] => withoutTrailing(list).map(name => name.toLowerCase());
    const [expected, found] = [fold(checksSchema ? this.given : this.names), fold(names)];
    if (expected.length === found.length && expected.every((name, place) => name === found[place])) return inOrder;
    const placeOf = new Map(found.map((name, place) => [name, place]));
    const isReordered = expected.length === placeOf.size && expected.every(name => placeOf.has(name));
    if (isReordered && !checksSchema && inOrder.length >= expected.length) {
      return inOrder.map(place => placeOf.get(expected[place]) ?? place);
    }
    throw new AnalysisError(
      'FAILED_READ_FILE.HEADER_MISMATCH',
      `${this.inputs[index].name} has the header ${excerpt(found.join(', '))}, where ${excerpt(expected.join(', '))} was expected. To match columns by position, set the option enforceSchema to true.`,
    );
  }

  /** Whether a record differs from the table's width only by trailing delimiters. */
  private fits(file: FileState, record: number): boolean {
    const { scanner } = file;
    const [width, found] = [file.places!.length, scanner.widthOf(record)];
    const least = this.given || !this.options.flag('header') ? width : withoutTrailing(this.names!).length;
    let extra = width;
    while (extra < found && isEmpty(scanner, scanner.firsts[record] + extra)) extra++;
    if (found >= least && extra >= found) return true;
    if (!this.isStrict) return false;
    const advice =
      scanner.lines[record] < 20 ? ' The options sep and skipRows set the delimiter and skip a title.' : '';
    throw malformedRow(
      this.placeOf({ scanner, input: file.index }, record),
      this.labelOf(found < least ? found : extra),
      `${excerpt(scanner.recordText(record))} has ${found} ${found === 1 ? 'field' : 'fields'}, and ${least} ${least === 1 ? 'is' : 'are'} expected.${advice}`,
    );
  }

  /** RFC 4180 doubles a quote inside quotes, and Spark puts a backslash before it. Each is tried once. */
  private checkQuotes({ scanner, index }: FileState, record: number): void {
    const input = this.inputs[index];
    const cell = scanner.strayQuotes.get(record)!;
    const error = malformedRow(
      this.placeOf({ scanner, input: index }, record),
      this.labelOf(cell - scanner.firsts[record]),
      `the quote that opens ${excerpt(scanner.cellText(cell))} is not closed at the end of a field. The options quote and escape say how fields are quoted.`,
    );
    const { quote, escape: escapeCharacter } = scanner.syntax;
    const otherEscape = (escapeCharacter === quote ? '\\' : quote) + quote;
    const maySwitch = this.options.get('escape') === undefined;
    if (maySwitch && !this.switched.has(input) && showsEscape(scanner, cell, otherEscape)) {
      this.switched.set(input, error);
      throw new Restart();
    }
    if (this.isStrict) throw this.switched.get(input) ?? error;
  }

  private markNulls({ scanner, layout }: FileState, cells: number): void {
    const { bytes, starts, ends, quoted, firsts } = scanner;
    const nullValue = this.options.get('nullValue');
    const keepsEmpty = this.options.get('emptyValue') !== undefined;
    if (nullValue) {
      const word = encodeUtf8(nullValue);
      for (let cell = 0; cell < cells; cell++) {
        if (ends[cell] - starts[cell] !== word.length || !startsWith(bytes, word, starts[cell])) continue;
        ends[cell] = starts[cell];
        quoted[cell] = 0;
      }
    } else if (!keepsEmpty && (nullValue === '' || layout.quotesAll)) quoted.fill(0, 0, cells);
    else if (!keepsEmpty) {
      // A row of nulls is written with quotes, to tell it from a blank row.
      for (let record = 0; record < scanner.count; record++) {
        let cell = firsts[record];
        while (cell < firsts[record + 1] && quoted[cell] === 1 && starts[cell] === ends[cell]) cell++;
        if (cell === firsts[record + 1]) quoted.fill(0, firsts[record], cell);
      }
    }
  }
}

interface FileState {
  readonly index: number;
  readonly layout: Layout;
  readonly scanner: RecordScanner;
  /** Whether a row of nothing but delimiters is left out. An empty line always is. */
  readonly skipsBlank: boolean;
  places?: number[];
}

function isEmpty({ bytes, starts, ends }: RecordScanner, cell: number): boolean {
  for (let at = starts[cell]; at < ends[cell]; at++) if (bytes[at] > 0x20) return false;
  return true;
}

function isBlank({ scanner, skipsBlank }: FileState, record: number): boolean {
  for (let cell = scanner.firsts[record]; cell < scanner.firsts[record + 1]; cell++) {
    if (scanner.quoted[cell] === 1 || !isEmpty(scanner, cell)) return false;
  }
  return skipsBlank || scanner.widthOf(record) === 1;
}

/** Whether an escaped quote comes before any other, after the quote that opens a cell. */
function showsEscape({ bytes, starts, syntax }: RecordScanner, cell: number, escaped: string): boolean {
  const at = bytes.indexOf(syntax.quote.charCodeAt(0), starts[cell] + 1);
  return at > 0 && [at - 1, at].some(start => startsWith(bytes, encodeUtf8(escaped), start));
}

/** Copies a short record's cells to the spare ones, with nulls after them, and gives the next spare cell. */
function padded(scanner: RecordScanner, record: number, spare: number, width: number): number {
  scanner.reserveCells(spare + width);
  for (const cells of [scanner.starts, scanner.ends, scanner.quoted]) {
    cells.fill(0, spare, spare + width).copyWithin(spare, scanner.firsts[record], scanner.firsts[record + 1]);
  }
  return spare + width;
}
