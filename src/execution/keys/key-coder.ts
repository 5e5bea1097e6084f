import type { Steps } from '../../columns/steps.js';
import type { Table, Texts } from '../../columns/table.js';
import { readerOf } from '../../columns/vector.js';
import type { DataType } from '../../types/index.js';
import { type EqualityKey, equalityKeyOf } from '../../values/ordering.js';
import { fast } from '../fast-paths.js';
import type { KeyTableState } from './key-table.js';

/** Each row's code, and the rows that are the first with a new one. They last until the coder is next used. */
export interface Coded {
  readonly codes: Int32Array;
  readonly firsts: Int32Array;
}

/**
 * Numbers the distinct rows of some key columns from 0, in the order that they are first seen, across any number of
 * batches. Grouping, joining and the set operations all work on these codes. With no columns, every row has code 0.
 */
export interface KeyCoder {
  readonly size: number;
  readonly byteLength: number;
  add(batch: Table): Steps<Coded>;
  /** The codes of keys that were added, and -1 for others. They last until the coder is next used. */
  find(batch: Table): Steps<Int32Array>;
  /** For a key of plain text: the texts that have been seen, and which of them each row of the last batch has. */
  textsOf?(key: number): { dictionary: Texts; data: Int32Array } | undefined;
  state?(): KeyTableState;
}

/** About what an entry of a `Map` takes. */
const ENTRY_BYTES = 64;

/** The plain twin of `KeyTable`. Each column has a map from the code so far and its own value to the next code. */
export function plainKeyCoder(keys: readonly { type: DataType }[]): KeyCoder {
  const maps = keys.map(() => new Map<EqualityKey | null, number>());
  let size = 0;
  function* codesOf({ length, vectors }: Table, adding: boolean): Steps<Int32Array> {
    const codes = new Int32Array(length).fill(adding || size > 0 ? 0 : -1);
    for (const [index, map] of maps.entries()) {
      const [read, keyOf] = [readerOf(vectors[index]), equalityKeyOf(keys[index].type)];
      for (let row = 0; row < length; row++) {
        const value = read(row);
        const own = value === null ? null : keyOf(value);
        const key = index === 0 ? own : own === null ? codes[row] : `${codes[row]} ${own}`;
        if (adding && !map.has(key)) map.set(key, map.size);
        codes[row] = map.get(key) ?? -1;
      }
      yield null;
    }
    return codes;
  }
  return {
    get size() {
      return size;
    },
    get byteLength() {
      return size * keys.length * ENTRY_BYTES;
    },
    *add(batch) {
      const [codes, firsts] = [yield* codesOf(batch, true), [] as number[]];
      for (let row = 0; row < codes.length; row++) if (codes[row] === size + firsts.length) firsts.push(row);
      size += firsts.length;
      return { codes, firsts: new Int32Array(firsts) };
    },
    find: batch => codesOf(batch, false),
  };
}

/** `expected` is about how many keys there will be. A join adopts only a dictionary of about its own size. */
export function keyCoderOf(keys: readonly { type: DataType }[], expected?: number, mostAdopted?: number): KeyCoder {
  return fast.KeyTable ? new fast.KeyTable(keys, expected, mostAdopted) : plainKeyCoder(keys);
}
