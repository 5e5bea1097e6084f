import { compositeEstimate, couponEstimate, inverseSum } from './hll-estimate.js';
import { murmur128 } from './murmur128.js';
import { leadingZeros64 } from './packed-table.js';

const SEED = 9001n;
/** A coupon is a rank above this many bits of a register's address. */
const ADDRESS_BITS = 26;
export const LIST_SIZE = 8;
const FIRST_SET_SIZE = 32;

/** The HyperLogLog sketch of Apache DataSketches. It holds coupons in a list, then in a set, then only registers. */
export class HllSketch {
  coupons: Int32Array = new Int32Array(LIST_SIZE);
  couponCount = 0;
  registers?: Uint8Array;
  /** The running estimate, which is the more accurate, until a union loses it. */
  history?: number;
  private inverseSum = 0;

  constructor(readonly lgK: number) {}

  static ofRegisters(lgK: number, registers: Uint8Array, history: number | undefined): HllSketch {
    return Object.assign(new HllSketch(lgK), { registers, history, inverseSum: inverseSum(registers) });
  }

  get estimate(): number {
    return this.registers
      ? (this.history ?? compositeEstimate(this.registers, this.lgK))
      : couponEstimate(this.couponCount);
  }

  add(bytes: Uint8Array): this {
    if (bytes.length === 0) return this;
    const [address, bits] = murmur128(bytes, SEED);
    const rank = Math.min(leadingZeros64(Number(bits >> 32n), Number(bits & 0xffffffffn)), 62) + 1;
    return this.addCoupons([(rank << ADDRESS_BITS) | Number(BigInt.asUintN(ADDRESS_BITS, address))]);
  }

  /** Zero is no coupon. */
  addCoupons(coupons: Iterable<number>): this {
    for (const coupon of coupons) {
      if (coupon === 0) continue;
      if (this.registers) this.raise(this.registers, coupon);
      else this.keep(coupon);
    }
    return this;
  }

  /** A sketch of both sketches' values. It may be this one, changed. */
  union(other: HllSketch): HllSketch {
    if (!other.registers) return this.addCoupons(other.coupons);
    const lgK = Math.min(this.lgK, other.lgK);
    const registers = new Uint8Array(2 ** lgK);
    for (const source of [other.registers, this.registers ?? []]) {
      for (const [index, rank] of source.entries())
        registers[index % registers.length] = Math.max(registers[index % registers.length], rank);
    }
    if (this.registers) return HllSketch.ofRegisters(lgK, registers, undefined);
    return HllSketch.ofRegisters(lgK, registers, other.history).addCoupons(this.coupons);
  }

  private raise(registers: Uint8Array, coupon: number): void {
    const [index, rank] = [coupon & (registers.length - 1), coupon >>> ADDRESS_BITS];
    if (rank <= registers[index]) return;
    if (this.history !== undefined) this.history += registers.length / this.inverseSum;
    this.inverseSum += 2 ** -rank - 2 ** -registers[index];
    registers[index] = rank;
  }

  private keep(coupon: number): void {
    const { coupons } = this;
    const size = coupons.length;
    const isList = size === LIST_SIZE;
    const stride = isList ? 1 : Math.floor((coupon & (2 ** ADDRESS_BITS - 1)) / size) | 1;
    let place = isList ? 0 : coupon & (size - 1);
    for (; coupons[place] !== 0; place = (place + stride) & (size - 1)) if (coupons[place] === coupon) return;
    coupons[place] = coupon;
    if (++this.couponCount < size && (isList || 4 * this.couponCount <= 3 * size)) return;

    if (isList ? this.lgK < 8 : size === 2 ** (this.lgK - 3)) {
      const { estimate } = this;
      this.registers = new Uint8Array(2 ** this.lgK);
      this.inverseSum = this.registers.length;
      this.addCoupons(coupons).history = estimate;
    } else {
      this.coupons = new Int32Array(isList ? FIRST_SET_SIZE : 2 * size);
      this.couponCount = 0;
      this.addCoupons(coupons);
    }
  }
}
