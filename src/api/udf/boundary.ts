import { SparkError } from '../../errors/index.js';
import type { DataType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { isColumn } from '../column/node-key.js';
import { type Exporter, exporterOf } from '../values/export.js';
import { importerOf, Misfit, type Provenance } from '../values/import.js';
import { isPromise } from '../values/shapes.js';

// What passes between the engine and a user's code.

export type UserCode = (...args: unknown[]) => unknown;

export const exportersOf = (types: readonly DataType[], timeZone: string): Exporter[] =>
  types.map(type => exporterOf(type, { timeZone }));

/** The error for one that a user's code threw. */
export function failureOf(name: string, cause: unknown): SparkError {
  const reason = cause instanceof Error ? `${cause.name}: ${cause.message}` : String(cause);
  return new SparkError('FAILED_EXECUTE_UDF', `The function ${name} failed with ${reason}`, { cause });
}

/** What a user's code returned, unless it is a promise or a column. Either is an object, and would pass for true. */
export function checkedResult<Result>(name: string, result: Result, ifPromise = 'It cannot be awaited here.'): Result {
  if (isColumn(result)) {
    const advice = 'It gets plain values and must return one. Give the column itself to the method, with no function.';
    throw new SparkError(
      'INVALID_RETURN_VALUE.COLUMN',
      `The function ${name} returned the Column ${result}. ${advice}`,
    );
  }
  if (!isPromise(result)) return result;
  // This error takes the place of whatever becomes of the promise.
  result.then(undefined, () => {});
  throw new SparkError('INVALID_RETURN_VALUE.PROMISE', `The function ${name} returned a promise. ${ifPromise}`);
}

/** Runs a user's code, so that what it throws comes out as the `cause` of a `SparkError`. */
export function attempted<Result>(name: string, run: () => Result): Result {
  try {
    return run();
  } catch (cause) {
    throw failureOf(name, cause);
  }
}

/** `attempted` for code that must give a value at once. */
export const guarded = <Result>(name: string, run: () => Result): Result => checkedResult(name, attempted(name, run));

export const NOT_DECLARED_ASYNC =
  'To have it awaited, write it with async or give it a concurrency, and state the type of its results.';

/** Converts what a user's code returns, and names the code and the value when that does not fit. */
export function resultImporter(
  name: string,
  type: DataType,
  timeZone: string,
  nullable = true,
  provenance: Provenance = 'result',
): (result: unknown) => Value {
  const importer = importerOf(type, nullable, timeZone, provenance);
  return result => {
    try {
      return importer(result);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      checkedResult(name, error.value, error.value === result ? NOT_DECLARED_ASYNC : 'Await it before you return it.');
      throw error.at(`The function ${name} returned`, 'Change the value, or state another return type.');
    }
  };
}
