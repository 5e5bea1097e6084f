import type { Context } from '../analyzer/context.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { Use } from '../syntax/statement.js';
import { createSchema } from './create-schema.js';

/** USE and SET CATALOG. */
export function use({ target, what }: Use, context: Context): void {
  const { catalog } = context.state;
  const name = tableNameOf(target, context);
  const [first] = name;
  const isSchema =
    what === 'schema' ||
    name.length > 1 ||
    (!what && (!catalog.hasCatalog(first) || !!catalog.schemas.get([catalog.current[0], first])));
  if (what === 'anyCatalog')
    createSchema({ kind: 'createSchema', target, isCatalog: true, ifExists: 'ignore' }, context);
  if (!isSchema && !catalog.hasCatalog(first)) {
    throw new AnalysisError('CATALOG_NOT_FOUND', `There is no catalog called ${first}. Make it with CREATE CATALOG.`);
  }
  if (isSchema) catalog.current = catalog.schema(name).name;
  else if (first.toLowerCase() !== catalog.current[0]) catalog.current = [first.toLowerCase(), 'default'];
}
