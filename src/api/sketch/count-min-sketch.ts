import { SparkError } from '../../errors/index.js';
import type { CountMinLayout, SketchItem } from '../../values/sketch/count-min.js';
import { checkedItem, checkMergeable } from './items.js';

/** Estimates, in a fixed space, how often each item came. An estimate is never too low. */
export class CountMinSketch {
  readonly #layout: CountMinLayout;
  readonly #counters: Float64Array;

  /** Sketches are made by `df.stat.countMinSketch`. */
  constructor(layout: CountMinLayout) {
    this.#layout = layout;
    this.#counters = layout.newCounters();
  }

  /** The number of rows of counters. */
  depth(): number {
    return this.#layout.depth;
  }

  /** The number of counters in a row. */
  width(): number {
    return this.#layout.width;
  }

  /** The share of `totalCount` by which an estimate may be too high. */
  relativeError(): number {
    return 2 / this.width();
  }

  /** The chance that an estimate is within `relativeError`. */
  confidence(): number {
    return 1 - 2 ** -this.depth();
  }

  /** How many items were counted. */
  totalCount(): number {
    return this.#layout.totalOf(this.#counters);
  }

  /** Counts an item, once or so many times. */
  add(item: SketchItem, count = 1): void {
    if (!(Number.isSafeInteger(count) && count >= 0)) {
      throw new SparkError('VALUE_OUT_OF_RANGE', `A count must be a whole number from 0, and is ${count}.`);
    }
    for (const place of this.#layout.placesOf(checkedItem(item))) this.#counters[place] += count;
  }

  /** How often the item came, or more. */
  estimateCount(item: SketchItem): number {
    const places = this.#layout.placesOf(checkedItem(item));
    return places.reduce((least, place) => Math.min(least, this.#counters[place]), Number.POSITIVE_INFINITY);
  }

  /** Adds the counts of a sketch that has the same size and seed. */
  mergeInPlace(other: CountMinSketch): this {
    const isAlike = this.width() === other.width() && `${this.#layout.factors}` === `${other.#layout.factors}`;
    checkMergeable(isAlike, 'the same depth, width and seed');
    for (const [place, count] of other.#counters.entries()) this.#counters[place] += count;
    return this;
  }

  /** The bytes that Spark's `CountMinSketch.readFrom` reads. */
  toByteArray(): Uint8Array {
    return this.#layout.serialised(this.#counters);
  }
}
