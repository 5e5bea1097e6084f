import type { ExprNode } from '../../syntax/expr.js';

/** The key under which a `Column` keeps its expression, out of its users' way. */
export const NODE = Symbol('node');

export interface HasNode {
  readonly [NODE]: ExprNode;
}

export const isColumn = (value: unknown): value is HasNode =>
  typeof value === 'object' && value !== null && NODE in value;
