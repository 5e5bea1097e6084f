import type { Table } from '../../plan/table.js';
import type { DataType } from '../../types/index.js';
import { storageOf } from '../storage/vector.js';
import { bucketsOf, codesByBucket } from './buckets.js';
import { type ColumnCoder, directBudget, MANY_ROWS } from './column-coder.js';
import { NumberCoder } from './number-coder.js';
import { ABSENT, PairTable } from './pair-table.js';
import { TextCoder } from './text-coder.js';

const bitsFor = (count: number): number => 32 - Math.clz32(count);

/** Numbers pairs of codes. Those in a grid that is sized from the first batch index a table directly. */
class PairCoder {
  size = 0;
  private direct: Int32Array = new Int32Array(0);
  private height = 0;
  private width = 0;
  private readonly hashed = new PairTable();

  sizeGrid(firsts: number, seconds: number, rows: number): void {
    const [height, width] = [2 ** bitsFor(firsts), 2 ** bitsFor(seconds)];
    if (height * width > directBudget(rows)) return;
    this.height = height | 0;
    this.width = width | 0;
    this.direct = new Int32Array(height * width);
  }

  /** Replaces each of `codes` with the code of its pair. */
  combine(codes: Int32Array, seconds: Int32Array, adding: boolean): void {
    const { direct, height, width, hashed } = this;
    let { size } = this;
    for (let row = 0; row < codes.length; row++) {
      const first = codes[row];
      const second = seconds[row];
      if ((first | second) < 0) {
        codes[row] = ABSENT;
      } else if (first < height && second < width) {
        const index = first * width + second;
        if (direct[index] === 0 && adding) direct[index] = ++size;
        codes[row] = direct[index] - 1;
      } else {
        codes[row] = hashed.codeOf(first, second, adding ? size : ABSENT);
        if (codes[row] === size) size++;
      }
    }
    this.size = size;
  }
}

/**
 * Numbers the distinct rows of some key columns from 0, in the order that they are first seen, across any number of
 * batches. Grouping, joining and the set operations all work on these codes. With no columns, every row has code 0.
 */
export class KeyCoder {
  private readonly columns: ColumnCoder[];
  private readonly pairs: PairCoder[];

  /** A coder that is `singleUse` gets all its rows in one call of `add`, and is asked to find none. */
  constructor(
    keys: readonly { type: DataType }[],
    private readonly singleUse = false,
  ) {
    this.columns = keys.map(({ type }) => (storageOf(type) === 'values' ? new TextCoder(type) : new NumberCoder()));
    this.pairs = keys.slice(1).map(() => new PairCoder());
  }

  get size(): number {
    return (this.pairs.at(-1) ?? this.columns[0])?.size ?? 1;
  }

  add(keys: Table): Int32Array {
    return this.encode(keys, true);
  }

  /** The codes of keys that were added, and `ABSENT` for others. */
  find(keys: Table): Int32Array {
    return this.encode(keys, false);
  }

  /** Adds the keys, and gives their codes and the rows that are the first with theirs. */
  addNew(keys: Table): { codes: Int32Array; firsts: Int32Array } {
    let next = this.size;
    const codes = this.add(keys);
    const firsts = new Int32Array(this.size - next);
    for (let row = 0, found = 0; found < firsts.length; row++) {
      if (codes[row] !== next) continue;
      firsts[found++] = row;
      next++;
    }
    return { codes, firsts };
  }

  private encode({ length, vectors }: Table, adding: boolean): Int32Array {
    if (this.columns.length === 0 || length === 0) return new Int32Array(length);
    const encodeAt = (index: number): Int32Array =>
      this.singleUse
        ? this.columns[index].encodeOnly(vectors[index])
        : this.columns[index].encode(vectors[index], adding);
    let codes = encodeAt(0);
    for (const [index, pair] of this.pairs.entries()) {
      const seconds = encodeAt(index + 1);
      const [height, width] = [(this.pairs[index - 1] ?? this.columns[0]).size, this.columns[index + 1].size];
      if (this.singleUse && length >= MANY_ROWS && height * width > MANY_ROWS * 4) {
        const found =
          height >= width
            ? codesByBucket(bucketsOf(codes, height), seconds)
            : codesByBucket(bucketsOf(seconds, width), codes);
        codes = found.codes;
        pair.size = found.size;
        continue;
      }
      if (adding && pair.size === 0) pair.sizeGrid(height, width, length);
      pair.combine(codes, seconds, adding);
    }
    return codes;
  }
}
