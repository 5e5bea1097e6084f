import { analyze, type SessionState } from '../../analyzer/index.js';
import type { Table } from '../../columns/table.js';
import { AnalysisError } from '../../errors/index.js';
import { attributeOf, scan, scanOf } from '../../plan/build.js';
import { copyWith } from '../../plan/copy.js';
import { MemorySource } from '../../plan/memory-source.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { Analyzed, FrameNode, QueryNode } from '../../syntax/query.js';
import { field, type StructField, type StructType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { literalOf } from '../column/literal.js';
import type { Backend, Job } from '../session/backend.js';
import type { SparkSession } from '../session/spark-session.js';
import type { Shaped } from '../typing/names.js';
import type { OpenRow } from '../typing/rows.js';
import type { CollectOptions } from '../typing/values.js';
import { exportOptions } from '../values/export.js';
import { describeValue, isObject } from '../values/shapes.js';
import { rowsOf } from '../values/table-out.js';
import type { DataFrame } from './data-frame.js';
import { checkPlanSize } from './plan-size.js';

/** The key under which a `DataFrame` keeps its `Frame`, out of its users' way. */
export const FRAME = Symbol('frame');

/** Any `DataFrame`, as the receiver or the argument of a method. */
export interface AnyFrame extends Shaped {
  readonly [FRAME]: Frame;
}

/** What the frames of one session share. */
export interface SessionContext {
  readonly session: SparkSession;
  readonly state: SessionState;
  readonly backend: Backend;
  /** Makes the public object, which the modules behind its methods cannot import. */
  wrap(frame: Frame): DataFrame;
}

type WithoutChild<Node> = Node extends { readonly child: QueryNode } ? Omit<Node, 'child'> : never;

/** A query node that still lacks its input. */
export type Operation = WithoutChild<QueryNode>;

/** The `Frame` of a method's argument. */
export function frameOf(value: AnyFrame): Frame {
  if (isObject(value) && FRAME in value) return value[FRAME];
  throw new AnalysisError('NOT_DATAFRAME', `Expected a DataFrame, and got ${describeValue(value)}.`);
}

let lastId = 0;

/** An analysed query in a session: the untyped core of a `DataFrame`. */
export class Frame {
  node: FrameNode;
  #uncached?: FrameNode;

  constructor(
    readonly context: SessionContext,
    source: QueryNode,
  ) {
    this.node = { kind: 'frame', id: ++lastId, source, analyzed: analyze(source, context.state) };
    checkPlanSize(this.node);
  }

  /** A frame of stored rows, whose vectors line up with the schema's fields. */
  static ofTable(context: SessionContext, table: Table, { fields }: Pick<StructType, 'fields'>): Frame {
    return new Frame(context, { kind: 'source', plan: scan(table, fields.map(attributeOf)) });
  }

  get isCached(): boolean {
    return this.#uncached !== undefined;
  }

  /** Starts or stops keeping the rows. The frame's meaning stays the same, so this changes it in place. */
  setCached(cached: boolean): void {
    if (cached === this.isCached) return;
    const { node } = this;
    this.node = this.#uncached ?? { ...node, analyzed: this.apply({ kind: 'cache' }).node.analyzed };
    this.#uncached = cached ? node : undefined;
    if (!cached) this.context.backend.uncache?.(node);
  }

  /** The analysed query, whether or not its rows are kept. */
  get meaning(): Analyzed {
    return (this.#uncached ?? this.node).analyzed;
  }

  get settings(): Settings {
    return this.context.state.settings;
  }

  get fields(): StructField[] {
    return this.node.analyzed.columns.map(({ name, type, nullable, metadata }) =>
      field(name, type, nullable, metadata),
    );
  }

  /** The public object, with the row type that the calling method declares. */
  wrap<Result>(): Result {
    return this.context.wrap(this) as Result;
  }

  apply(operation: Operation): Frame {
    return new Frame(this.context, copyWith(operation, { child: this.node }) as QueryNode);
  }

  /** The public object for an operation on this frame. */
  next<Result>(operation: Operation): Result {
    return this.apply(operation).wrap();
  }

  select(items: readonly ExprNode[]): Frame {
    return this.apply({ kind: 'select', items });
  }

  limit(count: number): Frame {
    return this.apply({ kind: 'limit', limit: literalOf(count) });
  }

  /** Runs work that names every column and keeps them all, even when two of them have one name. */
  withDistinctNames(work: (frame: Frame) => Frame): Frame {
    const names = this.fields.map(({ name }) => name);
    if (new Set(names.map(name => name.toLowerCase())).size === names.length) return work(this);
    const numbered = this.apply({ kind: 'toDF', shape: names.map((_, position) => `${position}`) });
    return work(numbered).apply({ kind: 'toDF', shape: names });
  }

  job(action: string): Job {
    return { frame: this.node, settings: this.settings, action };
  }

  execute(action: string): Table {
    return this.context.backend.execute(this.job(action));
  }

  /** The rows as the backend made them, in one batch or several. */
  batches(action: string): readonly Table[] {
    return this.context.backend.executeInBatches?.(this.job(action)) ?? [this.execute(action)];
  }

  /** A frame of this one's rows, which are computed now. */
  checkpointed(): Frame {
    const plan = scanOf(new MemorySource(this.batches('localCheckpoint')), this.fields.map(attributeOf));
    return new Frame(this.context, { kind: 'source', plan });
  }

  /** Gives the function that turns a batch of this frame's result into objects. */
  rowMaker(options: CollectOptions = {}): (table: Table) => OpenRow[] {
    const { fields, settings } = this;
    const chosen = exportOptions(options, settings.timeZone);
    return table => rowsOf(table, fields, chosen, settings);
  }

  collect(action: string, options?: CollectOptions): OpenRow[] {
    const [rowsOf, parts] = [this.rowMaker(options), [] as OpenRow[][]];
    for (const batch of this.batches(action)) parts.push(rowsOf(batch));
    return parts.length === 1 ? parts[0] : parts.length < 10_000 ? ([] as OpenRow[]).concat(...parts) : parts.flat();
  }
}
