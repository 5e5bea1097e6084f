import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../../builtins/definition.js';
import { SparkError } from '../../errors/index.js';
import { expectAwaited } from '../../optimizer/lift-awaited.js';
import type { AwaitedFunction, Run } from '../../plan/implementation.js';
import type { Plan } from '../../plan/plan.js';
import { type DataType, NULL, STRING } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { ColumnOrName } from '../column/arguments.js';
import type { Column } from '../column/column.js';
import { typeOrSchemaOf } from '../schema/schema.js';
import type { TypeLike, ValueOfType } from '../typing/ddl.js';
import type { Accepts, NeedsOf, RecipeOf, Strict } from '../typing/recipe.js';
import type { NullOf } from '../typing/rows.js';
import type { Stored } from '../typing/values.js';
import { type Exporter, unchanged } from '../values/export.js';
import { isPlainObject } from '../values/shapes.js';
import {
  attemptedAsync,
  batchResults,
  type ConcurrencyOptions,
  checkedCount,
  concurrencyOf,
  typeNeeded,
} from './awaited.js';
import { exportersOf, failureOf, resultImporter, type UserCode } from './boundary.js';
import { examplesOf, firstArguments, resultType } from './sample.js';
import { callable, checkedFunction, describedAs, type UserDefined } from './user-function.js';

/** How a user's function is called. */
export interface UdfOptions<SeesNull extends boolean = boolean> extends ConcurrencyOptions {
  /** Calls it for null arguments too. Otherwise a null argument gives null without a call. */
  readonly callOnNull?: SeesNull;
  /** Its name in errors and in generated column names. */
  readonly name?: string;
  /** `false` says that its result may differ for the same arguments, so calls are never shared or moved. */
  readonly deterministic?: boolean;
}

/** The options of a function that gets an array for each of its arguments, and returns an array of results. */
export interface BatchUdfOptions<SeesNull extends boolean = boolean> extends UdfOptions<SeesNull> {
  /** The most rows of one call. */
  readonly batchSize: number;
}

/** The parameters of a batch function for one row. */
export type Unbatched<Arrays> = { [I in keyof Arrays]: Arrays[I] extends readonly (infer Element)[] ? Element : never };

/** One column or name for each parameter. */
export type ArgumentsFor<Parameters extends readonly unknown[]> = { readonly [I in keyof Parameters]: ColumnOrName };

/** What a call needs of its frame: the names in its arguments, and values of its parameters' types. */
export type CallNeeds<Args extends readonly unknown[], Parameters extends readonly unknown[], SeesNull> = [
  Args,
] extends [unknown]
  ?
      | NeedsOf<Args>
      | {
          [I in keyof Args]: Accepts<
            RecipeOf<Args[I]>,
            I extends keyof Parameters ? Parameters[I] : Parameters[number],
            SeesNull
          >;
        }[number]
  : never;

/** A JavaScript function that is applied to columns. */
export interface UserDefinedFunction<
  Parameters extends readonly unknown[] = unknown[],
  Result = unknown,
  SeesNull = false,
> extends UserDefined {
  <const Args extends ArgumentsFor<Parameters>>(
    ...columns: Args & readonly unknown[]
  ): Column<
    [SeesNull] extends [true] ? Result : Strict<Result, RecipeOf<Args> | 0>,
    string,
    CallNeeds<Args, Parameters, SeesNull>
  >;
  /** The same function, whose calls are never shared or moved. */
  asNondeterministic(): UserDefinedFunction<Parameters, Result, SeesNull>;
  /** The same function under another name. */
  withName(name: string): UserDefinedFunction<Parameters, Result, SeesNull>;
}

function withExports(code: UserCode, exporters: readonly Exporter[]): UserCode {
  if (exporters.every(exporter => exporter === unchanged)) return code;
  return (...args) => code(...args.map((arg, i) => exporters[i](arg as Value)));
}

/** Lets the commonest results through with one test. */
function quickly(type: DataType, convert: (result: unknown) => Value): (result: unknown) => Value {
  switch (type.kind) {
    case 'double':
      return result => (typeof result === 'number' ? result : convert(result));
    case 'int':
      return result => (typeof result === 'number' && (result | 0) === result ? result | 0 : convert(result));
    case 'long':
      return result => (Number.isSafeInteger(result) ? (result as number) + 0 : convert(result));
    case 'string':
      return result => (typeof result === 'string' ? result : convert(result));
    case 'boolean':
      return result => (typeof result === 'boolean' ? result : convert(result));
    default:
      return convert;
  }
}

function runOf(name: string, code: UserCode, convert: (result: unknown) => Value): Run {
  return (...args: Value[]) => {
    let result: unknown;
    try {
      result = code(...args);
    } catch (cause) {
      throw failureOf(name, cause);
    }
    return convert(result);
  };
}

interface Spec extends UdfOptions {
  readonly code: UserCode;
  readonly returnType?: DataType;
  readonly batchSize?: number;
}

function awaitedOf(
  name: string,
  spec: Spec,
  exporters: Exporter[],
  convert: (result: unknown) => Value,
): AwaitedFunction<Value[], Value> {
  expectAwaited();
  const { code, concurrency, batchSize } = spec;
  const call = async (rows: Value[][]): Promise<Value[]> => {
    const arrays = exporters.map((exporter, i) => rows.map(row => exporter(row[i])));
    const result = await attemptedAsync(name, () => code(...(batchSize ? arrays : arrays.map(([only]) => only))));
    return (batchSize ? batchResults(name, result, rows.length) : [result]).map(convert);
  };
  return { code: spec, concurrency: concurrency!, batchSize: batchSize ?? 1, call };
}

function refusal(name: string): Run {
  return () => {
    const advice = 'Call it in a select or a filter, and use collectAsync, countAsync, showAsync or a write.';
    throw new SparkError(
      'ACTION_MUST_BE_AWAITED',
      `The function ${name} is async, and cannot be awaited here. ${advice}`,
    );
  };
}

function inferredType(name: string, spec: Spec, code: UserCode, call: CallSite, input?: Plan): DataType {
  const resultsOf = (args: Value[]): unknown[] => (!spec.callOnNull && args.includes(null) ? [] : [code(...args)]);
  const seen = resultType(name, firstArguments(call.args, input, call.settings), resultsOf);
  const type = seen === NULL ? resultType(name, [examplesOf(call.types)], resultsOf) : seen;
  return type === NULL ? STRING : type;
}

/** A generated loop that meets the same closure again keeps the code in which it was inlined. */
const lastRuns = new WeakMap<Spec, { key: string; run: Run; awaited?: AwaitedFunction }>();

function definitionOf(name: string, spec: Spec, input?: Plan): ScalarDefinition {
  const bind = (call: CallSite): BoundScalar => {
    const { timeZone } = call.settings;
    const exporters = exportersOf(call.types, timeZone);
    const code = withExports(spec.code, exporters);
    const type = spec.returnType ?? inferredType(name, spec, code, call, input);
    const key = JSON.stringify([name, timeZone, type, call.types]);
    if (lastRuns.get(spec)?.key !== key) {
      const convert = quickly(
        type,
        resultImporter(name, type, timeZone, true, spec.returnType ? 'result' : 'inferred'),
      );
      const awaited = spec.concurrency ? awaitedOf(name, spec, exporters, convert) : undefined;
      lastRuns.set(spec, { key, run: awaited ? refusal(name) : runOf(name, code, convert), awaited });
    }
    return {
      type,
      nullable: true,
      run: lastRuns.get(spec)!.run,
      awaited: lastRuns.get(spec)!.awaited,
      acceptsNull: spec.callOnNull ?? false,
      nondeterministic: spec.deterministic === false,
      userCode: spec,
    };
  };
  const forInput = (plan: Plan): ScalarDefinition => definitionOf(name, spec, plan);
  return { ...scalar({ ...describedAs(name), bind }), ...(spec.returnType ? {} : { forInput }) };
}

function functionOf(spec: Spec): UserDefinedFunction<never, never, never> {
  return Object.assign(
    callable<UserDefinedFunction<never, never, never>>(spec.name ?? (spec.code.name || 'UDF'), name =>
      definitionOf(name, spec),
    ),
    {
      asNondeterministic: () => functionOf({ ...spec, deterministic: false }),
      withName: (name: string) => functionOf({ ...spec, name }),
    },
  );
}

/** Makes a column function of one that works on many rows at once, such as a call of a bulk service. It is awaited. */
export function udf<
  Arrays extends readonly (readonly unknown[])[],
  Result,
  const Type extends TypeLike,
  SeesNull extends boolean = false,
>(
  code: (...arrays: Arrays) => ArrayLike<Result> | PromiseLike<ArrayLike<Result>>,
  returnType: Type,
  options: BatchUdfOptions<SeesNull>,
): UserDefinedFunction<Unbatched<Arrays>, ValueOfType<Type> | NullOf<Stored<Result>>, SeesNull>;
/**
 * Makes a column function of a JavaScript function. Its parameters get values as `collect` gives them, and a null
 * argument gives null without a call unless `callOnNull` is set. An `async` one runs under the awaited actions.
 */
export function udf<
  Parameters extends readonly unknown[],
  Result,
  const Type extends TypeLike,
  SeesNull extends boolean = false,
>(
  code: (...args: Parameters) => Result,
  returnType: Type,
  options?: UdfOptions<SeesNull>,
): UserDefinedFunction<Parameters, ValueOfType<Type> | NullOf<Stored<Awaited<Result>>>, SeesNull>;
/** With no return type, it is inferred from the results for the first input rows. Numbers are then DOUBLE. */
export function udf<Parameters extends readonly unknown[], Result, SeesNull extends boolean = false>(
  code: (...args: Parameters) => Result,
  options?: UdfOptions<SeesNull>,
): UserDefinedFunction<Parameters, Stored<Result>, SeesNull>;
export function udf(code: UserCode, second?: TypeLike | UdfOptions, third?: UdfOptions): unknown {
  const [type, options] = isPlainObject(second) ? [undefined, second] : [second, third];
  const returnType = type === undefined || type === null ? undefined : typeOrSchemaOf(type);
  checkedFunction(code, 'The first argument of udf');
  const { batchSize, name } = (options ?? {}) as Partial<BatchUdfOptions>;
  if (batchSize !== undefined) checkedCount('batchSize', batchSize);
  const concurrency = concurrencyOf(code, options as UdfOptions) ?? (batchSize && 1);
  if (concurrency && !returnType) throw typeNeeded(name ?? (code.name || 'given to udf'));
  return functionOf({ ...options, code, returnType, concurrency });
}
