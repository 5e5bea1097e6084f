import { AnalysisError, SparkError } from '../../errors/index.js';
import { csvLimitsOf } from '../../values/csv/dialect.js';
import type { FormatOptions } from '../../values/record/options.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { excerpt, malformedRow } from '../errors.js';
import { Utf8Reading } from '../source/encoding.js';
import { type Input, startsWith } from '../source/input.js';
import { Pieces, STEP_BYTES, stepsOf } from '../text/pieces.js';
import { lastLineOf } from './footer.js';
import { type Layout, layoutOf } from './layout.js';
import { firstExtra, isBlank, type RowBatch, RowMaker, type Shape } from './records.js';
import { RecordScanner } from './scanner.js';
import { fromSheetText } from './spreadsheet.js';

/** Thrown when a file turns out to use its quotes in another way. The reading then starts again. */
export class Restart {}

const PART_FILE = /(^|[\\/])part-\d+[^\\/]*$/;

const withoutTrailing = (names: readonly string[]): string[] => names.slice(0, names.findLastIndex(Boolean) + 1);

/** A column as messages name it. */
export const labelOf = (column: number, name?: string): string => (name ? `${column + 1} (${name})` : `${column + 1}`);

/** The rows of some CSV files, without their titles, headers, footers and blank rows. They can be gone through many times. */
export class CsvRows {
  /** The first header's names, trimmed; or an empty name for each cell of the first row. */
  names: string[] | undefined;
  delimiter = ',';
  /** Those of the last time through. A file with no record has no shape. */
  readonly shapes: Shape[] = [];
  pieces: Pieces;
  /** The inputs that are read with the escape that was not expected, and what was wrong with the expected one. */
  private readonly switched = new Map<Input, Error>();
  /** The inputs in which a quote does not join lines. */
  private readonly singleLined = new Set<Input>();
  /** Each kind of guess about a file's quotes is told for the first place only. */
  private readonly told = new Set<string>();
  private readonly isStrict: boolean;
  private readonly maker: RowMaker;

  constructor(
    readonly inputs: readonly Input[],
    private readonly options: FormatOptions,
    /** The names in the caller's schema. */
    private readonly given: readonly string[] | undefined,
    private readonly caseSensitive = false,
  ) {
    this.isStrict = options.mode('FAILFAST') === 'FAILFAST';
    this.maker = new RowMaker(options);
    this.pieces = new Pieces(inputs);
  }

  /** Whether the files are in Spark's layout, and so have nothing that a person typed. */
  get areParts(): boolean {
    return this.inputs.every(({ name }) => PART_FILE.test(name));
  }

  async *batches(): AsyncGenerator<RowBatch> {
    this.pieces = new Pieces(this.inputs);
    for (const index of this.inputs.keys()) yield* this.batchesOf(index);
  }

  private async *batchesOf(index: number): AsyncGenerator<RowBatch> {
    const input = this.inputs[index];
    const isPart = PART_FILE.test(input.name);
    const options = this.singleLined.has(input) ? this.options.with({ multiLine: 'false' }) : this.options;
    const reading = new Utf8Reading(input, options);
    const [head, chunks] = await reading.withHead();
    const layout = layoutOf(input.name, head, options, isPart !== this.switched.has(input), isPart, this.given?.length);
    const scanner = new RecordScanner(layout.syntax);
    // With a mode, the caller has said what becomes of a row that does not fit.
    const findsFooter = options.flag('header') && options.get('mode') === undefined && !isPart;
    let shape: Shape | undefined;
    if (head.length > 0) this.delimiter = layout.syntax.delimiter;
    for await (const [bytes, isLast] of stepsOf(chunks, STEP_BYTES / 4 + 1024 * (options.count('skipFooter') ?? 0))) {
      scanner.scan(bytes, isLast);
      shape ??= this.shapeOf(input, layout, scanner, options.flag('skipBlankRows', !isPart));
      if (shape && isLast) shape = { ...shape, lastLine: lastLineOf(scanner, shape, options, findsFooter) };
      const batch = shape && this.checked(input, scanner, shape, layout.firstLine);
      if (shape) this.shapes[index] = shape;
      this.pieces.add(index, reading, scanner, batch?.firsts.length ?? 0, isLast);
      if (batch?.firsts.length) yield batch;
    }
  }

  private shapeOf(input: Input, layout: Layout, scanner: RecordScanner, skipsBlank: boolean): Shape | undefined {
    let record = 0;
    while (record < scanner.count && (scanner.lines[record] < layout.firstLine || isBlank(scanner, record, skipsBlank)))
      record++;
    if (record === scanner.count) return undefined;
    if (scanner.strayQuotes.has(record)) this.checkQuotes(input, scanner, record);
    const hasHeader = this.options.flag('header');
    const nameIn = this.options.flag('spreadsheet') ? fromSheetText : String;
    const names = scanner.cellsOf(record).map(cell => (hasHeader ? nameIn(cell).trim() : ''));
    if (layout.hasRowNames) names.unshift('');
    const places = this.placesOf(input, names);
    return {
      file: input.name,
      syntax: layout.syntax,
      quotesAll: layout.quotesAll,
      firstLine: scanner.lines[record] + (hasHeader ? 1 : 0),
      lastLine: Number.POSITIVE_INFINITY,
      least: this.given || !hasHeader ? places.length : withoutTrailing(this.names!).length,
      skipsBlank,
      places,
    };
  }

  /** Takes the first record of a file. Files whose headers have the same names may have them in any order. */
  private placesOf(input: Input, names: string[]): number[] {
    this.names ??= names;
    const inOrder = (this.given ?? this.names).map((_, place) => place);
    const isChecked = this.options.flag('header') && !this.options.flag('enforceSchema', false);
    if (!isChecked) return inOrder;
    const checksSchema = this.given && this.options.get('enforceSchema') !== undefined;
    const fold = (list: readonly string[]): string[] =>
      withoutTrailing(list).map(name => (this.caseSensitive ? name : name.toLowerCase()));
    const [expected, found] = [fold(checksSchema ? this.given : this.names), fold(names)];
    if (expected.length === found.length && expected.every((name, place) => name === found[place])) return inOrder;
    const placeOf = new Map(found.map((name, place) => [name, place]));
    const isReordered = expected.length === placeOf.size && expected.every(name => placeOf.has(name));
    if (isReordered && !checksSchema && inOrder.length >= expected.length) {
      return inOrder.map(place => placeOf.get(expected[place]) ?? place);
    }
    throw new AnalysisError(
      'FAILED_READ_FILE.HEADER_MISMATCH',
      `${input.name} has the header ${excerpt(found.join(', '))}, where ${excerpt(expected.join(', '))} was expected. To match columns by position, set the option enforceSchema to true.`,
    );
  }

  private checked(input: Input, scanner: RecordScanner, shape: Shape, headerLine: number): RowBatch {
    const isRow = (record: number): boolean =>
      record < scanner.count && scanner.lines[record] >= shape.firstLine && scanner.lines[record] <= shape.lastLine;
    for (const record of scanner.strayQuotes.keys()) if (isRow(record)) this.checkQuotes(input, scanner, record);
    for (const record of scanner.spanning) if (isRow(record)) this.checkJoined(input, scanner, record, shape);
    checkLimits(scanner, { ...shape, firstLine: headerLine }, this.options);
    const batch = this.maker.rowsOf(scanner, shape);
    if (this.isStrict && batch.ragged.length > 0) throw this.raggedRow(scanner, batch.records[batch.ragged[0]], shape);
    return batch;
  }

  private labelAt(column: number): string {
    return labelOf(column, (this.given ?? this.names)?.[column]);
  }

  private raggedRow(scanner: RecordScanner, record: number, { file, least, places }: Shape): SparkError {
    const [line, found] = [scanner.lines[record], scanner.widthOf(record)];
    const advice = line < 20 ? ' The options sep and skipRows set the delimiter and skip a title.' : '';
    const isNearEnd = found < least && record >= scanner.count - 20;
    return malformedRow(
      { file, line },
      this.labelAt(found < least ? found : firstExtra(scanner, record, places.length)),
      `${excerpt(scanner.recordText(record))} has ${found} ${found === 1 ? 'field' : 'fields'}, and ${least} ${least === 1 ? 'is' : 'are'} expected.${advice}${isNearEnd ? ' The option skipFooter leaves out the last rows.' : ''}`,
    );
  }

  /** RFC 4180 doubles a quote inside quotes, and Spark puts a backslash before it. Each is tried once. */
  private checkQuotes(input: Input, scanner: RecordScanner, record: number): void {
    const cell = scanner.strayQuotes.get(record)!;
    const [place, text] = [{ file: input.name, line: scanner.lines[record] }, scanner.cellText(cell)];
    const fault = `the quote that opens ${excerpt(text)} is not closed at the end of a field.`;
    const error = (): Error =>
      malformedRow(
        place,
        this.labelAt(cell - scanner.firsts[record]),
        `${fault} The options quote and escape say how fields are quoted.`,
      );
    const { quote, escape: escapeCharacter, delimiter } = scanner.syntax;
    const otherEscape = (escapeCharacter === quote ? '\\' : quote) + quote;
    const maySwitch = this.options.get('escape') === undefined && !this.switched.has(input);
    if (maySwitch && showsEscape(scanner, cell, otherEscape)) {
      this.switched.set(input, error());
      throw new Restart();
    }
    const handling = this.options.get('unescapedQuoteHandling')?.toUpperCase();
    // Tab-separated files seldom quote at all. Elsewhere, a quote that never closes is the sign of a file cut short.
    const isText = delimiter === '\t' || text.includes(quote, 1);
    if (handling === 'RAISE_ERROR' || (this.isStrict && !isText)) throw this.switched.get(input) ?? error();
    if (handling !== undefined) return;
    const advice =
      'Such fields were kept as they are written. Set the option quote to an empty text if none is quoted.';
    this.tellOnce(input, 'quote', `line ${place.line}: ${fault} ${advice}`);
  }

  /** Two stray quotes join the rows between them into one field. Its lines then each have the table's width. */
  private checkJoined(input: Input, scanner: RecordScanner, record: number, { places, syntax }: Shape): void {
    if (this.options.get('multiLine') !== undefined || places.length < 2) return;
    const lines = scanner.recordText(record).split(/\r\n?|\n/);
    const isTabbed = syntax.delimiter === '\t';
    if (!isTabbed && lines.length + places.length < 6) return;
    if (lines.some(line => line.split(syntax.delimiter).length !== places.length)) return;
    const outcome = isTabbed ? 'They were read as rows' : 'They were read as one row';
    const fault = `line ${scanner.lines[record]}: a quote joins ${lines.length} lines that each look like a row`;
    this.tellOnce(
      input,
      'multiLine',
      `${fault}. ${outcome}. The option multiLine says whether a field may span lines.`,
    );
    if (!isTabbed) return;
    this.singleLined.add(input);
    throw new Restart();
  }

  private tellOnce({ name }: Input, option: string, message: string): void {
    if (!this.told.has(option + name)) this.options.warn(option, `${name}, ${message}`);
    this.told.add(option + name);
  }
}

/** As in Spark, passing one of these limits is an error in every mode. */
function checkLimits(scanner: RecordScanner, { file, firstLine }: Shape, options: FormatOptions): void {
  const { columns, characters } = csvLimitsOf(options);
  if (Math.min(columns, characters) === Number.POSITIVE_INFINITY) return;
  const { starts, ends, firsts, lines } = scanner;
  for (let record = 0; record < scanner.count; record++) {
    let isLong = false;
    for (let cell = firsts[record]; cell < firsts[record + 1] && !isLong; cell++)
      isLong = ends[cell] - starts[cell] > characters && scanner.cellText(cell).length > characters;
    if (lines[record] < firstLine || (!isLong && scanner.widthOf(record) <= columns)) continue;
    const fault = isLong
      ? `a field has more than ${characters} characters. Raise the option maxCharsPerColumn`
      : `the row has more than ${columns} fields. Raise the option maxColumns`;
    throw new SparkError('FAILED_READ_FILE.NO_HINT', `${file}, line ${lines[record]}: ${fault}.`);
  }
}

/** Whether an escaped quote comes before any other, after the quote that opens a cell. */
function showsEscape({ bytes, starts, syntax }: RecordScanner, cell: number, escaped: string): boolean {
  const at = bytes.indexOf(syntax.quote.charCodeAt(0), starts[cell] + 1);
  return at > 0 && [at - 1, at].some(start => startsWith(bytes, encodeUtf8(escaped), start));
}
