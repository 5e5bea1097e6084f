import { AnalysisError } from '../../errors/index.js';
import type { CaseNode, ExprNode } from '../../syntax/expr.js';
import { fieldMetadata } from '../schema/metadata.js';
import { dataTypeOf } from '../schema/schema.js';
import type { TypeLike } from '../typing/ddl.js';
import { describeValue, isPlainObject } from '../values/shapes.js';
import { checkedText, listed } from './arguments.js';
import { literalOf } from './literal.js';
import { isColumn } from './node-key.js';

export function aliased(child: ExprNode, given: readonly unknown[]): ExprNode {
  const hasMetadata = given.length === 2 && isPlainObject(given[1]);
  const metadata = hasMetadata ? fieldMetadata(given[1]) : undefined;
  const names = listed(hasMetadata ? [given[0]] : given).map(name => checkedText(name, 'An alias'));
  if (names.length === 0) throw new AnalysisError('CANNOT_BE_EMPTY', 'An alias needs at least one name.');
  if (child.kind !== 'alias') return { kind: 'alias', child, names, metadata };
  return { ...child, names, metadata: metadata ?? child.metadata };
}

export function cast(child: ExprNode, type: TypeLike, orNull: boolean): ExprNode {
  return { kind: 'cast', child, type: typeof type === 'string' ? type : dataTypeOf(type), orNull };
}

export function branchOf(condition: unknown, value: unknown): CaseNode['branches'][number] {
  if (isColumn(condition) || typeof condition === 'boolean') return [literalOf(condition), literalOf(value)];
  throw new AnalysisError(
    'NOT_COLUMN',
    `The condition of when() must be a column, and is ${describeValue(condition)}.`,
  );
}

export function openCase(node: ExprNode, method: string): CaseNode {
  if (node.kind === 'case' && !node.otherwise) return node;
  throw new AnalysisError(
    'INVALID_CASE_CHAIN',
    `${method}() can only follow when(), and nothing can follow otherwise().`,
  );
}
