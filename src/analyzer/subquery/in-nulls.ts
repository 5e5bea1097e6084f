import { literal } from '../../plan/build.js';
import type { Coalesce, Expr, Subquery } from '../../plan/expr.js';
import { isFoldable, mapChildren, rewriteExpr } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import { BOOLEAN } from '../../types/index.js';

// Spark runs IN with a subquery as a join, which can only say yes or no. Where SQL has null, both IN and NOT IN are
// therefore false. A filter cannot tell the difference, but a select list can.

interface Settled extends Coalesce {
  readonly settles: true;
}

const settled = (expr: Expr, unknown: boolean): Settled => ({
  kind: 'coalesce',
  settles: true,
  args: [expr, literal(unknown, BOOLEAN)],
  type: BOOLEAN,
  nullable: true,
  origin: expr.origin,
});

const isNullLiteral = (expr: Expr): boolean =>
  expr.kind === 'literal'
    ? expr.value === null
    : expr.kind === 'call' && expr.name === 'cast' && isNullLiteral(expr.args[0]);

/** IN, with false in place of null. Only a written NULL on the left keeps its null. */
export function twoValued(subquery: Subquery): Expr {
  const keepsNull = subquery.args.length === 1 && isNullLiteral(subquery.args[0]);
  return subquery.nullable && !keepsNull ? settled(subquery, false) : subquery;
}

/** Changes each IN that a condition reaches through AND, OR and NOT alone. */
function mapSettled(expr: Expr, change: (found: Settled) => Expr): Expr {
  if ('settles' in expr) return change(expr as Settled);
  const isLogic = expr.kind === 'and' || expr.kind === 'or' || (expr.kind === 'call' && expr.name === 'not');
  return isLogic ? mapChildren(expr, child => mapSettled(child, change)) : expr;
}

/** The operand of a NOT, in which each IN must settle the other way. */
export const underNot = (operand: Expr): Expr =>
  mapSettled(operand, ({ args: [inner, unknown] }) => settled(inner, unknown.kind === 'literal' && !unknown.value));

/** A filter's condition with its INs bare again, so that they can run as joins. */
export const asCondition = (condition: Expr): Expr => mapSettled(condition, ({ args: [inner] }) => inner);

/** Whether the expression is a constant once the columns that the plan computes are written out. */
function isConstantOver(expr: Expr, plan: Plan): boolean {
  if (plan.kind !== 'project') return isFoldable(expr);
  const sourceOf = (part: Expr): Expr =>
    (part.kind === 'attribute' && plan.computed.find(({ attribute }) => attribute.id === part.id)?.expr) || part;
  return isConstantOver(rewriteExpr(expr, sourceOf), plan.child);
}

/** In a join's condition, an IN that reads neither side has no side to be joined to, and so keeps its null. */
export function asJoinCondition(condition: Expr, sides: readonly Plan[]): Expr {
  const standsAlone = (test: Expr): boolean =>
    test.kind === 'subquery' &&
    test.correlated.length === 0 &&
    test.args.every(value => sides.some(side => isConstantOver(value, side)));
  return rewriteExpr(asCondition(condition), part => {
    const test = 'settles' in part ? (part as Settled).args[0] : undefined;
    return test && standsAlone(test) ? test : part;
  });
}
