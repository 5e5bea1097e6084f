import { AnalysisError } from '../../errors/index.js';
import { extend, filter } from '../../plan/build.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { childrenOf, referencesOf } from '../../plan/expr-tree.js';
import type { Binding } from '../../plan/plan.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { Scope } from '../context.js';
import { checkClause } from '../expression/clause.js';
import { Has, type Marked } from '../expression/features.js';
import { renamedLineage } from '../names/lineage.js';
import type { Relation } from '../relation.js';
import { nearestAggregates } from './expose.js';
import type { GroupKeys } from './group-keys.js';
import { Grouping, Lifter } from './grouping.js';
import { columnsOf, computeItems, type Item, isPassedOn } from './items.js';
import { resolveHaving } from './reach.js';

/** Groups the input, and computes the select list for each group that HAVING keeps. */
export function aggregated(
  input: Relation,
  written: readonly Item[],
  { keys, sets }: GroupKeys,
  having: ExprNode | undefined,
  scope: Scope,
): Relation {
  const grouping = new Grouping(input, keys, sets);
  const lifter = new Lifter(grouping, column => {
    if ((column as Marked).aliased) return column;
    throw ungrouped(column, grouping);
  });
  const items = written.map(item => liftItem(item, lifter, grouping));
  const columns = columnsOf(items);
  const plain = grouping.keys.filter(({ expr }) => expr.kind === 'attribute');
  const lineage = renamedLineage(
    input.lineage,
    plain.map(({ expr }) => expr as Attribute),
    plain.map(({ attribute }) => attribute),
  );
  const groups = grouping.plan(input.plan, lifter.aggregates);
  const isPlain = (item: Item): boolean => !(item.features & (Has.window | Has.generator));
  const result = { columns, grouping, lineage, sealed: !items.every(isPlain) };
  if (!having) return { ...result, plan: computeItems(groups, items, columns) };

  const visible = { plan: groups, columns: columnsOf(items.filter(isPlain)), grouping, lineage };
  const { plan, condition } = resolveHaving(visible, having, scope);
  const early = itemsRead(condition, items);
  const bindings = [...early].map(({ columns, expr }): Binding => ({ attribute: columns[0], expr }));
  const kept = filter(extend(plan, bindings), [condition]);
  const late = items.filter(item => !early.has(item));
  return {
    ...result,
    plan: computeItems(kept, late, columns),
    sealed: result.sealed || !readsOnly(condition, items, nearestAggregates(plan)),
  };
}

/** Whether HAVING needs no aggregate but those that are whole items of the select list. */
function readsOnly(condition: Expr, items: readonly Item[], aggregates: readonly Binding[]): boolean {
  const read = referencesOf(condition);
  for (const { expr } of items) if (expr.kind === 'attribute') read.delete(expr.id);
  return !aggregates.some(({ attribute }) => read.has(attribute.id));
}

function ungrouped(column: Attribute, { keys, sets }: Grouping): Error {
  const advice = `Add it to GROUP BY, or wrap it in an aggregate such as any_value(${column.name}).`;
  return new AnalysisError(
    keys.length > 0 || sets ? 'MISSING_AGGREGATION' : 'MISSING_GROUP_BY',
    `${column.name} is neither grouped by nor aggregated. ${advice}`,
  );
}

function liftItem(item: Item, lifter: Lifter, grouping: Grouping): Item {
  checkClause('The select list of an aggregation', item.expr, item.features);
  if (item.features & Has.correlatedScalar) checkSubqueries(item.expr, grouping);
  const expr = lifter.lift(item.expr);
  if (expr.kind === 'generator') return { ...item, expr };
  const [column] = item.columns;
  const id = isPassedOn(item) ? (expr as Attribute).id : column.id;
  return { ...item, expr, columns: [{ ...column, id, nullable: expr.nullable }] };
}

function checkSubqueries(expr: Expr, grouping: Grouping): void {
  if (expr.kind === 'aggregate' || grouping.placeOf(expr) !== undefined) return;
  if (
    expr.kind === 'subquery' &&
    expr.mode === 'scalar' &&
    expr.correlated.some((column: Marked) => !column.aggregate)
  ) {
    throw new AnalysisError(
      'SCALAR_SUBQUERY_IS_IN_GROUP_BY_OR_AGGREGATE_FUNCTION',
      `${exprText(expr)} is correlated, so it must be grouped by or stand inside an aggregate.`,
    );
  }
  for (const child of childrenOf(expr)) checkSubqueries(child, grouping);
}

/** The computed items that HAVING reads through their aliases, in their order. */
function itemsRead(condition: Expr, items: readonly Item[]): Set<Item> {
  const read = referencesOf(condition);
  const found: Item[] = [];
  for (const item of items.toReversed()) {
    if (isPassedOn(item) || !item.columns.some(({ id }) => read.has(id))) continue;
    checkClause('HAVING', item.expr, item.features);
    referencesOf(item.expr, read);
    found.push(item);
  }
  return new Set(found.reverse());
}
