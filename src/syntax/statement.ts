import type { TextLimit } from '../plan/expr.js';
import type { DataType, StructField } from '../types/index.js';
import type { ExprNode } from './expr.js';
import type { QueryNode, TableNode } from './query.js';
import type { CteNode, IdentifierTableNode } from './sql.js';

/** What one SQL text holds: a query or a command. */
export type Statement =
  | { readonly kind: 'query'; readonly query: QueryNode }
  | CreateView
  | CreateTable
  | CreateSchema
  | CreateFunction
  | Declare
  | Drop
  | DropSchema
  | DropFunction
  | (Dropping & { readonly kind: 'dropVariable' })
  | Alter
  | Insert
  | { readonly kind: 'multiInsert'; readonly inserts: readonly Insert[] }
  | Update
  | Delete
  | Merge
  | Truncate
  | SetSetting
  | { readonly kind: 'reset'; readonly key?: string }
  /** Without a zone, the host's. */
  | { readonly kind: 'setTimeZone'; readonly zone?: ExprNode }
  | SetVariables
  | ExecuteImmediate
  | Use
  | Cache
  | Maintain
  | { readonly kind: 'explain'; readonly query: QueryNode; readonly extended: boolean }
  | Describe
  | { readonly kind: 'describeSchema' | 'describeFunction'; readonly target: TableName }
  | Show;

/** The name of a table, or of a schema, a function or a variable. */
export type TableName = TableNode | IdentifierTableNode;

export type Properties = ReadonlyMap<string, string>;

export interface Create {
  readonly target: TableName;
  /** What happens when the name is taken. */
  readonly ifExists: 'fail' | 'replace' | 'ignore';
}

/** What a table, a view or a schema says of itself. None of it changes an answer. */
export interface Description {
  readonly comment?: string;
  readonly properties?: Properties;
}

export interface CreateView extends Create, Description {
  readonly kind: 'createView';
  readonly lifetime: 'temporary' | 'global' | 'permanent';
  readonly columns?: readonly string[];
  readonly comments?: readonly (string | undefined)[];
  readonly query: QueryNode;
}

export interface ColumnDefinition extends StructField {
  readonly fallback?: ExprNode;
  readonly limit?: TextLimit;
}

/** A condition that every row meets. A key is only a statement of intent, and has none. */
export interface Constraint {
  readonly name: string;
  readonly condition?: ExprNode;
}

export interface CreateTable extends Create, Description {
  readonly kind: 'createTable';
  readonly temporary: boolean;
  /** For REPLACE TABLE. */
  readonly mustExist?: boolean;
  readonly columns?: readonly ColumnDefinition[];
  readonly constraints?: readonly Constraint[];
  readonly partitionBy: readonly string[];
  readonly format?: string;
  /** The reader's options. LOCATION is the option `path`. */
  readonly options?: Properties;
  readonly query?: QueryNode;
  /** The table whose definition LIKE takes, and whose rows CLONE takes too. */
  readonly like?: { readonly source: TableName; readonly withRows: boolean };
}

export interface CreateSchema extends Create, Description {
  readonly kind: 'createSchema';
  readonly isCatalog?: boolean;
}

export interface CreateFunction extends Create, Description {
  readonly kind: 'createFunction';
  readonly temporary: boolean;
  readonly parameters: readonly ColumnDefinition[];
  /** Without a type or columns, the result is as the body makes it. */
  readonly body:
    | { readonly value: ExprNode; readonly type?: DataType }
    | { readonly rows: QueryNode; readonly columns?: readonly ColumnDefinition[] };
}

export interface Declare extends Create {
  readonly kind: 'declare';
  readonly type?: DataType;
  readonly fallback?: ExprNode;
}

export interface Dropping {
  readonly target: TableName;
  readonly ifExists: boolean;
}

export interface Drop extends Dropping {
  readonly kind: 'drop';
  readonly what: 'table' | 'view';
}

export interface DropSchema extends Dropping {
  readonly kind: 'dropSchema';
  readonly isCatalog: boolean;
  readonly cascade: boolean;
}

export interface DropFunction extends Dropping {
  readonly kind: 'dropFunction';
  readonly temporary: boolean;
}

/** FIRST, or the column to follow. */
export interface Position {
  readonly after?: string;
}

export type ColumnChange =
  | { readonly kind: 'add'; readonly column: ColumnDefinition; readonly position?: Position }
  | { readonly kind: 'remove'; readonly name: string; readonly ifExists: boolean }
  | {
      readonly kind: 'change';
      readonly name: string;
      readonly to: Partial<ColumnDefinition>;
      readonly position?: Position;
    };

/** It changes the parts that it has. */
export interface Alter extends Description {
  readonly kind: 'alter';
  readonly what: 'table' | 'view' | 'schema';
  readonly target: TableName;
  readonly renameTo?: TableName;
  /** A view's new query. */
  readonly query?: QueryNode;
  readonly unset?: readonly string[];
  readonly columns?: readonly ColumnChange[];
  readonly addConstraint?: Constraint;
  readonly dropConstraint?: { readonly name: string; readonly ifExists: boolean };
}

/** Partition columns, each with one value. */
export type PartitionValues = readonly (readonly [column: string, value: ExprNode])[];

export interface Insert {
  readonly kind: 'insert';
  readonly target: TableName;
  /** With `partitions`, it replaces only those that get new rows, whatever the session's settings say. */
  readonly overwrite: boolean | 'partitions';
  readonly partition: PartitionValues;
  /** REPLACE WHERE: the rows that go. All the new ones meet it. */
  readonly replaces?: ExprNode;
  readonly columns?: readonly string[] | 'byName';
  /** Whether a column that the table lacks is added to it. */
  readonly evolves?: boolean;
  readonly query: QueryNode;
}

/** A column, or a field inside one, and its new value. */
export type Assignment = readonly [name: readonly string[], value: ExprNode];

export interface Changing {
  readonly target: TableName;
  readonly alias?: string;
  readonly ctes?: readonly CteNode[];
}

export interface Update extends Changing {
  readonly kind: 'update';
  readonly assignments: readonly Assignment[];
  readonly condition?: ExprNode;
}

export interface Delete extends Changing {
  readonly kind: 'delete';
  readonly condition?: ExprNode;
}

export interface MergeClause {
  /** Which sides have the row. */
  readonly when: 'both' | 'source' | 'target';
  readonly condition?: ExprNode;
  /** A row of the source alone is inserted, and another is updated or deleted. `all` is the `*`. */
  readonly action: readonly Assignment[] | 'all' | 'delete';
}

export interface Merge extends Changing {
  readonly kind: 'merge';
  readonly source: QueryNode;
  readonly on: ExprNode;
  readonly clauses: readonly MergeClause[];
  readonly evolves: boolean;
}

/** TRUNCATE TABLE and DROP PARTITION. With no partition, all the rows go. */
export interface Truncate {
  readonly kind: 'truncate';
  readonly target: TableName;
  readonly partitions: readonly PartitionValues[];
}

/** Without a value it shows the setting, and without a key all that are set. */
export interface SetSetting {
  readonly kind: 'set';
  readonly key?: string;
  readonly value?: string;
}

export interface SetVariables {
  readonly kind: 'setVariables';
  readonly names: readonly (readonly string[])[];
  /** Gives at most one row, with a value for each name. */
  readonly row: QueryNode;
}

export interface ExecuteImmediate {
  readonly kind: 'execute';
  readonly text: ExprNode;
  readonly into?: readonly (readonly string[])[];
  readonly using: readonly ExprNode[];
}

export interface Use {
  readonly kind: 'use';
  readonly target: TableName;
  /** Without it, the name is a schema's, or else a catalog's. `anyCatalog` need not exist yet. */
  readonly what?: 'schema' | 'catalog' | 'anyCatalog';
}

/** CACHE TABLE and UNCACHE TABLE, or with no target CLEAR CACHE. */
export interface Cache {
  readonly kind: 'cache';
  readonly mode: 'now' | 'lazy' | 'off';
  readonly target?: TableName;
  readonly ifExists?: boolean;
  readonly query?: QueryNode;
}

export interface Maintain {
  readonly kind: 'maintain';
  readonly action: 'REFRESH' | 'OPTIMIZE' | 'REPAIR' | 'CHECK';
  readonly target?: TableName;
}

export interface Describe {
  readonly kind: 'describe';
  readonly query: QueryNode;
  readonly extended?: boolean;
  readonly column?: readonly string[];
}

export interface Show {
  readonly kind: 'show';
  readonly what:
    | 'TABLES'
    | 'VIEWS'
    | 'SCHEMAS'
    | 'CATALOGS'
    | 'CURRENT'
    | 'FUNCTIONS'
    | 'COLUMNS'
    | 'PARTITIONS'
    | 'TBLPROPERTIES';
  /** The table whose parts are listed. */
  readonly target?: TableName;
  readonly namespace?: TableName;
  /** For TBLPROPERTIES, a key. */
  readonly pattern?: string;
  readonly functions?: 'USER' | 'SYSTEM' | 'ALL';
}
