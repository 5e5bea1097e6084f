import { AnalysisError } from '../../errors/index.js';
import { bindingOf } from '../../plan/build.js';
import type { Binding } from '../../plan/plan.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { AliasQueryNode, DropNode, RenameNode, ToDfNode, WithColumnsNode } from '../../syntax/query.js';
import { reconciled } from '../command/assignment.js';
import { type Context, scopeOver } from '../context.js';
import { checkClause } from '../expression/clause.js';
import { Has } from '../expression/features.js';
import { unwrapped } from '../expression/resolve.js';
import { columnsNamed, findColumn, unresolvedColumn } from '../names/lookup.js';
import { repeatedName } from '../names/same-name.js';
import { type Column, qualified, type Relation, recomputed, reshaped, withHidden } from '../relation.js';
import { computeItems, resolveItems } from '../select/items.js';
import { refuseAggregates, select, selectScope } from '../select/select.js';
import { broadcastIfHinted } from './hint.js';

/** Only the new columns are resolved, so that a step costs little however wide the frame is. */
export function withColumns(node: WithColumnsNode, input: Relation, context: Context): Relation {
  const { settings } = context;
  const names = node.columns.map(([name]) => name);
  const repeated = repeatedName(names, settings);
  if (repeated !== undefined) throw new AnalysisError('COLUMN_ALREADY_EXISTS', `withColumns names ${repeated} twice.`);
  const aliases = node.columns.map(([name, child]): ExprNode => ({ kind: 'alias', child, names: [name] }));
  const scope = selectScope(input, context);
  const items = resolveItems(aliases, scope);
  if (node.replacesOnly) refuseAggregates(items);
  if (items.some(({ features }) => features & Has.aggregate)) {
    const kept = drop({ columns: names }, input, context).columns.map(
      ({ name }): ExprNode => ({ kind: 'name', parts: [name] }),
    );
    return select(input, { items: [...kept, ...aliases] }, context);
  }
  const replacements = new Map<Column, Column>();
  const appended: Column[] = [];
  for (const [index, { expr, features, columns }] of items.entries()) {
    checkClause('A select list', expr, features);
    const replaced = columnsNamed(input.columns, names[index], settings);
    for (const old of replaced) replacements.set(old, columns[0]);
    if (replaced.length === 0 && node.replacesOnly) throw unresolvedColumn([names[index]], input.columns);
    if (replaced.length === 0) appended.push(columns[0]);
  }
  const kept = replacements.size ? input.columns.map(column => replacements.get(column) ?? column) : input.columns;
  const [columns, { hidden, lineage }] = [kept.concat(appended), input];
  const plan = computeItems(scope.timeWindows.addTo(input.plan, settings), items, withHidden({ columns, hidden }));
  return { plan, columns, hidden, below: input, lineage };
}

export function rename({ names }: RenameNode, input: Relation, { settings }: Context): Relation {
  const computed: Binding[] = [];
  let { columns } = input;
  for (const [from, to] of names) {
    const renamed = new Map(columnsNamed(columns, from, settings).map(old => [old, bindingOf(to, old)]));
    for (const binding of renamed.values()) computed.push(binding);
    if (renamed.size > 0) columns = columns.map(column => renamed.get(column)?.attribute ?? column);
  }
  return reshaped(input, computed, columns);
}

export function drop(node: Pick<DropNode, 'columns'>, input: Relation, context: Context): Relation {
  const { settings } = context;
  const [named, ids] = [new Set<Column>(), new Set<number>()];
  for (const written of node.columns) {
    if (typeof written === 'string') {
      for (const column of columnsNamed(input.columns, written, settings)) named.add(column);
      continue;
    }
    const name = unwrapped(written, scopeOver(input, context));
    const found = name.kind === 'name' ? findColumn(input, name, settings) : undefined;
    if (found?.expr.kind === 'attribute' && found.fields.length === 0) ids.add(found.expr.id);
  }
  return reshaped(
    input,
    [],
    input.columns.filter(column => !named.has(column) && !ids.has(column.id)),
  );
}

/** The relation with a new name for each column. */
export function renamedInOrder(
  input: Relation,
  names: readonly string[],
  errorClass = 'ASSIGNMENT_ARITY_MISMATCH',
): Relation {
  if (names.length === input.columns.length) return recomputed(input, (column, index) => [names[index], column]);
  const message = `${names.length} names (${names.join(', ')}) were given for ${input.columns.length} columns.`;
  throw new AnalysisError(errorClass, message);
}

export function toDf({ shape }: ToDfNode, input: Relation, { settings }: Context): Relation {
  return 'fields' in shape ? reconciled(input, shape, settings) : { ...renamedInOrder(input, shape), below: input };
}

export function aliasRelation({ name, columns }: AliasQueryNode, input: Relation, context: Context): Relation {
  return broadcastIfHinted(qualified(columns ? renamedInOrder(input, columns) : input, [name]), name, context);
}
