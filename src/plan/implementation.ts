import type { Steps } from '../columns/steps.js';
import type { Long, Value } from '../values/value.js';

/**
 * Computes one value. Its parameters are typed as the call's argument types make them, which the compiler cannot
 * know. A lambda arrives as a `LambdaValue`.
 */
export type Run<Result = Value> = (...args: never[]) => Result;

export type LambdaValue = (...args: Value[]) => Value;

/** What is fixed for one run of a query. */
export interface QueryContext {
  /** The moment that the query began, in microseconds. */
  readonly now: Long;
}

/** An operator that the generated loop writes out, when JavaScript's own has the same meaning on these types. */
export type InlineOperator =
  '+' | '-' | '*' | '===' | '!==' | '<' | '<=' | '>' | '>=' | 'not <' | 'not <=' | '!' | 'identity';

/** Exact arithmetic that the generated loop does in doubles, calling `run` only for operands that are too large. */
export interface WholeArithmetic {
  readonly operator: '+' | '-' | '*';
  /** What each operand is multiplied by first, to bring two decimals to one scale. */
  readonly factors?: readonly [number, number];
  /** No result up to this magnitude overflows its type or loses a digit. */
  readonly limit: number;
}

/** A user's function that is awaited. */
export interface AwaitedFunction<Input = never, Output = unknown> {
  /** The function itself. Its limit holds for all its uses in a query together. */
  readonly code: object;
  /** The most calls that may be unsettled at once. */
  readonly concurrency: number;
  /** The most inputs of one call. */
  readonly batchSize: number;
  /** Gives an output for each input. */
  call(inputs: Input[]): Promise<Output[]>;
}
export type OnBytes = (view: DataView, start: number, end: number) => Value;

/** A scalar function, specialised for its argument types. It has either `run` or `start`. */
export interface ScalarImplementation {
  readonly run?: Run;
  /** Makes `run` for one run of a query, for a function that reads the clock or keeps state between rows. */
  readonly start?: (query: QueryContext) => Run;
  /** Otherwise a null argument gives null, and neither `run` nor the later arguments are evaluated. */
  readonly acceptsNull?: boolean;
  /** The result may differ for the same arguments, so the call is never folded, shared or moved. */
  readonly nondeterministic?: boolean;
  /** The user's own code. It is never folded, and two calls are the same only if this is. */
  readonly userCode?: object;
  /** The user's code is async. `liftAwaited` then has this called with lists of arguments, in place of `run`. */
  readonly awaited?: AwaitedFunction;
  /** It throws for no arguments, so the optimiser may run it on rows that would have been filtered out. */
  readonly neverFails?: boolean;
  readonly inline?: InlineOperator;
  readonly whole?: WholeArithmetic;
  /** The same as `run`, from the UTF-8 bytes of the first argument, when the others are constants that are not null. */
  readonly onBytes?: OnBytes;
  /** For a comparison of strings by their bytes: what it asks of their order. */
  readonly byteOrder?: '===' | '!==' | '<' | '<=' | '>' | '>=';
}

/** The aggregates that the engine runs over typed arrays, in place of `add`, when the input fits one. */
export type AggregateKernel = 'count' | 'sum' | 'avg' | 'min' | 'max';

/** An aggregate of the rows in a frame. Rows leave in the order in which they came. */
export interface SlidingState {
  add(...args: never[]): void;
  remove(...args: never[]): void;
  result(): Value;
}

/** An aggregate, specialised for its argument types. `add` may change its state, and returns the one to keep. */
export interface Accumulator<State = unknown> {
  init(): State;
  add(state: State, ...args: never[]): State;
  /** Leaves the state fit for further `add` calls, and shares nothing with it that those would change. */
  result(state: State): Value;
  /** The state of `earlier`'s rows followed by `later`'s, changing neither. Only a user's aggregate may lack it. */
  merge?(earlier: State, later: State): State;
  /** How Spark adds a partition's state to the total, which starts empty, where that moves the last digits. */
  gather?(total: State, partition: State): State;
  /** The state keeps its inputs, so merging saves nothing, and its size must be watched. */
  readonly grows?: boolean;
  /** A merged state may give another estimate, or is no plain data. So a group's rows go into one state, in order. */
  readonly sequential?: boolean;
  /** A state for frames that move, where neither adding afresh nor merging would be fast. */
  readonly sliding?: () => SlidingState;
  /** The result for a group's first arguments, when they are all plain numbers. It may reorder them. */
  readonly ofNumbers?: (values: Float64Array) => Steps<Value>;
  /** Otherwise a row with a null argument is skipped. */
  readonly acceptsNull?: boolean;
  readonly kernel?: AggregateKernel;
  /** For an exact `sum` or `avg` kernel: the result from the inputs' total and their count, which is not zero. */
  readonly fromTotal?: (total: Long, count: number) => Value;
  readonly userCode?: object;
}

/** The sorted rows that a window function sees. A row is a position from `start` up to `end`. */
export interface WindowPartition {
  readonly start: number;
  readonly end: number;
  /** Reads each argument at a row. */
  readonly args: readonly ((row: number) => Value)[];
  /** Whether the row differs from the one before it under the window's order. */
  startsPeers(row: number): boolean;
  frameStart(row: number): number;
  /** One past the frame's last row. */
  frameEnd(row: number): number;
}

/** A ranking or offset function. What it gives for a partition is called once for each row, in order. */
export type WindowImplementation = (partition: WindowPartition) => (row: number) => Value;

/** Makes rows from one set of arguments, which may be null. */
export type GeneratorImplementation = Run<Iterable<readonly Value[]>>;

/** Writes a call as its column name, from the text of its arguments. */
export type Display = (args: readonly string[]) => string;
