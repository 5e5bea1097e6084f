import { HllSketch, LIST_SIZE } from './hll-sketch.js';

// The serial form of Apache DataSketches: a preamble of 32-bit words, then coupons or registers, little-endian.

const [LIST, SET, REGISTERS] = [0, 1, 2];
const PREAMBLE_WORDS = [2, 3, 10];
const [VERSION, FAMILY] = [1, 7];
const [EMPTY, COMPACT, OUT_OF_ORDER] = [4, 8, 16];
const [FOUR_BITS, SIX_BITS, EIGHT_BITS] = [0, 1, 2];
export const [MIN_LG_K, MAX_LG_K] = [4, 21];

/** The updatable form, with a byte for each register, as Spark writes it. */
export function sketchBytes({ lgK, coupons, couponCount, registers, history }: HllSketch): Uint8Array {
  const mode = registers ? REGISTERS : coupons.length === LIST_SIZE ? LIST : SET;
  const start = 4 * PREAMBLE_WORDS[mode];
  const bytes = new Uint8Array(start + (registers ?? coupons).byteLength);
  const view = new DataView(bytes.buffer);
  const flags = registers ? (history === undefined ? OUT_OF_ORDER : 0) : couponCount === 0 ? EMPTY : 0;
  const lgSize = registers ? 0 : Math.log2(coupons.length);
  bytes.set([
    PREAMBLE_WORDS[mode],
    VERSION,
    FAMILY,
    lgK,
    lgSize,
    flags,
    mode === LIST ? couponCount : 0,
    mode | (EIGHT_BITS << 2),
  ]);
  if (!registers) {
    if (mode === SET) view.setInt32(8, couponCount, true);
    for (const [index, coupon] of coupons.entries()) view.setInt32(start + 4 * index, coupon, true);
    return bytes;
  }
  const sum = (term: (rank: number) => number): number => registers.reduce((total, rank) => total + term(rank), 0);
  view.setFloat64(8, history ?? 0, true);
  view.setFloat64(
    16,
    sum(rank => (rank < 32 ? 2 ** -rank : 0)),
    true,
  );
  view.setFloat64(
    24,
    sum(rank => (rank < 32 ? 0 : 2 ** -rank)),
    true,
  );
  view.setInt32(
    32,
    sum(rank => Number(rank === 0)),
    true,
  );
  bytes.set(registers, start);
  return bytes;
}

function wordsFrom(view: DataView, start: number): number[] {
  return Array.from({ length: (view.byteLength - start) >> 2 }, (_, index) => view.getInt32(start + 4 * index, true));
}

function readRegisters(bytes: Uint8Array, view: DataView, count: number): Uint8Array | undefined {
  const packing = (bytes[7] >> 2) & 3;
  const bits = { [FOUR_BITS]: 4, [SIX_BITS]: 6, [EIGHT_BITS]: 8 }[packing];
  if (!bits || bytes.length < 40 + (count * bits) / 8) return undefined;
  const registers = Uint8Array.from({ length: count }, (_, index) => {
    const at = 40 + ((index * bits) >> 3);
    return (
      (((bytes[at] | (bytes[at + 1] << 8)) >> ((index * bits) & 7)) & (2 ** bits - 1)) +
      (packing === FOUR_BITS ? bytes[6] : 0)
    );
  });
  // Ranks too large for four bits follow as coupons.
  if (packing === FOUR_BITS)
    for (const coupon of wordsFrom(view, 40 + count / 2)) if (coupon) registers[coupon & (count - 1)] = coupon >>> 26;
  return registers;
}

/** Reads a sketch in any of its forms, or gives `undefined` for bytes that are not one. */
export function parseSketch(bytes: Uint8Array): HllSketch | undefined {
  const [words, version, family, lgK, lgSize, flags] = bytes;
  const mode = bytes[7] & 3;
  const isSketch =
    bytes.length >= 4 * words && words === PREAMBLE_WORDS[mode] && version === VERSION && family === FAMILY;
  if (!isSketch || lgK < MIN_LG_K || lgK > MAX_LG_K) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (mode === REGISTERS) {
    const registers = readRegisters(bytes, view, 2 ** lgK);
    return (
      registers && HllSketch.ofRegisters(lgK, registers, flags & OUT_OF_ORDER ? undefined : view.getFloat64(8, true))
    );
  }
  const count = mode === LIST ? bytes[6] : view.getInt32(8, true);
  const coupons = wordsFrom(view, 4 * words).slice(0, flags & COMPACT ? count : 2 ** lgSize);
  return coupons.filter(Boolean).length < count ? undefined : new HllSketch(lgK).addCoupons(coupons);
}
