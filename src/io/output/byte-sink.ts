import { copyBytes, viewOf } from '../../columns/bytes.js';
import { keepShape } from '../../columns/shapes.js';
import { encodeUtf8 } from '../../values/text/utf8.js';

/** Each number below 10,000 as its four digits, the first in the lowest byte. */
const QUADS = Int32Array.from({ length: 10_000 }, (_, value) =>
  [1000, 100, 10, 1].reduce((word, unit, place) => word | ((0x30 + (Math.floor(value / unit) % 10)) << (8 * place)), 0),
);

/** Bytes that grow at their end. Only `run`, `text` and `reserve` make room; the caller does so for the other methods. */
export class ByteSink {
  bytes = new Uint8Array(256);
  view = viewOf(this.bytes);
  at = 0;

  reserve(count: number): void {
    if (this.at + count > this.bytes.length) this.grow(count);
  }

  byte(code: number): void {
    this.bytes[this.at++] = code;
  }

  run(from: DataView, start: number, end: number): void {
    this.reserve(end - start);
    copyBytes(from, start, end, this.view, this.at);
    this.at += end - start;
  }

  text(text: string): void {
    this.reserve(text.length);
    const { bytes, at } = this;
    let i = 0;
    if (text.length <= 64) for (; i < text.length && text.charCodeAt(i) < 0x80; i++) bytes[at + i] = text.charCodeAt(i);
    if (i === text.length) this.at += i;
    else {
      const encoded = encodeUtf8(text);
      this.run(viewOf(encoded), 0, encoded.length);
    }
  }

  /** A number below 10^width, with zeros before it. The width is at most four. It touches four bytes. */
  padded(value: number, width: number): void {
    this.view.setInt32(this.at, QUADS[value] >>> (32 - 8 * width), true);
    this.at += width;
  }

  /** A safe integer below 10^width, with zeros before it. */
  digits(value: number, width: number): void {
    if (width <= 4) this.padded(value, width);
    else {
      const high = Math.floor(value / 10_000);
      this.digits(high, width - 4);
      this.padded(value - high * 10_000, 4);
    }
  }

  /** A safe integer that is not negative. */
  whole(value: number): void {
    if (value < 10_000) this.padded(value, value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4);
    else {
      const high = Math.floor(value / 10_000);
      this.whole(high);
      this.padded(value - high * 10_000, 4);
    }
  }

  /** A copy of the bytes so far. The sink then starts again. */
  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.at);
    this.at = 0;
    return taken;
  }

  private grow(count: number): void {
    const larger = new Uint8Array(Math.max(this.at + count, this.bytes.length * 2));
    larger.set(this.bytes);
    this.bytes = larger;
    this.view = viewOf(larger);
  }
}

keepShape(new ByteSink());
