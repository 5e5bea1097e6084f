import { keepShape } from '../../columns/shapes.js';
import { Cutter } from '../text/cutter.js';

const [LF, QUOTE, APOSTROPHE, STAR, COMMA, SLASH, BACKSLASH] = [0x0a, 0x22, 0x27, 0x2a, 0x2c, 0x2f, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/** Cuts text into its values, or into the items of those that are arrays, without holding more than one of them. */
export class ValueCutter extends Cutter {
  /** Whether the file ended inside an array. Its last record then cannot be read. */
  isCutShort = false;
  /** Where each record starts in its line, in bytes from 1. */
  readonly columns: number[] = [];
  private lineStart = 0;
  private openColumn = 1;
  private depth = 0;
  private isInList: boolean;
  /** The byte that ends the string or comment that is open, or zero. */
  private closer = 0;
  private previous = 0;
  private currentLine: number;
  /** Where the record that is open starts in the file, or -1, and its line. */
  private open = -1;
  private openLine = 0;

  /** `inList` says whether `offset` is among the items of an array. A piece of a file may end there too. */
  constructor(
    private readonly allowsComments: boolean,
    line = 1,
    public inList = false,
    private readonly isPiece = false,
  ) {
    super(line);
    this.currentLine = line;
    this.isInList = inList;
  }

  protected find(from: number, isLast: boolean): void {
    const { bytes, length } = this;
    for (let at = from; at < length; at++) {
      if (this.closer === QUOTE && this.previous !== BACKSLASH) {
        while (bytes[at] > QUOTE ? bytes[at] !== BACKSLASH : bytes[at] >= 0x20 && bytes[at] !== QUOTE) at++;
        if (at === length) break;
      }
      const code = bytes[at];
      if (code === LF) {
        this.currentLine++;
        this.lineStart = this.passed + at + 1;
      }
      if (this.isSkipped(code)) continue;
      if (this.depth === 0 && !this.isInList && this.open < 0 && code === OPEN_LIST) this.isInList = true;
      else if (this.depth === 0 && this.isInList && (code === COMMA || code === CLOSE_LIST)) {
        this.close(at);
        this.isInList = code === COMMA;
      } else {
        if (this.open < 0) {
          this.open = this.passed + at;
          this.openLine = this.currentLine;
          this.openColumn = this.open - this.lineStart + 1;
        }
        if (code === QUOTE || code === APOSTROPHE) this.closer = code;
        else if (code === OPEN_LIST || code === OPEN_OBJECT) this.depth++;
        else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && this.depth > 0 && --this.depth === 0)
          this.close(at + 1);
      }
    }
    if (isLast) this.finish();
  }

  private finish(): void {
    this.isCutShort = this.isInList && !this.isPiece;
    if (this.isCutShort && this.open < 0) this.add(this.length, this.length, this.currentLine);
    this.close(this.length);
    this.consumed = this.length;
  }

  private close(end: number): void {
    if (this.open < 0) return;
    this.columns[this.count] = this.openColumn;
    this.add(this.open - this.passed, end, this.openLine);
    this.open = -1;
    this.consumed = end;
    this.line = this.currentLine;
    this.inList = this.isInList;
  }

  /** Whether a byte is white space, or belongs to a string or a comment. */
  private isSkipped(code: number): boolean {
    const { previous, closer } = this;
    const inString = closer === QUOTE || closer === APOSTROPHE;
    this.previous = inString && previous === BACKSLASH ? 0 : code;
    if (closer !== 0) {
      const ends = code === closer && (inString ? previous !== BACKSLASH : closer === LF || previous === STAR);
      if (ends) this.closer = this.previous = 0;
      return true;
    }
    if (!this.allowsComments) return code <= 0x20;
    if (previous !== SLASH || (code !== SLASH && code !== STAR)) return code <= 0x20 || code === SLASH;
    this.closer = code === SLASH ? LF : SLASH;
    this.previous = 0;
    return true;
  }
}

keepShape(new ValueCutter(false));
