import { hashRun, sameBytes } from './bytes.js';
import { keepShape } from './shapes.js';
import { TextsBuilder } from './texts.js';

/** Stands for a key that a table does not hold. */
export const ABSENT = -1;

function rehash(slots: Int32Array, larger: Int32Array): void {
  const mask = larger.length - 1;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let at = (slots[from] << 1) & mask;
    while (larger[at + 1] !== 0) at = (at + 2) & mask;
    larger[at] = slots[from];
    larger[at + 1] = slots[from + 1];
  }
}

/** Numbers the distinct runs of bytes that it is shown, from 0, and keeps a copy of each in `entries`. */
export class TextTable {
  readonly entries = new TextsBuilder();
  /** Pairs of a hash and an entry's number plus one. */
  slots: Int32Array = new Int32Array(64);

  get size(): number {
    return this.entries.size;
  }

  get byteLength(): number {
    return this.slots.byteLength + this.entries.bytes.length + this.entries.offsets.byteLength;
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
    if (entry * 4 > slots.length) {
      this.slots = new Int32Array(slots.length * (slots.length < 2 ** 18 ? 4 : 2));
      rehash(slots, this.slots);
    }
    return entry;
  }

  find(view: DataView, start: number, end: number): number {
    return this.slots[this.slotOf(view, start, end, hashRun(view, start, end)) + 1] - 1;
  }

  private slotOf(view: DataView, start: number, end: number, hash: number): number {
    const { slots } = this;
    const { offsets, view: own } = this.entries;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    for (let next = slots[at + 1]; next !== 0; at = (at + 2) & mask, next = slots[at + 1]) {
      if (slots[at] !== hash || offsets[next] - offsets[next - 1] !== end - start) continue;
      if (sameBytes(view, start, own, offsets[next - 1], end - start)) break;
    }
    return at;
  }
}

keepShape(new TextTable());
