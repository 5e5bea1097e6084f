import { type DataType, STRING } from '../types/index.js';
import type { Value } from '../values/value.js';
import { emptyLike } from './arrays.js';
import { keepShape } from './shapes.js';
import { dictionaryOf } from './strings.js';
import type { Numbers, Table, Vector } from './table.js';
import { newNumbers, numberVector, type Storage, storageOf, valuesOf, valueVector } from './vector.js';

/** Past this many distinct strings, a dictionary no longer pays for itself. */
const MAX_DICTIONARY = 2 ** 17;
/** Shorter columns are not worth coding. */
const MIN_CODED_ROWS = 256;

export { emptyLike, newNumbers, numberVector };

function grown<Data extends Numbers>(data: Data, capacity: number): Data {
  const larger = emptyLike(data, capacity);
  larger.set(data);
  return larger;
}

/** Collects one column's values. Strings are coded in a dictionary for as long as they repeat. */
export class VectorBuilder {
  private length = 0;
  private readonly storage: Storage;
  private numbers: Numbers;
  private nulls: Uint8Array | null = null;
  private codes: Map<string, number> | null;
  /** Takes the place of `numbers` for values that do not fit there. */
  private values: Value[] | null;

  /** `capacity` is the number of rows to expect, if it is known. */
  constructor(type: DataType, capacity?: number) {
    const coded = type.kind === 'string' && (capacity ?? MIN_CODED_ROWS) >= MIN_CODED_ROWS;
    this.storage = coded ? 'int32' : storageOf(type);
    this.codes = coded ? new Map() : null;
    this.values = this.storage === 'values' ? [] : null;
    this.numbers = newNumbers(this.storage, this.values ? 0 : (capacity ?? 16));
  }

  push(value: Value): void {
    if (this.values !== null) {
      this.values.push(value);
      return;
    }
    if (this.length === this.numbers.length) this.grow();
    if (typeof value === 'number') this.numbers[this.length++] = value;
    else this.pushOther(value);
  }

  finish(): Vector {
    if (this.values) return valueVector(this.values);
    const codingPays = !this.codes || (this.length >= MIN_CODED_ROWS && this.codes.size <= this.length / 2);
    return codingPays ? this.current() : valueVector(this.uncoded());
  }

  private pushOther(value: Value): void {
    if (value === null) {
      this.nulls ??= new Uint8Array(this.numbers.length);
      this.nulls[this.length++] = 1;
    } else if (typeof value === 'boolean') {
      this.numbers[this.length++] = value ? 1 : 0;
    } else if (this.codes !== null && this.codes.size < MAX_DICTIONARY) {
      let code = this.codes.get(value as string);
      if (code === undefined) {
        code = this.codes.size;
        this.codes.set(value as string, code);
      }
      this.numbers[this.length++] = code;
    } else {
      this.values = this.uncoded();
      this.values.push(value);
      this.codes = null;
      this.numbers = new Int32Array(0);
    }
  }

  private uncoded(): Value[] {
    const values = valuesOf(numberVector(this.storage, this.numbers, this.nulls, this.length)) as Value[];
    const strings = this.codes && [...this.codes.keys()];
    return strings ? values.map(code => (code === null ? null : strings[code as number])) : values;
  }

  private current(): Vector {
    const vector = numberVector(this.storage, this.numbers, this.nulls, this.length);
    if (!this.codes) return vector;
    const dictionary = dictionaryOf([...this.codes.keys()], true);
    return { layout: 'text', data: vector.data as Int32Array, nulls: vector.nulls, dictionary };
  }

  private grow(): void {
    const capacity = Math.max(16, this.length * 2);
    this.numbers = grown(this.numbers, capacity);
    this.nulls &&= grown(this.nulls, capacity);
  }
}

export function vectorOf(type: DataType, values: ArrayLike<Value>): Vector {
  if (values.length < MIN_CODED_ROWS && storageOf(type) === 'values') return valueVector(Array.from(values));
  const builder = new VectorBuilder(type, values.length);
  for (let row = 0; row < values.length; row++) builder.push(values[row]);
  return builder.finish();
}

export function tableOfRows(types: readonly DataType[], rows: readonly (readonly Value[])[]): Table {
  const vectors = types.map((type, column) => {
    const builder = new VectorBuilder(type, rows.length);
    for (const row of rows) builder.push(row[column]);
    return builder.finish();
  });
  return { length: rows.length, vectors };
}

keepShape(new VectorBuilder(STRING));
