import { keepShape } from '../../columns/shapes.js';
import type { DictionaryVector, Vector } from '../../columns/table.js';
import { allRows, takeInt32 } from '../../columns/take.js';
import { valuesOf } from '../../columns/vector.js';
import { type DataType, STRING } from '../../types/index.js';
import { equalityKeyOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { ColumnCoder } from './column-coder.js';
import { StringTable } from './string-table.js';

const UNKNOWN = -2;

/** The codes of a dictionary's entries, each found when a row first has it. */
interface Entries {
  readonly dictionary: readonly string[];
  readonly adding: boolean;
  readonly codes: Int32Array;
  unknown: number;
  /** Whether each code so far is its entry's own place, as when the dictionary was made from these rows. */
  areOwnCodes: boolean;
}

function translate(data: Int32Array, nulls: Uint8Array, known: Int32Array, nullCode: number): Int32Array {
  const codes = new Int32Array(data.length);
  for (let row = 0; row < data.length; row++) codes[row] = nulls[row] === 1 ? nullCode : known[data[row]];
  return codes;
}

/** Codes strings, and every other value whose equality key is a string. */
export class TextCoder extends ColumnCoder {
  private readonly table = new StringTable();
  private readonly keyOf: (value: Value) => unknown;
  private last?: Entries;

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
    if (this.last?.dictionary !== dictionary || this.last.adding !== adding) {
      const codes = new Int32Array(dictionary.length).fill(UNKNOWN);
      this.last = { dictionary, adding, codes, unknown: codes.length, areOwnCodes: true };
    }
    const entries = this.last;
    // Looking up adds nothing, so the order does not matter, and the entries are fewer than the rows.
    if (!adding && entries.unknown > 0 && dictionary.length <= data.length)
      this.learn(entries, allRows(dictionary.length), null);
    this.learn(entries, data, nulls);
    if (nulls) return translate(data, nulls, entries.codes, this.codeOfNull(adding && nulls.includes(1)));
    return entries.areOwnCodes ? data : takeInt32(entries.codes, data);
  }

  private learn(entries: Entries, data: Int32Array, nulls: Uint8Array | null): void {
    const { dictionary, adding, codes } = entries;
    for (let row = 0; row < data.length && entries.unknown > 0; row++) {
      const entry = data[row];
      if (nulls !== null && nulls[row] === 1) {
        this.codeOfNull(adding);
      } else if (codes[entry] === UNKNOWN) {
        codes[entry] = this.codeOf(dictionary[entry], adding);
        entries.areOwnCodes &&= codes[entry] === entry;
        entries.unknown--;
      }
    }
  }
}

keepShape(new TextCoder(STRING));
