import { concatTables } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { parseIdentifier } from '../../sql/index.js';
import { checkedText } from '../column/arguments.js';
import type { DataFrame } from '../frame/data-frame.js';
import { type AnyFrame, Frame, frameOf } from '../frame/frame.js';
import type { AsyncOptions } from '../session/backend.js';
import type { RuntimeConfig } from '../session/runtime-config.js';
import { CONTEXT, parametersOf, type SparkSession, type SqlParameters } from '../session/spark-session.js';
import type { TableFunctions } from '../session/table-functions.js';
import type { RowOf } from '../typing/names.js';
import type { OpenRow } from '../typing/rows.js';
import type { UdfRegistration } from '../udf/registration.js';
import type { FrameSession } from './frame-session.js';
import { tableFrame } from './leaves.js';
import { ClusterReader } from './reader.js';
import { stoppable } from './signal.js';
import { sqlFrame } from './sql.js';

/** Control over a request to the server. */
export interface RequestOptions {
  /** Stops the request. The promise rejects with an `AbortError` whose `cause` is the signal's reason. */
  readonly signal?: AbortSignal;
}

/** A session on a Spark Connect server. Its frames are ordinary `DataFrame`s, whose awaited actions run there. */
export class ClusterSession {
  /** The session's settings. They go to the server with the next request. */
  readonly conf: RuntimeConfig;
  /** Registers JavaScript functions for SQL. They run in this process, on rows that the cluster sends. */
  readonly udf: UdfRegistration;
  /** The same as `udf`, under the name by which PySpark registers table functions. */
  readonly udtf: UdfRegistration;
  /** Copies rows into a frame, as a local session does. They are sent as Arrow with each query that reads them. */
  readonly createDataFrame: SparkSession['createDataFrame'];
  /** `createDataFrame` for rows that arrive one by one. */
  readonly createDataFrameAsync: SparkSession['createDataFrameAsync'];
  /** A BIGINT column `id` that the cluster makes, in the number of partitions that the fourth argument gives. */
  readonly range: SparkSession['range'];
  /** SQL's table functions, such as `cluster.tvf.explode(column)`. */
  readonly tvf: TableFunctions;
  /** The server's version of Spark. */
  readonly version: string;
  readonly #session: FrameSession;

  constructor(session: FrameSession, version: string) {
    this.#session = session;
    this.version = version;
    this.conf = session.conf;
    this.udf = session.udf;
    this.udtf = session.udtf;
    this.createDataFrame = session.createDataFrame.bind(session);
    this.createDataFrameAsync = session.createDataFrameAsync.bind(session);
    this.range = session.range.bind(session);
    this.tvf = session.tvf;
  }

  /**
   * The same session as a `SparkSession`, for code that takes one. Its frames run on the cluster too. Its `sql` and
   * `table` do not wait for the server, and so read only the views that were made of frames.
   */
  get sparkSession(): SparkSession {
    return this.#session;
  }

  /** A frame with no rows and no columns. */
  get emptyDataFrame(): DataFrame {
    return this.#session.emptyDataFrame;
  }

  /** Reads files where the cluster sees them: `await cluster.read.parquet('/data/events')`. */
  get read(): ClusterReader {
    return new ClusterReader(this.#session.link);
  }

  /**
   * The frame of a query, which may be any that the server knows. A command has taken effect when the promise
   * resolves. Parameters are always values, and never SQL. State the row if you know it.
   */
  sql<Row extends object = OpenRow>(
    text: string,
    parameters: SqlParameters = [],
    { signal }: RequestOptions = {},
  ): Promise<DataFrame<NoInfer<Row>>> {
    return stoppable(signal, async () => {
      const checked = checkedText(text, 'A SQL statement');
      return (await sqlFrame(this.#session.link, checked, parametersOf(parameters), signal)).wrap();
    });
  }

  /** The frame of a table in the server's catalog, or of a view. State the row if you know it. */
  table<Row extends object = OpenRow>(name: string, { signal }: RequestOptions = {}): Promise<DataFrame<NoInfer<Row>>> {
    return stoppable(signal, async () => {
      const parts = parseIdentifier(checkedText(name, "A table's name"));
      return (await tableFrame(this.#session.link, parts, signal)).wrap();
    });
  }

  /** Runs a frame, and gives a local frame of all its rows, on which every synchronous action works. */
  async toLocal<F extends AnyFrame>(given: F, options: AsyncOptions = {}): Promise<DataFrame<RowOf<F>>> {
    const frame = frameOf(given);
    const batches: Table[] = [];
    for await (const batch of frame.context.backend.streamAsync(frame.job('toLocal'), options)) batches.push(batch);
    const table = concatTables(frame.node.analyzed.columns, batches);
    return Frame.ofTable(this.#session.localTwin()[CONTEXT], table, frame).wrap();
  }

  /** Ends the running queries, and has the server drop the session's views, cached frames and results. */
  stop(): Promise<void> {
    return this.#session.stop();
  }

  /** The same as `stop`. */
  close(): Promise<void> {
    return this.stop();
  }
}
