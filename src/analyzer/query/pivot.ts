import { bindCall } from '../../builtins/binding/bind-call.js';
import { implicitCast } from '../../builtins/coercion/cast.js';
import { builtin, callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { literal, logical } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { childrenOf, isFoldable, referencesOf, replaceExpr } from '../../plan/expr-tree.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { PivotNode } from '../../syntax/sql.js';
import { BOOLEAN, isNumeric, STRING } from '../../types/index.js';
import { canCast } from '../../values/cast/rules.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { checkClause, checkOrderable } from '../expression/clause.js';
import { resolve } from '../expression/resolve.js';
import type { Relation } from '../relation.js';
import { aggregated } from '../select/aggregate.js';
import { type Item, itemOf, resolveItems } from '../select/items.js';

type Pivot = Pick<PivotNode, 'column' | 'values' | 'aggregates'>;

/** Without `keys`, the rows are grouped by every column that the pivot does not read. */
export function pivot(node: Pivot, input: Relation, context: Context, keys?: readonly Item[]): Relation {
  const { settings } = context;
  const scope = scopeOver(input, context);
  const column = resolve(node.column, scope);
  checkClause('PIVOT or UNPIVOT', column);
  checkOrderable(column, 'INCOMPARABLE_PIVOT_COLUMN');
  const aggregates = resolveItems(node.aggregates, scope);
  for (const { expr } of aggregates) checkAggregated(expr);
  const values = node.values.map(value => pivotValue(value, column, scope));
  const groups = keys ?? unreadColumns(input, [column, ...aggregates.map(({ expr }) => expr)]);
  const cells = (pivoted: Expr, cell: (aggregate: number, matches: Expr) => Expr): Item[] =>
    values.flatMap(({ label, value }) => {
      const matches = callBuiltin('<=>', [pivoted, value], settings);
      const nameOf = ({ columns }: Item): string => (aggregates.length === 1 ? label : `${label}_${columns[0].name}`);
      return aggregates.map((aggregate, index) => itemOf(cell(index, matches), nameOf(aggregate), true));
    });
  const aggregate = (over: Relation, by: readonly Item[], items: readonly Item[]): Relation =>
    aggregated(over, [...by, ...items], { keys: by.map(({ expr }) => expr) }, undefined, scope);

  if (!aggregates.every(({ expr }) => isNumeric(expr.type) || expr.type === BOOLEAN)) {
    return aggregate(
      input,
      groups,
      cells(column, (index, matches) => filtered(aggregates[index].expr, matches)),
    );
  }
  // Numbers are aggregated once for each value and then spread, so a value with no rows gives null even for count.
  const first = aggregate(input, [...groups, itemOf(column, 'pivot', true)], aggregates);
  const [pivoted, ...results] = first.columns.slice(groups.length);
  const spread = (index: number, filter: Expr): Expr =>
    bindCall(builtin('first'), 'first', [results[index]], { settings, builtin }, { filter });
  const kept = first.columns.slice(0, groups.length).map(key => itemOf(key, key.name, false));
  return aggregate(first, kept, cells(pivoted, spread));
}

export function unreadColumns({ columns }: Relation, exprs: readonly Expr[]): Item[] {
  const read = new Map();
  for (const expr of exprs) referencesOf(expr, read);
  return columns.filter(({ id }) => !read.has(id)).map(column => itemOf(column, column.name, false));
}

function checkAggregated(expr: Expr): void {
  if (expr.kind === 'attribute') {
    throw new AnalysisError('_LEGACY_ERROR_TEMP_1006', `In PIVOT, ${expr.name} must stand inside an aggregate.`);
  }
  if (expr.kind !== 'aggregate') for (const child of childrenOf(expr)) checkAggregated(child);
}

function filtered(expr: Expr, matches: Expr): Expr {
  return replaceExpr(expr, call =>
    call.kind === 'aggregate'
      ? { ...call, filter: logical('and', call.filter ? [matches, call.filter] : [matches]) }
      : undefined,
  );
}

function pivotValue(node: ExprNode, column: Expr, scope: Scope): { label: string; value: Expr } {
  const { settings } = scope.context;
  const expr = resolve(node.kind === 'alias' ? node.child : node, scope);
  if (!isFoldable(expr)) {
    throw new AnalysisError('NON_LITERAL_PIVOT_VALUES', `The pivot value ${exprText(expr)} must be a constant.`);
  }
  if (!canCast(expr.type, column.type, 'legacy')) {
    const message = `The pivot value ${exprText(expr)} is ${expr.type.sql}, and the column is ${column.type.sql}.`;
    throw new AnalysisError('PIVOT_VALUE_DATA_TYPE_MISMATCH', message);
  }
  const label = node.kind === 'alias' ? node.names[0] : `${evaluateConstant(implicitCast(expr, STRING, settings))}`;
  return { label, value: literal(evaluateConstant(implicitCast(expr, column.type, settings)), column.type) };
}
