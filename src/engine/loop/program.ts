import type { Step } from '../../optimizer/index.js';
import type { Attribute } from '../../plan/expr.js';
import type { Table, Vector } from '../../plan/table.js';

/** What the row loop does to each row of a table with the `input` columns. */
export interface Program {
  readonly input: readonly Attribute[];
  readonly steps: readonly Step[];
  /** The computed columns that are written out. */
  readonly written: readonly Attribute[];
}

export interface LoopResult {
  readonly length: number;
  /** The input rows that passed, or null when the program has no filter. */
  readonly rows: Int32Array | null;
  readonly written: readonly Vector[];
}

/** Runs a program over a table, and stops after `limit` rows have passed. */
export type Loop = (table: Table, limit: number) => LoopResult;

export const hasFilter = ({ steps }: Program): boolean => steps.some(step => step.kind === 'filter');
