import { setTimeout as sleep } from 'node:timers/promises';
import { SparkError } from '../../errors/index.js';
import { hasClass, UNAVAILABLE } from './failures.js';

const FIRST_PAUSE_MILLIS = 25;
const LONGEST_PAUSE_MILLIS = 1000;

/** Decides whether to try again after a lost connection: yes, until it has been lost for `timeout` milliseconds. */
export class Patience {
  #lostAt?: number;
  #pause = FIRST_PAUSE_MILLIS;

  constructor(
    private readonly timeout: number,
    private readonly signal: AbortSignal,
  ) {}

  /** The server has answered. */
  renew(): void {
    this.#lostAt = undefined;
    this.#pause = FIRST_PAUSE_MILLIS;
  }

  /** Waits until it is time to try again, or throws. */
  async endure(error: unknown): Promise<void> {
    if (!hasClass(error, UNAVAILABLE, 'INVALID_CURSOR.DISCONNECTED')) throw error;
    this.#lostAt ??= performance.now();
    if (performance.now() - this.#lostAt >= this.timeout) {
      const message = `The connection was lost, and did not come back within the reconnectTimeout of ${this.timeout} ms.`;
      throw new SparkError('CONNECT.CONNECTION_LOST', `${message} ${error.message}`);
    }
    await sleep(this.#pause, undefined, { signal: this.signal }).catch(() => this.signal.throwIfAborted());
    this.#pause = Math.min(this.#pause * 2, LONGEST_PAUSE_MILLIS);
  }
}
