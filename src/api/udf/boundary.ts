import { SparkError } from '../../errors/index.js';
import type { DataType } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import { type Exporter, exporterOf } from '../values/export.js';
import { importerOf, Misfit } from '../values/import.js';

// What passes between the engine and a user's code.

export type UserCode = (...args: unknown[]) => unknown;

export const exportersOf = (types: readonly DataType[], timeZone: string): Exporter[] =>
  types.map(type => exporterOf(type, { timeZone }));

/** The error for one that a user's code threw. */
export function failureOf(name: string, cause: unknown): SparkError {
  const reason = cause instanceof Error ? `${cause.name}: ${cause.message}` : String(cause);
  return new SparkError('FAILED_EXECUTE_UDF', `The function ${name} failed with ${reason}`, { cause });
}

/** Runs a user's code, so that what it throws comes out as the `cause` of a `SparkError`. */
export function guarded<Result>(name: string, run: () => Result): Result {
  try {
    return run();
  } catch (cause) {
    throw failureOf(name, cause);
  }
}

/** Converts what a user's code returns, and names the code and the value when that does not fit. */
export function resultImporter(
  name: string,
  type: DataType,
  timeZone: string,
  nullable = true,
): (result: unknown) => Value {
  const importer = importerOf(type, nullable, timeZone);
  return result => {
    try {
      return importer(result);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      throw error.at(`The function ${name} returned`, 'Change the value, or state another return type.');
    }
  };
}
