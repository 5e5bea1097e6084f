import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { sameName } from '../analyzer/names/same-name.js';
import { AnalysisError } from '../errors/index.js';
import { callNode, literalNode } from '../sql/nodes.js';
import type { Truncate } from '../syntax/statement.js';
import { BOOLEAN } from '../types/index.js';
import type { Work } from './result.js';
import { commit, inPartition, overTable, rowsOf, tableOf } from './tables.js';

export function* truncate({ target, partitions }: Truncate, context: Context): Work {
  const table = tableOf(target, context);
  const stray = partitions
    .flat()
    .find(([name]) => !table.partitionBy.some(other => sameName(name, other, context.settings)));
  if (stray)
    throw new AnalysisError('PARTITIONS_NOT_FOUND', `${partsText(table.name)} is not partitioned by ${stray[0]}.`);
  const tests = partitions.map(values => inPartition(values, table, context));
  const gone = callNode('or', literalNode(false, BOOLEAN), ...tests);
  commit(table, { batches: [yield rowsOf(overTable(table), gone, false, context)] }, context);
}
