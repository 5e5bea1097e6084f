import type { Plan } from '../plan/plan.js';
import type { DataType, Metadata } from '../types/index.js';
import type { Value } from '../values/value.js';
import type { QueryNode } from './query.js';

/** An expression as it was written, in SQL or with `Column` calls. Nothing in it is resolved yet. */
export type ExprNode =
  | LiteralNode
  | NameNode
  | StarNode
  | CallNode
  | CastNode
  | CaseNode
  | AliasNode
  | ExtractNode
  | UpdateFieldNode
  | LambdaNode
  | OverNode
  | SubqueryNode
  | SortNode
  | ParameterNode
  | IdentifierNode
  | SqlTextNode;

export interface LiteralNode {
  readonly kind: 'literal';
  readonly value: Value;
  readonly type: DataType;
}

/** A column or a lambda's parameter, perhaps with a table before it and struct fields after it. */
export interface NameNode {
  readonly kind: 'name';
  readonly parts: readonly string[];
  /** Set by `df.col(name)`: the id of the `FrameNode` that the column must come from. */
  readonly frame?: number;
  /** Set by `Column.outer()`: the name belongs to the query around a subquery. */
  readonly outer?: boolean;
  /** What the name stands for when no column has it. The word DEFAULT is read so. */
  readonly otherwise?: ExprNode;
}

/** `*`, `table.*`, `struct.*`, `* EXCEPT (...)`, or the columns whose names match a pattern. */
export interface StarNode {
  readonly kind: 'star';
  readonly qualifier?: readonly string[];
  readonly except?: readonly (readonly string[])[];
  readonly pattern?: string;
  readonly frame?: number;
}

/** A call of any function or operator, by its SQL name: `+`, `=`, `and`, `not`, `in`, `like`, `upper`, `sum`. */
export interface CallNode {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly ExprNode[];
  /** For each argument, the name that it was passed under, if any. */
  readonly argumentNames?: readonly (string | undefined)[];
  readonly distinct?: boolean;
  readonly filter?: ExprNode;
  readonly ignoreNulls?: boolean;
  readonly withinGroup?: readonly SortNode[];
  /** A user's function, which is called in place of looking `name` up. */
  readonly definition?: UserFunction;
}

/** What the plan knows of a user's function. It is a `FunctionDefinition`, which lives in a later layer. */
export interface UserFunction {
  readonly kind: string;
  readonly names: readonly string[];
  /** The definition to bind over this input, for a function that learns its result type from the data. */
  forInput?(input: Plan): UserFunction;
}

export interface CastNode {
  readonly kind: 'cast';
  readonly child: ExprNode;
  /** A type, or its DDL text, which is read under the session's settings. */
  readonly type: DataType | string;
  readonly orNull: boolean;
}

export interface CaseNode {
  readonly kind: 'case';
  readonly branches: readonly (readonly [condition: ExprNode, result: ExprNode])[];
  readonly otherwise?: ExprNode;
}

/** Several names are for the columns of a generator. */
export interface AliasNode {
  readonly kind: 'alias';
  readonly child: ExprNode;
  readonly names: readonly string[];
  /** In place of the metadata that the column would inherit. */
  readonly metadata?: Metadata;
}

/** A struct's field, an array's element or a map's value. */
export interface ExtractNode {
  readonly kind: 'extract';
  readonly child: ExprNode;
  readonly key: ExprNode;
}

/** `withField`, or `dropFields` when there is no value. */
export interface UpdateFieldNode {
  readonly kind: 'updateField';
  readonly child: ExprNode;
  readonly path: readonly string[];
  readonly value?: ExprNode;
}

export interface LambdaNode {
  readonly kind: 'lambda';
  readonly parameters: readonly string[];
  readonly body: ExprNode;
}

export type FrameBoundNode =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  /** A negative offset that follows is one that precedes, which is how `rowsBetween(-1, 0)` is written. */
  | { readonly kind: 'preceding' | 'following'; readonly offset: ExprNode };

export interface WindowNode {
  readonly partitionBy: readonly ExprNode[];
  readonly orderBy: readonly SortNode[];
  readonly frame?: { readonly unit: 'rows' | 'range'; readonly start: FrameBoundNode; readonly end: FrameBoundNode };
}

export interface OverNode {
  readonly kind: 'over';
  readonly child: ExprNode;
  /** A window, or the name of one in the query's WINDOW clause. */
  readonly window: WindowNode | string;
}

export interface SubqueryNode {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly query: QueryNode;
  /** The left side of IN. */
  readonly values: readonly ExprNode[];
  /** The subquery's tokens, by which the same one is known in GROUP BY and in the select list. */
  readonly spelling?: string;
}

export interface SortNode {
  readonly kind: 'sort';
  readonly child: ExprNode;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** `:name`, or the position of a `?`, from 0. */
export interface ParameterNode {
  readonly kind: 'parameter';
  readonly key: string | number;
}

/** `IDENTIFIER(text)`: a column, or with `call` a function, whose name is a constant string. */
export interface IdentifierNode {
  readonly kind: 'identifier';
  readonly text: ExprNode;
  readonly call?: CallNode;
}

/** `expr(text)`. It is parsed when a frame receives it, since the session's settings say how literals are read. */
export interface SqlTextNode {
  readonly kind: 'sql';
  readonly text: string;
}
