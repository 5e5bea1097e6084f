import type { CallNode, ExprNode, WindowNode } from './expr.js';
import type { FrameNode, QueryNode } from './query.js';

/** The parts of a query that only SQL text makes. */
export type SqlQueryNode =
  | SpecificationNode
  | ValuesNode
  | TableFunctionNode
  | IdentifierTableNode
  | WithNode
  | ParametersNode
  | NamedWindowsNode
  | LateralViewNode
  | PivotNode
  | UnpivotClauseNode;

export interface GroupByClause {
  readonly keys: readonly ExprNode[];
  /** ROLLUP and CUBE are written out as sets. */
  readonly sets?: readonly (readonly ExprNode[])[];
}

/** SELECT, with its FROM and WHERE in `child`. */
export interface SpecificationNode {
  readonly kind: 'specification';
  readonly items: readonly ExprNode[];
  readonly child: QueryNode;
  readonly groupBy?: GroupByClause;
  readonly having?: ExprNode;
  readonly qualify?: ExprNode;
  /** Written after `|>`, where a select list may not aggregate. EXTEND and DROP keep the keys of a USING join. */
  readonly piped?: 'select' | 'extend';
}

export interface ValuesNode {
  readonly kind: 'values';
  readonly rows: readonly (readonly ExprNode[])[];
  readonly names?: readonly string[];
}

export interface TableFunctionNode {
  readonly kind: 'tableFunction';
  readonly call: CallNode;
  /** The text of `IDENTIFIER(text)`, when that names the function. */
  readonly identified?: ExprNode;
  /** The argument `TABLE(...)`, whose place in the call is taken by a struct of each of its rows. */
  readonly table?: QueryNode;
  readonly names?: readonly string[];
}

/** `IDENTIFIER(text)` in a table's place. */
export interface IdentifierTableNode {
  readonly kind: 'identifierTable';
  readonly text: ExprNode;
}

export interface CteNode {
  readonly name: string;
  readonly query: QueryNode;
  /** How many times a table of this name is read after the definition. */
  readonly uses: number;
  /** Present when it reads itself, under WITH RECURSIVE. */
  readonly recursion?: { readonly maxLevels?: number };
}

export interface WithNode {
  readonly kind: 'with';
  readonly ctes: readonly CteNode[];
  readonly child: QueryNode;
}

/** The values of `?` by position, or of `:name` by name. */
export type Parameters = readonly ExprNode[] | ReadonlyMap<string, ExprNode>;

export interface ParametersNode {
  readonly kind: 'parameters';
  readonly parameters: Parameters;
  /** The files that were loaded for the query. */
  readonly files?: ReadonlyMap<string, FrameNode>;
  readonly child: QueryNode;
}

/** The WINDOW clause. */
export interface NamedWindowsNode {
  readonly kind: 'namedWindows';
  readonly windows: ReadonlyMap<string, WindowNode>;
  readonly child: QueryNode;
}

export interface LateralViewNode {
  readonly kind: 'lateralView';
  readonly child: QueryNode;
  readonly call: CallNode;
  readonly outer: boolean;
  readonly qualifier: string;
  readonly names: readonly string[];
}

/** PIVOT, which groups by every column that it does not otherwise read. */
export interface PivotNode {
  readonly kind: 'pivot';
  readonly child: QueryNode;
  readonly aggregates: readonly ExprNode[];
  readonly column: ExprNode;
  readonly values: readonly ExprNode[];
}

export interface UnpivotClauseNode {
  readonly kind: 'unpivotClause';
  readonly child: QueryNode;
  readonly groups: readonly { readonly columns: readonly ExprNode[]; readonly label?: string }[];
  readonly variableName: string;
  readonly valueNames: readonly string[];
  readonly keepNulls: boolean;
}
