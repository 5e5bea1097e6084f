/** The code of a key that was never added. */
export const ABSENT = -1;

const STRIDE = 3;

export function hashOfPair(a: number, b: number): number {
  const mixed = Math.imul(Math.imul(a, 0x9e3779b1) ^ (a >>> 15) ^ b, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 16), 0xc2b2ae35);
}

/** An open-addressing table from two 32-bit integers to a code. Unlike a `Map`, it holds more than 2^24 keys. */
export class PairTable {
  /** Each slot is the two integers, then the code plus one, or zero while it is free. */
  private slots = new Int32Array(16 * STRIDE);
  private shift = 28;
  private room = 10;

  /** The pair's code. A new pair is given `next`, unless that is `ABSENT`. */
  codeOf(a: number, b: number, next: number): number {
    const { slots } = this;
    let at = (hashOfPair(a, b) >>> this.shift) * STRIDE;
    while (slots[at + 2] !== 0) {
      if (slots[at] === a && slots[at + 1] === b) return slots[at + 2] - 1;
      at += STRIDE;
      if (at === slots.length) at = 0;
    }
    if (next === ABSENT) return ABSENT;
    slots[at] = a;
    slots[at + 1] = b;
    slots[at + 2] = next + 1;
    if (--this.room === 0) this.grow();
    return next;
  }

  private grow(): void {
    const old = this.slots;
    // A small table grows fourfold, since moving its keys costs more than the memory does.
    this.shift -= this.shift > 11 ? 2 : 1;
    const capacity = 2 ** (32 - this.shift);
    this.slots = new Int32Array(capacity * STRIDE);
    this.room = Math.floor(capacity * 0.65);
    // Slots are ordered by the hash's high bits, so this pass writes the new table from start to end.
    for (let at = 0; at < old.length; at += STRIDE)
      if (old[at + 2] !== 0) this.codeOf(old[at], old[at + 1], old[at + 2] - 1);
  }
}
