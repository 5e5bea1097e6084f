import type { Session } from '../../connect/client/session.js';
import { Cluster, type RunHere } from '../../connect/cluster.js';
import { placed } from '../../connect/remote.js';
import { rangeRelation } from '../../connect/translate/build.js';
import { notImplemented } from '../../errors/index.js';
import { parseIdentifier } from '../../sql/index.js';
import { checkedText } from '../column/arguments.js';
import { type AnyFrame, FRAME, Frame } from '../frame/frame.js';
import type { DataFrameReader } from '../io/reader.js';
import { localBackend } from '../session/backend.js';
import { rangePlan } from '../session/range.js';
import type { SettingValue } from '../session/runtime-config.js';
import { CONTEXT, parametersOf, SparkSession, type SqlParameters } from '../session/spark-session.js';
import type { TableFunctions } from '../session/table-functions.js';
import { ClusterBackend } from './backend.js';
import { type Link, viewFrame } from './leaves.js';
import { ClusterReader } from './reader.js';
import { mustBeAwaited, sqlFrameNow } from './sql.js';

/**
 * The `sparkSession` of a cluster's frames. It is a whole `SparkSession`, so that a pipeline which makes frames or
 * runs SQL through its input's session serves a cluster too. Nothing in it waits for the server.
 */
export class FrameSession extends SparkSession {
  readonly link: Link;

  constructor(settings: ReadonlyMap<string, SettingValue>, session: Session) {
    let cluster: Cluster;
    super(settings, new ClusterBackend(() => cluster));
    const runHere: RunHere = (plan, signal) =>
      localBackend.streamAsync(new Frame(this[CONTEXT], { kind: 'source', plan }).job('collectAsync'), { signal });
    cluster = new Cluster(session, this[CONTEXT].state, runHere);
    this.link = { context: this[CONTEXT], cluster };
  }

  /** A session in this process, with the settings that this one has now. */
  localTwin(): SparkSession {
    return new SparkSession(new Map(this[CONTEXT].state.settings.entries), localBackend);
  }

  /** Makes a frame with no input the cluster's, so that what is made from it runs there. */
  #adopted(made: unknown): never {
    const { source } = (made as AnyFrame)[FRAME].node;
    return new Frame(this[CONTEXT], placed(source, { session: this.link.cluster.session })).wrap();
  }

  override createDataFrame(data: unknown, schema?: unknown): never {
    return this.#adopted(super.createDataFrame(data as never, schema as never));
  }

  override async createDataFrameAsync(rows: never, schema?: unknown, options?: object): Promise<never> {
    return this.#adopted(await super.createDataFrameAsync(rows, schema as never, options));
  }

  override get emptyDataFrame(): never {
    return this.#adopted(super.emptyDataFrame);
  }

  override range(first: number | bigint, second?: number | bigint, step?: number | bigint, partitions?: number): never {
    const plan = rangePlan(first, second, step);
    const remote = { session: this.link.cluster.session, relation: rangeRelation(plan, partitions) };
    return new Frame(this[CONTEXT], placed({ kind: 'source', plan }, remote)).wrap();
  }

  override get tvf(): TableFunctions {
    const adopting = Object.entries(super.tvf).map(([name, make]) => [
      name,
      (...args: never[]) => this.#adopted(make(...args)),
    ]);
    return Object.fromEntries(adopting);
  }

  override get read(): DataFrameReader {
    return new ClusterReader(this.link) as never;
  }

  override sql(text: string, parameters: SqlParameters = []): never {
    return sqlFrameNow(this.link, checkedText(text, 'A SQL statement'), parametersOf(parameters)).wrap();
  }

  override table(name: string): never {
    const frame = viewFrame(this.link, parseIdentifier(checkedText(name, "A table's name")));
    if (frame) return frame.wrap();
    throw mustBeAwaited(`Reading ${name}, which is not a view of a frame,`);
  }

  override newSession(): never {
    throw notImplemented('newSession() on a cluster; call connect() again');
  }

  override stop(): Promise<void> {
    return this.link.cluster.stop();
  }
}
