import { SparkError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { callOf, literal } from '../../plan/build.js';
import type { Expr, TextLimit } from '../../plan/expr.js';
import { isFoldable } from '../../plan/expr-tree.js';
import { INT } from '../../types/index.js';
import { codePointCount, sliceCodePoints } from '../../values/text/code-points.js';
import type { CallSite } from '../definition.js';

export const limitText = ({ length, padded }: TextLimit): string => `${padded ? 'char' : 'varchar'}(${length})`;

/** The text as a CHAR or VARCHAR column stores it. Only trailing spaces may be cut off. */
export function withinLimit(value: Expr, limit: TextLimit, column: string): Expr {
  const run = (text: string): string => {
    const spare = limit.length - codePointCount(text);
    if (limit.padded) checkValueLength(spare, limitText(limit));
    if (spare >= 0) return limit.padded ? text + ' '.repeat(spare) : text;
    if (text.endsWith(' '.repeat(-spare))) return sliceCodePoints(text, 0, limit.length);
    const message = `A text of ${limit.length - spare} characters does not fit in ${column}, which is ${limitText(limit)}.`;
    throw new SparkError('EXCEED_LIMIT_LENGTH', `${message} Shorten it with left.`);
  };
  return callOf('within_limit', [value], value.type, { run });
}

const charLength = (expr: Expr): number | undefined =>
  expr.kind === 'attribute' && expr.limit?.padded ? expr.limit.length : undefined;

/** A CHAR column is compared with constants, or with another CHAR column, after all are padded to the longest. */
export function paddedForComparison(call: CallSite, operands: readonly Expr[]): readonly Expr[] {
  const isComparable = (expr: Expr): boolean =>
    charLength(expr) !== undefined || (isFoldable(expr) && ['string', 'null'].includes(expr.type.kind));
  if (operands.every(expr => charLength(expr) === undefined) || !operands.every(isComparable)) return operands;
  const lengths = operands.map(expr => charLength(expr) ?? codePointCount((evaluateConstant(expr) ?? '') as string));
  const longest = lengths.reduce((a, b) => Math.max(a, b));
  return operands.map((expr, i) => (lengths[i] < longest ? call.call('rpad', expr, literal(longest, INT)) : expr));
}
