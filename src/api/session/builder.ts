import type { SettingValue } from './runtime-config.js';
import type { SparkSession } from './spark-session.js';

/** What a builder needs of the session class. */
export interface SessionSource {
  current(): SparkSession | undefined;
  create(settings: ReadonlyMap<string, SettingValue>): SparkSession;
}

/** Gathers the settings for a session. */
export class SessionBuilder {
  readonly #settings = new Map<string, SettingValue>();
  readonly #source: SessionSource;

  constructor(source: SessionSource) {
    this.#source = source;
  }

  /** Sets one of Spark's keys, or several. */
  config(key: string, value: SettingValue): this;
  config(settings: Readonly<Record<string, SettingValue>> | ReadonlyMap<string, SettingValue>): this;
  config(given: string | object, value?: SettingValue): this {
    const entries = typeof given === 'string' ? [[given, value]] : given instanceof Map ? given : Object.entries(given);
    for (const [key, setting] of entries) this.#settings.set(key, setting);
    return this;
  }

  /** Sets `spark.app.name`, which is only kept. */
  appName(name: string): this {
    return this.config('spark.app.name', name);
  }

  /** Sets `spark.master`, which is only kept: the session runs in this process. */
  master(master: string): this {
    return this.config('spark.master', master);
  }

  /** The process's session with these settings added, or a new one if there is none. */
  getOrCreate(): SparkSession {
    const session = this.#source.current();
    if (!session) return this.create();
    for (const [key, value] of this.#settings) session.conf.set(key, value);
    return session;
  }

  /** A new session with these settings, whether or not there is one already. */
  create(): SparkSession {
    return this.#source.create(this.#settings);
  }
}

/** A builder that is also a function that makes one. */
export function callableBuilder(source: SessionSource): SessionBuilder & (() => SessionBuilder) {
  const builder = new SessionBuilder(source);
  const methods = (['config', 'appName', 'master', 'getOrCreate', 'create'] as const).map(name => [
    name,
    builder[name].bind(builder),
  ]);
  return Object.assign(() => new SessionBuilder(source), Object.fromEntries(methods));
}
