import type { Context } from '../analyzer/context.js';
import { tableScan } from '../analyzer/query/table.js';
import type { QueryNode } from '../syntax/query.js';
import type { Delete } from '../syntax/statement.js';
import { countsResult, type Work } from './result.js';
import { changeableTable, commit, overTable, rowsOf } from './tables.js';

export function* deleteRows(command: Delete, outside: Context): Work<QueryNode> {
  const [table, context] = changeableTable(command, outside);
  const { condition, alias } = command;
  const kept = condition && (yield rowsOf(overTable(table, alias), condition, false, context));
  commit(table, { batches: kept ? [kept] : [] }, context);
  return countsResult({ affected: tableScan(table).source.rows - (kept?.length ?? 0) });
}
