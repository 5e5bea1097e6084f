import type { Table } from '../../columns/table.js';
import type { Context } from '../execution.js';

/** Runs rows through some steps, and stops after `limit` of them have passed. */
export type Loop = (batch: Table, limit: number) => Iterable<Table | null>;

const STEP_MILLIS = 4;

/** Finds how many rows a loop may take between two pauses, since one row may cost a nanosecond or a millisecond. */
export class Pace {
  private rows: number;
  private taken = 0;
  private began = 0;

  constructor(private readonly context: Context) {
    this.rows = context.pauses ? 16 : Number.POSITIVE_INFINITY;
  }

  /** Starts a step at this row, and gives the row at which it should end. */
  until(row: number, length: number): number {
    if (!this.context.pauses) return length;
    this.began = performance.now();
    this.taken = Math.min(this.rows, length - row);
    return row + this.taken;
  }

  stop(): void {
    if (!this.context.pauses) return;
    const affordable = (this.taken * STEP_MILLIS) / (performance.now() - this.began);
    this.rows = Math.ceil(Math.min(affordable, Math.max(this.taken * 4, this.rows)));
  }
}
