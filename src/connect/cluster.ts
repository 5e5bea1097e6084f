import type { SessionState } from '../analyzer/index.js';
import { visiblePlan } from '../analyzer/relation.js';
import { concatTables } from '../columns/index.js';
import type { Table } from '../columns/table.js';
import type { Plan } from '../plan/plan.js';
import type { FrameNode } from '../syntax/query.js';
import type { StructType } from '../types/index.js';
import type { Settings } from '../values/settings.js';
import { runCommand } from './client/commands.js';
import type { Session } from './client/session.js';
import { storeRows } from './client/upload.js';
import type { Command, Relation } from './generated/protocol.js';
import { Mirror } from './mirror.js';
import { remoteIn } from './remote.js';
import { results } from './results.js';
import type { Fetch } from './source.js';
import { planTexts } from './split/explain.js';
import { bounded, rowLimitOf, tooManyRows } from './split/row-limit.js';
import { type Cut, split } from './split/split.js';
import { columnsAt, relation } from './translate/build.js';
import { typeOf } from './translate/data-type.js';
import { type SentRows, sentRows } from './translate/rows.js';
import { checkSession, type Survey, surveyOf } from './translate/survey.js';
import { Translation } from './translate/translation.js';

/** The local rows in one request. Any beyond their share of this are stored on the server first. */
const LARGEST_INLINE_BYTES = 16 * 2 ** 20;

const MAX_INT = 2 ** 31 - 1;

/** Hears of each batch from the server with its number of rows, and with 0 while a query is still running. */
type OnRows = (rows: number) => void;

/** Runs a plan in this process, as any awaited query is run. */
export type RunHere = (plan: Plan, signal?: AbortSignal) => AsyncIterable<Table>;

const queryAt = (settings: Settings): { settings: Settings; now: number } => ({ settings, now: Date.now() * 1000 });

/** Runs the frames of one session on a Spark Connect server. */
export class Cluster {
  readonly mirror: Mirror;

  constructor(
    readonly session: Session,
    private readonly state: SessionState,
    private readonly runHere: RunHere,
  ) {
    this.mirror = new Mirror(session, state, (frame, signal) => this.#relationOf(frame, this.#survey(frame), signal));
  }

  async schemaOf(root: Relation, signal?: AbortSignal): Promise<StructType> {
    await this.mirror.update(signal);
    const result = await this.session.analyze(
      { case: 'schema', value: { plan: { opType: { case: 'root', value: root } } } },
      signal,
    );
    return typeOf(result?.case === 'schema' ? result.value.schema : undefined) as StructType;
  }

  /** A frame's rows, in batches that are fetched as they are taken. */
  async *rows(frame: FrameNode, given?: AbortSignal, onRows?: OnRows): AsyncGenerator<Table> {
    const { signal, release } = this.session.scope(given);
    try {
      const survey = this.#survey(frame);
      await this.mirror.update(signal);
      const whole = survey.get(frame)!.readsCluster && (await this.#relationOf(frame, survey, signal));
      if (!whole) return yield* this.#splitRows(frame, survey, signal, onRows);
      const types = frame.analyzed.columns.map(({ type }) => type);
      for await (const batch of results(this.session, whole, types, signal)) {
        onRows?.(batch?.length ?? 0);
        if (batch) yield batch;
      }
    } finally {
      release();
    }
  }

  /** A relation with a frame's rows. If JavaScript makes them, they are computed here first. */
  async relationWithRows(frame: FrameNode, signal?: AbortSignal, onRows?: OnRows): Promise<Relation> {
    await this.mirror.update(signal);
    const whole = await this.#relationOf(frame, this.#survey(frame), signal);
    if (whole) return whole;
    const plan = visiblePlan(frame.analyzed);
    const rows = sentRows(plan.output);
    await this.#send(rows, plan, this.rows(frame, signal, onRows), 1, signal);
    return rows.whole;
  }

  /** Whether the cluster can give a frame's rows, with no JavaScript on the way. */
  canCompute(frame: FrameNode): boolean {
    return this.#survey(frame).get(frame)!.isSendable;
  }

  /** Runs a command to its end, under the session's settings and views. */
  async run(command: Command['commandType'], signal?: AbortSignal): Promise<Relation | undefined> {
    await this.mirror.update(signal);
    return runCommand(this.session, command, signal);
  }

  explain(frame: FrameNode): ReturnType<typeof planTexts> {
    const survey = this.#survey(frame);
    const { readsCluster, isSendable } = survey.get(frame)!;
    const parts =
      readsCluster && isSendable ? undefined : split(frame, survey, this.state, queryAt(this.state.settings));
    return planTexts(frame, this.session.channel.target, this.state.settings, parts);
  }

  stop(): Promise<void> {
    this.mirror.uncacheAll();
    return this.session.stop();
  }

  #survey(frame: FrameNode): Survey {
    return surveyOf(frame, this.state, this.session);
  }

  async #relationOf(frame: FrameNode, survey: Survey, signal?: AbortSignal): Promise<Relation | undefined> {
    if (!survey.get(frame)!.isSendable) return undefined;
    return this.#prepared(survey, translation => translation.of(frame), signal);
  }

  /** Translates, and gives the server what the relation needs before it can run. */
  async #prepared(
    survey: Survey,
    make: (translation: Translation) => Relation,
    signal?: AbortSignal,
  ): Promise<Relation> {
    const translation = new Translation(survey, this.state);
    const made = make(translation);
    for (const [plan, rows] of translation.uploads)
      await this.#send(rows, plan, this.runHere(plan, signal), translation.uploadCopies, signal);
    await this.mirror.cache(translation.cached, signal);
    return made;
  }

  /** Puts a plan's rows in their relation, or on the server if they pass their share of one request. */
  async #send(
    { data: rows, fill }: SentRows,
    { output }: Plan,
    source: AsyncIterable<Table>,
    shares: number,
    signal?: AbortSignal,
  ): Promise<void> {
    const batches: Table[] = [];
    for await (const batch of source) batches.push(batch);
    fill(concatTables(output, batches));
    const room = Math.min(LARGEST_INLINE_BYTES, this.session.channel.maxMessageBytes / 2) / shares;
    if (rows.relType?.case !== 'localRelation' || rows.relType.value.data!.length <= room) return;
    rows.relType = {
      case: 'cachedLocalRelation',
      value: { hash: await storeRows(this.session, rows.relType.value, signal) },
    };
  }

  async *#splitRows(frame: FrameNode, survey: Survey, signal: AbortSignal, onRows?: OnRows): AsyncGenerator<Table> {
    const query = queryAt(this.state.settings);
    const limit = rowLimitOf(query.settings);
    let pulled = 0;
    const count = (rows: number): void => {
      pulled += rows;
      if (pulled > limit) throw tooManyRows(limit);
      onRows?.(rows);
    };
    const parts = split(frame, survey, this.state, query);
    for (const cut of parts.cuts) {
      const fetch: Fetch = columns => this.#cutRows(cut, columns, parts.survey, limit, signal, count);
      if (cut.readings.length === 1 && cut.readings[0].canWait) cut.source.stream(fetch);
      else await cut.source.hold(fetch, cut.positions);
    }
    try {
      yield* this.runHere(parts.local, signal);
    } catch (error) {
      signal.throwIfAborted();
      throw error;
    }
  }

  async *#cutRows(
    { plan, frame, readings }: Cut,
    positions: readonly number[],
    survey: Survey,
    rowLimit: number,
    signal: AbortSignal,
    onRows: OnRows,
  ): AsyncGenerator<Table> {
    checkSession(remoteIn(plan), this.session);
    const whole = await this.#prepared(
      survey,
      translation => (frame ? translation.of(frame) : translation.leaf(plan, remoteIn(plan))),
      signal,
    );
    const input = columnsAt(whole, (frame?.analyzed.columns ?? plan.output).length, positions);
    const limit = readings.reduce((most, reading) => Math.max(most, reading.most), 0);
    const root = limit <= Math.min(rowLimit, MAX_INT) ? relation('limit', { input, limit }) : bounded(input, rowLimit);
    for await (const batch of results(
      this.session,
      root,
      positions.map(place => plan.output[place].type),
      signal,
    )) {
      onRows(batch?.length ?? 0);
      if (batch) yield batch;
    }
  }
}
