import { withRoom } from '../../columns/arrays.js';
import { viewOf } from '../../columns/bytes.js';
import { keepShape } from '../../columns/shapes.js';
import { checkValueLength } from '../../errors/limits.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { startsWith } from '../source/input.js';

const [LF, CR] = [0x0a, 0x0d];
/** So many zeros follow the text, so that a loop may read some words at any place in it. */
const PADDING = 32;

/** Finds the records in chunks of UTF-8. After each `cut`, its arrays describe those that the chunk completed. */
export abstract class Cutter {
  bytes = new Uint8Array(PADDING);
  view = viewOf(this.bytes);
  count = 0;
  starts = new Int32Array(64);
  ends = new Int32Array(64);
  lines = new Float64Array(64);
  protected length = 0;
  /** Where the bytes that belong to no finished record start. */
  protected consumed = 0;
  /** How many bytes came before `bytes`. */
  protected passed = 0;

  /** `line` is the one at `offset`. */
  constructor(public line: number) {}

  /** How many bytes the records so far took. */
  get offset(): number {
    return this.passed + this.consumed;
  }

  cut(chunk: Uint8Array, isLast: boolean): void {
    const kept = this.length - this.consumed;
    checkValueLength(kept, 'One record of the file');
    if (this.consumed > 0) this.bytes.copyWithin(0, this.consumed, this.length);
    this.passed += this.consumed;
    this.length = kept + chunk.length;
    if (this.length + PADDING > this.bytes.length) {
      this.bytes = withRoom(this.bytes, this.length + PADDING);
      this.view = viewOf(this.bytes);
    }
    this.bytes.set(chunk, kept);
    this.bytes.fill(0, this.length, this.length + PADDING);
    this.consumed = 0;
    this.count = 0;
    this.find(kept, isLast);
  }

  textOf(record: number): string {
    return decodeUtf8(this.bytes.subarray(this.starts[record], this.ends[record]));
  }

  /** The bytes before `from` have been looked at already. */
  protected abstract find(from: number, isLast: boolean): void;

  protected add(start: number, end: number, line: number): void {
    if (this.count === this.starts.length) {
      this.starts = withRoom(this.starts, this.count + 1);
      this.ends = withRoom(this.ends, this.count + 1);
      this.lines = withRoom(this.lines, this.count + 1);
    }
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.lines[this.count++] = line;
  }
}

/** The high bit of each of a word's bytes that is as low as a line break. Only the lowest such bit is sure. */
const lowBytes = (word: number): number => (word - 0x0e0e0e0e) & ~word & 0x80808080;

/** The place of the next LF or CR, or `end`. It passes over many bytes at a time while none is that low. */
function nextBreak(view: DataView, from: number, end: number): number {
  for (let at = from; at < end; at++) {
    for (; ; at += 16) {
      const first = lowBytes(view.getInt32(at, true)) | lowBytes(view.getInt32(at + 4, true));
      if ((first | lowBytes(view.getInt32(at + 8, true)) | lowBytes(view.getInt32(at + 12, true))) !== 0) break;
    }
    let found = lowBytes(view.getInt32(at, true));
    for (; found === 0; found = lowBytes(view.getInt32(at, true))) at += 4;
    at += (31 - Math.clz32(found & -found)) >> 3;
    const byte = view.getUint8(at);
    if (byte === LF || byte === CR) return at;
  }
  return end;
}

/** Each line is a record. With no separator, any of LF, CRLF and CR ends one. */
export class LineCutter extends Cutter {
  private readonly separator: Uint8Array | undefined;

  constructor(separator: string | undefined, line = 1) {
    super(line);
    this.separator = separator === undefined ? undefined : encodeUtf8(separator);
  }

  protected find(from: number, isLast: boolean): void {
    const { bytes, view, length, separator } = this;
    for (let at = Math.max(from - (separator?.length ?? 1), 0); at < length; at = this.consumed) {
      const end = separator ? this.nextSeparator(at, separator) : nextBreak(view, at, length);
      // A last CR may be half of a CRLF.
      if (end === length || (!isLast && !separator && end === length - 1 && bytes[end] === CR)) break;
      this.add(this.consumed, end, this.line++);
      this.consumed = end + (separator?.length ?? (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
    }
    if (!isLast || this.consumed === length) return;
    this.add(this.consumed, length, this.line);
    this.consumed = length;
  }

  private nextSeparator(from: number, separator: Uint8Array): number {
    const { bytes, length } = this;
    for (let at = from; at + separator.length <= length; at++) if (startsWith(bytes, separator, at)) return at;
    return length;
  }
}

keepShape(new LineCutter(undefined));
