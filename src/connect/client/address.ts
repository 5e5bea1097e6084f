import { SparkError } from '../../errors/index.js';

/** What a connection string says. */
export interface Address {
  /** `host:port`, which is all of it that an error may show. */
  readonly target: string;
  readonly isLoopback: boolean;
  readonly useTls: boolean;
  readonly token?: string;
  readonly userId?: string;
  readonly userAgent?: string;
  readonly sessionId?: string;
  readonly maxMessageBytes?: number;
  /** The parameters that Spark does not define, which are sent as headers. */
  readonly headers: readonly (readonly [name: string, value: string])[];
}

const DEFAULT_PORT = 15002;
const SHAPE = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/is;
const LOOPBACK = /^(?:localhost|127(?:\.\d{1,3}){3}|\[::1\])$/i;
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const HEADER_NAME = /^[\w.-]+(?<!-bin)$/;
const HEADER_VALUE = /^[ -~]+$/;
const DEFINED = new Set(['use_ssl', 'token', 'user_id', 'user_agent', 'session_id', 'grpc_max_message_size']);

/** Any part of a mistyped string may be the token, so none of it is quoted. */
function invalid(fault: string): SparkError {
  const example = 'sc://host:15002/;use_ssl=true;token=...';
  return new SparkError('INVALID_CONNECT_URL', `The connection string ${fault}. One looks like ${example}`);
}

function parameterOf(text: string, index: number): [string, string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw invalid(`has a parameter, number ${index + 1}, that is not name=value`);
  try {
    return [name.toLowerCase(), decodeURIComponent(value)];
  } catch {
    throw invalid(`has a parameter, number ${index + 1}, with a broken % escape`);
  }
}

/** As in Spark's clients, a token turns TLS on, except for the host `localhost`. */
function usesTls(host: string, choice: string | undefined, hasToken: boolean): boolean {
  if (choice === undefined) return hasToken && host.toLowerCase() !== 'localhost';
  if (!/^(?:true|false)$/i.test(choice)) throw invalid('has a use_ssl that is neither true nor false');
  const useTls = choice.toLowerCase() === 'true';
  if (hasToken && !useTls && !LOOPBACK.test(host)) throw invalid('would send a token to another machine without TLS');
  return useTls;
}

/** Reads `sc://host:port/;name=value;...`. */
export function parseAddress(url: unknown, defaultToken?: string): Address {
  const [, host, port = DEFAULT_PORT, rest = ''] = (typeof url === 'string' && SHAPE.exec(url.trim())) || [];
  if (!host) throw invalid('is not sc://host:port, with any parameters after /;');
  if (Number(port) < 1 || Number(port) > 65535) throw invalid('has a port that is not from 1 to 65535');
  const parameters = new Map(rest.split(';').filter(Boolean).map(parameterOf));
  const [sessionId, size] = [parameters.get('session_id'), parameters.get('grpc_max_message_size')];
  const token = parameters.get('token') ?? (defaultToken || undefined);
  const headers = [...parameters].filter(([name]) => !DEFINED.has(name));
  if (sessionId !== undefined && !UUID.test(sessionId)) throw invalid('has a session_id that is not a UUID');
  if (size !== undefined && !/^[1-9]\d{0,9}$/.test(size))
    throw invalid('has a message size that is not a count of bytes');
  if (token !== undefined && !HEADER_VALUE.test(token)) throw invalid('has a token that is not printable ASCII');
  if (headers.some(([name, value]) => !HEADER_NAME.test(name) || !HEADER_VALUE.test(value))) {
    throw invalid('has a parameter that cannot be sent as a header');
  }
  return {
    target: `${host}:${port}`,
    isLoopback: LOOPBACK.test(host),
    useTls: usesTls(host, parameters.get('use_ssl'), token !== undefined),
    token,
    userId: parameters.get('user_id'),
    userAgent: parameters.get('user_agent'),
    sessionId,
    maxMessageBytes: size === undefined ? undefined : Number(size),
    headers,
  };
}
