import type { Value } from '../values/value.js';

/** One column's values. Nothing changes a vector once it is made, so tables share them. */
export type Vector = NumberVector | BooleanVector | DictionaryVector | ValueVector;

export type Numbers = Int32Array | Float64Array | Uint8Array;

interface Masked {
  /** 1 at each null row, whose entry in `data` means nothing. Absent when no row is null. */
  readonly nulls: Uint8Array | null;
}

/** Numbers. A `Long` column is stored so while all its values are safe integers. */
export interface NumberVector extends Masked {
  readonly layout: 'int32' | 'float64';
  readonly data: Int32Array | Float64Array;
}

export interface BooleanVector extends Masked {
  readonly layout: 'boolean';
  readonly data: Uint8Array;
}

/** Strings by their place in a dictionary, which may hold unused and equal entries, and is never empty. */
export interface DictionaryVector extends Masked {
  readonly layout: 'dictionary';
  readonly data: Int32Array;
  readonly dictionary: readonly string[];
}

/** Values of any type, with the nulls among them. */
export interface ValueVector {
  readonly layout: 'values';
  readonly data: readonly Value[];
  readonly nulls: null;
}

/** Rows at rest, as a vector for each column. */
export interface Table {
  readonly length: number;
  readonly vectors: readonly Vector[];
  /** Whether the rows were written in the query, after VALUES. */
  readonly inline?: boolean;
}
