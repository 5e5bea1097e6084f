import { trimmed, withRoom } from '../../columns/arrays.js';
import { keepShape } from '../../columns/shapes.js';
import type { Vector } from '../../columns/table.js';
import { storageOf } from '../../columns/vector.js';
import { highOf, wordsOf } from '../../columns/wide.js';
import { type DataType, DOUBLE, FLOAT } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { Column } from './column.js';

/** In a column of `Long`s, these mark a row whose value is in `low`, or in both `low` and `high`. */
const [IN_LOW, IN_BOTH] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];

/** Collects numbers, times and booleans as doubles, so that their type may be settled last. */
export class NumberColumn implements Column {
  length = 0;
  private data: Float64Array;
  private nulls: Uint8Array | null = null;
  private low: BigInt64Array | null = null;
  private lowWords: Int32Array = new Int32Array(0);
  private high: BigInt64Array | null = null;

  constructor(
    public type: DataType,
    capacity: number,
  ) {
    this.data = new Float64Array(Math.max(capacity, 16));
  }

  /** Whether some integer is past 2^53, and so cannot become a double. */
  get hasWide(): boolean {
    return this.low !== null;
  }

  add(value: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = value;
  }

  addNull(): void {
    this.add(0);
    this.nulls ??= new Uint8Array(this.data.length);
    this.nulls[this.length - 1] = 1;
  }

  /** Adds a 64-bit integer from its two words. */
  addWords(lower: number, upper: number): void {
    this.add(IN_LOW);
    if (this.low?.length !== this.data.length) {
      this.low = withRoom(this.low ?? new BigInt64Array(0), this.data.length);
      this.lowWords = wordsOf(this.low);
    }
    this.lowWords[2 * this.length - 2] = lower;
    this.lowWords[2 * this.length - 1] = upper;
  }

  push(value: Value): void {
    if (value === null) this.addNull();
    else if (typeof value !== 'bigint') this.add(+(value as number));
    else {
      const row = this.length;
      this.addWords(0, 0);
      this.low![row] = value;
      if (this.low![row] === value) return;
      this.high = withRoom(this.high ?? new BigInt64Array(0), this.data.length);
      this.high[row] = value >> 64n;
      this.data[row] = IN_BOTH;
    }
  }

  truncate(length: number): void {
    this.nulls?.fill(0, length, this.length);
    this.length = length;
  }

  finish(): Vector {
    const data = trimmed(this.data, this.length);
    const nulls = this.nulls && trimmed(this.nulls, this.length);
    const storage = storageOf(this.type);
    if (storage === 'boolean') return { layout: 'boolean', data: new Uint8Array(data), nulls };
    if (storage === 'long' && this.low) return this.wide(data, nulls);
    if (storage === 'int32' || (storage === 'long' && settleLongs(data)))
      return { layout: 'int32', data: new Int32Array(data), nulls };
    if (this.type === FLOAT) data.set(new Float32Array(data));
    return { layout: 'float64', data, nulls };
  }

  private wide(data: Float64Array, nulls: Uint8Array | null): Vector {
    const low = trimmed(withRoom(this.low!, data.length), data.length);
    const words = wordsOf(low);
    for (let row = 0; row < data.length; row++) {
      if (!Number.isFinite(data[row])) continue;
      words[2 * row] = data[row];
      words[2 * row + 1] = Math.floor(data[row] / 2 ** 32);
    }
    const vector = { layout: 'wide', data: low, nulls, high: null } as const;
    if (!this.high) return vector;
    const high = highOf(vector);
    for (let row = 0; row < data.length; row++) if (data[row] === IN_BOTH) high[row] = this.high[row];
    return { ...vector, high };
  }

  private grow(): void {
    this.data = withRoom(this.data, this.length + 1);
    this.nulls &&= withRoom(this.nulls, this.data.length);
  }
}

/** Turns -0 into 0, and says whether all the values fit 32 bits. */
function settleLongs(data: Float64Array): boolean {
  let fits = true;
  for (let row = 0; row < data.length; row++) {
    const value = data[row];
    if (value === 0) data[row] = 0;
    else if ((value | 0) !== value) fits = false;
  }
  return fits;
}

keepShape(new NumberColumn(DOUBLE, 0));
