import { highWord, lowWord } from '../hash/words.js';
import type { Long } from '../value.js';

const SIZE = 624;

/** MT19937, seeded from a long's two halves. Spark's `uuid` and `shuffle` draw from it. */
export class MersenneTwister {
  private readonly state = new Int32Array(SIZE);
  private index = 0;

  constructor(seed: Long) {
    const { state } = this;
    const key = [highWord(seed), lowWord(seed)];
    const spread = (at: number, factor: number): number => Math.imul(state[at - 1] ^ (state[at - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let at = 1; at < SIZE; at++) state[at] = spread(at, 1812433253) + at;
    for (let step = 0; step < 2 * SIZE - 1; step++) {
      const at = 1 + (step % (SIZE - 1));
      state[at] =
        step < SIZE
          ? (state[at] ^ spread(at, 1664525)) + key[step % 2] + (step % 2)
          : (state[at] ^ spread(at, 1566083941)) - at;
      if (at === SIZE - 1) state[0] = state[at];
    }
    state[0] = 0x80000000;
  }

  nextBits(count: number): number {
    const { state, index } = this;
    this.index = (index + 1) % SIZE;
    const joined = (state[index] & 0x80000000) | (state[this.index] & 0x7fffffff);
    state[index] = state[(index + 397) % SIZE] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    let bits = state[index] ^ (state[index] >>> 11);
    bits ^= (bits << 7) & 0x9d2c5680;
    bits ^= (bits << 15) & 0xefc60000;
    return (bits ^ (bits >>> 18)) >>> (32 - count);
  }
}
