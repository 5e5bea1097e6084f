import { murmur3Words } from '../../values/hash/murmur3.js';
import { highWord, lowWord } from '../../values/hash/words.js';
import { hashPairOf, type SketchItem } from '../../values/sketch/count-min.js';
import { checkedItem, checkMergeable } from './items.js';

const FORMAT_VERSION = 1;

function hashesOf(item: SketchItem): [number, number] {
  if (typeof item !== 'number' && typeof item !== 'bigint') return hashPairOf(item);
  const first = murmur3Words(highWord(item), lowWord(item), 0);
  return [first, murmur3Words(highWord(item), lowWord(item), first)];
}

/** A set in a fixed space. It may say that it has an item that it lacks, and never the reverse. */
export class BloomFilter {
  readonly #hashes: number;
  /** Spark's 64-bit words, each with its most significant byte first. */
  readonly #bytes: Uint8Array;

  /** Filters are made by `df.stat.bloomFilter`. */
  constructor(items: number, bits: number) {
    this.#hashes = Math.max(1, Math.round((bits / items) * Math.LN2));
    this.#bytes = new Uint8Array(8 * Math.ceil(bits / 64));
  }

  #placesOf(item: SketchItem): [byte: number, mask: number][] {
    const [first, second] = hashesOf(checkedItem(item));
    return Array.from({ length: this.#hashes }, (_, index) => {
      const hash = (first + Math.imul(index + 1, second)) | 0;
      const bit = (hash < 0 ? ~hash : hash) % this.bitSize();
      return [(bit >> 3) ^ 7, 1 << (bit & 7)];
    });
  }

  #combine(other: BloomFilter, operation: (a: number, b: number) => number): this {
    checkMergeable(this.isCompatible(other), 'as many bits and as many hashes');
    for (const [at, byte] of other.#bytes.entries()) this.#bytes[at] = operation(this.#bytes[at], byte);
    return this;
  }

  /** The number of bits. */
  bitSize(): number {
    return 8 * this.#bytes.length;
  }

  /** The number of bits that are set. */
  cardinality(): number {
    let count = 0;
    for (const byte of this.#bytes) for (let rest = byte; rest; rest &= rest - 1) count++;
    return count;
  }

  /** The chance that `mightContain` is true of an item that was never put in. */
  expectedFpp(): number {
    return (this.cardinality() / this.bitSize()) ** this.#hashes;
  }

  /** Adds an item. It gives true if the item is surely new. */
  put(item: SketchItem): boolean {
    const unset = this.#placesOf(item).filter(([at, mask]) => !(this.#bytes[at] & mask));
    for (const [at, mask] of unset) this.#bytes[at] |= mask;
    return unset.length > 0;
  }

  /** False if the item was surely never put in. */
  mightContain(item: SketchItem): boolean {
    return this.#placesOf(item).every(([at, mask]) => this.#bytes[at] & mask);
  }

  /** Whether the two can be merged or intersected. */
  isCompatible(other: BloomFilter): boolean {
    return this.bitSize() === other.bitSize() && this.#hashes === other.#hashes;
  }

  /** Adds the items of another filter. */
  mergeInPlace(other: BloomFilter): this {
    return this.#combine(other, (a, b) => a | b);
  }

  /** Keeps only what the other filter may have too. */
  intersectInPlace(other: BloomFilter): this {
    return this.#combine(other, (a, b) => a & b);
  }

  /** The bytes that Spark's `BloomFilter.readFrom` reads. */
  toByteArray(): Uint8Array {
    const bytes = new Uint8Array(12 + this.#bytes.length);
    const view = new DataView(bytes.buffer);
    for (const [at, word] of [FORMAT_VERSION, this.#hashes, this.#bytes.length / 8].entries())
      view.setInt32(4 * at, word);
    bytes.set(this.#bytes, 12);
    return bytes;
  }
}
