import { completed, DEFAULT_NAMESPACE } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { DropSchema } from '../syntax/statement.js';

/** DROP SCHEMA and DROP CATALOG. */
export function dropSchema({ target, ifExists, isCatalog, cascade }: DropSchema, context: Context): void {
  const { catalog } = context.state;
  const written = tableNameOf(target, context);
  const name = isCatalog ? written : completed(written, 2, catalog.current);
  const schemas = catalog.schemas.list(name);
  if (schemas.length === 0 && !ifExists) catalog.schema(isCatalog ? [...name, 'default'] : name);
  if (schemas.includes(catalog.schema(DEFAULT_NAMESPACE))) {
    throw new AnalysisError('UNSUPPORTED_FEATURE.DROP_DATABASE', 'The default schema cannot be dropped.');
  }
  const shelves = [catalog.own, catalog.routines];
  if (!cascade && shelves.some(shelf => shelf.inside(name).length > 0)) {
    throw new AnalysisError(
      'SCHEMA_NOT_EMPTY',
      `${partsText(name)} is not empty. Add CASCADE to drop all that it holds.`,
    );
  }
  for (const shelf of shelves) for (const item of shelf.inside(name)) shelf.remove(item.name);
  for (const schema of schemas) catalog.schemas.remove(schema.name);
}
