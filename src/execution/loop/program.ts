import type { Table, Vector } from '../../columns/table.js';
import type { Step } from '../../optimizer/index.js';
import type { Attribute } from '../../plan/expr.js';

/** What the row loop does to each row of a table with the `input` columns. */
export interface Program {
  readonly input: readonly Attribute[];
  readonly steps: readonly Step[];
  /** The computed columns that are written out. */
  readonly written: readonly Attribute[];
  /** The places of the input columns that are passed on. */
  readonly passed: readonly number[];
}

export interface LoopResult {
  readonly length: number;
  /** The input rows that passed, or null when the program has no filter or the loop has `carried` its columns. */
  readonly rows: Int32Array | null;
  readonly written: readonly Vector[];
  /** The passed columns, by place, if the loop copied them itself. */
  readonly carried?: ReadonlyMap<number, Vector>;
}

/** Runs a program over a table, and stops after `limit` rows have passed. */
export type Loop = (table: Table, limit: number) => LoopResult;

export const hasFilter = ({ steps }: Program): boolean => steps.some(step => step.kind === 'filter');
