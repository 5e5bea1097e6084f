import { keepShape } from '../../columns/shapes.js';
import type { Table } from '../../columns/table.js';
import { storageOf } from '../../columns/vector.js';
import type { DataType } from '../../types/index.js';
import { type Coded, type ColumnCoder, directBudget, firstRows } from './column-coder.js';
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

  combine(firsts: Int32Array, seconds: Int32Array, adding: boolean): Int32Array {
    const codes = new Int32Array(firsts.length);
    const { direct, height, width, hashed } = this;
    let { size } = this;
    for (let row = 0; row < codes.length; row++) {
      const first = firsts[row];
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
    return codes;
  }
}

keepShape(new PairCoder());

/**
 * Numbers the distinct rows of some key columns from 0, in the order that they are first seen, across any number of
 * batches. Grouping, joining and the set operations all work on these codes. With no columns, every row has code 0.
 */
export class KeyCoder {
  private readonly columns: ColumnCoder[];
  private readonly pairs: PairCoder[];

  constructor(keys: readonly { type: DataType }[]) {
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

  addNew(keys: Table): Coded {
    const known = this.size;
    const codes = this.add(keys);
    return { codes, firsts: firstRows(codes, known, this.size) };
  }

  private encode({ length, vectors }: Table, adding: boolean): Int32Array {
    if (this.columns.length === 0 || length === 0) return new Int32Array(length);
    let codes = this.columns[0].encode(vectors[0], adding);
    for (const [index, pair] of this.pairs.entries()) {
      const column = this.columns[index + 1];
      const seconds = column.encode(vectors[index + 1], adding);
      if (adding && pair.size === 0)
        pair.sizeGrid((this.pairs[index - 1] ?? this.columns[0]).size, column.size, length);
      codes = pair.combine(codes, seconds, adding);
    }
    return codes;
  }
}
