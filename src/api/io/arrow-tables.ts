import { fromArrowTable } from '#arrow-tables';
import type { AnyArrowTable } from '../../io/arrow/from-table.js';
import { Frame, type SessionContext } from '../frame/frame.js';
import { rowSchemaOf } from '../schema/schema.js';

export function isArrowTable(value: unknown): value is AnyArrowTable {
  const table = value as AnyArrowTable | undefined;
  return typeof table?.getChildAt === 'function' && Array.isArray(table.schema?.fields);
}

/** As in PySpark, names or a schema apply to the table's columns by position. */
export function frameOfArrow(context: SessionContext, arrow: AnyArrowTable, given: unknown): Frame {
  const stored = fromArrowTable(arrow);
  const frame = Frame.ofTable(context, stored.table, stored);
  if (!given) return frame;
  return frame.apply({ kind: 'toDF', shape: Array.isArray(given) ? given : rowSchemaOf(given, frame.settings) });
}
