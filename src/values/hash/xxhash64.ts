import type { Long } from '../value.js';
import { highWord, longOfWords, lowWord, wordAt } from './words.js';

/** A 64-bit integer that wraps around, kept as two 32-bit halves so that no step allocates. */
class Register {
  constructor(
    public high = 0,
    public low = 0,
  ) {}

  set(high: number, low: number): this {
    this.high = high;
    this.low = low;
    return this;
  }

  load(value: Long): this {
    return this.set(highWord(value), lowWord(value));
  }

  add({ high, low }: Register): this {
    const sum = (this.low >>> 0) + (low >>> 0);
    return this.set((this.high + high + (sum > 0xffffffff ? 1 : 0)) | 0, sum | 0);
  }

  xor({ high, low }: Register): this {
    return this.set(this.high ^ high, this.low ^ low);
  }

  multiply({ high, low }: Register): this {
    const product = Math.imul(this.low, low);
    // The double is off by far less than 2^31, so rounding recovers the exact carry.
    const carry = Math.round(((this.low >>> 0) * (low >>> 0) - (product >>> 0)) / 2 ** 32);
    return this.set((Math.imul(this.high, low) + Math.imul(this.low, high) + carry) | 0, product);
  }

  /** By 1 to 31 bits. */
  rotate(bits: number): this {
    const { high, low } = this;
    return this.set((high << bits) | (low >>> (32 - bits)), (low << bits) | (high >>> (32 - bits)));
  }
}

const PRIME_1 = new Register(0x9e3779b1 | 0, 0x85ebca87 | 0);
const PRIME_2 = new Register(0xc2b2ae3d | 0, 0x27d4eb4f);
const PRIME_3 = new Register(0x165667b1, 0x9e3779f9 | 0);
const PRIME_4 = new Register(0x85ebca77 | 0, 0xc2b2ae63 | 0);
const PRIME_5 = new Register(0x27d4eb2f, 0x165667c5);
const MINUS_PRIME_1 = new Register(0x61c8864e, 0x7a143579);

const STRIPE = 32;
const LANE_ROTATIONS = [1, 7, 12, 18];

const hash = new Register();
const term = new Register();
const lanes = LANE_ROTATIONS.map(() => new Register());

const scramble = (high: number, low: number): Register =>
  term.set(high, low).multiply(PRIME_2).rotate(31).multiply(PRIME_1);

function start(seed: Long, length: number): void {
  hash.load(seed).add(PRIME_5).add(term.set(0, length));
}

function mixLong(high: number, low: number): void {
  hash.xor(scramble(high, low)).rotate(27).multiply(PRIME_1).add(PRIME_4);
}

function mixInt(value: number): void {
  hash.xor(term.set(0, value).multiply(PRIME_1)).rotate(23).multiply(PRIME_2).add(PRIME_3);
}

function finish(): Long {
  hash.xor(term.set(0, hash.high >>> 1)).multiply(PRIME_2);
  hash.xor(term.set(hash.high >>> 29, (hash.high << 3) | (hash.low >>> 29))).multiply(PRIME_3);
  return longOfWords(hash.high, hash.low ^ hash.high);
}

function mixStripes(bytes: Uint8Array, seed: Long): void {
  lanes[0].load(seed).add(PRIME_1).add(PRIME_2);
  lanes[1].load(seed).add(PRIME_2);
  lanes[2].load(seed);
  lanes[3].load(seed).add(MINUS_PRIME_1);
  const end = bytes.length - (bytes.length % STRIPE);
  for (let at = 0; at < end; at += 8) {
    term.set(wordAt(bytes, at + 4), wordAt(bytes, at)).multiply(PRIME_2);
    lanes[(at >> 3) & 3].add(term).rotate(31).multiply(PRIME_1);
  }
  hash.set(0, 0);
  for (let i = 0; i < lanes.length; i++) hash.add(term.set(lanes[i].high, lanes[i].low).rotate(LANE_ROTATIONS[i]));
  for (const lane of lanes) hash.xor(scramble(lane.high, lane.low)).multiply(PRIME_1).add(PRIME_4);
  hash.add(term.set(0, bytes.length));
}

export function xxhash64Int(value: number, seed: Long): Long {
  start(seed, 4);
  mixInt(value);
  return finish();
}

/** The hash of a 64-bit integer, given as its halves. */
export function xxhash64Words(high: number, low: number, seed: Long): Long {
  start(seed, 8);
  mixLong(high, low);
  return finish();
}

export function xxhash64Bytes(bytes: Uint8Array, seed: Long): Long {
  if (bytes.length < STRIPE) start(seed, bytes.length);
  else mixStripes(bytes, seed);
  let at = bytes.length - (bytes.length % STRIPE);
  for (; at + 8 <= bytes.length; at += 8) mixLong(wordAt(bytes, at + 4), wordAt(bytes, at));
  for (; at + 4 <= bytes.length; at += 4) mixInt(wordAt(bytes, at));
  for (; at < bytes.length; at++) hash.xor(term.set(0, bytes[at]).multiply(PRIME_5)).rotate(11).multiply(PRIME_1);
  return finish();
}
