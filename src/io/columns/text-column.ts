import { keepShape } from '../../columns/shapes.js';
import type { Vector } from '../../columns/table.js';
import { trimmed, valuesOf, valueVector } from '../../columns/vector.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Value } from '../../values/value.js';
import { withRoom } from './grow.js';

/** Past this many distinct strings or their bytes, a dictionary no longer pays for itself. */
const MAX_ENTRIES = 2 ** 17;
const MAX_POOL = 2 ** 26;
/** How many strings, or bytes of them, are decoded at once when there is no dictionary. */
const RUN_ENTRIES = 2 ** 13;
const RUN_BYTES = 2 ** 20;

/** Strings that lie end to end. One call decodes them all, which is many times faster than a call for each. */
function decodeAll(pool: Uint8Array, offsets: Int32Array, count: number): string[] {
  const text = decodeUtf8(pool.subarray(0, offsets[count]));
  const strings = new Array<string>(count);
  if (text.length === offsets[count]) {
    for (let i = 0; i < count; i++) strings[i] = text.slice(offsets[i], offsets[i + 1]);
    return strings;
  }
  const isValid = text.isWellFormed();
  for (let i = 0, start = 0; i < count; i++) {
    // Bytes that are not valid apart may be valid when they are joined.
    if (!isValid || ((pool[offsets[i]] & 0xc0) === 0x80 && offsets[i] < offsets[count])) {
      return Array.from({ length: count }, (_, each) => decodeUtf8(pool.subarray(offsets[each], offsets[each + 1])));
    }
    let end = start;
    for (let at = offsets[i]; at < offsets[i + 1]; at++)
      if ((pool[at] & 0xc0) !== 0x80) end += pool[at] >= 0xf0 ? 2 : 1;
    strings[i] = text.slice(start, end);
    start = end;
  }
  return strings;
}

/** Collects strings from their UTF-8 bytes. While they repeat, each is decoded only once. */
export class TextColumn {
  private length = 0;
  private codes: Int32Array;
  private nulls: Uint8Array | null = null;
  /** The bytes of the strings that are not decoded yet. */
  private pool = new Uint8Array(64);
  private poolWords = new DataView(this.pool.buffer);
  /** The bytes that were last added from. */
  private source: Uint8Array = this.pool;
  private sourceWords: DataView = this.poolWords;
  private offsets = new Int32Array(16);
  private entries = 0;
  /** Each slot is a hash, then the entry plus one, or zero while it is free. */
  private slots = new Int32Array(32);
  /** The rows before the pending ones, once the dictionary has been given up. */
  private values: Value[] | null;

  /** There is room for so many rows at first. `mayRepeat` is false if a dictionary is known not to pay. */
  constructor(capacity = 16, mayRepeat = true) {
    this.codes = new Int32Array(Math.max(capacity, 16));
    this.values = mayRepeat ? null : [];
  }

  addNull(): void {
    if (this.length === this.codes.length) this.grow();
    this.nulls ??= new Uint8Array(this.codes.length);
    this.codes[this.length] = 0;
    this.nulls[this.length++] = 1;
  }

  add(bytes: Uint8Array, start: number, end: number): void {
    if (this.length === this.codes.length) this.grow();
    if (this.values === null) {
      this.codes[this.length++] = this.codeOf(bytes, start, end);
      if (this.entries > MAX_ENTRIES || this.offsets[this.entries] > MAX_POOL) this.flush();
    } else {
      this.codes[this.length++] = this.store(bytes, start, end);
      if (this.entries >= RUN_ENTRIES || this.offsets[this.entries] > RUN_BYTES) this.flush();
    }
  }

  finish(): Vector {
    if (this.values === null && this.entries <= this.length / 2) return this.pending();
    this.flush();
    return valueVector(this.values!);
  }

  private codeOf(bytes: Uint8Array, start: number, end: number): number {
    const words = this.wordsOf(bytes);
    const size = end - start;
    // Four bytes at a time. The last word overlaps the one before it.
    let last = 0;
    if (size >= 4) last = words.getInt32(end - 4, true);
    else for (let at = start; at < end; at++) last = (last << 8) | bytes[at];
    let hash = size;
    for (let at = start; at < end - 4; at += 4) {
      hash = Math.imul(hash ^ words.getInt32(at, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    // Each step can be undone, so with the same hash and the same words before it, the last word is the same too.
    hash = Math.imul(hash ^ last, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 15;
    const { slots, poolWords, offsets } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1] - 1;
      if (slots[slot] !== hash || offsets[entry + 1] - offsets[entry] !== size) continue;
      const shift = offsets[entry] - start;
      let at = start;
      while (at < end - 4 && words.getInt32(at, true) === poolWords.getInt32(at + shift, true)) at += 4;
      if (at >= end - 4) return entry;
    }
    const entry = this.store(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = entry + 1;
    if (this.entries > slots.length / 4) this.rehash();
    return entry;
  }

  private store(bytes: Uint8Array, start: number, end: number): number {
    let to = this.offsets[this.entries];
    if (to + end - start > this.pool.length) {
      this.pool = withRoom(this.pool, to + end - start);
      this.poolWords = new DataView(this.pool.buffer);
    }
    this.offsets = withRoom(this.offsets, this.entries + 2);
    const { pool, poolWords } = this;
    const words = this.wordsOf(bytes);
    let at = start;
    for (; at + 4 <= end; at += 4, to += 4) poolWords.setInt32(to, words.getInt32(at, true), true);
    for (; at < end; at++) pool[to++] = bytes[at];
    this.offsets[this.entries + 1] = to;
    return this.entries++;
  }

  private wordsOf(bytes: Uint8Array): DataView {
    if (bytes !== this.source) {
      this.source = bytes;
      this.sourceWords = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    return this.sourceWords;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(old.length * 4);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & (slots.length - 1);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }

  private pending(): Vector {
    const { length, entries, nulls } = this;
    const dictionary = entries > 0 ? decodeAll(this.pool, this.offsets, entries) : [''];
    return {
      layout: 'dictionary',
      data: trimmed(this.codes, length),
      nulls: nulls && trimmed(nulls, length),
      dictionary,
    };
  }

  private flush(): void {
    const values = valuesOf(this.pending());
    if (this.values === null) this.values = values as Value[];
    else for (const value of values) this.values.push(value);
    this.length = 0;
    this.entries = 0;
    this.nulls = null;
    if (this.codes.length > RUN_ENTRIES * 2) this.codes = new Int32Array(RUN_ENTRIES);
  }

  private grow(): void {
    this.codes = withRoom(this.codes, this.length + 1);
    this.nulls &&= withRoom(this.nulls, this.codes.length);
  }
}

keepShape(new TextColumn());
