import { hashRun, sameBytes } from './byte-runs.js';
import { viewOf } from './bytes.js';
import { keepShape } from './shapes.js';
import { grownInSteps, inSteps, type Steps } from './steps.js';
import { TextsBuilder } from './texts.js';

/**
 * Moves some of a hash table's slots to a larger one. A slot is a hash and then a number, which is zero while it is
 * free. Slots are in the order of the hash's high bits, so both tables are passed from start to end.
 */
export function moveSlots(slots: Int32Array, start: number, end: number, larger: Int32Array): void {
  const mask = larger.length - 1;
  const shift = Math.clz32(larger.length) + 2;
  for (let from = start; from < end; from += 2) {
    if (slots[from + 1] === 0) continue;
    let at = (slots[from] >>> shift) << 1;
    while (larger[at + 1] !== 0) at = (at + 2) & mask;
    larger[at] = slots[from];
    larger[at + 1] = slots[from + 1];
  }
}

/** The share of a table's entries that may be in use, two to a key. */
const LOAD = 0.35;

/** Numbers the distinct runs of bytes that it is shown, from 0, and keeps a copy of each in `entries`. */
export class TextTable {
  readonly entries = new TextsBuilder();
  /** Pairs of a hash and an entry's number plus one. */
  slots: Int32Array = new Int32Array(64);

  static from({ slots, bytes, offsets, size }: ReturnType<TextTable['state']>): TextTable {
    const table = new TextTable();
    Object.assign(table.entries, { bytes, view: viewOf(bytes), offsets, size, used: bytes.length });
    table.slots = slots;
    return table;
  }

  /** The table as plain data, from which another thread can look entries up. */
  state(): { slots: Int32Array; bytes: Uint8Array; offsets: Int32Array; size: number } {
    const { bytes, offsets, size, used } = this.entries;
    return { slots: this.slots, bytes: bytes.subarray(0, used), offsets: offsets.subarray(0, size + 1), size };
  }

  get size(): number {
    return this.entries.size;
  }

  get byteLength(): number {
    return this.slots.byteLength + this.entries.bytes.length + this.entries.offsets.byteLength;
  }

  /** Grows a large table ahead, in steps, so that adding so many entries of about so many bytes is quick. */
  *reserve(count: number, bytes: number): Steps {
    const { entries, slots } = this;
    if (entries.size + count < 2 ** 17) return;
    if (entries.size + count > slots.length * LOAD) {
      const larger = new Int32Array(2 ** Math.ceil(Math.log2((entries.size + count) / LOAD)));
      yield* inSteps(slots.length, (start, end) => moveSlots(slots, start, end, larger));
      this.slots = larger;
    }
    if (entries.size + count >= entries.offsets.length)
      entries.offsets = yield* grownInSteps(entries.offsets, entries.size + count + 1);
    if (entries.used + bytes > entries.bytes.length && entries.used + bytes < 2 ** 30) {
      entries.bytes = yield* grownInSteps(entries.bytes, Math.ceil(entries.used + bytes));
      entries.view = viewOf(entries.bytes);
    }
  }

  add(view: DataView, start: number, end: number): number {
    return this.addHashed(view, start, end, hashRun(view, start, end));
  }

  addHashed(view: DataView, start: number, end: number, hash: number): number {
    const at = this.slotOf(view, start, end, hash);
    const { slots } = this;
    if (slots[at + 1] !== 0) return slots[at + 1] - 1;
    const entry = this.entries.addRun(view, start, end);
    slots[at] = hash;
    slots[at + 1] = entry + 1;
    if (entry > slots.length * LOAD) {
      this.slots = new Int32Array(slots.length * (slots.length < 2 ** 18 ? 4 : 2));
      moveSlots(slots, 0, slots.length, this.slots);
    }
    return entry;
  }

  find(view: DataView, start: number, end: number): number {
    return this.findHashed(view, start, end, hashRun(view, start, end));
  }

  findHashed(view: DataView, start: number, end: number, hash: number): number {
    return this.slots[this.slotOf(view, start, end, hash) + 1] - 1;
  }

  private slotOf(view: DataView, start: number, end: number, hash: number): number {
    const { slots } = this;
    const { offsets, view: own } = this.entries;
    const mask = slots.length - 1;
    let at = (hash >>> (Math.clz32(slots.length) + 2)) << 1;
    for (let next = slots[at + 1]; next !== 0; at = (at + 2) & mask, next = slots[at + 1]) {
      if (slots[at] !== hash || offsets[next] - offsets[next - 1] !== end - start) continue;
      if (sameBytes(view, start, own, offsets[next - 1], end - start)) break;
    }
    return at;
  }
}

keepShape(new TextTable());
