import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SparkError } from '../../errors/index.js';
import {
  type ExecutePlanRequest,
  type ExecutePlanResponse,
  InterruptRequest_InterruptType as InterruptType,
  type Plan,
} from '../generated/protocol.js';
import { hasClass } from './failures.js';
import type { Session } from './session.js';

const FORGOTTEN = [
  'INVALID_HANDLE.OPERATION_NOT_FOUND',
  'INVALID_HANDLE.OPERATION_ABANDONED',
  'INVALID_HANDLE.SESSION_NOT_FOUND',
  'INVALID_CURSOR.POSITION_NOT_AVAILABLE',
  'INVALID_CURSOR.POSITION_NOT_FOUND',
];

/**
 * The server abandons a query five minutes after it has ended its stream. A slow reader may take longer than that over
 * the batches that are buffered here, so it drops them and attaches again.
 */
const LONGEST_STREAM_MILLIS = 60_000;

const INTERRUPT_TRIES = 5;
const INTERRUPT_PAUSE_MILLIS = 100;

/** One execution of a plan, whose responses the server keeps until they are released. */
class Operation {
  readonly #operationId = randomUUID();
  #lastResponseId?: string;
  #isSent = false;
  #isOver = false;
  #ended?: Promise<void>;

  constructor(
    private readonly session: Session,
    private readonly plan: Plan,
  ) {}

  async *responses(signal: AbortSignal): AsyncGenerator<ExecutePlanResponse> {
    const patience = this.session.patience(signal);
    // The server ends a long stream now and then, and expects the client to come back for the rest.
    for (;;) {
      const attachedAt = performance.now();
      try {
        for await (const response of this.#attach(signal)) {
          patience.renew();
          this.#lastResponseId = response.responseId;
          this.#isOver = response.responseType?.case === 'resultComplete';
          if (this.#isOver) return;
          yield response;
          if (response.responseType?.case !== 'arrowBatch') continue;
          this.#releaseRead();
          if (performance.now() - attachedAt > LONGEST_STREAM_MILLIS) break;
        }
      } catch (error) {
        if (hasClass(error, FORGOTTEN[0]) && this.#lastResponseId === undefined) this.#isSent = false;
        else if (hasClass(error, ...FORGOTTEN)) throw forgotten(error);
        else await patience.endure(error);
      }
    }
  }

  /** Interrupts the query if it may still be running, and lets the server drop its results. */
  end(): Promise<void> {
    this.#ended ??= this.#isSent ? this.#end() : undefined;
    return this.#ended ?? Promise.resolve();
  }

  #attach(signal: AbortSignal): AsyncGenerator<ExecutePlanResponse> {
    const { channel, identity } = this.session;
    const named = { ...identity, operationId: this.#operationId };
    if (this.#isSent)
      return channel.stream('ReattachExecute', { ...named, lastResponseId: this.#lastResponseId }, signal);
    this.#isSent = true;
    const requestOptions: ExecutePlanRequest['requestOptions'] = [
      { requestOption: { case: 'reattachOptions', value: { reattachable: true } } },
    ];
    return channel.stream('ExecutePlan', { ...named, plan: this.plan, requestOptions }, signal);
  }

  #releaseRead(): void {
    const release = { case: 'releaseUntil', value: { responseId: this.#lastResponseId } } as const;
    this.session.tidy('ReleaseExecute', { operationId: this.#operationId, release });
  }

  async #end(): Promise<void> {
    const operationId = this.#operationId;
    if (!this.#isOver) await this.#interrupt();
    this.session.tidy('ReleaseExecute', { operationId, release: { case: 'releaseAll', value: {} } });
  }

  /** An interrupt can overtake a plan that the server has not yet answered, and then finds nothing. */
  async #interrupt(): Promise<void> {
    const interrupt = { case: 'operationId', value: this.#operationId } as const;
    for (let tries = 0; tries < INTERRUPT_TRIES; tries++) {
      const answer = await this.session.tidy('Interrupt', { interruptType: InterruptType.OPERATION_ID, interrupt });
      if (answer?.interruptedIds?.length !== 0 || this.#lastResponseId !== undefined) return;
      await sleep(INTERRUPT_PAUSE_MILLIS);
    }
  }
}

function forgotten(cause: SparkError): SparkError {
  const message = 'The server no longer has this query, so its result is incomplete. Run it again.';
  return new SparkError('CONNECT.CONNECTION_LOST', `${message} ${cause.message}`);
}

/** Runs a plan on the server, and gives each response once, across lost connections. Leaving early interrupts it. */
export async function* execute(session: Session, plan: Plan, given?: AbortSignal): AsyncGenerator<ExecutePlanResponse> {
  const { signal, release } = session.scope(given);
  const operation = new Operation(session, plan);
  // The reader may be busy elsewhere when the signal fires.
  signal.addEventListener('abort', () => operation.end());
  try {
    yield* operation.responses(signal);
  } finally {
    release();
    operation.end();
  }
}
