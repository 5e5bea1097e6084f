import { completed, type Entry, lifetimeOf, type Named } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { entryOf, tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { Alter } from '../syntax/statement.js';
import { withColumnChanges } from './columns.js';
import { viewOver } from './create-view.js';
import type { Work } from './result.js';
import { commit, tableOf } from './tables.js';
import { checkConstraints } from './values.js';

function described<Item extends Named>(
  item: Item,
  { comment = item.comment, properties = new Map(), unset = [] }: Alter,
): Item {
  const all = [...(item.properties ?? []), ...properties].filter(([key]) => !unset.includes(key));
  return { ...item, comment, properties: new Map(all) };
}

function rename(entry: Entry, name: readonly string[], { state: { catalog } }: Context): void {
  const lifetime = lifetimeOf(entry);
  // A new name with no schema stays in the old one.
  const whole =
    lifetime === 'permanent' ? completed(name, 3, entry.name) : lifetime === 'global' ? name.slice(-1) : name;
  catalog.put({ ...entry, name: catalog.newName(whole, lifetime) }, false);
  catalog.remove(entry.name);
}

function* alterTable(command: Alter, context: Context): Work {
  const { columns, addConstraint, dropConstraint } = command;
  const old = tableOf(command.target, context);
  let table = described(columns ? yield* withColumnChanges(old, columns, context) : old, command);
  const { constraints = [] } = old;
  const others = constraints.filter(
    ({ name }) => name.toLowerCase() !== (addConstraint ?? dropConstraint)?.name.toLowerCase(),
  );
  if (addConstraint?.name && others.length < constraints.length) {
    throw new AnalysisError(
      'DELTA_CONSTRAINT_ALREADY_EXISTS',
      `There is a constraint called ${addConstraint.name} already.`,
    );
  }
  if (dropConstraint && !dropConstraint.ifExists && others.length === constraints.length) {
    throw new AnalysisError('DELTA_CONSTRAINT_DOES_NOT_EXIST', `There is no constraint called ${dropConstraint.name}.`);
  }
  if (addConstraint || dropConstraint)
    table = { ...table, constraints: addConstraint ? [...constraints, addConstraint] : others };
  // This also finds a constraint that has lost a column.
  if (columns || addConstraint)
    yield* checkConstraints(table, table.batches, context, 'DELTA_NEW_CHECK_CONSTRAINT_VIOLATION');
  commit(old, table, context);
}

/** ALTER and COMMENT ON, for a table, a view or a schema. */
export function* alter(command: Alter, context: Context): Work {
  const { what, target, renameTo, query } = command;
  const { catalog } = context.state;
  const name = tableNameOf(target, context);
  if (what === 'schema') return catalog.schemas.put(described(catalog.schema(name), command));
  const entry = entryOf(name, context);
  if (what === 'view' && entry.kind !== 'view') {
    throw new AnalysisError('EXPECT_VIEW_NOT_TABLE.USE_ALTER_TABLE', `${partsText(name)} is a table. Use ALTER TABLE.`);
  }
  if (renameTo) rename(entry, tableNameOf(renameTo, context), context);
  else if (query)
    catalog.put(
      { ...viewOver({ query }, entry.name, context), comment: entry.comment, properties: entry.properties },
      true,
    );
  else if (entry.kind === 'view' && (what === 'view' || command.comment !== undefined))
    catalog.put(described(entry, command), true);
  else yield* alterTable(command, context);
}
