import { INPUT, kernelsFor } from './kernels.js';

const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];
const STRIPE = 32;

const wrapped = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotated = (value: bigint, bits: bigint): bigint => wrapped(value << bits) | (wrapped(value) >> (64n - bits));
const round = (lane: bigint, input: bigint): bigint => wrapped(rotated(lane + input * P2, 31n) * P1);

/** The low half of XXH64, over bytes that come in pieces. A frame's content may be too large to hold. */
export class ZstdChecksum {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  private rest = new Uint8Array(0);
  private length = 0;

  add(piece: Uint8Array): this {
    const total = this.rest.length + piece.length;
    const whole = total - (total % STRIPE);
    const kernels = kernelsFor(total);
    const bytes = kernels?.heap.subarray(INPUT) ?? new Uint8Array(total);
    bytes.set(this.rest);
    bytes.set(piece, this.rest.length);
    if (kernels && whole > 0) {
      const lanes = new BigUint64Array(kernels.heap.buffer, 0, 4);
      lanes.set(this.lanes);
      kernels.mixStripes(INPUT, INPUT + whole);
      this.lanes.set(lanes);
    } else {
      const words = new BigUint64Array(bytes.buffer, bytes.byteOffset, whole / 8);
      for (let i = 0; i < words.length; i++) this.lanes[i & 3] = round(this.lanes[i & 3], words[i]);
    }
    this.rest = bytes.slice(whole, total);
    this.length += piece.length;
    return this;
  }

  get value(): number {
    const { lanes, rest, length } = this;
    const view = new DataView(rest.buffer);
    let hash = P5;
    if (length >= STRIPE) {
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, lane) => sum + rotated(lanes[lane], bits), 0n);
      for (const lane of lanes) hash = (hash ^ round(0n, lane)) * P1 + P4;
    }
    hash += BigInt(length);
    let at = 0;
    for (; at + 8 <= rest.length; at += 8) hash = rotated(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4;
    for (; at + 4 <= rest.length; at += 4)
      hash = rotated(hash ^ (BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3;
    for (; at < rest.length; at++) hash = rotated(hash ^ (BigInt(rest[at]) * P5), 11n) * P1;
    hash = wrapped(hash);
    hash = wrapped((hash ^ (hash >> 33n)) * P2);
    hash = wrapped((hash ^ (hash >> 29n)) * P3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
