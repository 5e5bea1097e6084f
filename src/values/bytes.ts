import { checkValueLength } from '../errors/limits.js';
import type { Long } from './value.js';

/** Collects bytes in a buffer that grows. Numbers are written least significant byte first. */
export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(64);

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: Uint8Array): void {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  /** In two's complement. */
  integer(value: Long, size: number): void {
    if (typeof value === 'number') {
      for (let i = 0, rest = value; i < size; i++, rest = Math.floor(rest / 256)) this.byte(rest & 0xff);
    } else {
      for (let i = 0, rest = value; i < size; i++, rest >>= 8n) this.byte(Number(rest & 0xffn));
    }
  }

  /** An unsigned integer in groups of seven bits. */
  varint(value: bigint): void {
    let rest = value;
    for (; rest >= 0x80n; rest >>= 7n) this.byte(Number(rest & 0x7fn) | 0x80);
    this.byte(Number(rest));
  }

  float(value: number, size: 4 | 8): void {
    this.reserve(size);
    new DataView(this.buffer.buffer)[size === 4 ? 'setFloat32' : 'setFloat64'](this.length, value, true);
    this.length += size;
  }

  /** Removes the bytes from that place on, and gives them. */
  take(start = 0): Uint8Array {
    const taken = this.buffer.slice(start, this.length);
    this.length = start;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    checkValueLength(this.length + count, 'Encoding');
    const larger = new Uint8Array(Math.max(this.length + count, this.buffer.length * 2));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

/** The float or double at that place, least significant byte first. */
export function floatAt(bytes: Uint8Array, at: number, size: 4 | 8): number {
  return new DataView(bytes.buffer, bytes.byteOffset + at, size)[size === 4 ? 'getFloat32' : 'getFloat64'](0, true);
}

/** Bytes one after another. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Reads bytes in order. It throws a `RangeError` when they run out. */
export class ByteReader {
  private at = 0;

  constructor(private readonly source: Uint8Array) {}

  get remaining(): number {
    return this.source.length - this.at;
  }

  bytes(count: number): Uint8Array {
    if (!(count >= 0 && count <= this.remaining)) throw new RangeError('the bytes end too soon');
    this.at += count;
    return this.source.subarray(this.at - count, this.at);
  }

  /** An unsigned 64-bit integer in groups of seven bits. */
  varint(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < 70n; shift += 7n) {
      const [byte] = this.bytes(1);
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return BigInt.asUintN(64, value);
    }
    throw new RangeError('an integer is too long');
  }
}

/** Interleaves the signs, so that a small negative integer is a short varint. */
export const toZigzag = (value: Long): bigint => (BigInt(value) << 1n) ^ (BigInt(value) >> 63n);

export const fromZigzag = (value: bigint): bigint => (value >> 1n) ^ -(value & 1n);

/** The unsigned integer in the bytes, least significant first. */
export const unsignedOf = (bytes: Uint8Array): bigint =>
  bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
