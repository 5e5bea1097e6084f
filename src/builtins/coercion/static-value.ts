import { SparkError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import type { Expr } from '../../plan/expr.js';
import { isFoldable, someExpr } from '../../plan/expr-tree.js';
import type { Value } from '../../values/value.js';

const readsClock = (expr: Expr): boolean => expr.kind === 'call' && !expr.implementation.run;

/** The value that an expression has in every query, or `undefined` when it varies or raises an error. */
export function staticValue(expr: Expr): Value | undefined {
  if (expr.kind === 'literal') return expr.value;
  if (!isFoldable(expr) || someExpr(expr, readsClock)) return undefined;
  try {
    return evaluateConstant(expr);
  } catch (error) {
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}
