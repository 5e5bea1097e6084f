import { AnalysisError, SparkError } from '../errors/index.js';
import { nearestNames } from '../errors/suggest.js';

/** A place in a file. Lines count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

/** A value as a message shows it: in quotes, on one line, and cut if it is long. */
export function excerpt(text: string): string {
  return `'${(text.length > 80 ? `${text.slice(0, 80)}...` : text).replace(/\p{Cc}/gu, ' ')}'`;
}

export function malformedRow({ file, line }: Place, column: string, fault: string): SparkError {
  return new SparkError(
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    `${file}, line ${line}, column ${column}: ${fault} To go on past such rows, set the option mode to PERMISSIVE or DROPMALFORMED.`,
  );
}

/** For a file that can be read in two ways, when nothing in it says which is meant. */
export function ambiguousFile(message: string): SparkError {
  return new SparkError('FAILED_READ_FILE.AMBIGUOUS', message);
}

/** A failure of the file system or of a decoder, as an error that names the file. */
export function unreadable(file: string, cause: unknown): SparkError {
  if (cause instanceof SparkError) return cause;
  return new SparkError('FAILED_READ_FILE.NO_HINT', `Cannot read ${file}: ${reasonOf(cause)}.`, { cause });
}

/** Does some work on a file, whose failure names it. */
export function naming<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw unreadable(file, error);
  }
}

export const reasonOf = (cause: unknown): string =>
  (cause instanceof Error ? cause.message : String(cause)).replace(/\.$/, '');

export function unknownColumn(name: string, known: readonly string[]): AnalysisError {
  const message = `The data has no column '${name}'. The nearest are: ${nearestNames(name, known).join(', ')}.`;
  return new AnalysisError('UNRESOLVED_COLUMN.WITH_SUGGESTION', message);
}

export function cannotAppend(path: string, reason: string): SparkError {
  return new SparkError(
    'INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_APPEND',
    `Cannot append to ${path}, because ${reason}. Match its columns and options, or write to another path.`,
  );
}

export function pathExists(path: string): AnalysisError {
  return new AnalysisError(
    'PATH_ALREADY_EXISTS',
    `${path} exists. Set the mode to overwrite or append, or choose another path.`,
  );
}

export const fileChanged = (file: string): SparkError =>
  new SparkError('FAILED_READ_FILE.FILE_CHANGED', `${file} has changed since it was opened. Read it again.`);

export const fileMissing = (file: string): SparkError =>
  new SparkError('FAILED_READ_FILE.FILE_NOT_EXIST', `${file} has gone since it was opened. Read it again.`);

/** A path or a URL as a message shows it. A URL's user, password and query may be secrets. */
export const shownPath = (path: unknown): string =>
  String(path).replace(/^(https?:\/\/)(?:[^/?#]*@)?([^?#]*).*$/is, '$1$2');

export const concurrentWrite = (path: string): SparkError =>
  new SparkError('CONCURRENT_WRITE', `${path} was changed by another writer meanwhile. Write again.`);
