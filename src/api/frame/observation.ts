import { AnalysisError } from '../../errors/index.js';
import type { AsyncOptions } from '../session/backend.js';
import type { OpenRow } from '../typing/rows.js';
import type { DataFrame } from './data-frame.js';

const observed = new WeakMap<object, DataFrame>();

/** Receives the metrics of one `df.observe(observation, ...)`. State their row if you know it. */
export class Observation<Metrics extends object = OpenRow> {
  constructor(
    /** A label for your own use. */
    readonly name?: string,
  ) {}

  get #frame(): DataFrame<Metrics> {
    const frame = observed.get(this);
    if (frame) return frame as DataFrame<Metrics>;
    throw new AnalysisError('NO_OBSERVE_BEFORE_GET', 'This observation has no metrics yet. Pass it to df.observe().');
  }

  /** The metrics, by name. If no action has computed the observed rows yet, this does. */
  get get(): Metrics {
    return this.#frame.collect()[0] as Metrics;
  }

  /** `get` that lets other work run meanwhile, and works on a cluster too. */
  async getAsync(options: AsyncOptions = {}): Promise<Metrics> {
    return (await this.#frame.collectAsync(options))[0] as Metrics;
  }
}

/** Ties an observation to the frame of its metrics. */
export function attach(observation: unknown, metrics: DataFrame): void {
  if (!(observation instanceof Observation)) {
    throw new AnalysisError(
      'NOT_OBSERVATION_OR_STR',
      'The first argument of observe must be an Observation or a name.',
    );
  }
  if (observed.has(observation)) {
    throw new AnalysisError('REUSE_OBSERVATION', 'An observation serves one call of observe. Make a new one.');
  }
  observed.set(observation, metrics);
}
