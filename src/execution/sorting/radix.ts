import { keepShape } from '../../columns/shapes.js';

/** Ranges up to this long are sorted by insertion. */
const SHORT = 31;
/** More buckets than this scatter over too much memory, unless they finish the sort in one pass. */
const MAX_BITS = 11;
const MAX_SINGLE_PASS_BITS = 16;

/** A stable sort of row numbers by signed 32-bit words, most significant bits first. */
export class RadixSorter {
  private spareWords = new Int32Array(0);
  private spareRows = new Int32Array(0);
  /** The bucket ends in use at each depth. */
  private readonly buckets: Int32Array[] = [];
  /** No bucket of the last pass is longer than this. */
  private longestBucket = 0;

  /** Rows that end up at `top` or later are left in no certain order. */
  constructor(
    readonly rows: Int32Array,
    readonly words: Int32Array,
    readonly top: number,
  ) {}

  sort(start: number, end: number, depth = 0): void {
    if (end - start <= SHORT) {
      this.insert(start, end);
      return;
    }
    const { words } = this;
    let lowest = words[start];
    let highest = lowest;
    let descents = 0;
    for (let i = start + 1; i < end; i++) {
      const word = words[i];
      if (word < lowest) lowest = word;
      if (word > highest) highest = word;
      descents |= +(word < words[i - 1]);
    }
    if (descents === 0) return;

    const needed = 32 - Math.clz32(highest - lowest);
    const afforded = 33 - Math.clz32(end - start);
    const bits = Math.min(needed, afforded, needed <= MAX_SINGLE_PASS_BITS ? needed : MAX_BITS);
    const shift = needed - bits;
    const count = ((highest - lowest) >>> shift) + 1;
    const ends = this.distribute(start, end, lowest, shift, count, depth);
    if (shift === 0) return;
    if (this.longestBucket <= SHORT) {
      this.insert(start, end);
      return;
    }

    // Neighbouring short buckets are finished in one insertion pass.
    let unsorted = start;
    let from = start;
    for (let bucket = 0; bucket < count && from < this.top; bucket++) {
      const to = start + ends[bucket];
      if (to - from > SHORT) {
        this.insert(unsorted, from);
        this.sort(from, to, depth + 1);
        unsorted = to;
      }
      from = to;
    }
    this.insert(unsorted, from);
  }

  private distribute(
    start: number,
    end: number,
    lowest: number,
    shift: number,
    count: number,
    depth: number,
  ): Int32Array {
    const length = end - start;
    if (this.spareRows.length < length) {
      this.spareWords = new Int32Array(length);
      this.spareRows = new Int32Array(length);
    }
    if (depth === this.buckets.length || this.buckets[depth].length < count)
      this.buckets[depth] = new Int32Array(count);
    const { words, rows, spareWords, spareRows } = this;
    const places = this.buckets[depth].fill(0, 0, count);
    for (let i = 0; i < length; i++) {
      const word = words[start + i];
      places[(word - lowest) >>> shift]++;
      spareWords[i] = word;
      spareRows[i] = rows[start + i];
    }
    let sizes = 0;
    for (let bucket = 0, place = 0; bucket < count; bucket++) {
      const size = places[bucket];
      places[bucket] = place;
      place += size;
      sizes |= size;
    }
    this.longestBucket = sizes;
    for (let i = 0; i < length; i++) {
      const word = spareWords[i];
      const place = start + places[(word - lowest) >>> shift]++;
      words[place] = word;
      rows[place] = spareRows[i];
    }
    return places;
  }

  private insert(start: number, end: number): void {
    const { words, rows } = this;
    for (let i = start + 1; i < end; i++) {
      const word = words[i];
      if (words[i - 1] <= word) continue;
      const row = rows[i];
      let place = i;
      do {
        words[place] = words[place - 1];
        rows[place] = rows[place - 1];
        place--;
      } while (place > start && words[place - 1] > word);
      words[place] = word;
      rows[place] = row;
    }
  }
}

keepShape(new RadixSorter(new Int32Array(0), new Int32Array(0), 0));
