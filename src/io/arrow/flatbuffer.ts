import { viewOf } from '../../columns/bytes.js';
import { decodeUtf8 } from '../../values/text/utf8.js';

/** What the tables of one flatbuffer share. */
interface Buffer {
  readonly view: DataView;
  /** How many more bytes its lists may take. Honest ones do not overlap, and a damaged length must not fill memory. */
  budget: number;
}

/** A table of a flatbuffer, whose fields are named by their slots. A read outside the bytes throws a `RangeError`. */
export class FlatTable {
  private constructor(
    private readonly buffer: Buffer,
    private readonly at: number,
  ) {}

  static rootOf(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable({ view, budget: bytes.length * 8 }, view.getInt32(0, true));
  }

  /** Where a field is kept, or 0. */
  place(slot: number): number {
    const { view } = this.buffer;
    const layout = this.at - view.getInt32(this.at, true);
    const offset = 4 + slot * 2 < view.getInt16(layout, true) ? view.getUint16(layout + 4 + slot * 2, true) : 0;
    return offset && this.at + offset;
  }

  number(slot: number, bytes: 1 | 2 | 4 | 8, fallback = 0): number {
    const [{ view }, at] = [this.buffer, this.place(slot)];
    if (at === 0) return fallback;
    if (bytes === 8) return this.longAt(at);
    return bytes === 1 ? view.getUint8(at) : bytes === 2 ? view.getInt16(at, true) : view.getInt32(at, true);
  }

  table(slot: number): FlatTable | undefined {
    const at = this.place(slot);
    return at === 0 ? undefined : new FlatTable(this.buffer, this.follow(at));
  }

  tables(slot: number): FlatTable[] {
    const [start, length] = this.list(slot, 4);
    return Array.from({ length }, (_, index) => new FlatTable(this.buffer, this.follow(start + index * 4)));
  }

  /** A list of structs that are each so many 64-bit sizes, laid end to end. `narrow` is the one that has only 32 bits. */
  longs(slot: number, each = 1, narrow = -1): number[] {
    const [start, length] = this.list(slot, each * 8);
    return Array.from({ length: length * each }, (_, index) =>
      index % each === narrow ? this.buffer.view.getUint32(start + index * 8, true) : this.longAt(start + index * 8),
    );
  }

  text(slot: number): string {
    const [{ view }, [start, length]] = [this.buffer, this.list(slot, 1)];
    return decodeUtf8(new Uint8Array(view.buffer, view.byteOffset + start, length).slice());
  }

  private follow(at: number): number {
    return at + this.buffer.view.getInt32(at, true);
  }

  private longAt(at: number): number {
    return this.buffer.view.getInt32(at + 4, true) * 2 ** 32 + this.buffer.view.getUint32(at, true);
  }

  private list(slot: number, stride: number): [start: number, length: number] {
    const [{ buffer }, place] = [this, this.place(slot)];
    if (place === 0) return [0, 0];
    const at = this.follow(place);
    const length = buffer.view.getUint32(at, true);
    buffer.budget -= length * stride;
    if (buffer.budget < 0 || at + 4 + length * stride > buffer.view.byteLength)
      throw new RangeError('it states a list that is longer than the data');
    return [at + 4, length];
  }
}
