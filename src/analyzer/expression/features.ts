import type { Attribute, Expr } from '../../plan/expr.js';
import { childrenOf } from '../../plan/expr-tree.js';

/** The things in an expression that only some clauses allow, as bits. */
export const Has = {
  /** Not counting one that OVER applies. */
  aggregate: 1,
  window: 2,
  generator: 4,
  /** `grouping` or `grouping_id`. */
  grouping: 8,
  outer: 16,
  column: 32,
  lateralAlias: 64,
  correlatedScalar: 128,
  /** IN or EXISTS with a subquery. */
  predicateSubquery: 256,
  nondeterministic: 512,
} as const;

/** A column that carries more than its id, while a SELECT is being analysed. */
export interface Marked extends Attribute {
  /** Whether it is an earlier item of the same select list. */
  readonly aliased?: boolean;
  /** For what a subquery reads of the grouped query around it, the aggregate that computes it there. */
  readonly aggregate?: Expr;
}

export const isGroupingCall = (expr: Expr): boolean =>
  expr.kind === 'call' && (expr.name === 'grouping' || expr.name === 'grouping_id');

function ownFeatures(expr: Expr): number {
  switch (expr.kind) {
    case 'attribute':
      return (expr as Marked).aliased ? Has.lateralAlias : Has.column;
    case 'outer':
      return Has.outer;
    case 'aggregate':
      return Has.aggregate;
    case 'over':
      return Has.window;
    case 'generator':
      return Has.generator;
    case 'call':
      if (isGroupingCall(expr)) return Has.grouping;
      return expr.implementation.nondeterministic ? Has.nondeterministic : 0;
    case 'subquery': {
      const reads = expr.correlated.reduce((all, column: Marked) => all | ownFeatures(column.aggregate ?? column), 0);
      return reads | (expr.mode !== 'scalar' ? Has.predicateSubquery : reads ? Has.correlatedScalar : 0);
    }
    default:
      return 0;
  }
}

export function featuresOf(expr: Expr): number {
  return ownFeatures(expr) | featuresOfAll(childrenOf(expr));
}

export function featuresOfAll(exprs: readonly Expr[]): number {
  let features = 0;
  for (const expr of exprs) features |= featuresOf(expr);
  return features;
}
