import { newNumbers, numberVector } from '../../columns/builder.js';
import { keepShape } from '../../columns/shapes.js';
import type { Vector } from '../../columns/table.js';
import { type Storage, storageOf, trimmed, valuesOf, valueVector } from '../../columns/vector.js';
import type { DataType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { RememberedCode } from './dictionary-writer.js';
import { boxed, type Code, NEVER } from './expr-writer.js';

/** The arrays that a generated loop writes one column into. */
export class Output {
  readonly data: ReturnType<typeof newNumbers> | Value[];
  private nulls: Uint8Array | null = null;
  private large: (bigint | undefined)[] | null = null;

  constructor(
    private readonly storage: Storage,
    private readonly capacity: number,
  ) {
    this.data = storage === 'values' ? new Array<Value>(capacity) : newNumbers(storage, capacity);
  }

  setNull(row: number): void {
    this.nulls ??= new Uint8Array(this.capacity);
    this.nulls[row] = 1;
  }

  setLarge(row: number, value: bigint): void {
    this.large ??= new Array(this.capacity);
    this.large[row] = value;
  }

  finish(length: number): Vector {
    if (Array.isArray(this.data)) {
      this.data.length = length;
      return valueVector(this.data);
    }
    const [vector, large] = [numberVector(this.storage, this.data, this.nulls, length), this.large];
    return large ? valueVector(valuesOf(vector).map((value, row) => large[row] ?? value)) : vector;
  }

  /** For a column of entries into `memo`. */
  finishCoded(length: number, memo: readonly (Value | undefined)[]): Vector {
    const dictionary = memo.map(entry => (entry as string | null | undefined) ?? '');
    const nulls = this.nulls && trimmed(this.nulls, length);
    return { layout: 'dictionary', data: trimmed(this.data as Int32Array, length), nulls, dictionary };
  }
}

keepShape(new Output('values', 0));

/** How a column is written: the statement for the row `k` of the output `o<index>`, whose data is `w<index>`. */
export interface OutputPlan {
  readonly storage: Storage;
  readonly statement: string;
  readonly memo?: number;
}

export function planOutput(index: number, type: DataType, code: Code | RememberedCode): OutputPlan {
  const [output, cell] = [`o${index}`, `w${index}[k]`];
  const unlessNull = (store: string): string =>
    code.isNull === NEVER ? store : `if(${code.isNull})${output}.setNull(k);else{${store}}`;
  if (type.kind === 'string' && 'memo' in code) {
    return { storage: 'int32', statement: unlessNull(`${cell}=${code.column.entry};`), memo: code.memo };
  }
  const storage = storageOf(type);
  const { value } = code;
  if (storage === 'values') return { storage, statement: `${cell}=${boxed(code)};` };
  if (storage === 'boolean') return { storage, statement: unlessNull(`${cell}=${value}?1:0;`) };
  const checked = `if(typeof ${value}==='number')${cell}=${value};else ${output}.setLarge(k,${value});`;
  return { storage, statement: unlessNull(storage === 'long' ? checked : `${cell}=${value};`) };
}
