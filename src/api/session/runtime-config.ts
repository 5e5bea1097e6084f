import type { SessionState } from '../../analyzer/index.js';
import { changeSetting } from '../../commands/set.js';
import { SparkError } from '../../errors/index.js';

/** The value of a setting. It is kept as text. */
export type SettingValue = string | number | boolean;

/** A session's settings, under Spark's keys. Every key is kept. One that would change Spark's answers, and does not here, warns. */
export class RuntimeConfig {
  readonly #state: SessionState;

  constructor(state: SessionState) {
    this.#state = state;
  }

  /** Changes a setting, for the frames that are made from now on. */
  set(key: string, value: SettingValue): void {
    changeSetting(this.#state, key, String(value));
  }

  /** A setting's value. With a `fallback`, that is given for a key that is not set; without one, an unknown key throws. */
  get(key: string): string;
  get<Fallback>(key: string, fallback: Fallback): string | Fallback;
  get(key: string, ...fallback: unknown[]): unknown {
    if (fallback.length > 0) return this.#state.settings.entries.get(key) ?? fallback[0];
    const value = this.getOption(key);
    if (value === undefined) throw new SparkError('SQL_CONF_NOT_FOUND', `The setting ${key} has no value.`);
    return value;
  }

  /** A setting's value or its default, or `undefined` for an unknown key. */
  getOption(key: string): string | undefined {
    return this.#state.settings.get(key);
  }

  /** The settings that were set. */
  getAll(): Record<string, string> {
    return Object.fromEntries(this.#state.settings.entries);
  }

  /** Whether a key was set or has a default. */
  contains(key: string): boolean {
    return this.getOption(key) !== undefined;
  }

  /** Gives a setting its default again. */
  unset(key: string): void {
    this.#state.settings = this.#state.settings.without(key);
  }

  /** Whether changing a key has an effect in a running session. */
  isModifiable(key: string): boolean {
    return this.#state.settings.without(key).get(key) !== undefined;
  }
}
