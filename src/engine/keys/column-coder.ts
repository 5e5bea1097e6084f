import type { Vector } from '../../plan/table.js';
import { ABSENT } from './pair-table.js';

/** The most entries in a table that is indexed by the key itself. */
export const MAX_DIRECT = 2 ** 23;

/** How large a directly indexed table may be for a first batch of so many rows. A large batch promises more. */
export const directBudget = (rows: number): number => (rows < 4096 ? 4 * rows : Math.max(MAX_DIRECT, 2 * rows));

/** Numbers the distinct values of one column from 0, in the order that they are first seen. Null is a value. */
export abstract class ColumnCoder {
  size = 0;
  private nullCode = ABSENT;

  /** Each row's code. Unless `adding`, a value that was not seen before gets `ABSENT`. */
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
