// JavaScript's `Math.pow` is often a digit off: it makes 10 ** -4 less than 0.0001. Spark uses Java's StrictMath, whose
// results are defined by the method of the fdlibm library, so that method is followed here step for step.
// It finds 2 ** (y * log2(x)), carrying each quantity as a short exact head and a small tail.
import { fromHighWord, head, highWord, twoTo } from './words.js';

const LOG_SERIES = [
  0.5999999999999946, 0.4285714285785502, 0.33333332981837743, 0.272728123808534, 0.23066074577556175,
  0.20697501780033842,
];
const EXP_SERIES = [
  0.16666666666666602, -0.0027777777777015593, 0.00006613756321437934, -0.0000016533902205465252, 4.1381367970572385e-8,
];

/** 2 / (3 ln 2). */
const LOG_FACTOR = { whole: 0.9617966939259756, head: 0.9617967009544373, tail: -7.028461650952758e-9 };
const LOG2_OF_THREE_HALVES = { head: 0.5849624872207642, tail: 1.350039202129749e-8 };
const LN2 = { head: 0.6931471824645996, tail: -1.904654299957768e-9 };
const LOG2E = { head: 1.4426950216293335, tail: 1.9259629911266175e-8 };

interface Split {
  readonly head: number;
  readonly tail: number;
}

function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) sum = coefficients[i] + x * sum;
  return sum;
}

/** For an x so near 1 that a huge power of it is still in range. */
function log2NearOne(x: number): Split {
  const gap = x - 1;
  const large = LOG2E.head * gap;
  const small = gap * LOG2E.tail - gap * gap * (0.5 - gap * (1 / 3 - gap * 0.25)) * Math.LOG2E;
  const sum = head(large + small);
  return { head: sum, tail: small - (sum - large) };
}

/** Scales x by a power of two to lie near 1 or 1.5, and sums the series in (x - centre) / (x + centre). */
function log2(given: number): Split {
  const lift = given < twoTo(-1022) ? 53 : 0;
  const normal = given * twoTo(lift);
  const fractionBits = highWord(normal) & 0xfffff;
  const nearThreeHalves = fractionBits > 0x3988e && fractionBits < 0xbb67a;
  const shift = (highWord(normal) >> 20) - 1023 + Number(fractionBits >= 0xbb67a);
  const x = normal * twoTo(-(shift >> 1)) * twoTo((shift >> 1) - shift);
  const centre = nearThreeHalves ? 1.5 : 1;

  const inverse = 1 / (x + centre);
  const ratio = (x - centre) * inverse;
  const ratioHead = head(ratio);
  const sumHead = fromHighWord(((highWord(x) >> 1) | 0x20000000) + (nearThreeHalves ? 0xc0000 : 0x80000));
  const ratioTail = inverse * (x - centre - ratioHead * sumHead - ratioHead * (x - (sumHead - centre)));

  const square = ratio * ratio;
  const rest = square * square * polynomial(LOG_SERIES, square) + ratioTail * (ratioHead + ratio);
  const seriesHead = head(3 + ratioHead * ratioHead + rest);
  const large = ratioHead * seriesHead;
  const small = ratioTail * seriesHead + (rest - (seriesHead - 3 - ratioHead * ratioHead)) * ratio;
  const productHead = head(large + small);

  const centreHead = nearThreeHalves ? LOG2_OF_THREE_HALVES.head : 0;
  const centreTail = nearThreeHalves ? LOG2_OF_THREE_HALVES.tail : 0;
  const logHead = LOG_FACTOR.head * productHead;
  const logTail = LOG_FACTOR.tail * productHead + (small - (productHead - large)) * LOG_FACTOR.whole + centreTail;
  const total = head(logHead + logTail + centreHead + (shift - lift));
  return { head: total, tail: logTail - (total - (shift - lift) - centreHead - logHead) };
}

function exp2(large: number, small: number): number {
  const exponent = large + small;
  if (Math.abs(exponent) > 1100) return exponent > 0 ? Infinity : 0;
  const whole = Math.abs(head(exponent)) > 0.5 ? Math.sign(exponent) * Math.round(Math.abs(head(exponent))) : 0;
  const restHead = head(small + (large - whole));
  const naturalHead = restHead * LN2.head;
  const naturalTail = (small - (restHead - (large - whole))) * Math.LN2 + restHead * LN2.tail;
  const z = naturalHead + naturalTail;
  const lost = naturalTail - (z - naturalHead);
  const corrected = z - z * z * polynomial(EXP_SERIES, z * z);
  const result = 1 - ((z * corrected) / (corrected - 2) - (lost + z * lost) - z);
  return result * twoTo(whole >> 1) * twoTo(whole - (whole >> 1));
}

export function power(x: number, y: number): number {
  if (y === 2) return x * x;
  if (y === -1) return 1 / x;
  if (y === 1) return x;
  const size = Math.abs(x);
  const isSpecial = size === 0 || size === 1 || y === 0 || !Number.isFinite(x) || !Number.isFinite(y);
  if (isSpecial || (x < 0 && !Number.isInteger(y))) return x ** y;
  if (y === 0.5) return Math.sqrt(x);
  const isHuge = Math.abs(head(y)) > 2 ** 31;
  if (Math.abs(y) > 2 ** 64 || (isHuge && Math.abs(size - 1) > 2 ** -20)) return x ** y;
  const log = isHuge ? log2NearOne(size) : log2(size);
  const result = exp2(head(y) * log.head, (y - head(y)) * log.head + y * log.tail);
  return x < 0 && y % 2 !== 0 ? -result : result;
}
