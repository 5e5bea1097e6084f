import { SessionState } from '../../analyzer/index.js';
import { runStatement } from '../../commands/index.js';
import { notImplemented, SparkError } from '../../errors/index.js';
import { stream } from '../../execution/index.js';
import { parseIdentifier } from '../../sql/index.js';
import type { Parameters } from '../../syntax/sql.js';
import type { DataType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { type ColumnOrLiteral, checkedText } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import { DataFrame } from '../frame/data-frame.js';
import { Frame, type SessionContext } from '../frame/frame.js';
import { frameOfArrow, isArrowTable } from '../io/arrow-tables.js';
import type { ArrowTableLike } from '../io/options.js';
import { DataFrameReader } from '../io/reader.js';
import { typeOrSchemaOf } from '../schema/schema.js';
import type { ColumnData, RowOfColumns, RowOfItems, RowOfNamed } from '../typing/data.js';
import type { RowOfSchema, TypeLike } from '../typing/ddl.js';
import type { OpenRow } from '../typing/rows.js';
import { UdfRegistration } from '../udf/registration.js';
import { mapEntries } from '../values/shapes.js';
import { type Shape, tableOf } from '../values/table-in.js';
import { tableOfAsync } from '../values/table-in-async.js';
import { type AsyncOptions, type Backend, localBackend, throwIfAborted } from './backend.js';
import { callableBuilder, type SessionBuilder } from './builder.js';
import { Catalog } from './catalog.js';
import { rangePlan } from './range.js';
import { RuntimeConfig, type SettingValue } from './runtime-config.js';
import { type TableFunctions, tableFunctionsOf } from './table-functions.js';

/** The key under which a session keeps what its frames share, out of its users' way. */
export const CONTEXT = Symbol('context');

/** The values of a statement's `?` markers in order, or of its `:name` markers by name. */
export type SqlParameters =
  readonly ColumnOrLiteral[] | Readonly<Record<string, ColumnOrLiteral>> | ReadonlyMap<string, ColumnOrLiteral>;

export function parametersOf(given: SqlParameters): Parameters {
  if (Array.isArray(given)) return given.map(value => literalOf(value));
  return new Map(
    Array.from(mapEntries(given) ?? Object.entries(given), ([name, value]) => [String(name), literalOf(value)]),
  );
}

type Arriving<Item> = AsyncIterable<Item> | Iterable<Item>;

type Stoppable = Pick<AsyncOptions, 'signal'>;

function shapeOf(given: TypeLike | readonly string[] | undefined, settings: Settings): Shape | DataType {
  if (Array.isArray(given)) return given.map(name => checkedText(name, "A column's name"));
  return given ? typeOrSchemaOf(given, settings) : undefined;
}

let active: SparkSession | undefined;

/** Where frames come from, and the holder of settings, views and registered functions. */
export class SparkSession {
  /** The session's settings. */
  readonly conf: RuntimeConfig;
  /** The session's views and tables. */
  readonly catalog: Catalog;
  /** Registers users' functions for SQL. */
  readonly udf: UdfRegistration;
  /** The same as `udf`, under the name by which PySpark registers table functions. */
  readonly udtf: UdfRegistration;
  /** The version of Spark whose answers these are. */
  readonly version: string = '4.0.1';
  declare readonly [CONTEXT]: SessionContext;
  readonly #initial: ReadonlyMap<string, SettingValue>;

  protected constructor(initial: ReadonlyMap<string, SettingValue>, backend: Backend, parent?: SessionState) {
    const state = new SessionState(stream, parent, backend.isRemote);
    const context: SessionContext = { session: this, state, backend, wrap: frame => new DataFrame(frame) };
    Object.defineProperty(this, CONTEXT, { value: context });
    this.#initial = new Map(initial);
    this.conf = new RuntimeConfig(state);
    this.catalog = new Catalog(context);
    this.udf = new UdfRegistration(state);
    this.udtf = this.udf;
    for (const [key, value] of initial) this.conf.set(key, value);
  }

  /** Starts a session: `SparkSession.builder().config(key, value).getOrCreate()`. The first call may be left out, as in PySpark. */
  static get builder(): SessionBuilder & (() => SessionBuilder) {
    const create = (settings: ReadonlyMap<string, SettingValue>): SparkSession => {
      const session = new SparkSession(settings, localBackend);
      active ??= session;
      return session;
    };
    return callableBuilder({ current: () => active, create });
  }

  /** The session that `getOrCreate` gives, if there is one yet. */
  static getActiveSession(): SparkSession | undefined {
    return active;
  }

  /** The session that `getOrCreate` gives. It throws if there is none yet. */
  static active(): SparkSession {
    if (active) return active;
    throw new SparkError('NO_ACTIVE_SESSION', 'There is no session yet. Call SparkSession.builder().getOrCreate().');
  }

  /** A session with its own settings, temporary views and functions. It starts from the builder's first settings. */
  newSession(): SparkSession {
    return new SparkSession(this.#initial, this[CONTEXT].backend, this[CONTEXT].state);
  }

  /** Lets the next `getOrCreate` start afresh. There is nothing to release, and existing frames keep working. */
  stop(): void {
    if (active === this) active = undefined;
  }

  /** The same as `stop`. */
  close(): void {
    this.stop();
  }

  /** A frame with no rows and no columns. */
  get emptyDataFrame(): DataFrame {
    return Frame.ofTable(this[CONTEXT], { length: 0, vectors: [] }, { fields: [] }).wrap();
  }

  /** Loads files: `await spark.read.csv('sales.csv', { header: true, inferSchema: true })`. */
  get read(): DataFrameReader {
    return new DataFrameReader(this[CONTEXT]);
  }

  /** SQL's table functions, such as `spark.tvf.explode(column)`. */
  get tvf(): TableFunctions {
    return tableFunctionsOf(this[CONTEXT]);
  }

  /** Copies a table of apache-arrow or of Flechette, exactly. In a browser, use `await spark.read.arrow(table)`. */
  createDataFrame(table: ArrowTableLike): DataFrame<OpenRow>;
  /** Copies rows (objects, arrays or single values) or an object of columns into a frame with this schema. */
  createDataFrame<const Schema extends TypeLike>(
    data: Iterable<unknown> | object,
    schema: Schema,
  ): DataFrame<RowOfSchema<Schema>>;
  /** Copies rows into a frame with these column names, and infers the types. */
  createDataFrame<
    Item extends readonly [unknown, ...unknown[]] | object | string | number | bigint | boolean | null,
    const Names extends readonly string[],
  >(rows: Iterable<Item>, names: Names): DataFrame<RowOfNamed<Item, Names>>;
  /** Copies rows into a frame, and infers the schema from all of them. Whole numbers are BIGINT and others DOUBLE. */
  createDataFrame<Item>(rows: Iterable<Item>): DataFrame<RowOfItems<Item>>;
  /** Copies an array or a typed array for each column into a frame, and infers the types. */
  createDataFrame<Data extends ColumnData<Data>>(columns: Data): DataFrame<RowOfColumns<Data>>;
  createDataFrame(data: unknown, given?: TypeLike | readonly string[]): unknown {
    if (isArrowTable(data)) return frameOfArrow(this[CONTEXT], data, given).wrap();
    const { settings } = this[CONTEXT].state;
    const { table, schema } = tableOf(data, shapeOf(given, settings), settings);
    return Frame.ofTable(this[CONTEXT], table, schema).wrap();
  }

  /** Copies rows that arrive one by one, as from a database cursor or a stream, into a frame with this schema. */
  createDataFrameAsync<const Schema extends TypeLike>(
    rows: Arriving<unknown>,
    schema: Schema,
    options?: Stoppable,
  ): Promise<DataFrame<RowOfSchema<Schema>>>;
  /** Copies rows that arrive one by one into a frame with these column names, and infers the types. */
  createDataFrameAsync<Item, const Names extends readonly string[]>(
    rows: Arriving<Item>,
    names: Names,
    options?: Stoppable,
  ): Promise<DataFrame<RowOfNamed<Item, Names>>>;
  /** Copies rows that arrive one by one into a frame, and infers the schema from all of them. */
  createDataFrameAsync<Item>(
    rows: Arriving<Item>,
    schema?: undefined,
    options?: Stoppable,
  ): Promise<DataFrame<RowOfItems<Item>>>;
  async createDataFrameAsync(
    rows: unknown,
    given?: TypeLike | readonly string[],
    { signal }: Stoppable = {},
  ): Promise<unknown> {
    const { settings } = this[CONTEXT].state;
    throwIfAborted(signal);
    const { table, schema } = await tableOfAsync(rows, shapeOf(given, settings), settings, () =>
      throwIfAborted(signal),
    );
    return Frame.ofTable(this[CONTEXT], table, schema).wrap();
  }

  /** A BIGINT column `id` that counts up to `end`, which is left out. The rows are made as they are read. */
  range(end: number): DataFrame<{ id: number }>;
  /** A BIGINT column `id` from `start` towards `end`, which is left out. A number of partitions is ignored. */
  range(start: number, end: number, step?: number, partitions?: number): DataFrame<{ id: number }>;
  range(
    start: number | bigint,
    end?: number | bigint,
    step?: number | bigint,
    partitions?: number,
  ): DataFrame<{ id: number | bigint }>;
  range(first: number | bigint, second?: number | bigint, step?: number | bigint): unknown {
    return new Frame(this[CONTEXT], { kind: 'source', plan: rangePlan(first, second, step) }).wrap();
  }

  /**
   * The frame of a query. A command, such as `CREATE TEMP VIEW`, takes effect in this call. Parameters are always
   * values, and never SQL. The compiler does not read the text, so state the row if you know it.
   */
  sql<Row extends object = OpenRow>(text: string, parameters: SqlParameters = []): DataFrame<NoInfer<Row>> {
    const query = runStatement(checkedText(text, 'A SQL statement'), parametersOf(parameters), this[CONTEXT].state);
    return new Frame(this[CONTEXT], query).wrap();
  }

  /**
   * Runs the statements of a script in order, and gives the last one's frame. Unlike `sql`, it may read files, so give
   * it only text that you trust. An error says at which line of the script its statement is.
   */
  async sqlAsync<Row extends object = OpenRow>(
    script: string,
    parameters: SqlParameters = [],
    options: AsyncOptions = {},
  ): Promise<DataFrame<NoInfer<Row>>> {
    if (this[CONTEXT].backend.isRemote)
      throw notImplemented('sqlAsync on a cluster. Await cluster.sql for each statement');
    const [text, values] = [checkedText(script, 'A SQL script'), parametersOf(parameters)];
    return (await (await import('./script.js')).runScript(text, values, this[CONTEXT], options)).wrap();
  }

  /** The frame of a view or a table. State the row if you know it. */
  table<Row extends object = OpenRow>(name: string): DataFrame<NoInfer<Row>> {
    return new Frame(this[CONTEXT], {
      kind: 'table',
      name: parseIdentifier(checkedText(name, "A table's name")),
    }).wrap();
  }
}
