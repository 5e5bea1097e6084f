import { conjuncts, logical } from '../plan/build.js';
import type { Attribute, Call, Expr } from '../plan/expr.js';
import { isDeterministic, referencesOf, replaceExpr, someExpr } from '../plan/expr-tree.js';

/** One of the conditions of a filter or a join, with what the rules need to know of it. */
export interface Condition {
  readonly expr: Expr;
  readonly columns: readonly number[];
  readonly deterministic: boolean;
  /** It can run on rows that would never have reached it, and no one can tell. */
  readonly harmless: boolean;
}

function mayBeNoticed(expr: Expr): boolean {
  if (expr.kind === 'subquery') return expr.mode === 'scalar' || expr.correlated.length > 0;
  return expr.kind === 'call' && !expr.implementation.neverFails && !expr.implementation.inline;
}

export function conditionOf(expr: Expr): Condition {
  const deterministic = isDeterministic(expr);
  return {
    expr,
    columns: [...referencesOf(expr).keys()],
    deterministic,
    harmless: deterministic && !someExpr(expr, mayBeNoticed),
  };
}

export const exprsOf = (conditions: readonly Condition[]): Expr[] => conditions.map(({ expr }) => expr);

export const idsOf = (columns: readonly Attribute[]): Set<number> => new Set(columns.map(({ id }) => id));

export const readsOnly = ({ columns }: Condition, ids: { has(id: number): boolean }): boolean =>
  columns.every(id => ids.has(id));

export const hasSubquery = (expr: Expr): boolean => someExpr(expr, node => node.kind === 'subquery');

export const isEquality = (expr: Expr): expr is Call =>
  expr.kind === 'call' && (expr.name === '=' || expr.name === '<=>');

/** What an OR over several inputs asks of one of them alone: `(a AND x) OR (b AND y)` implies `a OR b`. */
export function impliedBy(condition: Condition, ids: ReadonlySet<number>): Condition[] {
  if (condition.expr.kind !== 'or' || readsOnly(condition, ids)) return [];
  const isOwn = (term: Condition): boolean => term.harmless && readsOnly(term, ids) && !hasSubquery(term.expr);
  const branches = condition.expr.args.map(branch => exprsOf(conjuncts(branch).map(conditionOf).filter(isOwn)));
  if (branches.some(terms => terms.length === 0)) return [];
  return [
    conditionOf(
      logical(
        'or',
        branches.map(terms => logical('and', terms)),
      ),
    ),
  ];
}

/** The expression with these columns replaced. It must hold no subquery that reads them. */
export function substituted(expr: Expr, replacements: ReadonlyMap<number, Expr>): Expr {
  return replaceExpr(expr, node => (node.kind === 'attribute' ? replacements.get(node.id) : undefined));
}

/**
 * Sorts conditions into those that stay and those that move to one of `count` places. An earlier condition may be
 * guarding a later one, so only a harmless one overtakes it, and none overtakes one that is nondeterministic.
 */
export function dispatch(
  conditions: readonly Condition[],
  count: number,
  placeOf: (condition: Condition) => number | undefined,
  { guarded = true } = {},
): { staying: Condition[]; moved: Condition[][] } {
  const staying: Condition[] = [];
  const moved = Array.from({ length: count }, (): Condition[] => []);
  let blocked = false;
  for (const condition of conditions) {
    blocked ||= !condition.deterministic;
    const mayMove = !blocked && (condition.harmless || !guarded || staying.length === 0);
    const place = mayMove ? placeOf(condition) : undefined;
    (place === undefined ? staying : moved[place]).push(condition);
  }
  return { staying, moved };
}
