import type { DataType, Metadata, StructType } from '../types/index.js';
import type { Value } from '../values/value.js';
import type {
  Accumulator,
  Display,
  GeneratorImplementation,
  ScalarImplementation,
  WindowImplementation,
} from './implementation.js';
import type { Plan } from './plan.js';

/**
 * An analysed expression: names are resolved, casts are explicit and every call carries its implementation.
 * `aggregate`, `windowFunction`, `over` and `generator` stand inside other expressions only during analysis.
 */
export type Expr =
  | Attribute
  | OuterReference
  | Literal
  | Call
  | Logical
  | Case
  | Coalesce
  | Lambda
  | Subquery
  | AggregateCall
  | WindowCall
  | Over
  | GeneratorCall;

interface Typed {
  readonly type: DataType;
  readonly nullable: boolean;
  /** The call that was written, when this expression stands for it. It names the column; rewrites leave it alone. */
  readonly origin?: { readonly args: readonly Expr[]; readonly display: Display };
}

/** The length that a table's column was declared with: CHAR when `padded`, else VARCHAR. */
export interface TextLimit {
  readonly length: number;
  readonly padded: boolean;
}

/** A column or a lambda's parameter. The id alone says which one. */
export interface Attribute extends Typed {
  readonly kind: 'attribute';
  readonly id: number;
  readonly name: string;
  readonly limit?: TextLimit;
  readonly metadata?: Metadata;
}

/** A column of an enclosing query, at any distance. It is constant during one run of the subquery. */
export interface OuterReference extends Typed {
  readonly kind: 'outer';
  readonly id: number;
  readonly name: string;
}

export interface Literal extends Typed {
  readonly kind: 'literal';
  readonly value: Value;
}

interface Called extends Typed {
  /** The function's first name. Two calls with the same name, type and arguments give the same value. */
  readonly name: string;
  readonly args: readonly Expr[];
  readonly display: Display;
}

export interface Call extends Called {
  readonly kind: 'call';
  readonly implementation: ScalarImplementation;
}

/** AND or OR of any number of conditions, which stops at the first that settles it. */
export interface Logical extends Typed {
  readonly kind: 'and' | 'or';
  readonly args: readonly Expr[];
}

/** Conditions and results in turn, then the ELSE value. Only the chosen result is evaluated. */
export interface Case extends Typed {
  readonly kind: 'case';
  readonly args: readonly Expr[];
}

/** The first argument that is not null. Later ones are not evaluated. */
export interface Coalesce extends Typed {
  readonly kind: 'coalesce';
  readonly args: readonly Expr[];
}

/** A call's argument that arrives as a function. With no parameters it defers a value. Its type is its body's. */
export interface Lambda extends Typed {
  readonly kind: 'lambda';
  readonly parameters: readonly Attribute[];
  readonly args: readonly [body: Expr];
}

export interface Subquery extends Typed {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'exists' | 'in';
  readonly plan: Plan;
  /** The left side of IN, of the same types as the plan's output. */
  readonly args: readonly Expr[];
  /** The columns of this expression's own input that the plan reads as outer references, at any depth. */
  readonly correlated: readonly Attribute[];
}

export interface AggregateCall extends Called {
  readonly kind: 'aggregate';
  readonly accumulator: Accumulator;
  readonly distinct: boolean;
  /** Whether its arguments are partial states of the aggregate, as `stateTypes` lists them, and not its inputs. */
  readonly merges?: boolean;
  readonly filter?: Expr;
}

export interface WindowCall extends Called {
  readonly kind: 'windowFunction';
  readonly implementation: WindowImplementation;
  /** Otherwise the function ignores frames, and SQL may not give it another than its own. */
  readonly usesFrame: boolean;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export type FrameBound =
  | { readonly kind: 'unbounded' | 'current' }
  /** So many rows after the current one; before it when negative. */
  | { readonly kind: 'rows'; readonly offset: number }
  /** The order key's value at the frame's edge, such as `day - 6`, in the order key's type. */
  | { readonly kind: 'value'; readonly edge: Expr };

export interface Frame {
  readonly unit: 'rows' | 'range';
  readonly start: FrameBound;
  readonly end: FrameBound;
}

export interface Over extends Typed {
  readonly kind: 'over';
  readonly call: AggregateCall | WindowCall;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly frame: Frame;
}

export interface GeneratorCall extends Called {
  readonly kind: 'generator';
  /** The columns of the rows that it makes. */
  readonly type: StructType;
  readonly implementation: GeneratorImplementation;
  /** Gives one row of nulls in place of none. */
  readonly outer: boolean;
}
