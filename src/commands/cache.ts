import { fullName } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { entryOf, tableNameOf } from '../analyzer/query/table.js';
import { visiblePlan } from '../analyzer/relation.js';
import type { Cache } from '../syntax/statement.js';
import { viewOver } from './create-view.js';
import type { Work } from './result.js';

/** CACHE TABLE, UNCACHE TABLE and CLEAR CACHE. A table's rows are in memory already, so it is only marked. */
export function* cache({ mode, target, ifExists, query }: Cache, context: Context): Work {
  const { catalog } = context.state;
  const name = target && tableNameOf(target, context);
  if (name && query) catalog.put(viewOver({ query }, fullName(name, 'temporary'), context), false);
  if (name && ifExists && !catalog.find(name)) return;
  for (const entry of name ? [entryOf(name, context)] : catalog.list()) {
    if (mode === 'off' ? entry.cached : !entry.cached)
      catalog.put({ ...entry, cached: entry.cached ? undefined : {} }, true);
  }
  if (name && mode === 'now') yield visiblePlan(analyzeQuery({ kind: 'table', name }, context));
}
