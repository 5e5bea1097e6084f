import { recursiveReader } from '#recursion';
import { onRequest } from '../../errors/on-request.js';
import type { Expr } from '../../plan/expr.js';
import { someExpr } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import { expressionsOf, somePlan } from '../../plan/plan-tree.js';
import type { CteNode } from '../../syntax/sql.js';
import type { Context } from '../context.js';
import { nameKey } from '../names/same-name.js';
import { type Relation, visiblePlan } from '../relation.js';
import { outerReferencesOf } from '../subquery/outer.js';
import { analyzeQuery } from './analyze-query.js';
import { sharedReading } from './frame.js';

export const [recursion, loadRecursion] = onRequest(recursiveReader, 'WITH RECURSIVE');

const COSTLY = new Set<Plan['kind']>([
  'aggregate',
  'window',
  'join',
  'lateralJoin',
  'distinct',
  'union',
  'intersect',
  'except',
]);

const isCostly = (plan: Plan): boolean =>
  COSTLY.has(plan.kind) || expressionsOf(plan).some(expr => someExpr(expr, ({ kind }) => kind === 'subquery'));

/** Whether a second run could give other rows. */
export function isRandomPlan(root: Plan): boolean {
  const isRandom = (expr: Expr): boolean =>
    expr.kind === 'subquery' ? isRandomPlan(expr.plan) : expr.kind === 'call' && !!expr.implementation.nondeterministic;
  return somePlan(root, plan => expressionsOf(plan).some(expr => someExpr(expr, isRandom)));
}

/** The context in which each CTE is a table. A CTE sees those before it, and itself only if it is recursive. */
export function withCtes(ctes: readonly CteNode[], outside: Context): Context {
  let visible = outside.ctes;
  for (const cte of ctes) {
    const reader = (cte.recursion ? recursion() : readerOf)(cte, { ...outside, ctes: visible });
    visible = visible.set(nameKey(cte.name, outside.settings), reader);
  }
  return { ...outside, ctes: visible };
}

function readerOf({ query, uses }: CteNode, context: Context): () => Relation {
  let unread: Relation | undefined = analyzeQuery(query, context);
  const first = unread;
  if (
    uses > 1 &&
    (somePlan(first.plan, isCostly) || isRandomPlan(first.plan)) &&
    outerReferencesOf(first.plan).length === 0
  ) {
    const source = visiblePlan(first);
    return () => sharedReading(first, source);
  }
  // Each reading is analysed anew, so that no two share a column's id.
  return () => {
    const relation = unread ?? analyzeQuery(query, context);
    unread = undefined;
    return relation;
  };
}
