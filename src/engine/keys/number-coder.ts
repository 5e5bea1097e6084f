import type { Vector } from '../../plan/table.js';
import type { Value } from '../../values/value.js';
import { ColumnCoder, directBudget, MAX_DIRECT } from './column-coder.js';
import { PairTable } from './pair-table.js';
import { StringTable } from './string-table.js';

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);

/**
 * Codes numbers, booleans and `Long`s. Integers in a range that is chosen from the first batch index a table
 * directly, and all other values are hashed.
 */
export class NumberCoder extends ColumnCoder {
  /** The code plus one of each integer from `lowest` on. */
  private direct: Int32Array = new Int32Array(0);
  private lowest = 0;
  private readonly hashed = new PairTable();
  private readonly large = new StringTable();

  encode(vector: Vector, adding: boolean): Int32Array {
    if (vector.layout === 'values') return Int32Array.from(vector.data, value => this.codeOfValue(value, adding));
    const { data, nulls } = vector;
    if (adding && this.size === 0) this.chooseRange(data);
    const { direct, lowest } = this;
    const codes = new Int32Array(data.length);
    for (let row = 0; row < data.length; row++) {
      if (nulls !== null && nulls[row] === 1) {
        codes[row] = this.codeOfNull(adding);
        continue;
      }
      const value = data[row];
      const index = (value - lowest) | 0;
      if (index >= 0 && index < direct.length && index + lowest === value) {
        if (direct[index] === 0 && adding) direct[index] = ++this.size;
        codes[row] = direct[index] - 1;
      } else {
        codes[row] = this.codeOfHashed(value, adding);
      }
    }
    return codes;
  }

  private chooseRange(data: Int32Array | Float64Array | Uint8Array): void {
    let lowest = data[0];
    let highest = lowest;
    for (let row = 1; row < data.length; row++) {
      if (data[row] < lowest) lowest = data[row];
      else if (data[row] > highest) highest = data[row];
    }
    const span = highest - lowest + 1;
    if (!Number.isSafeInteger(lowest) || !Number.isSafeInteger(highest) || span > directBudget(data.length)) return;
    // Later batches often reach a little lower, and much higher. Pages that are never touched cost nothing.
    this.lowest = lowest >= 0 && lowest < span ? 0 : lowest;
    const reach = highest - this.lowest + 1;
    this.direct = new Int32Array(data.length < 4096 || reach < 4096 ? reach * 2 : Math.max(reach, MAX_DIRECT));
  }

  private codeOfHashed(value: number, adding: boolean): number {
    // All NaNs are one key, and adding zero makes -0 the same as 0.
    double[0] = value + 0;
    const isNumber = value === value;
    return this.counted(
      this.hashed.codeOf(isNumber ? doubleHalves[0] : -1, isNumber ? doubleHalves[1] : -1, this.next(adding)),
    );
  }

  private codeOfValue(value: Value, adding: boolean): number {
    if (value === null) return this.codeOfNull(adding);
    if (typeof value === 'bigint') return this.codeOfLarge(value, adding);
    const number = Number(value);
    const index = (number - this.lowest) | 0;
    if (index < 0 || index >= this.direct.length || index + this.lowest !== number)
      return this.codeOfHashed(number, adding);
    if (this.direct[index] === 0 && adding) this.direct[index] = ++this.size;
    return this.direct[index] - 1;
  }

  private codeOfLarge(value: bigint, adding: boolean): number {
    return this.counted(this.large.codeOf(value.toString(32), this.next(adding)));
  }
}
