import type { Attribute } from '../plan/expr.js';
import type { JoinType, Plan, RowMapper } from '../plan/plan.js';
import type { StructType } from '../types/index.js';
import type { ExprNode, SortNode } from './expr.js';
import type { SqlQueryNode } from './sql.js';

/**
 * A query as it was written. A `DataFrame` method makes one node over the `FrameNode` that it was called on, and
 * the SQL parser makes a whole tree.
 */
export type QueryNode =
  | FrameNode
  | SourceNode
  | TableNode
  | SelectNode
  | WithColumnsNode
  | RenameNode
  | DropNode
  | ToDfNode
  | FilterNode
  | GroupNode
  | UnpivotNode
  | OrderNode
  | LimitNode
  | DistinctNode
  | JoinNode
  | SetOperationNode
  | AliasQueryNode
  | HintNode
  | SampleNode
  | MapRowsNode
  | CacheNode
  | SqlQueryNode;

/** What the analyser makes of a query. It keeps more in here, to resolve names in the queries built on top. */
export interface Analyzed {
  readonly plan: Plan;
  /** The columns that `*` stands for, in order: `plan.output` without the hidden ones. */
  readonly columns: readonly Attribute[];
}

/** A `DataFrame`: a query that is already analysed. */
export interface FrameNode {
  readonly kind: 'frame';
  readonly id: number;
  readonly source: QueryNode;
  readonly analyzed: Analyzed;
}

/** A leaf that needs no analysis: local data or a range. */
export interface SourceNode {
  readonly kind: 'source';
  readonly plan: Plan;
}

/** A view, a table or a CTE, by name. A format and a path name files, and an empty format goes by the extension. */
export interface TableNode {
  readonly kind: 'table';
  readonly name: readonly string[];
  /** The reader's options, for files. */
  readonly options?: ReadonlyMap<string, string>;
}

interface Unary {
  readonly child: QueryNode;
}

export interface SelectNode extends Unary {
  readonly kind: 'select';
  readonly items: readonly ExprNode[];
}

export interface WithColumnsNode extends Unary {
  readonly kind: 'withColumns';
  readonly columns: readonly (readonly [name: string, value: ExprNode])[];
  /** For SQL's `|> SET`, to which an unknown name is an error. */
  readonly replacesOnly?: boolean;
}

export interface RenameNode extends Unary {
  readonly kind: 'rename';
  readonly names: readonly (readonly [from: string, to: string])[];
}

/** A string is a column's whole name; an expression is resolved. Those that match nothing are ignored. */
export interface DropNode extends Unary {
  readonly kind: 'drop';
  readonly columns: readonly (string | ExprNode)[];
}

/** `toDF(...names)`, or `to(schema)`. */
export interface ToDfNode extends Unary {
  readonly kind: 'toDF';
  readonly shape: readonly string[] | StructType;
}

export interface FilterNode extends Unary {
  readonly kind: 'filter';
  readonly condition: ExprNode;
  /** Written as `|> WHERE`, which reads only its input's own columns. */
  readonly piped?: boolean;
}

/** `groupBy(keys).agg(aggregates)` and its kin. The result has the keys, then the aggregates. */
export interface GroupNode extends Unary {
  readonly kind: 'group';
  readonly keys: readonly ExprNode[];
  readonly sets?: 'rollup' | 'cube' | readonly (readonly ExprNode[])[];
  readonly pivot?: { readonly column: ExprNode; readonly values: readonly ExprNode[] };
  readonly aggregates: readonly ExprNode[];
  /** Written as `|> AGGREGATE`, where an integer key is the position of an input column. */
  readonly piped?: boolean;
}

export interface UnpivotNode extends Unary {
  readonly kind: 'unpivot';
  readonly ids: readonly ExprNode[];
  /** Without these, every column that is not an id. */
  readonly values?: readonly ExprNode[];
  readonly variableName: string;
  readonly valueName: string;
}

export interface OrderNode extends Unary {
  readonly kind: 'order';
  readonly keys: readonly SortNode[];
  /** As for a filter. */
  readonly piped?: boolean;
}

export interface LimitNode extends Unary {
  readonly kind: 'limit';
  readonly limit?: ExprNode;
  readonly offset?: ExprNode;
}

/** `distinct()`, or `dropDuplicates(names)`. */
export interface DistinctNode extends Unary {
  readonly kind: 'distinct';
  /** Unlike SQL's DISTINCT, a frame's lets a filter or a sort read the columns that were dropped below it. */
  readonly porous?: boolean;
  readonly names?: readonly string[];
}

export interface JoinNode {
  readonly kind: 'join';
  readonly left: QueryNode;
  readonly right: QueryNode;
  readonly type: JoinType | 'cross';
  readonly on?: ExprNode;
  readonly using?: readonly string[] | 'natural';
  readonly lateral?: boolean;
}

export interface SetOperationNode {
  readonly kind: 'setOperation';
  readonly operation: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly left: QueryNode;
  readonly right: QueryNode;
  readonly byName?: { readonly allowMissing: boolean };
}

export interface AliasQueryNode extends Unary {
  readonly kind: 'alias';
  readonly name: string;
  readonly columns?: readonly string[];
}

export interface HintNode extends Unary {
  readonly kind: 'hint';
  readonly name: string;
  readonly parameters: readonly ExprNode[];
}

/** Keeps the rows whose random draw lies in `[lower, upper)`. With replacement, the width is the Poisson mean. */
export interface SampleNode extends Unary {
  readonly kind: 'sample';
  readonly lower: number;
  readonly upper: number;
  readonly withReplacement: boolean;
  readonly seed: number | bigint;
}

/** `map`, `flatMap` and `filter` with a JavaScript function. Without a schema, the columns stay the child's. */
export interface MapRowsNode extends Unary {
  readonly kind: 'mapRows';
  readonly schema?: StructType;
  readonly mapper: RowMapper;
  /** For `mapPartitions`, whose function gets all the rows in one call. */
  readonly whole?: boolean;
  /** For a function that is awaited. */
  readonly waits?: boolean;
}

export interface CacheNode extends Unary {
  readonly kind: 'cache';
}
