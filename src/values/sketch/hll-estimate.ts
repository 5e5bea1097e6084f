import { COMPOSITE_ESTIMATES, COMPOSITE_STRIDES, COUPON_COUNTS, COUPON_ESTIMATES } from './generated/tables.js';
import { alphaOf, packedTable } from './packed-table.js';

const compositeEstimates = packedTable(COMPOSITE_ESTIMATES, 1e3);

/** Lagrange's cubic through the four points around x. */
function interpolate(xs: readonly number[], yAt: (index: number) => number, x: number): number {
  const first = Math.min(Math.max(xs.findLastIndex(point => point <= x) - 1, 0), xs.length - 4);
  const points = [first, first + 1, first + 2, first + 3];
  const weight = (i: number): number =>
    points.reduce((product, j) => (j === i ? product : (product * (x - xs[j])) / (xs[i] - xs[j])), 1);
  return points.reduce((sum, i) => sum + yAt(i) * weight(i), 0);
}

/** The estimate for so many distinct coupons, a few of which stand for more than one value. */
export function couponEstimate(count: number): number {
  return Math.max(
    interpolate(COUPON_COUNTS, index => COUPON_ESTIMATES[index], count),
    count,
  );
}

export const inverseSum = (registers: Uint8Array): number => registers.reduce((sum, rank) => sum + 2 ** -rank, 0);

/** The estimate from registers alone, for a sketch whose history a union has lost. */
export function compositeEstimate(registers: Uint8Array, lgK: number): number {
  const k = registers.length;
  const raw = (alphaOf(lgK) * k * k) / inverseSum(registers);
  const [xs, stride] = [compositeEstimates(lgK), COMPOSITE_STRIDES[lgK - 4]];
  const last = xs.length - 1;
  if (raw < xs[0]) return 0;
  if (raw > xs[last]) return (raw * stride * last) / xs[last];
  const adjusted = interpolate(xs, index => index * stride, raw);
  if (adjusted > 3 * k) return adjusted;
  const empty = registers.reduce((count, rank) => count + Number(rank === 0), 0);
  let linear = empty === 0 ? k * Math.log(2 * k) : 0;
  for (let left = k; empty > 0 && left > empty; left--) linear += k / left;
  return (adjusted + linear) / 2 > ([0.718, 0.672][lgK - 4] ?? 0.64) * k ? adjusted : linear;
}
