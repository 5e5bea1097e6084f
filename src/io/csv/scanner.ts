import { withRoom } from '../../columns/arrays.js';
import { viewOf } from '../../columns/bytes.js';
import { keepShape } from '../../columns/shapes.js';
import { checkValueLength } from '../../errors/limits.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { startsWith } from '../source/input.js';

/** The characters that give a file its shape. All but the delimiter are one ASCII character, or empty for none. */
export interface Syntax {
  readonly delimiter: string;
  readonly quote: string;
  /** What may stand before a quote inside quotes. */
  readonly escape: string;
  readonly comment: string;
  /** Ends a record in place of LF, CRLF and CR. */
  readonly lineSeparator: string;
  /** Whether a quoted field may go on past the end of its line. */
  readonly multiLine: boolean;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
}

const [LF, CR, SPACE] = [0x0a, 0x0d, 0x20];
const [DELIMITER, BREAK] = [1, 2];
const [CUT_SHORT, NOT_QUOTED] = [-1, -2];

const codeOf = (character: string): number => (character ? character.charCodeAt(0) : -1);

const fourOf = (byte: number): number => Math.imul(byte & 0xff, 0x01010101);

/** The place of the next byte that is in one of two words of four equal bytes, or is as low as a line break. */
function nextOf(view: DataView, from: number, first: number, second: number): number {
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const a = word ^ first;
    const b = word ^ second;
    const found = (((a - 0x01010101) & ~a) | ((b - 0x01010101) & ~b) | ((word - 0x0e0e0e0e) & ~word)) & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
}

/**
 * Finds the records and cells in chunks of UTF-8, and makes no strings. After each `scan`, its arrays describe the
 * records that the chunk completed. A cell is a range of `bytes`, with its quotes and escapes taken out.
 */
export class RecordScanner {
  /** The text, a line break that stops every loop, and then the cells that had escapes. */
  bytes = new Uint8Array(0);
  count = 0;
  /** Each record's first cell, and one more entry for the end of the last. */
  firsts = new Int32Array(64);
  lines = new Float64Array(64);
  starts = new Int32Array(64);
  ends = new Int32Array(64);
  /** 1 for a cell that was in quotes. */
  quoted = new Uint8Array(64);
  /** By record, the first cell whose quotes are not closed properly. Such a cell is kept as it was written. */
  readonly strayQuotes = new Map<number, number>();
  /** The records that have a line break in quotes. */
  readonly spanning: number[] = [];

  private view = viewOf(this.bytes);
  private spans = new Int32Array(128);
  private length = 0;
  private consumed = 0;
  private spare = 0;
  /** How many bytes came before `bytes`. */
  private passed = 0;
  private innerBreaks = 0;
  private readonly classes = new Uint8Array(256);
  private readonly delimiter: Uint8Array;
  private readonly breakByte: number;

  /** `line` is where the next record starts. */
  constructor(
    readonly syntax: Syntax,
    public line = 1,
  ) {
    this.delimiter = encodeUtf8(syntax.delimiter);
    this.classes[this.delimiter[0]] = DELIMITER;
    this.breakByte = syntax.lineSeparator ? codeOf(syntax.lineSeparator) : LF;
    this.classes[this.breakByte] = BREAK;
    if (!syntax.lineSeparator) this.classes[CR] = BREAK;
  }

  /** How many bytes the records so far took. */
  get offset(): number {
    return this.passed + this.consumed;
  }

  scan(chunk: Uint8Array, isLast: boolean): void {
    this.passed += this.consumed;
    const kept = this.length - this.consumed;
    checkValueLength(kept, `The record at line ${this.line}, which may have a quote that is never closed,`);
    this.bytes.copyWithin(0, this.consumed, this.length);
    this.length = kept + chunk.length;
    this.bytes = withRoom(this.bytes, this.length * 2 + 8);
    this.view = viewOf(this.bytes);
    this.bytes.set(chunk, kept);
    this.bytes[this.length] = this.breakByte;
    this.spare = this.length + 1;
    this.consumed = 0;
    this.count = 0;
    this.strayQuotes.clear();
    this.spanning.length = 0;
    // A long record is looked at again only each time that it has doubled.
    if (isLast || Math.clz32(this.length) < Math.clz32(kept) || kept < chunk.length) this.scanRecords(isLast);
  }

  widthOf(record: number): number {
    return this.firsts[record + 1] - this.firsts[record];
  }

  cellText(cell: number): string {
    return decodeUtf8(this.bytes.subarray(this.starts[cell], this.ends[cell]));
  }

  cellsOf(record: number): string[] {
    return Array.from({ length: this.widthOf(record) }, (_, index) => this.cellText(this.firsts[record] + index));
  }

  recordText(record: number): string {
    return decodeUtf8(this.bytes.subarray(this.spans[record * 2], this.spans[record * 2 + 1]));
  }

  /** Puts some bytes after the cells, and gives their place. */
  keep(text: Uint8Array): number {
    this.bytes = withRoom(this.bytes, this.spare + text.length);
    this.bytes.set(text, this.spare);
    this.spare += text.length;
    return this.spare - text.length;
  }

  reserveCells(count: number): void {
    this.starts = withRoom(this.starts, count);
    this.ends = withRoom(this.ends, count);
    this.quoted = withRoom(this.quoted, count);
  }

  private scanRecords(isLast: boolean): void {
    const { bytes, view, classes, length, delimiter } = this;
    const { trimsStart, trimsEnd } = this.syntax;
    const quote = codeOf(this.syntax.quote);
    const comment = codeOf(this.syntax.comment);
    const step = delimiter.length;
    const delimiters = fourOf(delimiter[0]);
    const breaks = fourOf(this.breakByte);
    this.reserveCells(length + 2);
    const { starts, ends, quoted } = this;
    let cell = 0;
    for (let at = 0; at < length; ) {
      const recordStart = at;
      const isComment = bytes[at] === comment;
      this.innerBreaks = 0;
      if (isComment) while (classes[bytes[at]] !== BREAK) at++;
      while (!isComment) {
        if (trimsStart) at = this.afterSpaces(at);
        const after = bytes[at] === quote ? this.scanQuoted(at, cell, isLast) : NOT_QUOTED;
        if (after === CUT_SHORT) return;
        if (after === NOT_QUOTED) {
          starts[cell] = at;
          at = nextOf(view, at, delimiters, breaks);
          while (classes[bytes[at]] === 0) at = nextOf(view, at + 1, delimiters, breaks);
          if (step > 1) while (!this.endsCell(at)) at++;
          let end = at;
          if (trimsEnd) while (end > starts[cell] && bytes[end - 1] <= SPACE) end--;
          ends[cell] = end;
          quoted[cell] = 0;
        } else at = after;
        cell++;
        if (classes[bytes[at]] === BREAK) break;
        at += step;
      }
      if (!isLast && at + (bytes[at] === CR ? 1 : 0) >= length) return;
      if (!isComment) this.endRecord(recordStart, at, cell);
      at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
      this.line += this.innerBreaks + 1;
      this.consumed = Math.min(at, length);
    }
  }

  private endRecord(start: number, end: number, nextCell: number): void {
    const record = this.count++;
    if (record + 2 > this.firsts.length) {
      this.firsts = withRoom(this.firsts, record + 2);
      this.lines = withRoom(this.lines, this.firsts.length);
      this.spans = withRoom(this.spans, this.firsts.length * 2);
    }
    this.firsts[record + 1] = nextCell;
    this.lines[record] = this.line;
    if (this.innerBreaks > 0) this.spanning.push(record);
    this.spans[record * 2] = start;
    this.spans[record * 2 + 1] = end;
  }

  private endsCell(at: number): boolean {
    const found = this.classes[this.bytes[at]];
    return found === BREAK || (found === DELIMITER && startsWith(this.bytes, this.delimiter, at));
  }

  private afterSpaces(from: number): number {
    let at = from;
    while (this.bytes[at] <= SPACE && !this.endsCell(at)) at++;
    return at;
  }

  /** Reads the cell that opens with a quote, and gives the place after it. */
  private scanQuoted(open: number, cell: number, isLast: boolean): number {
    const { bytes, classes, length } = this;
    const quote = bytes[open];
    const escapeByte = codeOf(this.syntax.escape);
    let hasEscapes = false;
    let breaks = 0;
    let at = open + 1;
    const skips = this.breakByte <= CR;
    for (; at < length; at++) {
      if (skips) at = nextOf(this.view, at, fourOf(quote), fourOf(escapeByte));
      if (at === length) break;
      const byte = bytes[at];
      if (byte === escapeByte && (bytes[at + 1] === quote || bytes[at + 1] === escapeByte)) {
        hasEscapes = true;
        at++;
      } else if (byte === quote) break;
      else if (classes[byte] === BREAK) {
        if (!this.syntax.multiLine) break;
        if (byte !== CR || bytes[at + 1] !== LF) breaks++;
      }
    }
    const isClosed = at < length && bytes[at] === quote;
    const after = isClosed ? this.afterSpaces(at + 1) : at;
    if (!isLast && after + this.delimiter.length > length) return CUT_SHORT;
    if (!isClosed || !this.endsCell(after)) {
      if (!this.strayQuotes.has(this.count)) this.strayQuotes.set(this.count, cell);
      return NOT_QUOTED;
    }
    this.innerBreaks += breaks;
    this.quoted[cell] = 1;
    this.starts[cell] = hasEscapes ? this.spare : open + 1;
    for (let from = open + 1; hasEscapes && from < at; from++) {
      if (bytes[from] === escapeByte && (bytes[from + 1] === quote || bytes[from + 1] === escapeByte)) from++;
      bytes[this.spare++] = bytes[from];
    }
    this.ends[cell] = hasEscapes ? this.spare : at;
    return after;
  }
}

const NO_SYNTAX = { quote: '', escape: '', comment: '', lineSeparator: '', multiLine: true };
keepShape(new RecordScanner({ delimiter: ',', ...NO_SYNTAX, trimsStart: false, trimsEnd: false }));
