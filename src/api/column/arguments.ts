import type { Dayjs } from 'dayjs';
import { AnalysisError } from '../../errors/index.js';
import { parseName } from '../../sql/index.js';
import type { ExprNode, SortNode } from '../../syntax/expr.js';
import type { DataType } from '../../types/index.js';
import type { Atom } from '../typing/names.js';
import type { Described } from '../typing/recipe.js';
import { describeValue } from '../values/shapes.js';
import { literalOf } from './literal.js';
import { isColumn, NODE } from './node-key.js';

/** A plain value that is one SQL value. */
export type Scalar = string | number | bigint | boolean | null | Atom | Dayjs;

/** A column, or a plain value as a literal. A string here is text. */
export type ColumnOrLiteral =
  | Described
  | Scalar
  | undefined
  | readonly unknown[]
  | ReadonlyMap<unknown, unknown>
  | { readonly [field: string]: unknown };

/** Marks, for the compiler alone, a parameter in which a string names a column. */
export interface NamesColumn {
  readonly '~namesColumn': true;
}

/** A column, or its name. Any other plain value is a literal. */
export type ColumnOrName = Described | Scalar | NamesColumn;

/** Several arguments, or one array of them. */
export type Several<Item> = readonly Item[] | readonly [readonly Item[] | readonly []];

export function listed<Item>(args: Several<Item>): readonly Item[] {
  return args.length === 1 && Array.isArray(args[0]) ? args[0] : (args as readonly Item[]);
}

export function checkedText(value: unknown, what: string): string {
  if (typeof value === 'string') return value;
  throw new AnalysisError('NOT_STR', `${what} must be a string, and is ${describeValue(value)}.`);
}

/** The column that a name stands for. With `frame`, it must come from that frame. */
export function nameNode(name: string, frame?: number): ExprNode {
  if (checkedText(name, "A column's name") === '*') return { kind: 'star', frame };
  if (name.endsWith('.*')) return { kind: 'star', qualifier: parseName(name.slice(0, -2)), frame };
  return { kind: 'name', parts: parseName(name), frame };
}

/** A column by its whole name, whatever dots or backticks are in it. */
export const exactName = (name: string): ExprNode => ({ kind: 'name', parts: [name] });

export const aliasNode = (child: ExprNode, name: string): ExprNode => ({ kind: 'alias', child, names: [name] });

export const castNode = (child: ExprNode, type: DataType, orNull = false): ExprNode => ({
  kind: 'cast',
  child,
  type,
  orNull,
});

/** A function's argument in which a string names a column. */
export const operandOf = (value: unknown): ExprNode => (typeof value === 'string' ? nameNode(value) : literalOf(value));

/** An argument that can only be a column or its name. */
export function columnNodeOf(value: unknown): ExprNode {
  if (isColumn(value)) return value[NODE];
  if (typeof value === 'string') return nameNode(value);
  throw new AnalysisError(
    'NOT_COLUMN_OR_STR',
    `Expected a column or its name, and got ${describeValue(value)}. Use lit() for a constant.`,
  );
}

export function sortNode(child: ExprNode, descending = false, nullsFirst = !descending): SortNode {
  return { kind: 'sort', child: child.kind === 'sort' ? child.child : child, descending, nullsFirst };
}

/** A sort key, ascending unless it says otherwise. */
export const asSortKey = (node: ExprNode): SortNode => (node.kind === 'sort' ? node : sortNode(node));
