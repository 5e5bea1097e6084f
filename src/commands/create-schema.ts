import { completed, GLOBAL_SCHEMA } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { CreateSchema } from '../syntax/statement.js';

/** CREATE SCHEMA and CREATE CATALOG. A schema's catalog is made if need be, and starts with the schema `default`. */
export function createSchema(
  { target, ifExists, isCatalog, comment, properties }: CreateSchema,
  context: Context,
): void {
  const { catalog } = context.state;
  const written = tableNameOf(target, context);
  const name = completed(isCatalog ? [...written, 'default'] : written, 2, catalog.current).map(part =>
    part.toLowerCase(),
  );
  if (name.length > 2 || name[1] === GLOBAL_SCHEMA) {
    throw new AnalysisError(
      'INVALID_SCHEMA_OR_RELATION_NAME',
      `${partsText(written)} cannot be the name of a schema or a catalog.`,
    );
  }
  if (catalog.schemas.get(name)) {
    if (ifExists === 'ignore') return;
    throw new AnalysisError('SCHEMA_ALREADY_EXISTS', `${partsText(written)} already exists. Add IF NOT EXISTS.`);
  }
  if (!catalog.hasCatalog(name[0])) catalog.schemas.put({ name: [name[0], 'default'] });
  catalog.schemas.put({ name, comment, properties });
}
