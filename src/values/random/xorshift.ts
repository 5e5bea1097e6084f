import { murmur3Bytes } from '../hash/murmur3.js';
import type { Long } from '../value.js';

/** Spark's generator behind `rand`, `randn` and `sample`, with its 64-bit state in two halves. */
export class XorShiftRandom {
  private high: number;
  private low: number;
  private spareGaussian: number | undefined;

  constructor(seed: Long) {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(seed));
    this.low = murmur3Bytes(bytes, 0x3c074a61);
    this.high = murmur3Bytes(bytes, this.low);
  }

  /** Advances the state, and gives its low 32 bits. */
  nextInt(): number {
    let high = this.high ^ ((this.high << 21) | (this.low >>> 11));
    let low = this.low ^ (this.low << 21);
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    this.high = high;
    this.low = low ^ (low << 4);
    return this.low;
  }

  nextDouble(): number {
    return ((this.nextInt() & 0x3ffffff) * 2 ** 27 + (this.nextInt() & 0x7ffffff)) / 2 ** 53;
  }

  /** The polar method, which makes two values at a time, as Java's `Random` does. */
  nextGaussian(): number {
    const spare = this.spareGaussian;
    this.spareGaussian = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.nextDouble() - 1;
      const y = 2 * this.nextDouble() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareGaussian = y * factor;
      return x * factor;
    }
  }
}
