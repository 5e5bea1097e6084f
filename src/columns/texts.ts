import { SparkError } from '../errors/index.js';
import { encodeUtf8 } from '../values/text/utf8.js';
import { inOrder, withRoom } from './arrays.js';
import { copyBytes, viewOf } from './bytes.js';
import { keepShape } from './shapes.js';
import { shareable } from './shared-memory.js';
import type { Texts, TextVector } from './table.js';

const MAX_BYTES = 2 ** 31 - 1;
const allocate: typeof shareable = (Kind, length) => new Kind(length);
const encoder = new TextEncoder();

/** Entries that lie end to end, entry `e` from `offsets[e]` up to `offsets[e + 1]`. */
export function textsOf(bytes: Uint8Array, offsets: Int32Array, distinct = false): Texts {
  if (offsets.length < 2) return textsOf(bytes, new Int32Array(2), distinct);
  return { bytes, starts: offsets.subarray(0, -1), ends: offsets.subarray(1), distinct };
}

/** A vector of so many rows, in which row `i` is entry `i`. */
export function textVector(
  dictionary: Texts,
  length: number,
  nulls: Uint8Array | null = null,
  layout: TextVector['layout'] = 'text',
): TextVector {
  return { layout, data: inOrder(length), nulls, dictionary };
}

/** Lays runs of bytes end to end. */
export class TextsBuilder {
  bytes: Uint8Array;
  view: DataView;
  offsets: Int32Array;
  /** The number of entries. */
  size = 0;
  /** The number of bytes, with those of an entry that is not yet closed. */
  used = 0;

  /** With `forThreads`, the room that is asked for lies in shared memory. */
  constructor(entries = 16, bytes = entries * 8, forThreads = false) {
    const make = forThreads ? shareable : allocate;
    this.bytes = make<Uint8Array>(Uint8Array, Math.min(bytes, MAX_BYTES));
    this.view = viewOf(this.bytes);
    this.offsets = make<Int32Array>(Int32Array, entries + 1);
  }

  /** Makes room for so many more bytes. */
  reserve(count: number): void {
    if (this.used + count <= this.bytes.length) return;
    if (this.used + count > MAX_BYTES) {
      throw new SparkError(
        'LIMIT_EXCEEDED.MEMORY',
        'One step of this query needs more than 2 GB of one text column at once. Lower flintframe.memory.limit, so that it spills sooner.',
      );
    }
    const larger = new Uint8Array(Math.min(Math.max(this.used + count, this.bytes.length * 2), MAX_BYTES));
    larger.set(this.bytes.subarray(0, this.used));
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  /** Ends an entry at `used`, and gives its number. */
  close(): number {
    if (this.size + 2 > this.offsets.length) this.offsets = withRoom(this.offsets, this.size + 2);
    this.offsets[this.size + 1] = this.used;
    return this.size++;
  }

  addRun(from: DataView, start: number, end: number): number {
    this.reserve(end - start);
    copyBytes(from, start, end, this.view, this.used);
    this.used += end - start;
    return this.close();
  }

  addBytes(bytes: Uint8Array): number {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.used);
    this.used += bytes.length;
    return this.close();
  }

  addString(text: string): number {
    const { length } = text;
    if (length > 2 ** 20) return this.addBytes(encodeUtf8(text));
    this.reserve(length * 3);
    const { bytes, used } = this;
    let i = 0;
    // For short ASCII text, a loop is several times faster than the call into the encoder.
    if (length <= 40) for (; i < length && text.charCodeAt(i) < 0x80; i++) bytes[used + i] = text.charCodeAt(i);
    if (i === length) this.used += length;
    else if (text.isWellFormed()) this.used += encoder.encodeInto(text, bytes.subarray(used)).written;
    else return this.addBytes(encodeUtf8(text));
    return this.close();
  }

  /** The entries so far. More may be added afterwards, and do not show in this result. */
  finish(distinct = false): Texts {
    const { bytes, used } = this;
    const kept = used < bytes.length * 0.6 ? bytes.slice(0, used) : bytes.subarray(0, used);
    return textsOf(kept, this.offsets.subarray(0, this.size + 1), distinct);
  }
}

keepShape(new TextsBuilder());
