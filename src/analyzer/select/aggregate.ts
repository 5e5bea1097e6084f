import { AnalysisError } from '../../errors/index.js';
import { extend, filter } from '../../plan/build.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { childrenOf, referencesOf } from '../../plan/expr-tree.js';
import type { Binding } from '../../plan/plan.js';
import type { ExprNode } from '../../plan/syntax-expr.js';
import type { Scope } from '../context.js';
import { checkBoolean, checkClause } from '../expression/clause.js';
import { Has, type Marked } from '../expression/features.js';
import { renamedLineage } from '../names/lineage.js';
import type { Relation } from '../relation.js';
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
  if (!having) return { plan: computeItems(groups, items, columns), columns, grouping, lineage };

  const above = resolveHaving({ plan: groups, columns, grouping, lineage }, having, scope);
  const { condition } = above;
  checkBoolean(condition, 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN');
  const early = itemsRead(condition, items);
  const bindings = [...early].map(({ columns, expr }): Binding => ({ attribute: columns[0], expr }));
  const kept = filter(extend(above.plan, bindings), [condition]);
  const late = items.filter(item => !early.has(item));
  return { plan: computeItems(kept, late, columns), columns, grouping, lineage };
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
  if (expr.kind === 'subquery' && expr.mode === 'scalar' && expr.correlated.length > 0) {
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
