import { inputFilesOf } from '../../analyzer/file-columns.js';
import { fullName } from '../../analyzer/index.js';
import { visiblePlan } from '../../analyzer/relation.js';
import { AnalysisError, notImplemented } from '../../errors/index.js';
import { parseIdentifier } from '../../sql/index.js';
import { callNode } from '../../sql/nodes.js';
import { murmur3Text } from '../../values/hash/murmur3.js';
import { displayInNotebooks } from '../charts/chart.js';
import { DataFramePlot } from '../charts/plot.js';
import { aliasNode, columnNodeOf, listed, nameNode, type Several } from '../column/arguments.js';
import { DataFrameWriter } from '../io/writer.js';
import { type Schema, schemaOf } from '../schema/schema.js';
import { localBackend } from '../session/backend.js';
import type { SparkSession } from '../session/spark-session.js';
import { type Condition, DataFrameWriterV2, MergeIntoWriter } from '../session/table-writers.js';
import type { AllChecked } from '../typing/check.js';
import type { EARLIER, Memory } from '../typing/earlier.js';
import type { NameIn, VIEW } from '../typing/names.js';
import type { Described } from '../typing/recipe.js';
import { CombiningMethods } from './combining-methods.js';
import { type ExplainMode, explainText } from './explain.js';
import { type AnyFrame, FRAME, type Frame, frameOf } from './frame.js';
import { DataFrameNaFunctions } from './na.js';
import { attach, type Observation } from './observation.js';
import { canonicalText } from './semantics.js';
import { DataFrameStatFunctions } from './stat.js';
import { DESCRIBED, SUMMARISED, summarised } from './summary.js';

/** The row of `describe` and `summary`. */
type Statistics = { summary: string; [column: string]: string | null };

/** Inference takes the constraint of a type that distributes over a type parameter, and so sees a frame of no such. */
type ViewOf<Row, Aliases, Earlier> = Row extends infer Known extends object
  ? Aliases extends infer Names
    ? { readonly frame: DataFrame<Known, Names, Earlier> }
    : never
  : never;

function createView(frame: Frame, name: string, lifetime: 'temporary' | 'global', replace: boolean): void {
  const view = { kind: 'view', name: fullName(parseIdentifier(name), lifetime), query: frame.node } as const;
  frame.context.state.catalog.put(view, replace);
}

/**
 * A lazy, immutable table. Each transformation is checked when it is called and gives a new frame; nothing is
 * computed until an action such as `collect` or `show`.
 *
 * `Row` is the type of a collected row, and `Aliases` has the row behind each name given by `as`. `Earlier` has the
 * dropped columns that a filter or a sort may still read, and plays no part in assignment. A bare `DataFrame` is any
 * frame, and accepts any column's name.
 */
export class DataFrame<
  out Row extends object = object,
  out Aliases = unknown,
  Earlier = never,
> extends CombiningMethods<Row, Aliases> {
  declare readonly [EARLIER]: Memory<Earlier>;
  declare readonly [VIEW]: ViewOf<Row, Aliases, Earlier>;

  /** The session that the frame belongs to. */
  get sparkSession(): SparkSession {
    return this[FRAME].context.session;
  }

  /** The names, types and nullability of the columns. */
  get schema(): Schema {
    return schemaOf(this[FRAME].fields);
  }

  /** The names of the columns, in order. */
  get columns(): string[] {
    return this[FRAME].fields.map(({ name }) => name);
  }

  /** Each column's name and type, such as `['id', 'bigint']`. */
  get dtypes(): [name: string, type: string][] {
    return this[FRAME].fields.map(({ name, dataType }) => [name, dataType.catalogString]);
  }

  /** Always false: there are only batch frames. */
  get isStreaming(): boolean {
    return false;
  }

  /** Whether the frame runs in this process, and not on a cluster. */
  get isLocal(): boolean {
    return this[FRAME].context.backend === localBackend;
  }

  /** Whether `cache` or `persist` is in force. */
  get isCached(): boolean {
    return this[FRAME].isCached;
  }

  /** Drops, fills or replaces missing values. */
  get na(): DataFrameNaFunctions<this> {
    return new DataFrameNaFunctions(this[FRAME]);
  }

  /** Correlations, quantiles, cross tables and stratified samples. */
  get stat(): DataFrameStatFunctions<this> {
    return new DataFrameStatFunctions(this[FRAME]);
  }

  /** Writes files or a table: `await df.write.mode('overwrite').parquet('sales.parquet')`. */
  get write(): DataFrameWriter {
    return new DataFrameWriter(this[FRAME]);
  }

  /** Charts: `await df.plot.line({ x: 'day', y: 'total' }).save('totals.svg')`. */
  get plot(): DataFramePlot<this> {
    return new DataFramePlot(this[FRAME]);
  }

  /** Writes to one of the session's tables: `await df.writeTo('silver.orders').append()`. */
  writeTo(table: string): DataFrameWriterV2 {
    return new DataFrameWriterV2(this[FRAME], table);
  }

  /** Starts a MERGE of this frame into a table, whose columns are named through the table's name. */
  mergeInto(table: string, condition: Condition): MergeIntoWriter {
    return new MergeIntoWriter(this[FRAME], table, condition);
  }

  /** Prints the schema as a tree, down to so many levels. */
  printSchema(levels?: number): void {
    console.log(this.schema.treeString(levels));
  }

  /** Prints the plan that will run. With `true` it also prints the plan before and after optimisation. */
  explain(mode: ExplainMode = false): void {
    console.log(this.explainString(mode));
  }

  /** The text that `explain` prints. */
  explainString(mode: ExplainMode = false): string {
    return explainText(this[FRAME], mode);
  }

  /** Calls a function with this frame and any further arguments, so that your own steps fit in a chain. */
  transform<F, Result, Args extends readonly unknown[]>(
    this: F,
    step: (frame: F, ...args: Args) => Result,
    ...args: Args
  ): Result {
    return step(this, ...args);
  }

  /** The count, mean, standard deviation, least and greatest value of the named numeric and string columns, or of all. */
  describe<F extends AnyFrame, const Names extends Several<NameIn<F>>>(
    this: F,
    ...names: AllChecked<F, Names>
  ): DataFrame<Statistics> {
    const chosen = listed(names as Several<string>).map(name => nameNode(name));
    return summarised(chosen.length > 0 ? this[FRAME].select(chosen) : this[FRAME], DESCRIBED).wrap();
  }

  /** `describe` with the quartiles, or with the statistics named, such as `count_distinct` or `90%`. */
  summary(...statistics: Several<string>): DataFrame<Statistics> {
    return summarised(this[FRAME], listed(statistics).length > 0 ? listed(statistics) : SUMMARISED).wrap();
  }

  /** A frame with each row as JSON text, in the column `value`. */
  toJSON(): DataFrame<{ value: string }> {
    return this[FRAME].select([aliasNode(callNode('to_json', callNode('struct', { kind: 'star' })), 'value')]).wrap();
  }

  /** Keeps the rows in memory once they are first computed, for this frame and those made from it afterwards. */
  cache(): this {
    this[FRAME].setCached(true);
    return this;
  }

  /** The same as `cache`. A storage level is accepted and ignored. */
  persist(_storageLevel?: unknown): this {
    return this.cache();
  }

  /** Lets go of the rows that `cache` kept. Frames that were made from this one meanwhile still hold them. */
  unpersist(_blocking?: boolean): this {
    this[FRAME].setCached(false);
    return this;
  }

  /** Computes the frame now, and gives a frame of the stored rows. With `false` it waits for the first action. */
  localCheckpoint(eager = true): this {
    const frame = this[FRAME];
    return eager ? frame.checkpointed().wrap() : frame.next({ kind: 'cache' });
  }

  /** The same as `localCheckpoint`: nothing is written to disk. */
  checkpoint(eager = true): this {
    return this.localCheckpoint(eager);
  }

  /**
   * Gives the same rows, and gives `observation` aggregates of them. The rows are computed once and kept, as by
   * `cache`. With a name in place of an observation the metrics are only checked, since there are no listeners.
   */
  observe<F extends AnyFrame, const Items extends Several<Described>>(
    this: F,
    observation: Observation<object> | string,
    ...metrics: AllChecked<F, Items>
  ): F {
    const aggregates = listed<unknown>(metrics).map(columnNodeOf);
    if (aggregates.length === 0) throw new AnalysisError('CANNOT_BE_EMPTY', 'observe needs at least one metric.');
    const kept = typeof observation === 'string' ? this[FRAME] : this[FRAME].apply({ kind: 'cache' });
    const totals = kept.next<DataFrame>({ kind: 'group', keys: [], aggregates });
    if (typeof observation !== 'string') attach(observation, totals);
    return kept.wrap();
  }

  /** Whether both frames are the same query of the same data, whatever their columns are called. It runs neither. */
  sameSemantics(other: AnyFrame): boolean {
    return canonicalText(this[FRAME]) === canonicalText(frameOf(other));
  }

  /** The URLs of the files that the frame reads. */
  inputFiles(): string[] {
    const { context, node } = this[FRAME];
    if (context.backend !== localBackend)
      throw notImplemented('inputFiles of a cluster frame. Select input_file_name()');
    return inputFilesOf(visiblePlan(node.analyzed));
  }

  /** A number that is equal, within one process, for frames that have the same semantics. */
  semanticHash(): number {
    return murmur3Text(canonicalText(this[FRAME]), 0);
  }

  /** Accepted so that Spark code runs. As in Spark, a watermark does nothing to a batch frame. */
  withWatermark(eventTime: string, _delay: string): this {
    this[FRAME].select([nameNode(eventTime)]);
    return this;
  }

  /** Names the frame for this session's SQL. It throws if the name is taken. */
  createTempView(name: string): void {
    createView(this[FRAME], name, 'temporary', false);
  }

  /** Names the frame for this session's SQL, in place of any view of that name. */
  createOrReplaceTempView(name: string): void {
    createView(this[FRAME], name, 'temporary', true);
  }

  /** The old name of `createOrReplaceTempView`. */
  registerTempTable(name: string): void {
    this.createOrReplaceTempView(name);
  }

  /** Names the frame as `global_temp.name`, also for the sessions made by `newSession`. It throws if the name is taken. */
  createGlobalTempView(name: string): void {
    createView(this[FRAME], name, 'global', false);
  }

  /** `createGlobalTempView`, in place of any view of that name. */
  createOrReplaceGlobalTempView(name: string): void {
    createView(this[FRAME], name, 'global', true);
  }

  /** The columns and their types. It computes nothing. */
  override toString(): string {
    return `DataFrame[${this.dtypes.map(pair => pair.join(': ')).join(', ')}]`;
  }
}

displayInNotebooks(DataFrame.prototype, String);
