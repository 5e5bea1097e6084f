import { checkValueLength } from '../../errors/limits.js';
import { murmur3Bytes } from '../hash/murmur3.js';
import { below, JavaRandom } from '../random/java-random.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Long } from '../value.js';

/** What Spark's sketches count. */
export type SketchItem = Long | string | Uint8Array;

const MAX_INT = 2 ** 31 - 1;
const FORMAT_VERSION = 1;

/** The two hashes from which Spark's sketches make as many as they need. */
export function hashPairOf(item: string | Uint8Array): [number, number] {
  const bytes = typeof item === 'string' ? encodeUtf8(item) : item;
  const first = murmur3Bytes(bytes, 0);
  return [first, murmur3Bytes(bytes, first)];
}

/** The size and the hashes of a count-min sketch. Its counters are kept apart, a row after a row. */
export class CountMinLayout {
  readonly factors: readonly number[];

  constructor(
    readonly depth: number,
    readonly width: number,
    seed: number,
  ) {
    checkValueLength(8 * width * depth, 'count_min_sketch');
    const random = new JavaRandom(seed);
    this.factors = Array.from({ length: depth }, () => below(MAX_INT, random));
  }

  static within(epsilon: number, confidence: number, seed: number): CountMinLayout {
    return new CountMinLayout(Math.ceil(-Math.log1p(-confidence) / Math.LN2), Math.ceil(2 / epsilon), seed);
  }

  newCounters(): Float64Array {
    return new Float64Array(this.depth * this.width);
  }

  /** Where an item's counters are: one in each row. */
  placesOf(item: SketchItem): number[] {
    return this.hashesOf(item).map((hash, row) => row * this.width + (hash % this.width));
  }

  totalOf(counters: Float64Array): number {
    return counters.subarray(0, this.width).reduce((sum, count) => sum + count, 0);
  }

  /** The form that Spark's `CountMinSketch.readFrom` reads. */
  serialised(counters: Float64Array): Uint8Array {
    const view = new DataView(new ArrayBuffer(20 + 8 * (this.depth + counters.length)));
    view.setInt32(0, FORMAT_VERSION);
    view.setBigInt64(4, BigInt(this.totalOf(counters)));
    view.setInt32(12, this.depth);
    view.setInt32(16, this.width);
    for (const [index, value] of [...this.factors, ...counters].entries())
      view.setBigInt64(20 + 8 * index, BigInt(value));
    return new Uint8Array(view.buffer);
  }

  private hashesOf(item: SketchItem): number[] {
    if (typeof item === 'number' || typeof item === 'bigint') {
      return this.factors.map(factor => {
        const product = BigInt.asIntN(64, BigInt(factor) * BigInt(item));
        return Number((product + (product >> 32n)) & BigInt(MAX_INT));
      });
    }
    const [first, second] = hashPairOf(item);
    return this.factors.map((_, row) => Math.abs((first + Math.imul(row, second)) | 0));
  }
}
