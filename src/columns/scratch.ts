import type { Allocate } from './take.js';

/**
 * Memory that one batch after another uses again, since a fresh array costs page faults and collections. What it has
 * given is overwritten after `reset`, so only a reader that keeps nothing may see it.
 */
export class Scratch {
  private buffer = new ArrayBuffer(0);
  private used = 0;

  readonly allocate: Allocate = (Kind, length) => {
    const bytes = (length * Kind.BYTES_PER_ELEMENT + 7) & ~7;
    if (bytes <= 64) return new Kind(length);
    if (this.used + bytes > this.buffer.byteLength) {
      this.buffer = new ArrayBuffer(Math.max(this.buffer.byteLength * 2, bytes * 2));
      this.used = 0;
    }
    this.used += bytes;
    return new Kind(this.buffer, this.used - bytes, length);
  };

  ints(length: number): Int32Array {
    return this.allocate<Int32Array>(Int32Array, length);
  }

  reset(): void {
    this.used = 0;
  }
}
