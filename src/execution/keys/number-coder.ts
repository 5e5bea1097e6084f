import { extentOf } from '../../columns/extent.js';
import { keepShape } from '../../columns/shapes.js';
import type { Numbers, Vector } from '../../columns/table.js';
import type { Value } from '../../values/value.js';
import { ColumnCoder, directBudget } from './column-coder.js';
import { ABSENT, PairTable } from './pair-table.js';
import { StringTable } from './string-table.js';

const double = new Float64Array(1);
const doubleHalves = new Int32Array(double.buffer);

/** For integers that `direct` covers. It returns the number of codes given so far. */
function addIntegers(data: Int32Array, direct: Int32Array, lowest: number, codes: Int32Array, known: number): number {
  let size = known;
  for (let row = 0; row < data.length; row++) {
    const index = data[row] - lowest;
    if (direct[index] === 0) direct[index] = ++size;
    codes[row] = direct[index] - 1;
  }
  return size;
}

function findIntegers(data: Int32Array, direct: Int32Array, lowest: number, codes: Int32Array): void {
  for (let row = 0; row < data.length; row++) {
    const index = data[row] - lowest;
    codes[row] = index >= 0 && index < direct.length ? direct[index] - 1 : ABSENT;
  }
}

/**
 * Codes numbers, booleans and `Long`s. Integers in a range that is not much wider than their number index a table
 * directly, and all other values are hashed.
 */
export class NumberCoder extends ColumnCoder {
  /** The code plus one of each integer from `lowest` on. */
  private direct: Int32Array = new Int32Array(0);
  // It starts as a fraction so that the field holds doubles from the first, and the shape never changes.
  private lowest = 0.5;
  private rows = 0;
  private hasHashed = false;
  private readonly hashed = new PairTable();
  private readonly large = new StringTable();

  encode(vector: Vector, adding: boolean): Int32Array {
    if (vector.layout === 'values') return Int32Array.from(vector.data, value => this.codeOfValue(value, adding));
    const { data, nulls } = vector as { data: Numbers; nulls: Uint8Array | null };
    const covered = adding && this.cover(data);
    const { direct, lowest } = this;
    const codes = new Int32Array(data.length);
    const isPlain = nulls === null && data instanceof Int32Array && lowest === (lowest | 0);
    if (isPlain && covered) this.size = addIntegers(data, direct, lowest | 0, codes, this.size);
    else if (isPlain && !adding && !this.hasHashed) findIntegers(data, direct, lowest | 0, codes);
    else this.encodeAny(data, nulls, adding, codes);
    return codes;
  }

  private encodeAny(data: Numbers, nulls: Uint8Array | null, adding: boolean, codes: Int32Array): void {
    const { direct, lowest } = this;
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
  }

  /** Whether the direct table spans a batch. It widens to do so, unless some value has already been hashed. */
  private cover(data: Numbers): boolean {
    this.rows += data.length;
    if (this.hasHashed) return false;
    const { direct } = this;
    let [lowest, highest] = extentOf(data);
    if (lowest >= this.lowest && highest < this.lowest + direct.length) return true;
    if (direct.length > 0)
      [lowest, highest] = [Math.min(lowest, this.lowest), Math.max(highest, this.lowest + direct.length - 1)];
    const span = highest - lowest + 1;
    if (!Number.isSafeInteger(lowest) || !Number.isSafeInteger(highest) || span > directBudget(this.rows)) return false;
    this.direct = new Int32Array(highest >= this.lowest + direct.length ? Math.max(span, 2 * direct.length) : span);
    if (direct.length > 0) this.direct.set(direct, this.lowest - lowest);
    this.lowest = lowest;
    return true;
  }

  private codeOfHashed(value: number, adding: boolean): number {
    this.hasHashed ||= adding;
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

keepShape(new NumberCoder());
