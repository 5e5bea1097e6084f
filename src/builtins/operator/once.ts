import { callOf, lambda, newAttribute } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { isDeterministic, someExpr } from '../../plan/expr-tree.js';
import type { LambdaValue } from '../../plan/implementation.js';
import type { Value } from '../../values/value.js';

/** Copying a larger expression would let nested rewrites grow exponentially. */
const MOST_NODES_COPIED = 24;

/** The expression that `use` builds, which may mention the value twice and still sees one result of it. */
export function withValue(value: Expr, use: (value: Expr) => Expr): Expr {
  let nodes = 0;
  if (!someExpr(value, () => ++nodes > MOST_NODES_COPIED) && isDeterministic(value)) return use(value);
  const parameter = newAttribute('value', value.type, value.nullable);
  const body = use(parameter);
  const implementation = { run: (given: Value, apply: LambdaValue) => apply(given), acceptsNull: true };
  return callOf('with', [value, lambda([parameter], body)], body.type, implementation, body.nullable);
}
