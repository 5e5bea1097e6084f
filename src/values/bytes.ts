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
