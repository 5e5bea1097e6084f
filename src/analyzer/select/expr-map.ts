import type { Expr } from '../../plan/expr.js';
import { childrenOf, sameExpr } from '../../plan/expr-tree.js';

/** A text that equal expressions share, and that most unequal ones do not. */
function bucketOf(expr: Expr): string {
  let leaf = expr;
  for (let children = childrenOf(leaf); children.length > 0 && leaf.kind !== 'lambda'; children = childrenOf(leaf)) {
    leaf = children[0];
  }
  return `${expr.kind} ${'id' in leaf ? leaf.id : ''}`;
}

/** A map whose keys are the same when they compute the same thing. */
export class ExprMap<Item> {
  private readonly buckets = new Map<string, [Expr, Item][]>();

  get(expr: Expr): Item | undefined {
    return this.buckets.get(bucketOf(expr))?.find(([known]) => sameExpr(known, expr))?.[1];
  }

  set(expr: Expr, item: Item): Item {
    const key = bucketOf(expr);
    if (!this.buckets.get(key)?.push([expr, item])) this.buckets.set(key, [[expr, item]]);
    return item;
  }
}
