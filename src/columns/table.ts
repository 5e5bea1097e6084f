import type { Value } from '../values/value.js';

/**
 * One column's values. Nothing changes a vector once it is made, so tables share them. In every layout `data` has one
 * entry for each row, so a slice or a choice of rows touches only `data` and `nulls`. All layouts but `values` are
 * typed arrays, which lie off the JavaScript heap and can be handed to another thread.
 */
export type Vector = NumberVector | BooleanVector | WideVector | TextVector | NestedVector | ValueVector;

export type Numbers = Int32Array | Float64Array | Uint8Array;

interface Masked {
  /** 1 at each null row, whose entry in `data` means nothing. Absent when no row is null. */
  readonly nulls: Uint8Array | null;
}

/** Numbers. A `Long` column may be `int32` while its values fit, and `float64` while they are safe integers. */
export interface NumberVector extends Masked {
  readonly layout: 'int32' | 'float64';
  readonly data: Int32Array | Float64Array;
}

export interface BooleanVector extends Masked {
  readonly layout: 'boolean';
  readonly data: Uint8Array;
}

/** `Long`s in two's complement, some of them past 2^53. Loops read them as 32-bit words, through `wordsOf`. */
export interface WideVector extends Masked {
  readonly layout: 'wide';
  /** The low 64 bits. */
  readonly data: BigInt64Array;
  /** The high 64 bits, where some decimal needs them. */
  readonly high: BigInt64Array | null;
}

/**
 * Runs of bytes: entry `e` lies from `starts[e]` up to `ends[e]`. There may be gaps between entries, so a decoded page
 * serves as it is. There is at least one entry, and entries may be unused.
 */
export interface Texts {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** Whether it is known that no two entries are equal. */
  readonly distinct: boolean;
  /** Whether a stored table owns it, so that rows which name it cost no more memory, and need no copy of their own. */
  readonly stored?: boolean;
  /** The same for each state of a dictionary that grows, in which earlier entries stay as they are. */
  readonly lineage?: object;
}

/**
 * UTF-8 strings or binary values, each by its entry in `dictionary`; a null row names some entry too. Work on a
 * dictionary is remembered by its identity, so batches should share one object where they can.
 */
export interface TextVector extends Masked {
  readonly layout: 'text' | 'binary';
  readonly data: Int32Array;
  readonly dictionary: Texts;
}

/**
 * Nested values, each by its entry. A struct's entry is a row of `children`, its fields. Entry `e` of an array or a map
 * is the rows from `offsets[e]` up to `offsets[e + 1]` of `children`: the elements, or the keys and the values.
 */
export interface NestedVector extends Masked {
  readonly layout: 'array' | 'map' | 'struct';
  readonly data: Int32Array;
  readonly offsets: Int32Array | null;
  readonly children: readonly Vector[];
}

/** Values of any type on the heap, with the nulls among them: short columns, and what functions have just made. */
export interface ValueVector {
  readonly layout: 'values';
  readonly data: readonly Value[];
  readonly nulls: null;
}

/** Rows at rest, as a vector for each column. */
export interface Table {
  readonly length: number;
  readonly vectors: readonly Vector[];
}

/**
 * A point between two steps of bounded work, at which the driver may let other work run, or stop. It waits for a
 * promise before it asks for more, and fails if that rejects. A synchronous action refuses a promise.
 */
export type Pause = null | Promise<unknown>;

export type Batches = Iterable<Table | Pause>;

export const isTable = (step: Table | Pause): step is Table => step !== null && !(step instanceof Promise);

/** The most rows in a batch that a source or an operator makes. */
export const BATCH_ROWS = 2 ** 16;
/** About the most bytes of text or nested values in such a batch. */
export const BATCH_BYTES = 2 ** 23;
