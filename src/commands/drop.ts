import { lifetimeOf } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { entryOf, tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { Drop } from '../syntax/statement.js';

export function drop({ what, target, ifExists }: Drop, context: Context): void {
  const { catalog } = context.state;
  const name = tableNameOf(target, context);
  if (ifExists && !catalog.find(name)) return;
  if (name.length > 2 && !catalog.hasCatalog(name[0])) {
    throw new AnalysisError('REQUIRES_SINGLE_PART_NAMESPACE', `In ${partsText(name)}, ${name[0]} is not a catalog.`);
  }
  const entry = entryOf(name, context);
  if (entry.kind !== what && lifetimeOf(entry) === 'permanent') {
    const message = `${partsText(name)} is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`;
    throw new AnalysisError('WRONG_COMMAND_FOR_OBJECT_TYPE', message);
  }
  catalog.remove(entry.name);
}
