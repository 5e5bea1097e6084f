import { tableOfRows } from '../../columns/index.js';
import { newAttribute, scan } from '../../plan/build.js';
import type { QueryNode } from '../../syntax/query.js';
import { field, STRING, type StructField } from '../../types/index.js';
import type { Value } from '../../values/value.js';

export const textField = (name: string, nullable = false): StructField => field(name, STRING, nullable);

/** The rows that a command answers with. */
export function resultOf(fields: readonly StructField[], rows: Value[][]): QueryNode {
  const columns = fields.map(({ name, dataType, nullable }) => newAttribute(name, dataType, nullable));
  const types = fields.map(({ dataType }) => dataType);
  return { kind: 'source', plan: scan(tableOfRows(types, rows), columns) };
}
