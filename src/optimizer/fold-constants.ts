import { SparkError } from '../errors/index.js';
import { evaluateConstant } from '../interpreter/evaluate.js';
import { conjuncts, literal, logical } from '../plan/build.js';
import type { Case, Coalesce, Expr, Logical } from '../plan/expr.js';
import { isDeterministic, isFoldable, rewriteExpr, sameExpr } from '../plan/expr-tree.js';
import type { QueryContext } from '../plan/implementation.js';
import type { Plan } from '../plan/plan.js';
import { mapExpressions, rewritePlan } from '../plan/plan-tree.js';

const is = (expr: Expr, value: boolean | null): boolean => expr.kind === 'literal' && expr.value === value;

/** A constant that fails is left in place, since no row may ever reach it. */
function folded(expr: Expr, query: QueryContext): Expr {
  try {
    return literal(evaluateConstant(expr, query), expr.type);
  } catch (error) {
    if (error instanceof SparkError) return expr;
    throw error;
  }
}

/** `(a AND b) OR (a AND c)` is `a AND (b OR c)`, which shows a join its key. */
function factored(alternatives: readonly Expr[]): Expr {
  const lists = alternatives.map(conjuncts);
  const common = lists[0].filter(
    term => isDeterministic(term) && lists.every(list => list.some(other => sameExpr(term, other))),
  );
  if (common.length === 0) return logical('or', alternatives);
  const rests = lists.map(list =>
    logical(
      'and',
      list.filter(term => !common.some(other => sameExpr(term, other))),
    ),
  );
  return logical('and', rests.some(rest => is(rest, true)) ? common : [...common, logical('or', rests)]);
}

function simplerLogical({ kind, args, type }: Logical): Expr {
  const settling = kind === 'or';
  if (args.some(arg => is(arg, settling))) return literal(settling, type);
  const open = args.filter(arg => !is(arg, !settling));
  return kind === 'or' && open.length > 1 ? factored(open) : logical(kind, open);
}

function simplerCase(expr: Case): Expr {
  const args: Expr[] = [];
  let at = 0;
  for (; at < expr.args.length - 1 && !is(expr.args[at], true); at += 2) {
    if (expr.args[at].kind !== 'literal') args.push(expr.args[at], expr.args[at + 1]);
  }
  args.push(expr.args[Math.min(at + 1, expr.args.length - 1)]);
  return args.length === 1 ? args[0] : { ...expr, args };
}

function simplerCoalesce(expr: Coalesce): Expr {
  const args = expr.args.filter(arg => !is(arg, null));
  if (args.length === 0) return literal(null, expr.type);
  return args.length === 1 || args[0].kind === 'literal' ? args[0] : { ...expr, args };
}

function simpler(expr: Expr, query: QueryContext): Expr {
  switch (expr.kind) {
    case 'call':
      if (!expr.implementation.acceptsNull && expr.args.some(arg => is(arg, null))) return literal(null, expr.type);
      return expr.args.every(arg => arg.kind === 'literal' || arg.kind === 'lambda') && isFoldable(expr)
        ? folded(expr, query)
        : expr;
    case 'and':
    case 'or':
      return expr.args.every(arg => arg.kind === 'literal') ? folded(expr, query) : simplerLogical(expr);
    case 'case':
      return simplerCase(expr);
    case 'coalesce':
      return simplerCoalesce(expr);
    default:
      return expr;
  }
}

/** Computes what is constant once, and drops the branches that no row can take. */
export function foldConstants(plan: Plan, query: QueryContext): Plan {
  return rewritePlan(plan, node => mapExpressions(node, expr => rewriteExpr(expr, inner => simpler(inner, query))));
}
