import { viewOf } from '../../../columns/bytes.js';
import type { Texts, TextVector, Vector } from '../../../columns/table.js';
import { TextTable } from '../../../columns/text-table.js';
import { textVector } from '../../../columns/texts.js';
import type { SchemaElement } from '../metadata.js';
import { bytesOfArray, plainBytes } from './plain.js';

/** The distinct values of a chunk, for as long as they are few. */
export interface Dictionary {
  readonly size: number;
  /** The values' codes, or nothing if there are too many to pay. */
  codesOf(values: Vector): Int32Array | undefined;
  /** The first entries, in the encoding PLAIN. */
  plain(count: number): Uint8Array;
}

const MAX_ENTRIES = 2 ** 14;
const MAX_TEXT_ENTRIES = 2 ** 16;
const MAX_TEXT_BYTES = 2 ** 20;
/** If nearly all of so many first values differ, the rest are not tried. */
const TRIAL = 2 ** 11;

const mostAfter = (rows: number, most: number): number => (rows > TRIAL ? most : TRIAL * 0.97);

/**
 * Codes the rows from `first` up to `end`, whose keys are one or two words each. `slots` holds codes plus one. It gives
 * the new number of keys, or -1 once that would pass `most`.
 */
function codeWords(
  words: Int32Array,
  each: number,
  first: number,
  end: number,
  slots: Uint16Array,
  keys: Int32Array,
  known: number,
  most: number,
  codes: Int32Array,
): number {
  const [mask, shift] = [slots.length - 1, Math.clz32(slots.length) + 1];
  let size = known;
  for (let row = first; row < end; row++) {
    const low = words[row * each];
    const high = words[row * each + each - 1];
    let at = Math.imul(low + Math.imul(high, 0x632be5ab), 0x9e3779b1) >>> shift;
    let code = slots[at] - 1;
    while (code >= 0 && (keys[code * each] !== low || keys[code * each + each - 1] !== high)) {
      at = (at + 1) & mask;
      code = slots[at] - 1;
    }
    if (code < 0) {
      if (size >= most) return -1;
      code = size++;
      slots[at] = size;
      keys[code * each] = low;
      keys[code * each + each - 1] = high;
    }
    codes[row] = code;
  }
  return size;
}

/** Numbers by their bits, so that -0 stays apart from 0. */
class NumberDictionary implements Dictionary {
  size = 0;
  private readonly slots: Uint16Array;
  private readonly keys: Int32Array;
  private readonly most: number;

  constructor(
    private readonly element: SchemaElement,
    private readonly each: 1 | 2,
    rows: number,
  ) {
    this.most = Math.min(MAX_ENTRIES, rows);
    this.slots = new Uint16Array(2 ** Math.ceil(Math.log2(this.most * 4)));
    this.keys = new Int32Array(this.most * each);
  }

  codesOf(values: Vector): Int32Array | undefined {
    const { buffer, byteOffset, length } = plainBytes(values, this.element);
    const [words, codes] = [new Int32Array(buffer, byteOffset, length / 4), new Int32Array(values.data.length)];
    const tried = this.size === 0 ? Math.min(TRIAL, codes.length) : 0;
    const code = (first: number, end: number, known: number, most: number): number =>
      known < 0 ? known : codeWords(words, this.each, first, end, this.slots, this.keys, known, most, codes);
    this.size = code(tried, codes.length, code(0, tried, this.size, Math.min(TRIAL * 0.97, this.most)), this.most);
    return this.size < 0 ? undefined : codes;
  }

  plain(count: number): Uint8Array {
    return bytesOfArray(this.keys.subarray(0, count * this.each));
  }
}

class TextDictionary implements Dictionary {
  private readonly table = new TextTable();
  /** For the entries of the last vector's own dictionary, their codes plus one. */
  private known: Int32Array = new Int32Array(0);
  private last: Texts | undefined;
  private rows = 0;

  get size(): number {
    return this.table.size;
  }

  codesOf(values: Vector): Int32Array | undefined {
    const { data, dictionary } = values as TextVector;
    const [{ bytes, starts, ends }, { table }] = [dictionary, this];
    // Entries that far outnumber the rows are not worth remembering.
    const remembers = starts.length <= data.length * 4;
    if (remembers && dictionary !== this.last) [this.known, this.last] = [new Int32Array(starts.length), dictionary];
    const [codes, view, { known }] = [new Int32Array(data.length), viewOf(bytes), this];
    for (let row = 0; row < data.length; row++) {
      const entry = data[row];
      let code = remembers ? known[entry] - 1 : -1;
      if (code < 0) {
        code = table.add(view, starts[entry], ends[entry]);
        if (code >= mostAfter(this.rows + row, MAX_TEXT_ENTRIES) || table.entries.used > MAX_TEXT_BYTES)
          return undefined;
        if (remembers) known[entry] = code + 1;
      }
      codes[row] = code;
    }
    this.rows += data.length;
    return codes;
  }

  plain(count: number): Uint8Array {
    return plainBytes(textVector(this.table.entries.finish(), count), { name: '', type: 'BYTE_ARRAY' });
  }
}

/** A dictionary for about so many values of a type that can have one. */
export function dictionaryFor(element: SchemaElement, rows: number): Dictionary | undefined {
  const { type } = element;
  if (type === 'BYTE_ARRAY') return new TextDictionary();
  if (type === 'INT32' || type === 'FLOAT') return new NumberDictionary(element, 1, rows);
  return type === 'INT64' || type === 'DOUBLE' ? new NumberDictionary(element, 2, rows) : undefined;
}
