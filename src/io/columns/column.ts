import type { Vector } from '../../columns/table.js';
import type { Value } from '../../values/value.js';

/** Collects one column's values in their layout off the heap. */
export interface Column {
  readonly length: number;
  push(value: Value): void;
  /** Takes back the rows from `length` on. */
  truncate(length: number): void;
  finish(): Vector;
}
