import type { Settings } from '../values/settings.js';
import type { Expr } from './expr.js';
import { childrenOf } from './expr-tree.js';

/**
 * How an expression was made: the name of a maker that worker threads know, and what it was given. Closures cannot be
 * sent to a thread, so the thread makes the expression again, and takes them from its own.
 */
export interface Recipe {
  readonly maker: string;
  readonly given: readonly Expr[];
  /** Plain data, which may hold types and expressions. */
  readonly details: unknown;
  readonly settings?: Settings;
}

/** Where some code comes from: it is that of the node at `place` among the `madeNodes` of a recipe. */
export interface Provenance {
  readonly recipe: Recipe;
  readonly place: number;
  /** The code that this was written for. A copy with other functions inherits the field, and must not count. */
  readonly code: object;
}

/** The closures of a call. */
export function codeOf(expr: Expr): (object & { provenance?: Provenance }) | undefined {
  if (expr.kind === 'aggregate') return expr.accumulator;
  return 'implementation' in expr ? expr.implementation : undefined;
}

/** The nodes of an expression that were not among those given to its maker, parents first. */
export function madeNodes(expr: Expr, given: readonly Expr[], found: Expr[] = []): Expr[] {
  if (expr.kind === 'attribute' || expr.kind === 'literal' || given.includes(expr)) return found;
  found.push(expr);
  for (const child of childrenOf(expr)) madeNodes(child, given, found);
  return found;
}

/** More arguments than this make the search for new nodes too slow, so such a call stays on the main thread. */
const MAX_GIVEN = 256;

/** Notes the recipe on each call in the expression that has none yet. */
export function madeBy<Made extends Expr>(expr: Made, recipe: Recipe): Made {
  if (recipe.given.length > MAX_GIVEN) return expr;
  const nodes = madeNodes(expr, recipe.given);
  for (let place = 0; place < nodes.length; place++) {
    const code = codeOf(nodes[place]);
    if (code && code.provenance?.code !== code) code.provenance = { recipe, place, code };
  }
  return expr;
}
