import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { ONE_ROW } from '../../plan/build.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable } from '../../plan/expr-tree.js';
import { parseIdentifier } from '../../sql/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { relationOf } from '../relation.js';
import { resolve } from './resolve.js';

/** The scope of an expression that has no input. */
export const constantScope = (context: Context): Scope => scopeOver(relationOf(ONE_ROW), context);

/** The name that `IDENTIFIER(text)` stands for. The text is read as a name and as nothing else. */
export function identifierParts(text: ExprNode, scope: Scope): string[] {
  const expr = resolve(text, scope);
  const fail = (subclass: string, fault: string): Error =>
    new AnalysisError(`NOT_A_CONSTANT_STRING.${subclass}`, `IDENTIFIER cannot take ${exprText(expr)}: it is ${fault}.`);
  if (!isFoldable(expr)) throw fail('NOT_CONSTANT', 'not constant');
  if (expr.type.kind !== 'string') throw fail('WRONG_TYPE', 'not a string');
  const value = evaluateConstant(expr);
  if (value === null) throw fail('NULL', 'null');
  return parseIdentifier(value as string);
}
