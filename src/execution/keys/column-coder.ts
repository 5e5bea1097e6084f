import type { Vector } from '../../columns/table.js';
import { ABSENT } from './pair-table.js';

/**
 * How many entries a table that is indexed by the key itself may have, for so many rows. Even a few rows may have one
 * that fits the processor's cache, since a join may look up many more.
 */
export const directBudget = (rows: number): number => Math.max(4 * rows, Math.min(256 * rows, 2 ** 21), 2 ** 16);

/** Each row's code, and the rows that are the first with a new one. */
export interface Coded {
  readonly codes: Int32Array;
  readonly firsts: Int32Array;
}

/** The first row with each code from `from` up to `to`. */
export function firstRows(codes: Int32Array, from: number, to: number): Int32Array {
  const firsts = new Int32Array(to - from);
  for (let row = 0, found = 0; found < firsts.length; row++) {
    firsts[found] = row;
    found += +(codes[row] === from + found);
  }
  return firsts;
}

/** Numbers the distinct values of one column from 0, in the order that they are first seen. Null is a value. */
export abstract class ColumnCoder {
  size = 0;
  private nullCode = ABSENT;

  /** Each row's code. Unless `adding`, a value that was not seen before gets `ABSENT`. It may be the vector's own data. */
  abstract encode(vector: Vector, adding: boolean): Int32Array;

  protected codeOfNull(adding: boolean): number {
    if (adding && this.nullCode === ABSENT) this.nullCode = this.size++;
    return this.nullCode;
  }

  /** The code that a table should give a new value. */
  protected next(adding: boolean): number {
    return adding ? this.size : ABSENT;
  }

  /** Counts a code that a table has returned, if it is new. */
  protected counted(code: number): number {
    if (code === this.size) this.size++;
    return code;
  }
}
