import type { Long } from '../value.js';

const MULTIPLIER = 0x5deece66dn;

/** The linear congruential generator of `java.util.Random`. */
export class JavaRandom {
  private state: bigint;

  constructor(seed: Long) {
    this.state = BigInt.asUintN(48, BigInt(seed) ^ MULTIPLIER);
  }

  nextBits(count: number): number {
    this.state = BigInt.asUintN(48, this.state * MULTIPLIER + 11n);
    return Number(this.state >> BigInt(48 - count));
  }

  nextDouble(): number {
    return (this.nextBits(26) * 2 ** 27 + this.nextBits(27)) / 2 ** 53;
  }
}

/** A number from 0 up to `bound`, made of a generator's 31-bit values as Java makes it. */
export function below(bound: number, random: { nextBits(count: number): number }): number {
  if ((bound & (bound - 1)) === 0) return Math.floor((random.nextBits(31) / 2 ** 31) * bound);
  for (;;) {
    const bits = random.nextBits(31);
    if (bits - (bits % bound) + bound <= 2 ** 31) return bits % bound;
  }
}
