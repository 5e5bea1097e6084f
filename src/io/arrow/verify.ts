import { checkNesting } from '../../errors/limits.js';

const FILE_MARK = 0x4f525241;
const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3];
const UNION = 14;

/**
 * Walks the flatbuffers that describe Arrow data. Flechette makes an array of whatever length one of them states, so a
 * damaged length would end the process. A read outside the bytes throws a `RangeError`.
 */
class Verifier {
  /** The entries of the dictionaries, which Flechette copies at once. */
  dictionaryEntries = 0;
  private readonly view: DataView;
  /** How many more bytes the lists may take. Honest ones do not overlap. */
  private budget: number;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.budget = bytes.length;
  }

  verify(): void {
    const end = this.view.byteLength;
    if (this.int(0) !== FILE_MARK) {
      for (let at = 0; at >= 0 && at + 4 <= end; ) at = this.message(at);
      return;
    }
    const footer = this.follow(end - 10 - this.int(end - 10));
    this.schema(this.table(footer, 1));
    for (const slot of [2, 3]) for (const block of this.list(footer, slot, 24)) this.message(this.long(block));
    this.list(footer, 4, 4);
  }

  private int(at: number): number {
    return this.view.getInt32(at, true);
  }

  private long(at: number): number {
    const value = Number(this.view.getBigInt64(at, true));
    if (value < 0) throw new RangeError('it states a negative size');
    return value;
  }

  private follow(at: number): number {
    return at + this.int(at);
  }

  /** Where a table keeps one of its fields, or 0. */
  private place(table: number, slot: number): number {
    if (table === 0) return 0;
    const layout = table - this.int(table);
    const offset =
      4 + slot * 2 < this.view.getInt16(layout, true) ? this.view.getInt16(layout + 4 + slot * 2, true) : 0;
    return offset && table + offset;
  }

  private table(table: number, slot: number): number {
    const at = this.place(table, slot);
    return at && this.follow(at);
  }

  private list(table: number, slot: number, stride: number): number[] {
    const at = this.table(table, slot);
    const length = at && this.int(at);
    this.budget -= length * 4;
    if (length < 0 || this.budget < 0) throw new RangeError('it states a list that is longer than the data');
    return Array.from({ length }, (_, index) => at + 4 + index * stride);
  }

  private schema(schema: number): void {
    for (const field of this.list(schema, 1, 4)) this.field(this.follow(field), 0);
    this.list(schema, 2, 4);
  }

  private field(field: number, depth: number): void {
    checkNesting(depth >> 1, 'The Arrow schema');
    const kind = this.place(field, 2);
    if (kind && this.view.getUint8(kind) === UNION) this.list(this.table(field, 3), 1, 4);
    for (const child of this.list(field, 5, 4)) this.field(this.follow(child), depth + 1);
    this.list(field, 6, 4);
  }

  /** Gives the number of entries in the batch. */
  private batch(batch: number): number {
    const buffers = this.list(batch, 2, 16).length;
    if (this.list(batch, 4, 8).some(at => this.long(at) > buffers)) throw new RangeError('it lacks some buffers');
    return this.list(batch, 1, 16).reduce((sum, node) => sum + this.long(node), 0);
  }

  /** Gives the place after the message, or -1 at the end of a stream. */
  private message(start: number): number {
    const at = this.int(start) === -1 ? start + 8 : start + 4;
    const size = this.int(at - 4);
    if (size === 0) return -1;
    if (size < 0) throw new RangeError('it states a negative size');
    const message = this.follow(at);
    const [kindAt, header, bodyAt] = [this.place(message, 1), this.table(message, 2), this.place(message, 3)];
    const kind = kindAt && this.view.getUint8(kindAt);
    if (kind === SCHEMA) this.schema(header);
    else if (kind === RECORD_BATCH) this.batch(header);
    else if (kind === DICTIONARY_BATCH) this.dictionaryEntries += this.batch(this.table(header, 1));
    this.list(message, 4, 4);
    return at + size + (bodyAt && this.long(bodyAt));
  }
}

/** Throws for IPC bytes that are not safe to parse. It gives the number of entries in their dictionaries. */
export function verifyArrow(bytes: Uint8Array): number {
  const verifier = new Verifier(bytes);
  verifier.verify();
  return verifier.dictionaryEntries;
}
