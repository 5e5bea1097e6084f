import { AnalysisError, SparkError } from '../../errors/index.js';
import { describeValue, listElements } from '../values/shapes.js';
import { failureOf } from './boundary.js';

/** How a function that returns a promise is called. */
export interface ConcurrencyOptions {
  /**
   * The most calls that may be unsettled at once. The default is 8, and 1 for `foreach`. Giving it also says that a
   * function which is not written with `async` is to be awaited.
   */
  readonly concurrency?: number;
}

const DEFAULT_CONCURRENCY = 8;

export function checkedCount(name: string, count: unknown): number {
  if (Number.isSafeInteger(count) && (count as number) > 0) return count as number;
  const message = `The option ${name} must be a whole number above 0, and is ${describeValue(count)}.`;
  throw new AnalysisError('INVALID_PARAMETER_VALUE.OPTION', message);
}

/** The concurrency of a function that is to be awaited, and nothing for any other. */
export function concurrencyOf(
  code: unknown,
  options?: ConcurrencyOptions,
  usual = DEFAULT_CONCURRENCY,
): number | undefined {
  if (options?.concurrency !== undefined) return checkedCount('concurrency', options.concurrency);
  return /^\[object Async/.test(Object.prototype.toString.call(code)) ? usual : undefined;
}

/** `attempted` for code that is awaited. */
export async function attemptedAsync<Result>(name: string, run: () => Result): Promise<Awaited<Result>> {
  try {
    return await run();
  } catch (cause) {
    throw failureOf(name, cause);
  }
}

export function typeNeeded(name: string): AnalysisError {
  return new AnalysisError(
    'CANNOT_INFER_ASYNC_TYPE',
    `The function ${name} is awaited, so its results cannot be sampled. Pass their type after it, such as 'string' or 'id INT, city STRING'.`,
  );
}

/** The results of one call of a batch function, which must have one for each input. */
export function batchResults(name: string, results: unknown, count: number): unknown[] {
  const elements = listElements(results);
  if (elements?.length === count) return Array.from(elements);
  const message = `The function ${name} got ${count} rows and returned ${describeValue(results)}. Return one result for each, in order.`;
  throw new SparkError('INVALID_RETURN_VALUE.LENGTH', message);
}
