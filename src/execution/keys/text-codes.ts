import { withRoom } from '../../columns/arrays.js';
import { hashRun } from '../../columns/byte-runs.js';
import { viewOf } from '../../columns/bytes.js';
import type { Scratch } from '../../columns/scratch.js';
import { keepShape } from '../../columns/shapes.js';
import { inSteps, type Steps } from '../../columns/steps.js';
import type { Texts, TextVector } from '../../columns/table.js';
import { TextTable } from '../../columns/text-table.js';
import { textsOf } from '../../columns/texts.js';

/** What another thread needs to look texts up. */
export interface TextCodesState {
  readonly adopted?: Texts;
  readonly table: ReturnType<TextTable['state']>;
}

function hashRows({ data, dictionary }: TextVector, view: DataView, hashes: Int32Array): void {
  const { starts, ends } = dictionary;
  for (let row = 0; row < data.length; row++) hashes[row] = hashRun(view, starts[data[row]], ends[data[row]]);
}

/** `codes` holds each row's hash at first. Hashing apart lets the processor wait for several slots at once. */
function codeRows(vector: TextVector, view: DataView, table: TextTable, adding: boolean, codes: Int32Array): void {
  const { data, nulls } = vector;
  const { starts, ends } = vector.dictionary;
  for (let row = 0; row < data.length; row++) {
    const entry = data[row];
    if (nulls !== null && nulls[row] === 1) codes[row] = 0;
    else if (adding) codes[row] = table.addHashed(view, starts[entry], ends[entry], codes[row]);
    else codes[row] = table.findHashed(view, starts[entry], ends[entry], codes[row]);
  }
}

/** `known` holds 2 + the code of each entry that a row has named. */
function codeEntries(
  vector: TextVector,
  view: DataView,
  table: TextTable,
  adding: boolean,
  known: Int32Array,
  codes: Int32Array,
): void {
  const { data } = vector;
  const { starts, ends } = vector.dictionary;
  for (let row = 0; row < data.length; row++) {
    const entry = data[row];
    let code = known[entry];
    if (code === 0) {
      code = 2 + (adding ? table.add(view, starts[entry], ends[entry]) : table.find(view, starts[entry], ends[entry]));
      known[entry] = code;
    }
    codes[row] = code - 2;
  }
}

/**
 * Gives each distinct text a number. While all rows name one dictionary of distinct entries, the entries are the
 * numbers, and no byte is read.
 */
export class TextCodes {
  private adopted?: Texts;
  private table = new TextTable();
  private last?: { readonly texts: object; readonly adding: boolean; known: Int32Array };

  static from({ adopted, table }: TextCodesState): TextCodes {
    // An adopted dictionary may yet be added to the table, which must then be this thread's own.
    return Object.assign(new TextCodes(), adopted ? { adopted } : { table: TextTable.from(table) });
  }

  state(): TextCodesState {
    return { adopted: this.adopted, table: this.table.state() };
  }

  get byteLength(): number {
    return this.table.byteLength;
  }

  /** The texts by their numbers. */
  get texts(): Texts {
    const { bytes, offsets, size, used } = this.table.entries;
    return this.adopted ?? textsOf(bytes.subarray(0, used), offsets.subarray(0, size + 1), true);
  }

  /** The numbers are below this, when they are a dictionary's entries. */
  get bound(): number | undefined {
    return this.adopted?.starts.length;
  }

  /** Does the long work that coding this vector needs. A dictionary of up to `mostAdopted` entries may be adopted. */
  *prepare({ dictionary, data }: TextVector, adding: boolean, mostAdopted: number): Steps {
    const { adopted, table } = this;
    if (adopted === dictionary) return;
    if (adopted) {
      const view = viewOf(adopted.bytes);
      const addAll = (from: number, to: number): void => {
        for (let entry = from; entry < to; entry++) table.add(view, adopted.starts[entry], adopted.ends[entry]);
      };
      yield* table.reserve(adopted.starts.length, 0);
      yield* inSteps(adopted.starts.length, addAll, 2 ** 16);
      this.adopted = undefined;
    } else if (
      adding &&
      table.size === 0 &&
      dictionary.distinct &&
      !dictionary.lineage &&
      dictionary.starts.length <= mostAdopted
    ) {
      this.adopted = dictionary;
      return;
    }
    const entries = Math.min(data.length, dictionary.starts.length);
    if (adding) yield* table.reserve(entries, (dictionary.bytes.length / dictionary.starts.length) * entries);
  }

  /** Each row's number, which is -1 for a text that was never added. It may be the vector's own data. */
  codes(vector: TextVector, adding: boolean, scratch: Scratch): Int32Array {
    const { data, dictionary } = vector;
    if (dictionary === this.adopted) return data;
    const [view, codes, entries] = [viewOf(dictionary.bytes), scratch.ints(data.length), dictionary.starts.length];
    if (!dictionary.distinct && entries * 2 > data.length) {
      hashRows(vector, view, codes);
      codeRows(vector, view, this.table, adding, codes);
      return codes;
    }
    const texts = dictionary.lineage ?? dictionary;
    if (this.last?.texts !== texts || this.last.adding !== adding)
      this.last = { texts, adding, known: new Int32Array(entries) };
    this.last.known = withRoom(this.last.known, entries);
    codeEntries(vector, view, this.table, adding, this.last.known, codes);
    return codes;
  }
}

keepShape(new TextCodes());
