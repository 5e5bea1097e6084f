import { AnalysisError } from '../../errors/index.js';
import { MAX_NESTING } from '../../errors/limits.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { referencesOf, replaceExpr } from '../../plan/expr-tree.js';
import type { JoinType, Plan } from '../../plan/plan.js';
import type { ExprNode, NameNode } from '../../syntax/expr.js';
import type { JoinNode } from '../../syntax/query.js';
import { type Context, type Found, type Scope, scopeOver } from '../context.js';
import { checkBoolean, checkClause } from '../expression/clause.js';
import { resolve } from '../expression/resolve.js';
import { frameColumnReadings, joinedLineage } from '../names/lineage.js';
import { partsText } from '../names/lookup.js';
import { asNullableColumn, type Column, type Relation, withFreshIds, withHidden } from '../relation.js';
import { asJoinCondition } from '../subquery/in-nulls.js';
import { analyzeQuery } from './analyze-query.js';
import { lateralJoin } from './lateral-join.js';
import { usingJoin } from './using-join.js';

export function join(node: JoinNode, left: Relation, context: Context): Relation {
  const type = node.type === 'cross' ? 'inner' : node.type;
  if (node.lateral) return lateralJoin(node, type, left, context);
  const right = apart(analyzeQuery(node.right, context), left);
  if (node.using) return usingJoin(node.using, type, left, right, context.settings);
  const condition = node.on && joinCondition(node.on, left, right, context);
  if (condition) {
    checkClause('The condition of an ordinary join', condition);
    checkSubquerySides(condition, left);
  }
  return joined(type, left, right, condition);
}

/** The right side, under other ids if it shares any with the left. */
export function apart(right: Relation, left: Relation): Relation {
  const ids = new Set(right.plan.output.map(({ id }) => id));
  return left.plan.output.some(({ id }) => ids.has(id)) ? withFreshIds(right) : right;
}

export function joined(
  type: JoinType,
  left: Relation,
  right: Relation,
  condition?: Expr,
): Relation & { plan: Plan & { kind: 'join' } } {
  const side = (columns: readonly Column[] = [], ...optionalIn: JoinType[]): readonly Column[] =>
    optionalIn.includes(type) ? columns.map(asNullableColumn) : columns;
  const both = (first?: readonly Column[], second?: readonly Column[]): readonly Column[] =>
    type === 'semi' || type === 'anti'
      ? side(first)
      : [...side(first, 'right', 'full'), ...side(second, 'left', 'full')];
  const [columns, hidden] = [both(left.columns, right.columns), both(left.hidden, right.hidden)];
  const output = withHidden({ columns, hidden });
  const plan = { kind: 'join', type, left: left.plan, right: right.plan, condition, output } as const;
  return { plan, columns, hidden, lineage: joinedLineage(left, right) };
}

export function joinCondition(node: ExprNode, left: Relation, right: Relation, context: Context): Expr {
  const base = scopeOver(joined('inner', left, right), context);
  const chosen = new Map<NameNode, Found>();
  const scope: Scope = { ...base, find: (name, inner) => chosen.get(name) ?? base.find(name, inner) };
  const pairOf = (name: NameNode): Found[] => bothReadings(name, left, right, context);
  const condition = resolve(left.lineage && right.lineage ? withSelfEqualities(node, pairOf, chosen) : node, scope);
  checkBoolean(condition, 'JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE');
  checkClause('A join condition', condition);
  return asJoinCondition(condition, [left.plan, right.plan]);
}

/** What `df.col(name)` means on the left and on the right, where both sides have that very column. */
function bothReadings(node: NameNode, left: Relation, right: Relation, { settings }: Context): Found[] {
  const [[first], [second]] = [left, right].map(side => frameColumnReadings(side, node, settings));
  if (first && second) return [first, second];
  // A side may have the column without being made from that frame. `apart` has then given the right's a new id.
  const { from = [], to = [] } = right.lineage?.kind === 'renamed' ? right.lineage : {};
  const found = first ?? second;
  const place = (first ? from : to).findIndex(({ id }) => id === found?.expr.id);
  const shared = left.columns.find(({ id }) => id === from[place]?.id);
  return shared ? [shared, to[place]].map(expr => ({ expr, fields: found.fields })) : [];
}

/** In a join of a frame with itself, Spark reads `df.col('a').equalTo(df.col('a'))` as left side against right. */
function withSelfEqualities(
  node: ExprNode,
  pairOf: (name: NameNode) => Found[],
  chosen: Map<NameNode, Found>,
  depth = 0,
): ExprNode {
  if (node.kind !== 'call' || depth > MAX_NESTING) return node;
  if (node.name === 'and' || node.name === 'or' || node.name === 'not') {
    return { ...node, args: node.args.map(arg => withSelfEqualities(arg, pairOf, chosen, depth + 1)) };
  }
  const [a, b] = node.args;
  if ((node.name !== '=' && node.name !== '<=>') || a?.kind !== 'name' || b?.kind !== 'name') return node;
  if (a.frame === undefined || a.frame !== b.frame || partsText(a.parts) !== partsText(b.parts)) return node;
  const readings = pairOf(a);
  if (readings.length !== 2) return node;
  const args = [{ ...a }, { ...b }];
  for (const [index, arg] of args.entries()) chosen.set(arg, readings[index]);
  return { ...node, args };
}

/** Spark cannot run a subquery in ON that reads both sides. */
function checkSubquerySides(condition: Expr, left: Relation): void {
  const isLeft = ({ id }: Attribute): boolean => left.plan.output.some(column => column.id === id);
  replaceExpr(condition, expr => {
    const read = expr.kind === 'subquery' ? [...referencesOf(expr).values()] : [];
    if (!read.some(isLeft) || read.every(isLeft)) return undefined;
    throw new AnalysisError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION',
      'A subquery in a join condition may read only one side of the join. Move it to WHERE.',
    );
  });
}
