// Java's `cbrt` and `hypot` follow the method of the fdlibm library, and JavaScript's do not.
// The same steps are taken here so that the last digit agrees.
import { fromHighWord, head, highWord } from './words.js';

/** Adding this to a third of a double's upper bits restores the exponent's bias. */
const CUBE_ROOT_BIAS = 715_094_163;

export function cbrt(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const size = Math.abs(value);
  if (size < 2 ** -1022) return cbrt(value * 2 ** 54) * 2 ** -18;
  const guess = fromHighWord(Math.trunc(highWord(size) / 3) + CUBE_ROOT_BIAS);
  const term = 19 / 35 + ((guess * guess) / size) * guess;
  const better = guess * (5 / 14 + 45 / 28 / (term + 99 / 70 + -864 / 1225 / term));
  // Cut to 20 bits, so that its square is exact, and then one step of Halley's method.
  const root = fromHighWord(highWord(better) + 1);
  const ratio = size / (root * root);
  return Math.sign(value) * (root + root * ((ratio - root) / (root + root + ratio)));
}

export function hypot(x: number, y: number): number {
  if (!Number.isFinite(x) || !Number.isFinite(y)) return Math.hypot(x, y);
  const large = Math.max(Math.abs(x), Math.abs(y));
  const small = Math.min(Math.abs(x), Math.abs(y));
  if (small === 0 || large / small > 2 ** 60) return large + small;
  if (large > 2 ** 500) return hypot(large * 2 ** -600, small * 2 ** -600) * 2 ** 600;
  if (small < 2 ** -500) return hypot(large * 2 ** 600, small * 2 ** 600) * 2 ** -600;
  // Each square is split in two, so that its larger part is exact.
  const gap = large - small;
  if (gap > small) {
    const largeHead = head(large);
    return Math.sqrt(largeHead * largeHead + (small * small + (large - largeHead) * (large + largeHead)));
  }
  const twiceHead = head(2 * large);
  const smallHead = head(small);
  return Math.sqrt(
    twiceHead * smallHead + (gap * gap + (twiceHead * (small - smallHead) + (2 * large - twiceHead) * small)),
  );
}
