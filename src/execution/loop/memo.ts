import { withRoom } from '../../columns/arrays.js';
import { keepShape } from '../../columns/shapes.js';
import type { Texts } from '../../columns/table.js';
import { TextTable } from '../../columns/text-table.js';
import { TextsBuilder, textsOf } from '../../columns/texts.js';
import type { Value } from '../../values/value.js';

/** Results that outnumber this are forgotten when the input's dictionary changes. */
const MAX_CARRIED = 2 ** 16;

/** An expression's results for the entries of a dictionary, with that for null first. */
export class Memo {
  /** A condition's: 0 while it is unknown, then 1 for false, 2 for true and 3 for null. */
  flags: Uint8Array = new Uint8Array(0);
  values: (Value | undefined)[] = [];
  /** For a text that is written out: 1 + its entry among `results`. */
  codes: Int32Array = new Int32Array(0);
  private input?: object;
  private table = new TextTable();
  private lineage = {};
  private last?: Texts;
  private readonly spare = new TextsBuilder();

  constructor(private readonly isCondition: boolean) {}

  for(dictionary: Texts): this {
    if (this.input !== (dictionary.lineage ?? dictionary)) {
      this.input = dictionary.lineage ?? dictionary;
      [this.flags, this.values, this.codes] = [new Uint8Array(0), [], new Int32Array(0)];
      if (this.table.size > MAX_CARRIED) [this.table, this.lineage, this.last] = [new TextTable(), {}, undefined];
    }
    const length = dictionary.starts.length + 1;
    if (this.isCondition) this.flags = withRoom(this.flags, length);
    else if (this.values.length === 0) this.values = new Array(length).fill(undefined);
    else while (this.values.length < length) this.values.push(undefined);
    return this;
  }

  codesFor(dictionary: Texts): Int32Array {
    this.codes = withRoom(this.for(dictionary).codes, dictionary.starts.length + 1);
    return this.codes;
  }

  learn(index: number, text: string): number {
    const { spare } = this;
    spare.size = spare.used = 0;
    spare.addString(text);
    this.codes[index] = this.table.add(spare.view, 0, spare.used) + 1;
    return this.codes[index];
  }

  /** The distinct texts that have been written out. */
  get results(): Texts {
    const { bytes, offsets, size, used } = this.table.entries;
    if (size === 0) return textsOf(bytes, offsets.subarray(0, 1));
    if (this.last?.starts.length !== size)
      this.last = { ...textsOf(bytes.subarray(0, used), offsets.subarray(0, size + 1), true), lineage: this.lineage };
    return this.last;
  }
}

keepShape(new Memo(false));
