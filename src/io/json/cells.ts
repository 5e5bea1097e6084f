import { withRoom } from '../../columns/arrays.js';
import { viewOf } from '../../columns/bytes.js';
import { keepShape } from '../../columns/shapes.js';
import { TextTable } from '../../columns/text-table.js';
import type { DataType } from '../../types/index.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Cutter } from '../text/cutter.js';
import { escapedEnd, nextSpecial, unescapeInto } from './strings.js';

/** The kinds of JSON value, as bits. A member that is absent is zero. */
export const Token = {
  null: 1,
  boolean: 2,
  integer: 4,
  /** Of 19 digits or more, which may not fit a BIGINT. */
  bigInteger: 8,
  fraction: 16,
  string: 32,
  escaped: 64,
  empty: 128,
  object: 256,
  array: 512,
} as const;

/** Deeper values are left to the parser, which knows the limit. */
const MAX_DEPTH = 64;
/** A longer key is always looked up. */
const MAX_EXPECTED = 256;

/** One key of the objects at some place. */
interface Member {
  /** Its bytes with both quotes and the colon, as words of which the last overlaps the one before it. */
  readonly words: Int32Array;
  readonly size: number;
  /** Absent if its values are not needed. */
  readonly cells: Cells | undefined;
  /** The key that came after it last time, and so most likely will again. */
  next: Member | undefined;
}

/** Where the values at one place in some records lie: a column's, a field's, or the items of its arrays. */
export class Cells {
  tokens = new Uint16Array(0);
  starts = new Int32Array(0);
  ends = new Int32Array(0);
  /** For each array, where its items end in `items`. */
  itemEnds = new Int32Array(0);
  /** All the tokens since the last `clear`. */
  seen = 0;
  items: Cells | undefined;
  itemCount = 0;
  readonly fields = new Map<string, Cells>();
  first: Member | undefined;
  private keys: TextTable | undefined;
  private readonly members: Member[] = [];

  /** With a type, only what that has is looked into. With none, everything is. */
  constructor(readonly type: DataType | undefined) {
    this.items = type?.kind === 'array' ? new Cells(type.elementType) : undefined;
    if (type?.kind === 'struct')
      for (const { name, dataType } of type.fields) this.fields.set(name, new Cells(dataType));
  }

  clear(): void {
    if (this.seen === 0) return;
    this.tokens.fill(0);
    this.seen = 0;
    this.itemCount = 0;
    this.items?.clear();
    for (const field of this.fields.values()) field.clear();
  }

  reserve(rows: number): void {
    if (rows <= this.tokens.length) return;
    const tokens = new Uint16Array(Math.max(rows, this.tokens.length * 2));
    tokens.set(this.tokens);
    this.tokens = tokens;
    this.starts = withRoom(this.starts, tokens.length);
    this.ends = withRoom(this.ends, tokens.length);
    this.itemEnds = withRoom(this.itemEnds, tokens.length);
  }

  /** The member whose key, with its quotes, lies in these bytes. */
  memberAt(bytes: Uint8Array, view: DataView, start: number, end: number): Member {
    this.keys ??= new TextTable();
    const entry = this.keys.add(view, start, end);
    if (entry < this.members.length) return this.members[entry];
    const text = new Uint8Array(end - start);
    const name = decodeUtf8(text.subarray(0, unescapeInto(text, bytes, start + 1, end - 1)));
    if (!this.type && !this.fields.has(name)) this.fields.set(name, new Cells(undefined));
    const written = viewOf(Uint8Array.of(...bytes.subarray(start, Math.min(end, start + MAX_EXPECTED)), 0x3a, 0));
    const size = end - start + 1;
    const count = size < 4 || size > MAX_EXPECTED ? 0 : Math.ceil(size / 4);
    const words = Int32Array.from({ length: count }, (_, index) =>
      written.getInt32(Math.min(index * 4, size - 4), true),
    );
    this.members.push({ words, size, cells: this.fields.get(name), next: undefined });
    return this.members[entry];
  }
}

/** Whether a member's key and its colon stand at a place. No word of theirs has a zero, so the text's end stops the loop. */
function isAt(view: DataView, at: number, { words, size }: Member): boolean {
  const last = words.length - 1;
  for (let index = 0; index < last; index++) if (view.getInt32(at + index * 4, true) !== words[index]) return false;
  return last >= 0 && view.getInt32(at + size - 4, true) === words[last];
}

const isDigit = (byte: number): boolean => (byte - 0x30) >>> 0 <= 9;

/**
 * Finds the values in records of standard JSON, and makes no strings. Each method takes the place of a value and gives
 * the place after it, or -1 for anything that it leaves to `JsonParser`. The codes of characters are spelt out, since a
 * bundler turns constants into variables.
 */
export class CellScanner {
  private bytes: Uint8Array = new Uint8Array(0);
  private view = viewOf(this.bytes);
  /** The end of the record. */
  private end = 0;
  /** The kind of the value that was last passed. */
  private token = 0;

  /** Notes the records from `from` up to `to` as rows of `root`. It gives their number, or -1 unless all are objects or blank. */
  scan({ bytes, view, starts, ends }: Cutter, from: number, to: number, root: Cells): number {
    this.bytes = bytes;
    this.view = view;
    root.clear();
    let rows = 0;
    for (let record = from; record < to; record++) {
      this.end = ends[record];
      const start = this.afterSpaces(starts[record]);
      if (start === this.end) continue;
      root.seen = Token.object;
      const after = bytes[start] === 0x7b ? this.value(root, rows++, start, 0) : -1;
      if (after < 0 || this.afterSpaces(after) !== this.end) return -1;
    }
    return rows;
  }

  private afterSpaces(from: number): number {
    const { bytes } = this;
    let at = from;
    for (let byte = bytes[at]; byte <= 0x20 && at < this.end; byte = bytes[++at])
      if (byte !== 0x20 && byte !== 0x0a && byte !== 0x0d && byte !== 0x09) break;
    return at;
  }

  private value(cells: Cells | undefined, row: number, start: number, depth: number): number {
    const first = this.bytes[start];
    let end: number;
    if (first === 0x22) end = this.string(start);
    else if (first <= 0x39) end = this.number(start);
    else if (first !== 0x7b && first !== 0x5b) end = this.word(start);
    else {
      if (depth > MAX_DEPTH) return -1;
      // What a record that is given up leaves inside must be cleared too.
      if (cells) cells.seen |= first === 0x7b ? 256 : 512;
      end = first === 0x7b ? this.object(cells, row, start, depth + 1) : this.array(cells, start, depth + 1);
      this.token = first === 0x7b ? 256 : 512;
    }
    if (cells === undefined || end < 0) return end;
    if (row >= cells.tokens.length) cells.reserve(row + 1);
    // A key came twice.
    if (cells.tokens[row] !== 0) return -1;
    cells.tokens[row] = this.token;
    cells.seen |= this.token;
    cells.starts[row] = start;
    cells.ends[row] = end;
    if (first === 0x5b) cells.itemEnds[row] = cells.itemCount;
    return end;
  }

  private string(start: number): number {
    const at = nextSpecial(this.view, start + 1);
    if (this.bytes[at] === 0x22) {
      this.token = at === start + 1 ? 128 : 32;
      return at + 1;
    }
    this.token = 64;
    return escapedEnd(this.bytes, this.view, at);
  }

  private number(start: number): number {
    const { bytes } = this;
    const first = bytes[start] === 0x2d ? start + 1 : start;
    let at = this.digits(first);
    if (at < 0 || (bytes[first] === 0x30 && at > first + 1)) return -1;
    this.token = at - first < 19 ? 4 : 8;
    if (bytes[at] === 0x2e) {
      at = this.digits(at + 1);
      this.token = 16;
    }
    if (at < 0 || (bytes[at] | 0x20) !== 0x65) return at;
    this.token = 16;
    return this.digits(bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d ? at + 2 : at + 1);
  }

  private digits(start: number): number {
    const { bytes } = this;
    let at = start;
    while (isDigit(bytes[at])) at++;
    return at > start ? at : -1;
  }

  /** `null`, `true` or `false`, by their first four bytes. */
  private word(start: number): number {
    const word = this.view.getInt32(start, true);
    this.token = word === 0x6c6c756e ? 1 : 2;
    if (word === 0x6c6c756e || word === 0x65757274) return start + 4;
    return word === 0x736c6166 && this.bytes[start + 4] === 0x65 ? start + 5 : -1;
  }

  private object(given: Cells | undefined, row: number, start: number, depth: number): number {
    const { bytes, view } = this;
    const cells = given?.type && given.type.kind !== 'struct' ? undefined : given;
    let at = this.afterSpaces(start + 1);
    if (bytes[at] === 0x7d) return at + 1;
    let previous: Member | undefined;
    for (;;) {
      let member = previous ? previous.next : cells?.first;
      if (member !== undefined && isAt(view, at, member)) at += member.size;
      else {
        const key = at;
        at = bytes[at] === 0x22 ? this.string(at) : -1;
        if (at < 0) return -1;
        member = cells?.memberAt(bytes, view, key, at);
        if (previous) previous.next = member;
        else if (cells) cells.first = member;
        at = this.afterSpaces(at);
        if (bytes[at++] !== 0x3a) return -1;
      }
      previous = member;
      at = this.value(member?.cells, row, bytes[at] > 0x20 ? at : this.afterSpaces(at), depth);
      if (at < 0) return -1;
      if (bytes[at] !== 0x2c) {
        at = this.afterSpaces(at);
        if (bytes[at] !== 0x2c) return bytes[at] === 0x7d ? at + 1 : -1;
      }
      if (bytes[++at] <= 0x20) at = this.afterSpaces(at);
    }
  }

  private array(cells: Cells | undefined, start: number, depth: number): number {
    const { bytes } = this;
    if (cells && !cells.type) cells.items ??= new Cells(undefined);
    const items = cells?.items;
    let at = this.afterSpaces(start + 1);
    if (bytes[at] === 0x5d) return at + 1;
    for (;;) {
      at = this.value(items, items ? cells.itemCount++ : 0, at, depth);
      if (at < 0) return -1;
      at = this.afterSpaces(at);
      if (bytes[at] !== 0x2c) return bytes[at] === 0x5d ? at + 1 : -1;
      at = this.afterSpaces(at + 1);
    }
  }
}

keepShape([new CellScanner(), new Cells(undefined)]);
