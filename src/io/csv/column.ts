import { keepShape } from '../../columns/shapes.js';
import type { TextVector, Vector } from '../../columns/table.js';
import { take } from '../../columns/take.js';
import { textVector } from '../../columns/texts.js';
import { readerOf } from '../../columns/vector.js';
import * as T from '../../types/index.js';
import { FormatOptions } from '../../values/record/options.js';
import { afterNulls, columnOf } from '../columns/nested-column.js';
import { NumberColumn } from '../columns/number-column.js';
import { TextColumn } from '../columns/text-column.js';
import { withNulls } from '../columns/vectors.js';
import { addParsed, COMMAS, Kind, NumberParser, type PlainParser, POINTS } from '../text/plain-numbers.js';
import { plainParserOf } from '../text/plain-values.js';
import { addTexts, cellReaderOf, markOf } from './decoder.js';
import { decimalMarkOf, Evidence } from './evidence.js';
import type { RowBatch } from './records.js';
import type { Typing } from './typing.js';

/** So many distinct texts are given their type in one step. */
const STEP_ENTRIES = 2 ** 11;

interface Candidate {
  /** The type of what it reads, or nothing for any number. */
  readonly type: T.DataType | undefined;
  readonly parser: PlainParser;
}

function candidatesFor(given: T.DataType | undefined, options: FormatOptions): Candidate[] {
  const mark = markOf(decimalMarkOf(options));
  const times = options.flag('preferDate', true) ? [T.DATE, options.timestampType] : [options.timestampType];
  const typed = (given ? [given] : [...times, T.BOOLEAN]).flatMap(type => {
    const parser = plainParserOf(type, options, mark);
    return parser ? [{ type, parser }] : [];
  });
  return given ? typed : [{ type: undefined, parser: new NumberParser(undefined, mark) }, ...typed];
}

/**
 * One column while a load first goes through the files. It gathers evidence, and meanwhile keeps the cells: as values
 * while one plain parser reads them all, or else as text. If that parser fails late, the column must be read again.
 */
export class CsvColumn {
  readonly evidence: Evidence;
  private readonly candidates: readonly Candidate[];
  private plain: Candidate | undefined;
  /** The kinds of plain value that the evidence has seen. */
  private kinds = 0;
  private decimalPoints = 0;
  private decimalCommas = 0;
  /** Whether some cell had text or quotes, and so is not null as a string. */
  private hasCells = false;
  private numbers: NumberColumn | undefined;
  private text: TextColumn | undefined;

  /** `capacity` is a guess at the number of rows. With none, the cells are not kept. */
  constructor(
    private readonly index: number,
    private readonly given: T.DataType | undefined,
    private readonly options: FormatOptions,
    private readonly capacity: number | undefined,
  ) {
    this.evidence = new Evidence(given, options);
    this.candidates = candidatesFor(given, options);
    if (capacity === undefined) return;
    if (this.candidates.length > 0) this.numbers = new NumberColumn(T.DOUBLE, capacity);
    else this.text = new TextColumn(capacity);
  }

  add(batch: RowBatch): void {
    const [before, hadCells] = [this.numbers?.length, this.hasCells];
    if (this.numbers || !this.evidence.isSettled) this.survey(batch);
    if (before !== undefined && !this.numbers && !hadCells)
      this.text = afterNulls(new TextColumn(this.capacity), before);
    if (this.text) addTexts(this.text, batch, this.index);
  }

  /** Ends the first pass. Plain numbers, of which the evidence saw only a few, count for the mark that they have. */
  close(): Evidence {
    for (const reading of this.given ? this.evidence.readings : []) {
      reading.count += reading.convention === 'point' ? this.decimalPoints : this.decimalCommas;
    }
    return this.evidence;
  }

  /** The column's values, if what was kept is enough to give them. */
  async values(typing: Typing, pause: () => Promise<void>): Promise<Vector | undefined> {
    const { numbers, text, plain } = this;
    const { type, convention } = typing;
    if (text) return type.kind === 'string' ? text.finish() : this.converted(text.finish(), typing, pause);
    if (!numbers) return undefined;
    if (!this.hasCells) return afterNulls(columnOf(type, numbers.length), numbers.length).finish();
    const isNumber = T.isNumeric(type) && (this.kinds & (convention === 'comma' ? POINTS : COMMAS)) === 0;
    const fits = T.isNumeric(type) ? isNumber && !(numbers.hasWide && type !== T.LONG) : plain?.type === type;
    numbers.type = type;
    return fits ? numbers.finish() : undefined;
  }

  private survey({ scanner, shape, firsts, records }: RowBatch): void {
    const { bytes, starts, ends } = scanner;
    const place = shape.places[this.index];
    for (let row = 0; row < firsts.length; row++) {
      const cell = firsts[row] + place;
      const start = starts[cell];
      const end = ends[cell];
      if (start === end) {
        this.hasCells ||= scanner.quoted[cell] === 1;
        this.numbers?.addNull();
        continue;
      }
      this.hasCells = true;
      this.plain ??= this.candidateAt(bytes, start, end);
      const parser = this.plain?.parser;
      const value = parser ? parser.parse(bytes, start, end) : Number.NaN;
      if (value === value) {
        if (this.numbers) addParsed(this.numbers, parser!, value);
        if (parser!.kind & Kind.decimalPoint) this.decimalPoints++;
        else if (parser!.kind & Kind.decimalComma) this.decimalCommas++;
        if ((parser!.kind & ~this.kinds) === 0) continue;
        this.kinds |= parser!.kind;
      } else this.numbers = undefined;
      this.evidence.see(scanner.cellText(cell), { file: shape.file, line: scanner.lines[records[row]] });
      if (!this.numbers && this.evidence.isSettled) return;
    }
  }

  private candidateAt(bytes: Uint8Array, start: number, end: number): Candidate | undefined {
    return this.candidates.find(({ parser }) => !Number.isNaN(parser.parse(bytes, start, end)));
  }

  /** Reads each distinct text once. If one does not fit, the rows are needed again, to say where or to mark them. */
  private async converted(text: TextVector, typing: Typing, pause: () => Promise<void>): Promise<Vector | undefined> {
    const { length } = text.dictionary.starts;
    const [read, values] = [cellReaderOf(typing, this.options), columnOf(typing.type, length)];
    const entries = textVector(text.dictionary, length);
    for (let start = 0; start < length; start += STEP_ENTRIES) {
      const textAt = readerOf({ ...entries, data: entries.data.subarray(start, start + STEP_ENTRIES) });
      for (let entry = 0; entry < Math.min(STEP_ENTRIES, length - start); entry++) {
        const value = read(textAt(entry) as string);
        if (value === undefined) return undefined;
        values.push(value);
      }
      await pause();
    }
    return withNulls(take(values.finish(), text.data), text.nulls);
  }
}

keepShape(new CsvColumn(0, undefined, new FormatOptions([], 'UTC'), 0));
