/** The base of every error that Flintframe raises. */
export class SparkError extends Error {
  override name = 'SparkError';

  constructor(
    /** Spark's name for the fault, with its subclass after a dot: `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
    readonly errorClass: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(`[${errorClass}] ${message}`, options);
  }
}

/** A fault in a query that is found before any data is read. */
export class AnalysisError extends SparkError {
  override name = 'AnalysisError';
}

/** A fault in the text of a query or a schema. Lines and columns count from 1. */
export class ParseError extends AnalysisError {
  override name = 'ParseError';

  constructor(
    errorClass: string,
    message: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(errorClass, message);
  }
}

/** For valid Spark that Flintframe does not run. */
export function notImplemented(what: string): SparkError {
  return new SparkError('NOT_IMPLEMENTED', `Flintframe does not support ${what}.`);
}

/** For a synchronous call in a browser whose code has not been loaded. */
export function needsExtras(what: string, awaited: string | null): SparkError {
  const otherWay = awaited ? `, or await ${awaited}` : '';
  return new SparkError('NOT_LOADED', `In a browser, import 'flintframe/extras' to use ${what}${otherWay}.`);
}

/** For a state that no input should reach. */
export function internalError(what: string): SparkError {
  return new SparkError('INTERNAL_ERROR', `${what}. This is a bug in Flintframe.`);
}
