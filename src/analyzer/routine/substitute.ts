import { notImplemented } from '../../errors/index.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isDeterministic, referencesOf, replaceExpr } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import { mapExpressions, rewritePlan } from '../../plan/plan-tree.js';
import { featuresOf, Has, type Marked } from '../expression/features.js';
import { distinctColumns } from '../subquery/correlate.js';

type Values = ReadonlyMap<number, Expr>;

/** The plan with values in place of its outer references to parameters, in its subqueries too. */
export function withOuterValues(root: Plan, values: Values): Plan {
  const replace = (expr: Expr): Expr | undefined => {
    if (expr.kind === 'outer') return values.get(expr.id);
    if (expr.kind !== 'subquery') return undefined;
    return { ...expr, args: expr.args.map(arg => replaceExpr(arg, replace)), plan: withOuterValues(expr.plan, values) };
  };
  return rewritePlan(root, plan => mapExpressions(plan, expr => replaceExpr(expr, replace)));
}

/** An argument as a subquery must write it, with the caller's columns as outer ones. Those are added to `read`. */
function seenFromInside(value: Expr, read: Attribute[]): Expr {
  if (featuresOf(value) & (Has.window | Has.grouping) || !isDeterministic(value)) {
    throw notImplemented(`${exprText(value)} as an argument that a function's subquery reads. Make it a column first`);
  }
  const free = referencesOf(value);
  const outer = (column: Marked): Expr => {
    read.push(column);
    return { kind: 'outer', id: column.id, name: column.name, type: column.type, nullable: column.nullable };
  };
  const replace = (expr: Expr): Expr | undefined => {
    if (expr.kind === 'aggregate')
      return outer({ ...newAttribute(exprText(expr), expr.type, expr.nullable), aggregate: expr });
    if (expr.kind === 'attribute' && free.has(expr.id)) return outer(expr);
    if (expr.kind !== 'subquery') return undefined;
    read.push(...expr.correlated);
    return { ...expr, correlated: [], args: expr.args.map(arg => replaceExpr(arg, replace)) };
  };
  return replaceExpr(value, replace);
}

/** A function's body with the arguments in place of its parameters. */
export function withArguments(body: Expr, values: Values): Expr {
  return replaceExpr(body, expr => {
    if (expr.kind === 'attribute') return values.get(expr.id);
    if (expr.kind !== 'subquery') return undefined;
    const read: Attribute[] = [];
    const inner = new Map(expr.correlated.map(({ id }) => [id, seenFromInside(values.get(id)!, read)]));
    const args = expr.args.map(arg => withArguments(arg, values));
    return { ...expr, args, correlated: distinctColumns(read), plan: withOuterValues(expr.plan, inner) };
  });
}
