import type { DictionaryVector, Vector } from '../../plan/table.js';
import type { DataType } from '../../types/index.js';
import { equalityKeyOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { valuesOf } from '../storage/vector.js';
import { ColumnCoder } from './column-coder.js';
import { StringTable } from './string-table.js';

const UNKNOWN = -2;

/** Codes strings, and every other value whose equality key is a string. */
export class TextCoder extends ColumnCoder {
  private readonly table = new StringTable();
  private readonly keyOf: (value: Value) => unknown;
  /** The codes of the last dictionary's entries, each found when a row first has it. */
  private known?: { dictionary: readonly string[]; adding: boolean; codes: Int32Array };

  constructor(type: DataType) {
    super();
    this.keyOf = equalityKeyOf(type);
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
