import { type Entry, lifetimeOf } from '../analyzer/catalog.js';
import type { SessionState } from '../analyzer/index.js';
import { SparkError } from '../errors/index.js';
import type { FrameNode } from '../syntax/query.js';
import { quoteName } from '../types/index.js';
import { TIME_ZONE_KEY } from '../values/settings.js';
import { runCommand } from './client/commands.js';
import { execute } from './client/execute.js';
import type { Session } from './client/session.js';
import type { ConfigRequest_Operation, Relation } from './generated/protocol.js';
import { type FrameView, isFrameView } from './remote.js';
import { relation } from './translate/build.js';

/** The settings that speak only of this process. */
const OWN_SETTING = /^(?:flintframe\.|spark\.sql\.codegen\.factoryMode$)/;

const ALWAYS_SENT = [TIME_ZONE_KEY, 'spark.sql.ansi.enabled'];

/** Spark resolves a chain of `withColumn` a step at a time, and its own limit of 100 passes ends at about 50 steps. */
const DEFAULTS = [['spark.sql.analyzer.maxIterations', '2000']] as const;

/** Stands for a setting whose request got no answer, and which the server may or may not have taken. */
const UNKNOWN = '\0';

/** Whether the server has answered no, and a second try would fare no better. */
const isRefusal = (error: unknown, signal?: AbortSignal): boolean =>
  !signal?.aborted && error instanceof SparkError && !/^CONNECT\.(?!SERVER_ERROR)/.test(error.errorClass);

const MEMORY_AND_DISK = { useDisk: true, useMemory: true, deserialized: true, replication: 1 };

const nameOf = ({ name }: Entry): string => name.map(quoteName).join('.');

/** Keeps the server's settings, temporary views and cached frames in step with a session's. */
export class Mirror {
  /** The server's own settings. Those that would change an answer are overridden, to match the local analysis. */
  #preset: ReadonlyMap<string, string> = new Map();
  #settings = new Map<string, string>();
  readonly #views = new Map<string, Entry>();
  readonly #cached = new Map<number, Relation>();
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly session: Session,
    private readonly state: SessionState,
    /** A frame's relation, or `undefined` if JavaScript keeps it from the server. */
    private readonly relationOf: (frame: FrameNode, signal?: AbortSignal) => Promise<Relation | undefined>,
  ) {}

  async open(signal?: AbortSignal): Promise<void> {
    this.#preset = await this.#serverSettings(signal);
    await this.update(signal);
  }

  /** Sends what has changed since the last time. */
  update(signal?: AbortSignal): Promise<void> {
    return this.#inTurn(async () => {
      await this.#sendSettings(signal);
      await this.#sendViews(signal);
    });
  }

  /** Takes over what a SET or a RESET statement did on the server. */
  adoptSettings(signal?: AbortSignal): Promise<void> {
    return this.#inTurn(async () => {
      const theirs = await this.#serverSettings(signal);
      for (const key of new Set([...this.#settings.keys(), ...theirs.keys()])) {
        const value = theirs.get(key);
        if (value === (this.#settings.get(key) ?? this.#preset.get(key))) continue;
        this.#note(key, value);
        this.#adopt(key, value);
      }
    });
  }

  /** Gives up a view that a SQL statement has dropped or replaced on the server. */
  forget(view: Entry): void {
    this.state.catalog.remove(view.name);
    this.#views.delete(nameOf(view).toLowerCase());
  }

  async cache(frames: ReadonlyMap<number, Relation>, signal?: AbortSignal): Promise<void> {
    for (const [id, relation] of frames) {
      if (this.#cached.has(id)) continue;
      await this.session.analyze({ case: 'persist', value: { relation, storageLevel: MEMORY_AND_DISK } }, signal);
      this.#cached.set(id, relation);
    }
  }

  uncache(id: number): void {
    const relation = this.#cached.get(id);
    if (!relation) return;
    this.#cached.delete(id);
    const sent = this.session.tidy('AnalyzePlan', { analyze: { case: 'unpersist', value: { relation } } });
    this.#inTurn(() => sent);
  }

  /** Spark's cache outlives the session that filled it. */
  uncacheAll(): void {
    for (const id of this.#cached.keys()) this.uncache(id);
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.#last.then(work);
    this.#last = turn.catch(() => {});
    return turn;
  }

  async #serverSettings(signal?: AbortSignal): Promise<Map<string, string>> {
    const { pairs = [] } = await this.session.call(
      'Config',
      { operation: { opType: { case: 'getAll', value: {} } } },
      signal,
    );
    return new Map(pairs.map(({ key, value }) => [key!, value ?? '']));
  }

  async #sendSettings(signal?: AbortSignal): Promise<void> {
    const { settings } = this.state;
    const wanted = new Map<string, string>(DEFAULTS.filter(([key]) => !this.#preset.has(key)));
    for (const key of [...ALWAYS_SENT, ...this.#preset.keys(), ...settings.entries.keys()]) {
      const value = settings.get(key);
      if (value !== undefined && !OWN_SETTING.test(key)) wanted.set(key, value);
    }
    for (const key of new Set([...this.#settings.keys(), ...wanted.keys()])) {
      if (this.#settings.get(key) !== wanted.get(key)) await this.#sendSetting(key, wanted.get(key), signal);
    }
  }

  async #sendSetting(key: string, value: string | undefined, signal?: AbortSignal): Promise<void> {
    const opType: ConfigRequest_Operation['opType'] =
      value === undefined
        ? { case: 'unset', value: { keys: [key] } }
        : { case: 'set', value: { pairs: [{ key, value }] } };
    const before = this.#settings.get(key);
    try {
      this.#settings.set(key, UNKNOWN);
      await this.session.call('Config', { operation: { opType } }, signal);
      this.#note(key, value);
    } catch (error) {
      if (!isRefusal(error, signal)) throw error;
      // A setting that the server refuses fails one query, and then has its earlier value again.
      this.#note(key, before);
      this.#adopt(key, before === UNKNOWN ? undefined : before);
      throw error;
    }
  }

  /** Records the value that the server has from this session. */
  #note(key: string, value: string | undefined): void {
    if (value === undefined) this.#settings.delete(key);
    else this.#settings.set(key, value);
  }

  #adopt(key: string, value: string | undefined): void {
    const { settings } = this.state;
    this.state.settings = value === undefined ? settings.without(key) : settings.with(key, value);
  }

  async #sendViews(signal?: AbortSignal): Promise<void> {
    const views = this.state.catalog.list().filter(isFrameView);
    const byName = new Map(views.map(view => [nameOf(view).toLowerCase(), view]));
    for (const [name, view] of this.#views) {
      if (byName.has(name)) continue;
      await this.#dropView(view, signal);
      this.#views.delete(name);
    }
    // A view's SQL expressions may name an older view.
    const oldestFirst = [...byName].sort(([, a], [, b]) => a.query.id - b.query.id);
    for (const [name, view] of oldestFirst)
      if (this.#views.get(name) !== view) await this.#sendView(name, view, signal);
  }

  async #sendView(name: string, view: FrameView, signal?: AbortSignal): Promise<void> {
    try {
      const input = await this.relationOf(view.query, signal);
      const value = {
        input,
        name: quoteName(view.name.at(-1)!),
        isGlobal: lifetimeOf(view) === 'global',
        replace: true,
      };
      if (input) await runCommand(this.session, { case: 'createDataframeView', value }, signal);
      // One that holds JavaScript stays here, and must not leave an older view of its name there.
      else await this.#dropView(view, signal);
      this.#views.set(name, view);
    } catch (error) {
      if (!isRefusal(error, signal)) throw error;
      // A view that the server refuses fails one query, and not every later one.
      if (this.state.catalog.get(view.name) === view) this.state.catalog.remove(view.name);
      throw error;
    }
  }

  /** Unlike SQL's DROP VIEW, this cannot reach a permanent view of the same name. */
  async #dropView(view: Entry, signal?: AbortSignal): Promise<void> {
    const value = { viewName: view.name.at(-1) };
    const root = relation('catalog', {
      catType: { case: lifetimeOf(view) === 'global' ? 'dropGlobalTempView' : 'dropTempView', value },
    });
    for await (const _ of execute(this.session, { opType: { case: 'root', value: root } }, signal));
  }
}
