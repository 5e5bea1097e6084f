import type { CallNode, ExprNode, LiteralNode } from '../syntax/expr.js';
import { type DataType, STRING } from '../types/index.js';
import type { Value } from '../values/value.js';

/** The name of the call that `(a, b)` makes. It is a struct, but its column is named differently. */
export const ROW = '(row)';

export const literalNode = (value: Value, type: DataType): LiteralNode => ({ kind: 'literal', value, type });

export const textNode = (text: string): LiteralNode => literalNode(text, STRING);

export const callNode = (name: string, ...args: ExprNode[]): CallNode => ({ kind: 'call', name, args });

export const callWith = (name: string, args: readonly ExprNode[]): CallNode => ({ kind: 'call', name, args });

/** The values of `(a, b)` or `struct(a, b)`. Any other expression is a row of one. */
export function rowValues(node: ExprNode): readonly ExprNode[] {
  return node.kind === 'call' && (node.name === ROW || node.name === 'struct') ? node.args : [node];
}
