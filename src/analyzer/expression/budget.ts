import { AnalysisError } from '../../errors/index.js';
import type { ExprNode } from '../../syntax/expr.js';

/** Chains such as `a + b + c` nest one level a term, so this is far above the limit on parentheses. */
const MAX_DEPTH = 1000;
/** A `Column` that is built from itself twice a step doubles each time, though it takes no more memory. */
const MAX_REPEATS = 100_000;
/** Repeats are counted only in an expression of more parts than this, so that ordinary ones pay nothing. */
const UNCOUNTED = 10_000;

const ADVICE = 'Compute a part of it with withColumn, and use that column.';

let depth = 0;
let entered = 0;
let seen: Set<ExprNode> | undefined;

/** Counts a part of the expression being resolved. Call `leavePart` afterwards, unless this throws. */
export function enterPart(node: ExprNode): void {
  if (depth >= MAX_DEPTH) {
    const message = `An expression is nested deeper than the limit of ${MAX_DEPTH} levels. ${ADVICE}`;
    throw new AnalysisError('LIMIT_EXCEEDED.NESTING', message);
  }
  if (node.kind !== 'name' && ++entered > UNCOUNTED) {
    seen ??= new Set();
    checkRepeats(entered - UNCOUNTED - seen.add(node).size);
  }
  depth++;
}

export function leavePart(): void {
  if (--depth > 0) return;
  entered = 0;
  seen = undefined;
}

export function checkRepeats(count: number): void {
  if (count <= MAX_REPEATS) return;
  const message = `An expression repeats its own parts more than the limit of ${MAX_REPEATS} times. ${ADVICE}`;
  throw new AnalysisError('LIMIT_EXCEEDED.EXPRESSION_SIZE', message);
}
