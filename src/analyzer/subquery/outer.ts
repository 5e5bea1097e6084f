import { AnalysisError } from '../../errors/index.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute, Expr, OuterReference } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { replaceExpr } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import { expressionsOf, inputsOf, mapExpressions, rewritePlan } from '../../plan/plan-tree.js';
import type { NameNode } from '../../syntax/expr.js';
import type { Context, Found, Outer } from '../context.js';
import { featuresOf, Has, type Marked } from '../expression/features.js';
import { unlessAmbiguous } from '../names/lookup.js';
import type { Column } from '../relation.js';

/** Raised for `col(name).outer()` in a frame that is not yet part of another. Its analysis is put off until it is. */
export class AwaitsOuterQuery extends AnalysisError {
  constructor(name: string) {
    super(
      'UNRESOLVED_COLUMN.WITHOUT_SUGGESTION',
      `${name} belongs to an outer query, so this frame works only in scalar(), exists() or lateralJoin().`,
    );
  }
}

export function outerReference(column: Column, outer: Outer): OuterReference {
  const { id, name, type, nullable, qualifier = [] } = column;
  outer.read.set(id, column);
  const display = (): string => `outer(${[...qualifier, name].join('.')})`;
  return { kind: 'outer', id, name, type, nullable, origin: { args: [], display } };
}

export function findOuter(node: NameNode, { outer }: Context): Found | undefined {
  const found = outer && unlessAmbiguous(() => outer.scope.find(node, outer.scope));
  return found?.expr.kind === 'attribute' ? { ...found, expr: outerReference(found.expr, outer!) } : undefined;
}

/** An aggregate of nothing but outer columns is computed by the outer query, and read from there. */
export function hoistOuterAggregates(condition: Expr, { outer }: Context): Expr {
  if (!outer) return condition;
  return replaceExpr(condition, expr => {
    if (expr.kind !== 'aggregate' || !(featuresOf(expr) & Has.outer)) return undefined;
    const aggregate = replaceExpr(expr, inner => (inner.kind === 'outer' ? outer.read.get(inner.id) : undefined));
    const column: Marked = { ...newAttribute(exprText(aggregate), expr.type, expr.nullable), aggregate };
    return outerReference(column, outer);
  });
}

/** The outer references in a plan and its subqueries, from the top down, once for each time that one is written. */
export function outerReferencesOf(root: Plan, found: OuterReference[] = []): OuterReference[] {
  const visit = (expr: Expr): Expr | undefined => {
    if (expr.kind === 'outer') found.push(expr);
    if (expr.kind === 'subquery') outerReferencesOf(expr.plan, found);
    return undefined;
  };
  const pending = [root];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    for (const expr of expressionsOf(plan)) replaceExpr(expr, visit);
    for (const input of inputsOf(plan).toReversed()) pending.push(input);
  }
  return found;
}

/** The plan with its outer references pointed at other columns. */
export function redirectOuter(root: Plan, targets: ReadonlyMap<number, Attribute>): Plan {
  const redirect = (expr: Expr): Expr | undefined => {
    const target = expr.kind === 'outer' && targets.get(expr.id);
    if (target) return { ...expr, id: target.id, nullable: target.nullable };
    if (expr.kind !== 'subquery') return undefined;
    return { ...expr, args: expr.args.map(arg => replaceExpr(arg, redirect)), plan: redirectOuter(expr.plan, targets) };
  };
  return rewritePlan(root, plan => mapExpressions(plan, expr => replaceExpr(expr, redirect)));
}
