import { viewOf } from '../../../columns/bytes.js';
import type { Texts } from '../../../columns/table.js';
import { TextsBuilder, textsOf } from '../../../columns/texts.js';
import { bitsAt, cutShort, damaged, unpack } from './runs.js';

/** Reads runs of numbers that are stored as their differences. */
export class DeltaReader {
  at = 0;
  /** The words of the last number that `varint` read. */
  private low = 0;
  private high = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Gives the words of so many integers, one or two for each. Sums wrap around, as the format says. */
  words(count: number, each: 1 | 2): Int32Array {
    const { bytes } = this;
    const [blockSize, parts, stated] = [this.varint(), this.varint(), this.varint()];
    const partSize = blockSize / parts;
    if (!(partSize > 0 && partSize % 8 === 0 && stated >= count)) throw damaged();
    const [words, deltas, view] = [
      new Int32Array(count * each),
      new Int32Array(Math.min(partSize, count)),
      viewOf(bytes),
    ];
    this.zigzag();
    let { low, high } = this;
    words.set([low, high].slice(0, Math.min(each, words.length)));
    for (let row = 1; row < count; ) {
      this.zigzag();
      const [leastLow, leastHigh, widths] = [this.low >>> 0, this.high, this.at];
      this.at += parts;
      for (let part = 0; part < parts && row < count; part++) {
        const width = bytes[widths + part];
        const length = Math.min(partSize, count - row);
        if (!(width <= 64)) throw damaged();
        if (this.at + (length * width) / 8 > bytes.length) throw cutShort();
        if (width === 0) deltas.fill(0);
        else if (width <= 32) unpack(bytes, view, this.at, width, deltas, 0, length);
        for (let i = 0; i < length; i++, row++) {
          const sum = (low >>> 0) + leastLow + ((width > 32 ? bitsAt(bytes, this.at, i * width, 32) : deltas[i]) >>> 0);
          low = sum | 0;
          words[row * each] = low;
          if (each === 1) continue;
          const upper = width > 32 ? bitsAt(bytes, this.at, i * width + 32, width - 32) : 0;
          high = (high + leastHigh + upper + Math.floor(sum / 2 ** 32)) | 0;
          words[row * 2 + 1] = high;
        }
        this.at += (partSize * width) / 8;
      }
    }
    return words;
  }

  /** The lengths of byte arrays, and then all their bytes. The result is a view of those. */
  byteArrays(count: number): Texts {
    const [lengths, offsets] = [this.words(count, 1), new Int32Array(count + 1)];
    const bytes = this.bytes.subarray(this.at);
    for (let row = 0; row < count; row++) {
      if (lengths[row] < 0 || lengths[row] > bytes.length - offsets[row]) throw cutShort();
      offsets[row + 1] = offsets[row] + lengths[row];
    }
    return textsOf(bytes.subarray(0, offsets[count]), offsets);
  }

  /** Byte arrays that each start with a part of the one before. `onSize` hears what they take, before they are made. */
  prefixed(count: number, onSize: (bytes: number) => void): Texts {
    const shared = this.words(count, 1);
    const { bytes, starts, ends } = this.byteArrays(count);
    const size = shared.reduce((sum, length) => sum + (length >>> 0), bytes.length);
    onSize(size);
    const [builder, view] = [new TextsBuilder(count, size), viewOf(bytes)];
    for (let row = 0, last = 0; row < count; row++) {
      const start = builder.used;
      if (shared[row] >>> 0 > start - last) throw damaged();
      for (let i = 0; i < shared[row]; i++) builder.bytes[builder.used++] = builder.bytes[last + i];
      builder.addRun(view, starts[row], ends[row]);
      last = start;
    }
    return builder.finish();
  }

  private varint(): number {
    [this.low, this.high] = [0, 0];
    for (let shift = 0, more = true; more; shift += 7) {
      if (this.at >= this.bytes.length || shift > 63) throw cutShort();
      const bits = this.bytes[this.at] & 0x7f;
      if (shift < 32) this.low |= bits << shift;
      if (shift >= 28) this.high |= shift < 32 ? bits >>> (32 - shift) : bits << (shift - 32);
      more = this.bytes[this.at++] >= 0x80;
    }
    return this.low >>> 0;
  }

  private zigzag(): void {
    const sign = -(this.varint() & 1);
    this.low = ((this.low >>> 1) | (this.high << 31)) ^ sign;
    this.high = (this.high >>> 1) ^ sign;
  }
}
