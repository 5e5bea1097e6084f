import { SparkError } from './index.js';

/** The deepest nesting accepted in SQL text, JSON, XML and data types. */
export const MAX_NESTING = 256;
/** The most characters or bytes in one string or binary value. */
const MAX_VALUE_LENGTH = 2 ** 27;
/** The most elements that a function may put in one array or map. */
export const MAX_ELEMENTS = 2 ** 24;

/** Refuses nesting that would overflow the stack. */
export function checkNesting(depth: number, what: string): void {
  if (depth > MAX_NESTING) {
    throw new SparkError('LIMIT_EXCEEDED.NESTING', `${what} is nested deeper than the limit of ${MAX_NESTING} levels.`);
  }
}

/** Refuses a string or binary value that is too long, before it is allocated. */
export function checkValueLength(length: number, maker: string): void {
  if (length > MAX_VALUE_LENGTH) {
    throw new SparkError(
      'LIMIT_EXCEEDED.VALUE_LENGTH',
      `${maker} would make a value of length ${length}; the limit for one value is ${MAX_VALUE_LENGTH}.`,
    );
  }
}

/** Refuses an array or map that is too large, before it is allocated. */
export function checkElementCount(count: number | bigint, maker: string): void {
  if (count > MAX_ELEMENTS) {
    throw new SparkError(
      'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION',
      `${maker} would make a collection of ${count} elements; the limit for one value is ${MAX_ELEMENTS}.`,
    );
  }
}

/** JavaScript reports a full stack, and a string or array that is too long, as a `RangeError`. */
export function asLimitError(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  return new SparkError('LIMIT_EXCEEDED.RUNTIME', `The query is too large for this runtime: ${error.message}.`, {
    cause: error,
  });
}
