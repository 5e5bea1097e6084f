import { trimmed, withRoom } from '../../columns/arrays.js';
import { viewOf } from '../../columns/bytes.js';
import { keepShape } from '../../columns/shapes.js';
import type { TextVector } from '../../columns/table.js';
import { TextTable } from '../../columns/text-table.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import type { Column } from './column.js';

/** Past this many distinct strings or their bytes, a dictionary no longer pays for itself. */
const MAX_ENTRIES = 2 ** 17;
const MAX_POOL = 2 ** 26;
const MAX_RESERVED = 2 ** 30;

/** Collects strings from their UTF-8 bytes. While they repeat, each is kept only once. */
export class TextColumn implements Column {
  length = 0;
  private codes: Int32Array;
  private nulls: Uint8Array | null = null;
  private readonly table = new TextTable();
  private readonly maxEntries: number;
  /** The bytes that were last added from. */
  private source: Uint8Array = new Uint8Array(0);
  private sourceView: DataView = viewOf(this.source);

  /** There is room for so many rows at first. `isCoded` is false if a dictionary is known not to pay. */
  constructor(
    capacity = 16,
    private isCoded = true,
    private readonly layout: TextVector['layout'] = 'text',
  ) {
    this.codes = new Int32Array(Math.max(capacity, 16));
    this.maxEntries = capacity > 2 ** 12 ? Math.min(capacity / 4, MAX_ENTRIES) : MAX_ENTRIES;
  }

  addNull(): void {
    if (this.length === this.codes.length) this.grow();
    this.nulls ??= new Uint8Array(this.codes.length);
    this.codes[this.length] = 0;
    this.nulls[this.length++] = 1;
  }

  add(bytes: Uint8Array, start: number, end: number): void {
    if (this.length === this.codes.length) this.grow();
    if (bytes !== this.source) {
      this.source = bytes;
      this.sourceView = viewOf(bytes);
    }
    const { table } = this;
    if (this.isCoded) {
      this.codes[this.length++] = table.add(this.sourceView, start, end);
      if (table.entries.size > this.maxEntries || table.entries.used > MAX_POOL) this.stopCoding();
    } else this.codes[this.length++] = table.entries.addRun(this.sourceView, start, end);
  }

  push(value: Value): void {
    if (value === null) this.addNull();
    else {
      const bytes = typeof value === 'string' ? encodeUtf8(value) : (value as Uint8Array);
      this.add(bytes, 0, bytes.length);
    }
  }

  truncate(length: number): void {
    this.nulls?.fill(0, length, this.length);
    this.length = length;
  }

  finish(): TextVector {
    const { layout, length, nulls } = this;
    const dictionary = this.table.entries.finish(this.isCoded);
    return { layout, data: trimmed(this.codes, length), nulls: nulls && trimmed(nulls, length), dictionary };
  }

  /** Room for the expected rows is made at once, since to copy them all later would be one long step. */
  private stopCoding(): void {
    const { entries } = this.table;
    const rest = this.codes.length - this.length;
    this.isCoded = false;
    entries.reserve(Math.min(Math.ceil((entries.used / entries.size) * rest * 1.1), MAX_RESERVED));
    entries.offsets = withRoom(entries.offsets, entries.size + rest + 2);
  }

  private grow(): void {
    this.codes = withRoom(this.codes, this.length + 1);
    this.nulls &&= withRoom(this.nulls, this.codes.length);
  }
}

keepShape(new TextColumn());
