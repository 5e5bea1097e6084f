import type { Expr, Lambda, SortKey } from '../plan/expr.js';
import type {
  Accumulator,
  Display,
  GeneratorImplementation,
  ScalarImplementation,
  WindowImplementation,
} from '../plan/implementation.js';
import type { DataType, StringType, StructField } from '../types/index.js';
import type { Settings } from '../values/settings.js';
import type { Value } from '../values/value.js';

/** A lambda's parameter, as the function that takes the lambda declares it. */
export interface LambdaParameter {
  readonly type: DataType;
  readonly nullable: boolean;
}

/** One call of a function, as its definition sees it. The arguments already fit the signature. */
export interface CallSite {
  /** The name that the function was called by, in lower case. */
  readonly name: string;
  /** An optional argument that was left out is absent; one skipped by naming a later one is its default, or null. */
  readonly args: readonly Expr[];
  readonly types: readonly DataType[];
  readonly settings: Settings;
  readonly ansi: boolean;
  /** The string type that the string arguments agree on. */
  readonly stringType: StringType;
  readonly distinct: boolean;
  readonly ignoreNulls: boolean;
  readonly withinGroup: readonly SortKey[];
  /** The value of an argument that must be constant, or `undefined` when it was left out. */
  constant(index: number): Value | undefined;
  /** How many parameters the lambda at that place was written with. */
  lambdaArity(index: number): number;
  /** Analyses the lambda at that place. Put the result in the `args` that `bind` returns. */
  lambda(index: number, parameters: readonly LambdaParameter[]): Lambda;
  /** Binds a call of another function. */
  call(name: string, ...args: Expr[]): Expr;
  /** An implicit cast, or the same expression when it has the type. */
  cast(expr: Expr, type: DataType): Expr;
  /** An error of the class `DATATYPE_MISMATCH.<subclass>` that names this call. */
  mismatch(subclass: string, reason: string): Error;
  /** The error for an argument whose type is not the `expected` one, given in words. */
  unexpectedType(index: number, expected: string): Error;
}

interface Described {
  /** The function's name, then its aliases. */
  readonly names: readonly string[];
  /**
   * One signature, or one for each number of arguments: `'str: string, pos: int, len?: int -> string'`.
   * `binding/signature.ts` has the grammar.
   */
  readonly signature: string | readonly string[];
  /** One sentence for the reference page. */
  readonly summary: string;
  /** Whether SQL may pass arguments by the signature's names. */
  readonly namedArguments?: boolean;
  /** The column's name, when it is not `name(a, b)`. `call` makes implicit casts invisible. */
  readonly display?: (args: readonly string[], call: CallSite) => string;
  /** Keeps the function off the reference page, since only other definitions and the parser call it. */
  readonly internal?: boolean;
}

interface Bound {
  /** Defaults to the signature's result. */
  readonly type?: DataType;
  /** Defaults to whether any argument is nullable for a scalar function, and to true for the others. */
  readonly nullable?: boolean;
  /** Replaces the arguments, to cast them further or add lambdas. Every constant that shapes the result stays. */
  readonly args?: readonly Expr[];
  readonly display?: Display;
}

export interface BoundScalar extends Bound, ScalarImplementation {}

/** A function from one row to one value. A simple one gives `run`; one that depends on its call gives `bind`. */
export interface ScalarDefinition extends Described, ScalarImplementation {
  readonly kind: 'scalar';
  readonly nullable?: boolean;
  /** Returns an implementation, or an expression that the call is only a rewrite of. */
  readonly bind?: (call: CallSite) => BoundScalar | Expr;
}

export interface BoundAggregate extends Bound {
  readonly accumulator: Accumulator;
}

export interface AggregateDefinition extends Described {
  readonly kind: 'aggregate';
  readonly acceptsIgnoreNulls?: boolean;
  /** Spark drops the word DISTINCT from a call of this function. */
  readonly ignoresDistinct?: boolean;
  readonly withinGroup?: 'optional' | 'required';
  readonly bind: (call: CallSite) => BoundAggregate;
}

export interface WindowDefinition extends Described {
  readonly kind: 'window';
  readonly acceptsIgnoreNulls?: boolean;
  readonly usesFrame?: boolean;
  readonly bind: (call: CallSite) => Bound & { readonly compute: WindowImplementation };
}

export interface BoundGenerator extends Pick<Bound, 'args' | 'display'> {
  readonly fields: readonly StructField[];
  readonly run: GeneratorImplementation;
}

/** A function from one row to many. It works in a select list, in LATERAL VIEW and as a table function. */
export interface GeneratorDefinition extends Described {
  readonly kind: 'generator';
  readonly outer?: boolean;
  readonly bind: (call: CallSite) => BoundGenerator;
}

export type FunctionDefinition = ScalarDefinition | AggregateDefinition | WindowDefinition | GeneratorDefinition;

type Fields<Definition> = Omit<Definition, 'kind'>;

export const scalar = (fields: Fields<ScalarDefinition>): ScalarDefinition => ({ kind: 'scalar', ...fields });

export const aggregate = (fields: Fields<AggregateDefinition>): AggregateDefinition => ({
  kind: 'aggregate',
  ...fields,
});

export const windowFunction = (fields: Fields<WindowDefinition>): WindowDefinition => ({ kind: 'window', ...fields });

export const generator = (fields: Fields<GeneratorDefinition>): GeneratorDefinition => ({
  kind: 'generator',
  ...fields,
});

/** Lets an accumulator's methods infer their state's type from `init`. */
export const accumulator = <State>(fields: Accumulator<State>): Accumulator => fields;

/** Remembers the last result, so a pattern is compiled once when it is constant and still works as a column. */
export function lastResult<Key, Result>(make: (key: Key) => Result): (key: Key) => Result {
  let last: { key: Key; result: Result } | undefined;
  return key => {
    if (last === undefined || last.key !== key) last = { key, result: make(key) };
    return last.result;
  };
}
