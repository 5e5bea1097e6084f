import { ABSENT } from './pair-table.js';

export function hashOf(text: string): number {
  const { length } = text;
  let hash = Math.imul(length & 1 ? text.charCodeAt(length - 1) + 1 : 0, 0x85ebca6b) ^ Math.imul(length, 0xc2b2ae35);
  for (let i = 1; i < length; i += 2) {
    hash = (Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(i - 1) ^ (text.charCodeAt(i) << 16), 0x2c1b3c6d) + i) | 0;
  }
  return Math.imul(hash ^ (hash >>> 15), 0x9e3779b1);
}

/** An open-addressing table from strings to codes. Unlike a `Map`, it holds more than 2^24 keys. */
export class StringTable {
  /** Each slot is a hash, then the code plus one, or zero while it is free. */
  private slots = new Int32Array(32);
  private shift = 28;
  private count = 0;
  private readonly keys: string[] = [];

  /** The string's code. A new string is given `next`, unless that is `ABSENT`. */
  codeOf(text: string, next: number): number {
    const { slots, keys } = this;
    const hash = hashOf(text);
    let at = (hash >>> this.shift) << 1;
    while (slots[at + 1] !== 0) {
      if (slots[at] === hash && keys[slots[at + 1] - 1] === text) return slots[at + 1] - 1;
      at = (at + 2) & (slots.length - 1);
    }
    if (next === ABSENT) return ABSENT;
    slots[at] = hash;
    slots[at + 1] = next + 1;
    // Codes that were given elsewhere, such as null's, leave gaps.
    while (keys.length <= next) keys.push(text);
    if (++this.count > slots.length / 3) this.grow();
    return next;
  }

  private grow(): void {
    const old = this.slots;
    this.shift -= this.shift > 11 ? 2 : 1;
    const capacity = 2 ** (32 - this.shift);
    const slots = new Int32Array(capacity * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] >>> this.shift) << 1;
      while (slots[at + 1] !== 0) at = (at + 2) & (slots.length - 1);
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
