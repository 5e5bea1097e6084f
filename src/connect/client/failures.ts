import { BinaryReader, WireType } from '@bufbuild/protobuf/wire';
import { type ServiceError, status } from '@grpc/grpc-js';
import { AnalysisError, ParseError, SparkError } from '../../errors/index.js';
import type { FetchErrorDetailsResponse as Report } from '../generated/protocol.js';

export const UNAVAILABLE = 'CONNECT.UNAVAILABLE';

const textOf = (bytes?: Uint8Array): string => new TextDecoder().decode(bytes);

/** The contents of one length-delimited field of a message, for each time that it occurs. */
function fieldsOf(message: Uint8Array, wanted: number): Uint8Array[] {
  const found: Uint8Array[] = [];
  for (const reader = new BinaryReader(message); reader.pos < reader.len; ) {
    const [number, wireType] = reader.tag();
    if (number === wanted && wireType === WireType.LengthDelimited) found.push(reader.bytes());
    else reader.skip(wireType);
  }
  return found;
}

/** The metadata of the `google.rpc.ErrorInfo` in the call's `google.rpc.Status`, which Spark's descriptors lack. */
function factsOf({ metadata }: ServiceError): Map<string, string> {
  try {
    const entries = (metadata.get('grpc-status-details-bin') as Buffer[])
      .flatMap(rpcStatus => fieldsOf(rpcStatus, 3))
      .filter(detail => textOf(fieldsOf(detail, 1)[0]).endsWith('/google.rpc.ErrorInfo'))
      .flatMap(detail => fieldsOf(detail, 2))
      .flatMap(info => fieldsOf(info, 3));
    return new Map(entries.map(entry => [textOf(fieldsOf(entry, 1)[0]), textOf(fieldsOf(entry, 2)[0])]));
  } catch {
    return new Map();
  }
}

/** The id under which the server keeps a failure's details. */
export const errorIdOf = (error: ServiceError): string | undefined => factsOf(error).get('errorId');

type Redact = (text: string) => string;

/** The server's exception at an index and its own causes, each named by its Java class. */
function causeAt(report: Report, index: number | undefined, redact: Redact, depth = 0): Error | undefined {
  const { errors = [] } = report;
  if (index === undefined || !errors[index] || depth >= errors.length) return undefined;
  const { errorTypeHierarchy = [], message = '', causeIdx, sparkThrowable } = errors[index];
  const cause = causeAt(report, causeIdx, redact, depth + 1);
  const error = new Error(redact(message), cause && { cause });
  error.name = errorTypeHierarchy[0] ?? error.name;
  return Object.assign(error, sparkThrowable?.errorClass && { errorClass: sparkThrowable.errorClass });
}

function deepestOf(error: Error): Error {
  return error.cause instanceof Error ? deepestOf(error.cause) : error;
}

function reportedFailure(
  facts: ReadonlyMap<string, string>,
  details: string,
  report: Report,
  redact: Redact,
): SparkError {
  const root = causeAt(report, report.rootErrorIdx, redact);
  const message = root?.message || details;
  if (!root?.cause) return sparkFailure(facts, message);
  const deepest = deepestOf(root);
  const failure = sparkFailure(facts, message.includes(deepest.message) ? message : `${message}\nCaused by ${deepest}`);
  return Object.defineProperty(failure, 'cause', { value: root.cause, writable: true, configurable: true });
}

function sparkFailure(facts: ReadonlyMap<string, string>, details: string): SparkError {
  const [prefix = '', named] = /^\s*\[([A-Z_][\w.]*)\] /.exec(details) ?? [];
  const errorClass = facts.get('errorClass') ?? named ?? 'CONNECT.SERVER_ERROR';
  const [message, classes] = [details.slice(prefix.length).trim(), facts.get('classes') ?? ''];
  if (classes.includes('.ParseException')) {
    const [, line = 1, position = 0] = /line (\d+), pos(?:ition)? (\d+)/.exec(message) ?? [];
    return new ParseError(errorClass, message, Number(line), Number(position) + 1);
  }
  return new (classes.includes('.AnalysisException') ? AnalysisError : SparkError)(errorClass, message);
}

/** How gRPC reports a connection that broke in the middle of a call. */
const BROKEN = /RST_STREAM|ECONNRESET|EPIPE|Call cancelled|Connection dropped|Write error/i;

/** The error for a failed call. Its `cause` is the server's, and never gRPC's own error, which may hold the token. */
export function failureOf(error: ServiceError, report: Report, target: string, redact: Redact): SparkError {
  const [facts, details] = [factsOf(error), redact(error.details ?? error.message)];
  if (facts.size > 0) return reportedFailure(facts, details, report, redact);
  const failure = (errorClass: string, what: string): SparkError =>
    new SparkError(errorClass, `${what} gRPC reports: ${details}`);
  switch (error.code) {
    case status.UNAUTHENTICATED:
    case status.PERMISSION_DENIED:
      return failure(`CONNECT.${status[error.code]}`, `${target} refused access. Check the connection string's token.`);
    case status.UNIMPLEMENTED:
      return failure('CONNECT.UNIMPLEMENTED', `${target} does not answer as a Spark Connect server of version 4.`);
    case status.RESOURCE_EXHAUSTED:
      return failure('CONNECT.RESOURCE_EXHAUSTED', `A message to or from ${target} is too large, or it is overloaded.`);
  }
  if (error.code === status.UNAVAILABLE || error.code === status.DEADLINE_EXCEEDED || BROKEN.test(details)) {
    const advice = 'Check that the server is running, and that the port and use_ssl are right.';
    return failure(UNAVAILABLE, `Spark Connect at ${target} cannot be reached. ${advice}`);
  }
  // All that the server says of a request that it cannot decode.
  if (details === 'Application error processing RPC') {
    const advice = 'It takes about 500 steps, or as many as spark.connect.grpc.marshallerRecursionLimit allows.';
    return failure('CONNECT.SERVER_ERROR', `${target} could not read the request, perhaps for its depth. ${advice}`);
  }
  return sparkFailure(facts, details || `${target} ended a call with the status ${status[error.code]}.`);
}

export const hasClass = (error: unknown, ...classes: string[]): error is SparkError =>
  error instanceof SparkError && classes.includes(error.errorClass);
