import type { TextLimit } from '../plan/expr.js';
import type { StructField } from '../types/index.js';
import type { ExprNode } from './expr.js';
import type { QueryNode, TableNode } from './query.js';
import type { IdentifierTableNode } from './sql.js';

/** What one SQL text holds: a query or a command. */
export type Statement =
  | { readonly kind: 'query'; readonly query: QueryNode }
  | CreateView
  | CreateTable
  | Insert
  | Drop
  | { readonly kind: 'truncate'; readonly target: TableName }
  | SetSetting
  | { readonly kind: 'reset'; readonly key?: string }
  /** Without a zone, the host's. */
  | { readonly kind: 'setTimeZone'; readonly zone?: ExprNode }
  | { readonly kind: 'explain'; readonly query: QueryNode; readonly extended: boolean }
  | { readonly kind: 'describe'; readonly query: QueryNode }
  | Show;

export type TableName = TableNode | IdentifierTableNode;

export interface Create {
  readonly target: TableName;
  /** What happens when the name is taken. */
  readonly ifExists: 'fail' | 'replace' | 'ignore';
}

export interface CreateView extends Create {
  readonly kind: 'createView';
  readonly lifetime: 'temporary' | 'global' | 'permanent';
  readonly columns?: readonly string[];
  readonly query: QueryNode;
}

export interface ColumnDefinition extends StructField {
  readonly fallback?: ExprNode;
  readonly limit?: TextLimit;
}

export interface CreateTable extends Create {
  readonly kind: 'createTable';
  readonly temporary: boolean;
  readonly columns?: readonly ColumnDefinition[];
  readonly partitionBy: readonly string[];
  readonly query?: QueryNode;
}

export interface Insert {
  readonly kind: 'insert';
  readonly target: TableName;
  readonly overwrite: boolean;
  /** The partition columns that are given one value for all the rows. */
  readonly partition: readonly (readonly [column: string, value: ExprNode])[];
  readonly columns?: readonly string[] | 'byName';
  readonly query: QueryNode;
}

export interface Drop {
  readonly kind: 'drop';
  readonly what: 'table' | 'view';
  readonly target: TableName;
  readonly ifExists: boolean;
}

/** Without a value it shows the setting, and without a key all that are set. */
export interface SetSetting {
  readonly kind: 'set';
  readonly key?: string;
  readonly value?: string;
}

export interface Show {
  readonly kind: 'show';
  readonly what: 'tables' | 'views';
  readonly namespace?: string;
  readonly pattern?: string;
}
