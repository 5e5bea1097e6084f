import type { Vector } from '../../plan/table.js';
import { ABSENT } from './pair-table.js';

/** How many entries a table that is indexed by the key itself may have, for so many rows. */
export const directBudget = (rows: number): number => Math.max(4 * rows, Math.min(256 * rows, 2 ** 21));

/** Fewer rows than this fit the processor's cache however they are coded. */
export const MANY_ROWS = 2 ** 16;

/** Numbers the distinct values of one column from 0, in the order that they are first seen. Null is a value. */
export abstract class ColumnCoder {
  size = 0;
  private nullCode = ABSENT;

  /** Each row's code. Unless `adding`, a value that was not seen before gets `ABSENT`. */
  abstract encode(vector: Vector, adding: boolean): Int32Array;

  /** Like adding, for a coder that is then used no more. */
  encodeOnly(vector: Vector): Int32Array {
    return this.encode(vector, true);
  }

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
