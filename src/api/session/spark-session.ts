import { SessionState } from '../../analyzer/index.js';
import { DataFrame } from '../frame/data-frame.js';
import { Frame, type SessionContext } from '../frame/frame.js';
import { runStatement } from '../statement/index.js';
import { localBackend } from './backend.js';
import { SessionBuilder } from './builder.js';
import { RuntimeConfig, type SettingValue } from './runtime-config.js';

let active: SparkSession | undefined;

export class SparkSession {
  readonly conf: RuntimeConfig;
  readonly #context: SessionContext;

  private constructor(private readonly initial: ReadonlyMap<string, SettingValue>) {
    const state = new SessionState();
    this.#context = { session: this, state, backend: localBackend, wrap: frame => new DataFrame(frame) };
    this.conf = new RuntimeConfig(state);
    for (const [key, value] of initial) this.conf.set(key, value);
  }

  static builder(): SessionBuilder {
    return new SessionBuilder({
      current: () => active,
      create: settings => {
        active = new SparkSession(settings);
        return active;
      },
    });
  }

  newSession(): SparkSession {
    return new SparkSession(this.initial);
  }

  sql(text: string): DataFrame {
    return new Frame(this.#context, runStatement(text, [], this.#context.state)).wrap();
  }
}
