import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { namesFiles } from '../analyzer/query/files.js';
import { entryOf, tableNameOf, tableScan } from '../analyzer/query/table.js';
import { concatTables } from '../columns/index.js';
import { AnalysisError } from '../errors/index.js';
import type { Maintain } from '../syntax/statement.js';
import { loaded } from './create-table.js';
import type { Work } from './result.js';
import { commit } from './tables.js';

/** REFRESH reads a table's files again, and OPTIMIZE joins its batches. The others have nothing to do in memory. */
export function* maintain({ action, target }: Maintain, context: Context): Work {
  if (!target || (target.kind === 'table' && namesFiles(target, context))) return;
  const entry = entryOf(tableNameOf(target, context), context);
  const { catalog } = context.state;
  if (entry.kind === 'view') {
    if (action === 'REFRESH' && entry.cached) catalog.put({ ...entry, cached: {} }, true);
    return;
  }
  if (action === 'REPAIR' && entry.partitionBy.length === 0 && !entry.location) {
    throw new AnalysisError('NOT_A_PARTITIONED_TABLE', `${partsText(entry.name)} has no partitions to repair.`);
  }
  if (action === 'OPTIMIZE')
    catalog.put({ ...entry, batches: [concatTables(tableScan(entry).output, entry.batches)] }, true);
  // Rows that only memory holds are never dropped for those of the files.
  else if (action !== 'CHECK' && entry.location && !entry.isChanged)
    commit(entry, yield* loaded(entry, context), context, false);
}
