import type { DictionaryVector, Vector } from '../../plan/table.js';
import { type DataType, DEFAULT_COLLATION } from '../../types/index.js';
import { equalityKeyOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { valuesOf } from '../storage/vector.js';
import { bucketsOf, codesByBucket } from './buckets.js';
import { ColumnCoder, MANY_ROWS } from './column-coder.js';
import { hashOf, StringTable } from './string-table.js';

const UNKNOWN = -2;
const BUCKET_BITS = 10;
const SAMPLE = 1024;

/** Whether there are many values, and hardly any repeat in a sample of them. */
function seemsDistinct(values: readonly Value[]): boolean {
  if (values.length < MANY_ROWS) return false;
  const step = Math.floor(values.length / SAMPLE);
  return new Set(Array.from({ length: SAMPLE }, (_, index) => values[index * step])).size > SAMPLE * 0.99;
}

/** Codes strings, and every other value whose equality key is a string. */
export class TextCoder extends ColumnCoder {
  private readonly isPlainText: boolean;
  private readonly table = new StringTable();
  private readonly keyOf: (value: Value) => unknown;
  /** The codes of the last dictionary's entries, each found when a row first has it. */
  private known?: { dictionary: readonly string[]; adding: boolean; codes: Int32Array };

  constructor(type: DataType) {
    super();
    this.keyOf = equalityKeyOf(type);
    this.isPlainText = type.kind === 'string' && type.collation === DEFAULT_COLLATION;
  }

  encode(vector: Vector, adding: boolean): Int32Array {
    if (vector.layout === 'dictionary' && vector.dictionary.length <= 16 * vector.data.length) {
      return this.encodeEntries(vector, adding);
    }
    const values = valuesOf(vector);
    const codes = new Int32Array(values.length);
    for (let row = 0; row < values.length; row++) codes[row] = this.codeOf(values[row], adding);
    return codes;
  }

  override encodeOnly(vector: Vector): Int32Array {
    if (vector.layout !== 'values' || !this.isPlainText || !seemsDistinct(vector.data))
      return this.encode(vector, true);
    const texts = vector.data as readonly (string | null)[];
    const hashes = new Int32Array(texts.length);
    for (let row = 0; row < texts.length; row++) hashes[row] = hashOf(texts[row] ?? '');
    const buckets = bucketsOf(hashes, 2 ** BUCKET_BITS, 0, 32 - BUCKET_BITS);
    const { codes, size } = codesByBucket(buckets, hashes, (row, other) => texts[row] === texts[other]);
    this.size = size;
    return codes;
  }

  private codeOf(value: Value, adding: boolean): number {
    if (value === null) return this.codeOfNull(adding);
    return this.counted(this.table.codeOf(this.keyOf(value) as string, this.next(adding)));
  }

  private encodeEntries({ data, nulls, dictionary }: DictionaryVector, adding: boolean): Int32Array {
    if (this.known?.dictionary !== dictionary || this.known.adding !== adding) {
      this.known = { dictionary, adding, codes: new Int32Array(dictionary.length).fill(UNKNOWN) };
    }
    const known = this.known.codes;
    const codes = new Int32Array(data.length);
    for (let row = 0; row < data.length; row++) {
      if (nulls !== null && nulls[row] === 1) {
        codes[row] = this.codeOfNull(adding);
        continue;
      }
      const entry = data[row];
      if (known[entry] === UNKNOWN) known[entry] = this.codeOf(dictionary[entry], adding);
      codes[row] = known[entry];
    }
    return codes;
  }
}
