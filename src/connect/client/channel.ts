import { Client, credentials, Metadata, type ServiceError } from '@grpc/grpc-js';
import { SparkError } from '../../errors/index.js';
import type { FetchErrorDetailsRequest, FetchErrorDetailsResponse } from '../generated/protocol.js';
import type { Address } from './address.js';
import { errorIdOf, failureOf } from './failures.js';
import { type CallName, methodOf, type Request, type Response } from './messages.js';

const MAX_MESSAGE_BYTES = 128 * 2 ** 20;

const DETAILS_MILLIS = 5000;

/** Bounds on one call. When the signal fires, the call throws its reason. */
export interface CallLimits {
  readonly signal?: AbortSignal;
  readonly timeout?: number;
}

type Settle<Result> = (error: ServiceError | null, result?: Result) => void;

const same = (bytes: Buffer): Buffer => bytes;

/** Encodes before the call starts, since gRPC would report a failure to do so as the server's. */
function encoded<Name extends CallName>(name: Name, request: Request<Name>): Buffer {
  try {
    return methodOf(name).request.encode(request) as Buffer;
  } catch (cause) {
    if (cause instanceof RangeError) throw planTooDeep();
    throw new SparkError('CONNECT.INVALID_REQUEST', `The request cannot be encoded: ${(cause as Error).message}`, {
      cause,
    });
  }
}

export function planTooDeep(): SparkError {
  const advice = 'Use one withColumns or select for many columns, or write a part of it to a table.';
  return new SparkError('LIMIT_EXCEEDED.NESTING', `The plan is nested too deeply to send to a cluster. ${advice}`);
}

/** The gRPC connection to one server. It keeps Node alive only while a call is open. */
export class Channel {
  readonly target: string;
  readonly maxMessageBytes: number;
  readonly #client: Client;
  readonly #headers = new Metadata();
  readonly #token?: string;

  constructor(address: Address, ca?: string | Uint8Array) {
    this.target = address.target;
    this.maxMessageBytes = address.maxMessageBytes ?? MAX_MESSAGE_BYTES;
    this.#token = address.token;
    for (const [name, value] of address.headers) this.#headers.set(name, value);
    if (address.token) this.#headers.set('authorization', `Bearer ${address.token}`);
    const security = address.useTls ? credentials.createSsl(ca ? Buffer.from(ca) : null) : credentials.createInsecure();
    this.#client = new Client(`dns:${address.target}`, security, {
      'grpc.max_receive_message_length': this.maxMessageBytes,
      'grpc.max_send_message_length': this.maxMessageBytes,
      'grpc.initial_reconnect_backoff_ms': 100,
      'grpc.max_reconnect_backoff_ms': 1000,
      // Notices a connection that went silent in a call. A server hangs up on pings less than five minutes apart.
      'grpc.keepalive_time_ms': 360_000,
      'grpc.keepalive_timeout_ms': 20_000,
      'grpc.enable_http_proxy': address.isLoopback ? 0 : 1,
      'grpc.enable_retries': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.use_local_subchannel_pool': 1,
    });
  }

  call<Name extends CallName>(name: Name, request: Request<Name>, limits: CallLimits = {}): Promise<Response<Name>> {
    const { path, response } = methodOf(name);
    const options = limits.timeout === undefined ? {} : { deadline: Date.now() + limits.timeout };
    return this.#answer(request, limits, settle =>
      this.#client.makeUnaryRequest(
        path,
        same,
        response.decode,
        encoded(name, request),
        this.#headers,
        options,
        settle,
      ),
    );
  }

  /** A call with many requests and one response. */
  upload<Name extends CallName>(name: Name, requests: Request<Name>[], limits: CallLimits): Promise<Response<Name>> {
    const { path, request, response } = methodOf(name);
    return this.#answer(requests[0], limits, settle => {
      const call = this.#client.makeClientStreamRequest(
        path,
        request.encode as (message: Request<Name>) => Buffer,
        response.decode,
        this.#headers,
        settle,
      );
      for (const each of requests) call.write(each);
      return call.end();
    });
  }

  /** A call with many responses, which are read from the network only as they are taken. */
  async *stream<Name extends CallName>(
    name: Name,
    request: Request<Name>,
    signal: AbortSignal,
  ): AsyncGenerator<Response<Name>> {
    signal.throwIfAborted();
    const { path, response } = methodOf(name);
    const call = this.#client.makeServerStreamRequest(
      path,
      same,
      response.decode,
      encoded(name, request),
      this.#headers,
    );
    let [failure, isOver, wake] = [undefined as ServiceError | undefined, false, (): void => {}];
    const cancel = (): void => {
      call.cancel();
      wake();
    };
    // The stream's own iterator would throw at once, and lose the responses that came before the failure.
    call.on('readable', () => wake());
    call.on('error', error => {
      failure = error as ServiceError;
    });
    call.on('status', () => {
      isOver = true;
      wake();
    });
    signal.addEventListener('abort', cancel);
    try {
      for (;;) {
        signal.throwIfAborted();
        const next = call.read();
        if (next !== null) yield next;
        else if (isOver) break;
        else
          await new Promise<void>(resolve => {
            wake = resolve;
          });
      }
      if (failure) throw await this.#failure(failure, request, signal);
    } finally {
      signal.removeEventListener('abort', cancel);
      call.cancel();
    }
  }

  close(): void {
    this.#client.close();
  }

  #answer<Result>(
    request: object,
    { signal }: CallLimits,
    start: (settle: Settle<Result>) => { cancel(): void },
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = (): void => call.cancel();
      const call = start((error, result) => {
        signal?.removeEventListener('abort', cancel);
        if (!error) resolve(result!);
        else if (signal?.aborted) reject(signal.reason);
        else this.#failure(error, request, signal).then(reject, reject);
      });
      signal?.addEventListener('abort', cancel);
    });
  }

  /** A failed call has only the start of its message. The server keeps the rest, and the causes, for a while. */
  async #detailsOf(error: ServiceError, request: object, signal?: AbortSignal): Promise<FetchErrorDetailsResponse> {
    const errorId = errorIdOf(error);
    if (errorId === undefined || 'errorId' in request) return {};
    const { sessionId, userContext, clientType } = request as FetchErrorDetailsRequest;
    const asked = { sessionId, userContext, clientType, errorId };
    return this.call('FetchErrorDetails', asked, { signal, timeout: DETAILS_MILLIS }).catch(() => ({}));
  }

  async #failure(error: ServiceError, request: object, signal?: AbortSignal): Promise<SparkError> {
    const token = this.#token;
    const redact = (text: string): string =>
      token ? text.replaceAll(token, '***').replaceAll(encodeURIComponent(token), '***') : text;
    return failureOf(error, await this.#detailsOf(error, request, signal), this.target, redact);
  }
}
