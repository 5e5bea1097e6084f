import type { Step } from '../optimizer/steps.js';
import type { AggregateCall, Attribute, Expr, SortKey } from '../plan/expr.js';
import type * as Logical from '../plan/plan.js';
import type { Source } from '../plan/source.js';
import type { DataType } from '../types/index.js';

/**
 * How a query runs: `explain` prints this, and the driver runs it. A node's vectors line up with its `output`, and its
 * expressions name the columns of its inputs by id.
 */
export type Physical =
  | Scan
  | Shared
  | RowLoop
  | Join
  | Expand
  | Generate
  | PartialAggregate
  | Aggregate
  | Distinct
  | SetOperation
  | TopRows
  | Sort
  | Window
  | Limit
  | Union
  | LateralJoin
  | Sample
  | MapRows;

interface Node {
  readonly output: readonly Attribute[];
}

interface Unary extends Node {
  readonly child: Physical;
}

type Over<Plan> = Omit<Plan, 'child'> & Unary;

/** Has exactly the source's columns at `places`. */
export interface Scan extends Node {
  readonly kind: 'scan';
  readonly source: Source;
  readonly places: readonly number[];
  /** Conditions that the rows will have to meet, by which splits are skipped. */
  readonly conditions: readonly Expr[];
  /** No more rows than this are read. */
  readonly limit?: number;
}

/** Rows that are computed once. `output` is those of `child` at `places`. */
export interface Shared extends Unary {
  readonly kind: 'shared';
  readonly places: readonly number[];
  readonly conditions: readonly Expr[];
  /** About how many there are. */
  readonly rows: number;
  readonly store?: Logical.Store;
}

/** Filters and projections, in one pass. */
export interface RowLoop extends Unary {
  readonly kind: 'loop';
  readonly steps: readonly Step[];
  /** The columns that `output` gives other names to. */
  readonly picked: readonly Attribute[];
}

export interface JoinKey {
  readonly probe: Expr;
  readonly build: Expr;
  readonly type: DataType;
  readonly nullSafe: boolean;
  /** The equality as it was written. */
  readonly condition: Expr;
}

/** The build side's value is at most the probing side's, or with `above` at least that. */
export interface JoinBound {
  readonly probe: Expr;
  readonly build: Expr;
  readonly above: boolean;
}

/** What a join does, apart from its inputs. */
export interface JoinMethod extends Node {
  readonly type: Logical.JoinType;
  readonly buildSide: 'left' | 'right';
  readonly probeColumns: readonly Attribute[];
  readonly buildColumns: readonly Attribute[];
  readonly keys: readonly JoinKey[];
  /** The conditions that are tested on each pair of rows that the keys, bounds or alternatives find. */
  readonly residual: readonly Expr[];
  /** One or two inequalities of the residual, for which the build side is sorted. */
  readonly bounds: readonly JoinBound[];
  /** For an OR in the residual, when there is no key: the keys of each of its branches. */
  readonly alternatives: readonly (readonly JoinKey[])[];
}

/** Indexes all of `build`, and then looks up the rows of `child` as they come. */
export interface Join extends JoinMethod, Unary {
  readonly kind: 'join';
  readonly build: Physical;
  /** Whether a hint chose the build side. */
  readonly broadcast: boolean;
  /** Whether the build side is the same for every row of an enclosing query. */
  readonly hasFixedBuild: boolean;
  /** The keys whose values are sent down to the probing side's scans, and about how many values that side has. */
  readonly sentKeys: readonly { readonly key: number; readonly distinct: number }[];
}

export type Expand = Over<Logical.Expand> & { readonly kind: 'expand' };
export type Generate = Over<Logical.Generate> & { readonly kind: 'generate' };

export interface Grouping {
  readonly keys: readonly Attribute[];
  readonly calls: readonly AggregateCall[];
  /** About how many groups there will be. */
  readonly groups: number;
}

/** Aggregates each of about `runs` runs of a scan's splits apart. It gives the keys, and then each call's state. */
export interface PartialAggregate extends Unary, Grouping {
  readonly kind: 'partialAggregate';
  /** Zero stands for Spark's own partitions. */
  readonly runs: number;
}

/** `columns` names the keys and then the results. */
export interface Aggregate extends Unary, Grouping {
  readonly kind: 'aggregate';
  /** About how many rows it reads. */
  readonly rows: number;
  readonly columns: readonly Attribute[];
}

export type Distinct = Over<Logical.Distinct> & { readonly kind: 'distinct'; readonly groups: number };

export interface SetOperation extends Unary {
  readonly kind: 'intersect' | 'except';
  readonly all: boolean;
  readonly right: Physical;
}

/** A sort key that is a column. */
export interface ColumnOrder extends SortKey {
  readonly expr: Attribute;
}

/** Drops many of the rows that cannot be among the first `top` of their partitions, and keeps the rest in order. */
export interface TopRows extends Unary {
  readonly kind: 'topRows';
  readonly partitionBy: readonly Attribute[];
  readonly key: ColumnOrder;
  readonly top: number;
}

export interface Sort extends Unary {
  readonly kind: 'sort';
  readonly keys: readonly ColumnOrder[];
  readonly top?: number;
}

export interface Window extends Unary {
  readonly kind: 'window';
  readonly partitionBy: readonly Attribute[];
  readonly orderBy: readonly ColumnOrder[];
  /** Their arguments and the edges of their frames are columns of `child`, or constants. */
  readonly columns: readonly Logical.WindowColumn[];
  /** Whether a large input's rows may stay where they are. */
  readonly mayKeepOrder: boolean;
}

/** Has exactly the columns of `child`. */
export type Limit = Over<Logical.Limit> & { readonly kind: 'limit' };

export interface Union extends Node {
  readonly kind: 'union';
  readonly inputs: readonly Physical[];
}

/** Runs `right`, as a subquery is run, for each row of `child`. */
export type LateralJoin = Omit<Logical.LateralJoin, 'left'> & Unary;

export type Sample = Over<Logical.Sample> & { readonly kind: 'sample' };
export type MapRows = Over<Logical.MapRows> & { readonly kind: 'mapRows' };

export function physicalInputs(node: Physical): readonly Physical[] {
  if (node.kind === 'union') return node.inputs;
  if (node.kind === 'scan') return [];
  if (node.kind === 'join') return node.buildSide === 'left' ? [node.build, node.child] : [node.child, node.build];
  return node.kind === 'intersect' || node.kind === 'except' ? [node.child, node.right] : [node.child];
}

/** What a join's type means for its two sides. */
export interface JoinRoles {
  /** The side whose rows a semi or an anti join gives. Other joins give pairs. */
  readonly filters?: 'probe' | 'build';
  /** Whether the rows of a side that have no partner are given too. */
  readonly keepsProbe: boolean;
  readonly keepsBuild: boolean;
}

export function rolesOf({ type, buildSide }: JoinMethod): JoinRoles {
  if (type === 'semi' || type === 'anti')
    return { filters: buildSide === 'left' ? 'build' : 'probe', keepsProbe: false, keepsBuild: false };
  return { keepsProbe: type !== 'inner' && type !== buildSide, keepsBuild: type === 'full' || type === buildSide };
}

/** The expressions that a node computes for its rows. */
export function rowExpressions(node: Physical): readonly Expr[] {
  switch (node.kind) {
    case 'loop':
      return node.steps.map(step => step.expr);
    case 'join':
      return [...node.keys.flatMap(key => [key.probe, key.build]), ...node.residual];
    case 'expand':
      return node.variants.flat();
    case 'generate':
      return [node.generator];
    case 'aggregate':
    case 'partialAggregate':
      return node.calls;
    default:
      return [];
  }
}
