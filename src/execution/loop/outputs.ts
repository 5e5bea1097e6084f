import { keepShape } from '../../columns/shapes.js';
import { valueBytes } from '../../columns/sizes.js';
import type { Numbers, NumberVector, Vector } from '../../columns/table.js';
import type { Allocate } from '../../columns/take.js';
import { type Storage, storageOf, valueVector } from '../../columns/vector.js';
import { withLarge } from '../../columns/wide.js';
import type { DataType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { boxed, type Code, NEVER, type SourceWriter } from './code.js';
import type { Memo } from './memo.js';
import type { RememberedCode } from './memo-writer.js';

/** Where a generated loop writes one computed column, a batch at a time. */
export class Output {
  data: Numbers | Value[] = [];
  private nulls: Uint8Array | null = null;
  private large: (bigint | undefined)[] | null = null;
  private capacity = 0;

  constructor(
    private readonly storage: Storage,
    private readonly memo?: Memo,
  ) {}

  start(capacity: number, make: Allocate): void {
    const { storage } = this;
    [this.capacity, this.nulls, this.large] = [capacity, null, null];
    if (storage === 'values') this.data = new Array<Value>(capacity);
    else if (storage === 'int32') this.data = make<Int32Array>(Int32Array, capacity);
    else
      this.data =
        storage === 'boolean' ? make<Uint8Array>(Uint8Array, capacity) : make<Float64Array>(Float64Array, capacity);
  }

  setNull(row: number): void {
    this.nulls ??= new Uint8Array(this.capacity);
    this.nulls[row] = 1;
    this.data[row] = 0;
  }

  setLarge(row: number, value: bigint): void {
    this.large ??= new Array(this.capacity);
    this.large[row] = value;
    this.data[row] = 0;
  }

  /** With `copy`, the vector does not share the array that was written. */
  finish(length: number, copy: boolean): Vector {
    const { data: written, storage, memo, large } = this;
    this.data = [];
    if (Array.isArray(written)) {
      written.length = length;
      return valueVector(written);
    }
    const data = copy ? written.slice(0, length) : written.subarray(0, length);
    const nulls = this.nulls && (length < this.capacity ? this.nulls.slice(0, length) : this.nulls);
    if (memo) return { layout: 'text', data: data as Int32Array, nulls, dictionary: memo.results };
    const vector = { layout: storage === 'long' ? 'float64' : storage, data, nulls } as NumberVector;
    return large ? withLarge(vector, large) : vector;
  }
}

keepShape(new Output('values'));

/** Writes the statement that stores a value as row `k`. One on the heap adds to `size`. */
export function writeOutput(writer: SourceWriter, type: DataType, code: Code | RememberedCode): Output {
  const remembered = 'remembered' in code ? code.remembered : undefined;
  const storage = remembered ? 'int32' : storageOf(type);
  const output = new Output(storage, remembered?.memo);
  const [own, cell] = [writer.constant(output), `${writer.bound(() => output.data)}[k]`];
  if (storage === 'values') {
    const value = writer.keep(boxed(code));
    const bytes =
      type.kind === 'string' ? `${value}===null?0:${value}.length` : `${writer.constant(valueBytes)}(${value})`;
    writer.lines.push(`${cell}=${value};size+=${bytes};`);
    return output;
  }
  const value = remembered?.code ?? code.value;
  const store =
    storage === 'long'
      ? `const x=${value};if(typeof x==='number')${cell}=x;else ${own}.setLarge(k,x);`
      : `${cell}=${value}${storage === 'boolean' ? '?1:0' : ''};`;
  writer.lines.push(code.isNull === NEVER ? `{${store}}` : `if(${code.isNull})${own}.setNull(k);else{${store}}`);
  return output;
}
