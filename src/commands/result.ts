import { tableOfRows } from '../columns/index.js';
import type { Table } from '../columns/table.js';
import { newAttribute, scan } from '../plan/build.js';
import type { Plan } from '../plan/plan.js';
import type { QueryNode } from '../syntax/query.js';
import { field, LONG, STRING, type StructField } from '../types/index.js';
import type { Value } from '../values/value.js';

/**
 * A command that needs rows. It yields each plan and is given the result, so the same code serves `sql`, which runs a
 * plan at once, and `sqlAsync`, which awaits it. It changes the session only after its last plan, so whole or not at all.
 */
export type Work<Result = void> = Generator<Plan, Result, Table>;

export const textField = (name: string, nullable = false): StructField => field(name, STRING, nullable);

/** The rows that a command answers with. */
export function resultOf(fields: readonly StructField[], rows: Value[][]): QueryNode {
  const columns = fields.map(({ name, dataType, nullable }) => newAttribute(name, dataType, nullable));
  const types = fields.map(({ dataType }) => dataType);
  return { kind: 'source', plan: scan(tableOfRows(types, rows), columns) };
}

/** An answer whose columns are all text. Their names are given with spaces between. */
export const textResult = (names: string, rows: string[][]): QueryNode =>
  resultOf(
    names.split(' ').map(name => textField(name)),
    rows,
  );

/** How many rows a command changed, under Delta's names. */
export function countsResult(counts: Readonly<Record<string, number>>): QueryNode {
  return resultOf(
    Object.keys(counts).map(name => field(`num_${name}_rows`, LONG)),
    [Object.values(counts)],
  );
}
