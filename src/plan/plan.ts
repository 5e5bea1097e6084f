import type { Batches } from '../columns/table.js';
import type { Long } from '../values/value.js';
import type { AggregateCall, Attribute, Expr, Frame, GeneratorCall, SortKey, WindowCall } from './expr.js';
import type { Source } from './source.js';

/**
 * An analysed query. Expressions name their input's columns by id, and the two sides of a join share no id.
 * A node's `output` may hold any of the columns that it has, in any order, under any name, even twice.
 */
export type Plan =
  | Scan
  | Range
  | Project
  | Filter
  | Aggregate
  | Expand
  | Window
  | SessionWindow
  | Sort
  | Limit
  | Distinct
  | Join
  | LateralJoin
  | Union
  | SetOperation
  | Generate
  | Sample
  | MapRows
  | Broadcast
  | Shared;

interface Node {
  readonly output: readonly Attribute[];
}

/** A node that has its child's columns, unless it says otherwise. */
interface Unary extends Node {
  readonly child: Plan;
}

/** A new column and how it is computed. */
export interface Binding<Source = Expr> {
  readonly attribute: Attribute;
  readonly expr: Source;
}

/** Reads a source. `columns` names all of the source's columns, in order. */
export interface Scan extends Node {
  readonly kind: 'scan';
  readonly source: Source;
  readonly columns: readonly Attribute[];
}

export interface Range extends Node {
  readonly kind: 'range';
  readonly start: Long;
  readonly end: Long;
  readonly step: Long;
}

/** Adds columns. Each may read the child's and those computed before it. */
export interface Project extends Unary {
  readonly kind: 'project';
  readonly computed: readonly Binding[];
}

export interface Filter extends Unary {
  readonly kind: 'filter';
  readonly condition: Expr;
}

/** Has only its groups and aggregates. Without groups it gives one row, even for no input. */
export interface Aggregate extends Unary {
  readonly kind: 'aggregate';
  readonly groups: readonly Binding[];
  readonly aggregates: readonly Binding<AggregateCall>[];
}

/** Repeats each row once for each variant, and adds `added` with that variant's values. */
export interface Expand extends Unary {
  readonly kind: 'expand';
  readonly added: readonly Attribute[];
  readonly variants: readonly (readonly Expr[])[];
}

export interface WindowColumn extends Binding<AggregateCall | WindowCall> {
  readonly frame: Frame;
}

/** Adds the window columns that share one partitioning and order. */
export interface Window extends Unary {
  readonly kind: 'window';
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly columns: readonly WindowColumn[];
  /** Set by the optimiser when only the rows that rank this high in their partitions are read. */
  readonly top?: number;
}

/** Adds `session`, a struct of start and end: the union of the overlapping spans of the rows with the same keys. */
export interface SessionWindow extends Unary {
  readonly kind: 'sessionWindow';
  readonly keys: readonly Expr[];
  readonly start: Expr;
  readonly end: Expr;
  readonly session: Attribute;
}

export interface Sort extends Unary {
  readonly kind: 'sort';
  readonly keys: readonly SortKey[];
  /** Set by the optimiser when only this many of the first rows are read. */
  readonly top?: number;
}

export interface Limit extends Unary {
  readonly kind: 'limit';
  readonly offset: number;
  /** May be `Infinity`. */
  readonly count: number;
}

/** Keeps the first row for each value of the keys. */
export interface Distinct extends Unary {
  readonly kind: 'distinct';
  readonly keys: readonly Attribute[];
}

export type JoinType = 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';

/** Has both sides' columns; a semi or anti join has the left's. `output` marks an outer side's as nullable. */
export interface Join extends Node {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  readonly condition?: Expr;
  /** The rows that the optimiser expects, once it has chosen this join's place among others. */
  readonly rows?: number;
}

/** A join whose right side reads the left's `correlated` columns as outer references. */
export interface LateralJoin extends Node {
  readonly kind: 'lateralJoin';
  readonly type: 'inner' | 'left';
  readonly left: Plan;
  readonly right: Plan;
  readonly correlated: readonly Attribute[];
  readonly condition?: Expr;
}

/** UNION ALL. `output` lines up with each input's, by position and type. */
export interface Union extends Node {
  readonly kind: 'union';
  readonly inputs: readonly Plan[];
}

/** `output` lines up with each side's, by position and type. */
export interface SetOperation extends Node {
  readonly kind: 'intersect' | 'except';
  readonly all: boolean;
  readonly left: Plan;
  readonly right: Plan;
}

/** Repeats each row for each one that the generator makes of it, and adds `added`. */
export interface Generate extends Unary {
  readonly kind: 'generate';
  readonly generator: GeneratorCall;
  readonly added: readonly Attribute[];
}

export interface Sample extends Unary {
  readonly kind: 'sample';
  readonly lower: number;
  readonly upper: number;
  readonly withReplacement: boolean;
  readonly seed: Long;
}

/**
 * Turns the whole stream of its input into another. It hands on the input's pauses as they come, and may add its own:
 * the driver awaits a promise before it asks for the next step. It runs on the main thread, and is closed with
 * `return` when the query ends early.
 */
export type RowMapper = (input: Batches) => Batches;

/** Hands the user's code the rows of the child's output. The rows that it returns line up with `output`. */
export interface MapRows extends Unary {
  readonly kind: 'mapRows';
  readonly mapper: RowMapper;
  /** Whether the mapper cannot hand on a pause. An input that must be awaited is then computed first. */
  readonly whole?: boolean;
  /** Whether the mapper yields promises. */
  readonly waits?: boolean;
}

/** Asks the join above to build its hash table from this side. */
export interface Broadcast extends Unary {
  readonly kind: 'broadcast';
}

/** Where a shared plan's rows are kept once they are computed. */
export interface Store {
  rows?: Source;
}

/**
 * A plan with no outer references whose rows are computed once: in each run of a query for a CTE, and once for all
 * when it has a `store`. `columns` lines up with `source.output`. It is a leaf: no rewrite looks inside, and the ids
 * inside need not differ from those outside.
 */
export interface Shared extends Node {
  readonly kind: 'shared';
  readonly source: Plan;
  readonly columns: readonly Attribute[];
  readonly store?: Store;
}
