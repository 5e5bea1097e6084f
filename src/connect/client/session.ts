import { randomUUID } from 'node:crypto';
import { SparkError } from '../../errors/index.js';
import type { AnalyzePlanRequest, AnalyzePlanResponse, ConfigRequest } from '../generated/protocol.js';
import type { Address } from './address.js';
import { Channel } from './channel.js';
import type { CallName, Request, Response } from './messages.js';
import { Patience } from './patience.js';

export interface SessionOptions {
  readonly ca?: string | Uint8Array;
  readonly connectTimeout: number;
  readonly reconnectTimeout: number;
}

/** What every request starts with. */
type Identity = Omit<ConfigRequest, 'operation'>;

/** Older servers lack parts of the protocol, and give other answers. */
const OLDEST_SERVER = 4;

/** How long a request that only tidies up may take. */
const TIDYING_MILLIS = 3000;

/** A signal that fires with any of several, until it is released. */
export interface Scope {
  readonly signal: AbortSignal;
  release(): void;
}

/** A session on a Spark Connect server. */
export class Session {
  readonly channel: Channel;
  readonly identity: Identity;
  readonly #options: SessionOptions;
  readonly #running = new Set<AbortController>();
  readonly #tidying = new Set<Promise<unknown>>();
  #isOpen = false;
  #stopped?: Promise<void>;

  constructor(address: Address, options: SessionOptions) {
    this.channel = new Channel(address, options.ca);
    this.#options = options;
    this.identity = {
      sessionId: address.sessionId ?? randomUUID(),
      userContext: { userId: address.userId ?? process.env.SPARK_USER ?? process.env.USER ?? '' },
      clientType: address.userAgent ?? 'flintframe',
    };
  }

  /** Makes first contact, with no second try, and gives the server's version. */
  async open(signal?: AbortSignal): Promise<string> {
    const request: AnalyzePlanRequest = { ...this.identity, analyze: { case: 'sparkVersion', value: {} } };
    const limits = { signal, timeout: this.#options.connectTimeout };
    const { result, serverSideSessionId } = await this.channel.call('AnalyzePlan', request, limits);
    this.#isOpen = true;
    // A server that has restarted refuses this id, where it would otherwise start an empty session in silence.
    this.identity.clientObservedServerSideSessionId = serverSideSessionId || undefined;
    const version = result?.case === 'sparkVersion' ? result.value.version! : '';
    if (!(Number.parseInt(version, 10) < OLDEST_SERVER)) return version;
    const message = `The server at ${this.channel.target} runs Spark ${version}. Flintframe needs Spark ${OLDEST_SERVER}.0 or later.`;
    throw new SparkError('CONNECT.UNSUPPORTED_VERSION', message);
  }

  /** The scope of one piece of work, which ends when the caller's signal fires or the session stops. */
  scope(signal: AbortSignal | undefined): Scope {
    if (this.#stopped) throw stoppedError();
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = (): void => controller.abort(signal?.reason);
    signal?.addEventListener('abort', abort);
    this.#running.add(controller);
    const release = (): void => {
      signal?.removeEventListener('abort', abort);
      this.#running.delete(controller);
    };
    return { signal: controller.signal, release };
  }

  patience(signal: AbortSignal): Patience {
    return new Patience(this.#options.reconnectTimeout, signal);
  }

  /** Repeats work that is safe to repeat while the connection is down. */
  async retried<Result>(
    given: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const { signal, release } = this.scope(given);
    const patience = this.patience(signal);
    try {
      for (;;) {
        try {
          return await work(signal);
        } catch (error) {
          await patience.endure(error);
        }
      }
    } finally {
      release();
    }
  }

  call<Name extends CallName>(name: Name, request: Request<Name>, given?: AbortSignal): Promise<Response<Name>> {
    return this.retried(given, signal => this.channel.call(name, { ...this.identity, ...request }, { signal }));
  }

  async analyze(analyze: AnalyzePlanRequest['analyze'], signal?: AbortSignal): Promise<AnalyzePlanResponse['result']> {
    return (await this.call('AnalyzePlan', { analyze }, signal)).result;
  }

  /** Sends a request whose failure harms nothing, since the server expires what it holds. `stop` waits for it. */
  tidy<Name extends CallName>(name: Name, request: Request<Name>): Promise<Response<Name> | undefined> {
    const sent = this.channel
      .call(name, { ...this.identity, ...request }, { timeout: TIDYING_MILLIS })
      .catch(() => undefined)
      .finally(() => this.#tidying.delete(sent));
    this.#tidying.add(sent);
    return sent;
  }

  /** Ends the running queries, and has the server drop the session with its views and buffered results. */
  stop(): Promise<void> {
    this.#stopped ??= this.#release();
    return this.#stopped;
  }

  async #release(): Promise<void> {
    for (const controller of this.#running) controller.abort(stoppedError());
    await Promise.all(this.#tidying);
    if (this.#isOpen) await this.tidy('ReleaseSession', {});
    this.channel.close();
  }
}

const stoppedError = (): SparkError =>
  new SparkError('NO_ACTIVE_SESSION', 'This cluster session has been stopped. Call connect() for a new one.');
