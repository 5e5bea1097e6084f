import type { Lane } from './lanes.js';

/** Where a lane lies in a packed key: its value less `base` takes `bits` bits of a word, from `shift` up. */
export interface Field {
  readonly base: number;
  readonly bits: number;
  readonly word: number;
  readonly shift: number;
}

/** How lanes are packed into as few 32-bit words as their ranges allow. */
export interface Packing {
  readonly fields: readonly Field[];
  readonly width: number;
  /** The bits that are used, of all the words. */
  readonly bits: number;
}

export type Span = readonly [lowest: number, highest: number];

const bitsFor = ([lowest, highest]: Span): number => 32 - Math.clz32(highest - lowest);

export const bitsOf = (spans: readonly Span[]): number => spans.reduce((sum, span) => sum + bitsFor(span), 0);

/** A packing for these ranges. With `roomy`, the lanes that vary also get the spare bits of their words. */
export function packingFor(spans: readonly Span[], roomy: boolean): Packing {
  const used = [0];
  const placed = spans.map(span => {
    const bits = bitsFor(span);
    let word = used.findIndex(taken => taken + bits <= 32);
    if (word < 0) word = used.push(0) - 1;
    used[word] += bits;
    return { bits, word };
  });
  const spare = used.map((taken, word) => {
    const varying = placed.filter(field => field.word === word && field.bits > 0).length;
    return roomy && varying ? Math.floor((32 - taken) / varying) : 0;
  });
  const shifts = used.map(() => 0);
  const fields = placed.map(({ bits: needed, word }, lane): Field => {
    const bits = needed && needed + spare[word];
    const [lowest, highest] = spans[lane];
    // Most of the room lies above, since keys more often rise.
    const below = Math.floor((2 ** bits - 1 - (highest - lowest)) / 4);
    const base = Math.min(Math.max(lowest - below, lowest < 0 ? -(2 ** 31) : 0), 2 ** 31 - 2 ** bits);
    shifts[word] += bits;
    return { base: base | 0, bits, word, shift: shifts[word] - bits };
  });
  return { fields, width: used.length, bits: shifts.reduce((sum, bits) => sum + bits) };
}

/** Adds a lane to the keys, and gives something other than zero if some value lies outside its field. */
function packLane(
  lane: Int32Array,
  base: number,
  outside: number,
  shift: number,
  keys: Int32Array,
  word: number,
  width: number,
): number {
  let stray = 0;
  for (let row = 0, at = word; row < lane.length; row++, at += width) {
    const digit = (lane[row] - base) | 0;
    stray |= digit;
    keys[at] |= digit << shift;
  }
  return stray & outside;
}

const outsideOf = (bits: number): number => (bits === 32 ? 0 : -1 << bits);

/** Packs each row's lanes into `keys`. It fails if some value lies outside its field, and that row's key is then wrong. */
export function pack({ fields, width }: Packing, lanes: readonly Lane[], keys: Int32Array, length: number): boolean {
  keys.fill(0, 0, length * width);
  let stray = 0;
  for (const [index, { base, bits, word, shift }] of fields.entries()) {
    const lane = lanes[index] ?? (base === 0 ? undefined : new Int32Array(length));
    if (lane) stray |= packLane(lane, base, outsideOf(bits), shift, keys, word, width);
  }
  return stray === 0;
}

function markStrays(lane: Int32Array, base: number, outside: number, codes: Int32Array): void {
  for (let row = 0; row < lane.length; row++) if (((lane[row] - base) & outside) !== 0) codes[row] = -1;
}

/** Makes the code of each row that `pack` failed on -1. */
export function rejectStrays({ fields }: Packing, lanes: readonly Lane[], codes: Int32Array): void {
  for (const [index, { base, bits }] of fields.entries()) {
    if (lanes[index]) markStrays(lanes[index], base, outsideOf(bits), codes);
    else if ((-base & outsideOf(bits)) !== 0) codes.fill(-1);
  }
}

function unpackLane(
  keys: Int32Array,
  word: number,
  width: number,
  shift: number,
  mask: number,
  base: number,
  lane: Int32Array,
): void {
  for (let row = 0, at = word; row < lane.length; row++, at += width) lane[row] = ((keys[at] >>> shift) & mask) + base;
}

/** The lanes of packed keys. */
export function unpack({ fields, width }: Packing, keys: Int32Array): Lane[] {
  return fields.map(({ base, bits, word, shift }) => {
    if (bits === 0 && base === 0) return undefined;
    const lane = new Int32Array(keys.length / width);
    unpackLane(keys, word, width, shift, ~outsideOf(bits), base, lane);
    return lane;
  });
}
