import type { List, MapOf } from 'immutable';
import type { Table } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import { callNode } from '../../sql/nodes.js';
import { StructType } from '../../types/index.js';
import { shellTextOf } from '../../values/cast/cell-text.js';
import { aliasNode } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { ArrowTable } from '../io/options.js';
import type { AsyncOptions } from '../session/backend.js';
import type { RowOf, SHAPE } from '../typing/names.js';
import type { Visible } from '../typing/rows.js';
import type { Collected, CollectOptions } from '../typing/values.js';
import { type ConcurrencyOptions, concurrencyOf } from '../udf/awaited.js';
import { checkedResult } from '../udf/boundary.js';
import { exportOptions } from '../values/export.js';
import { type ImmutableRow, immutableOf } from '../values/immutable.js';
import { isPromise } from '../values/shapes.js';
import { cellsOf, columnsOf } from '../values/table-out.js';
import { type AnyFrame, FRAME, Frame } from './frame.js';
import { flatMappedAsync, type Partition } from './map-awaited.js';
import { htmlText, layoutOf, optionsIn, previewOf, type ShowArguments, type ShowOptions, showText } from './show.js';

type ColumnArrays<Row> = { [Name in keyof Row]: Row[Name][] } & {};

const counted = (frame: Frame): Frame => frame.select([aliasNode(callNode('count', literalOf(1)), 'count')]);

async function batchesOf(frame: Frame, action: string, options: AsyncOptions): Promise<Table[]> {
  const batches: Table[] = [];
  for await (const batch of frame.context.backend.streamAsync(frame.job(action), options)) batches.push(batch);
  return batches;
}

async function collectAsync(frame: Frame, action: string, options: AsyncOptions & CollectOptions): Promise<unknown[]> {
  const rowsOf = frame.rowMaker(options);
  const rows: unknown[] = [];
  for await (const batch of frame.context.backend.streamAsync(frame.job(action), options)) {
    for (const row of rowsOf(batch)) rows.push(row);
  }
  return rows;
}

async function* rowsAsync(frame: Frame, action: string, options: AsyncOptions): AsyncIterableIterator<unknown> {
  const rowsOf = frame.rowMaker();
  for await (const batch of frame.context.backend.streamAsync(frame.job(action), options)) yield* rowsOf(batch);
}

async function foreachAsync(
  frame: Frame,
  action: (row: unknown) => unknown,
  concurrency: number,
  options: AsyncOptions,
): Promise<void> {
  const noRows = async (row: unknown): Promise<never[]> => {
    await action(row);
    return [];
  };
  await batchesOf(
    flatMappedAsync(frame, 'given to foreach', noRows, new StructType(), concurrency),
    'foreach',
    options,
  );
}

/** Goes on with a function that has turned out to return promises. */
async function foreachAfter<Row>(
  first: PromiseLike<unknown>,
  rows: IterableIterator<Row>,
  action: (row: Row) => unknown,
): Promise<void> {
  try {
    await first;
    for (const row of rows) await action(row);
  } finally {
    rows.return?.();
  }
}

/** The methods of a `DataFrame` that run it. */
export abstract class FrameActions<Row extends object, Aliases> {
  declare readonly [SHAPE]: { readonly row: Row; readonly aliases: Aliases };
  declare readonly [FRAME]: Frame;

  /** Frames are made by a session. @internal */
  constructor(frame: Frame) {
    Object.defineProperty(this, FRAME, { value: frame });
  }

  /** Runs the frame, and gives a plain object for each row. The options choose the form of its values. */
  collect<F extends AnyFrame, const Options extends CollectOptions>(
    this: F,
    options: Options,
  ): Collected<RowOf<F>, Options>[];
  /** Runs the frame, and gives a plain object for each row. */
  collect(): Visible<Row>[];
  collect(options?: CollectOptions): unknown[] {
    return this[FRAME].collect('collect', options);
  }

  /** The same as `collect`. */
  collectAsList(): Visible<Row>[] {
    return this.collect();
  }

  /** `collect` that lets other work run meanwhile, reports its progress and can be stopped. */
  collectAsync<F extends AnyFrame, const Options extends AsyncOptions & CollectOptions>(
    this: F,
    options: Options & AsyncOptions,
  ): Promise<Collected<RowOf<F>, Options>[]>;
  /** `collect` that lets other work run meanwhile. */
  collectAsync(): Promise<Visible<Row>[]>;
  collectAsync(options: AsyncOptions & CollectOptions = {}): Promise<unknown[]> {
    return collectAsync(this[FRAME], 'collectAsync', options);
  }

  /** Runs the frame, and gives each cell as the `spark-sql` shell prints it. */
  collectText(): string[][] {
    const frame = this[FRAME];
    const texts = frame.fields.map(field => shellTextOf(field.dataType, frame.settings.timeZone));
    return cellsOf(frame.execute('collectText'), texts);
  }

  /** Runs the frame, and gives an array for each column under its name. */
  toColumns<F extends AnyFrame, const Options extends CollectOptions = Record<never, never>>(
    this: F,
    options?: Options,
  ): ColumnArrays<Collected<RowOf<F>, Options>> {
    const frame = this[FRAME];
    const chosen = exportOptions(options ?? {}, frame.settings.timeZone);
    return columnsOf(frame.execute('toColumns'), frame.fields, chosen) as never;
  }

  /** Runs the frame, and gives an Immutable `List` with a `Map` for each row. Nested values are Immutable too. */
  toImmutable<F extends AnyFrame>(this: F, options?: CollectOptions): List<MapOf<ImmutableRow<RowOf<F>>>> {
    return immutableOf(this[FRAME].collect('toImmutable', options)) as never;
  }

  /**
   * Runs the frame, and gives a Flechette table with the Arrow types that Spark uses. Longs, decimals and timestamps
   * are exact `bigint`s there. It is awaited because the code for Arrow loads on first use. For all of its
   * members, state Flechette's own type: `toArrow<Table>()`.
   */
  async toArrow<Stated = ArrowTable>(options: AsyncOptions = {}): Promise<NoInfer<Stated>> {
    const frame = this[FRAME];
    const { toArrowTable } = await import('../../io/arrow/encode.js');
    return toArrowTable(frame.fields, await batchesOf(frame, 'toArrow', options), frame.settings.timeZone) as Stated;
  }

  /** The number of rows. */
  count(): number {
    return counted(this[FRAME]).collect('count')[0].count as number;
  }

  /** `count` that lets other work run meanwhile, reports its progress and can be stopped. */
  async countAsync(options: AsyncOptions = {}): Promise<number> {
    const [row] = await collectAsync(counted(this[FRAME]), 'countAsync', options);
    return (row as { count: number }).count;
  }

  /** Whether there is no row. It stops at the first. */
  isEmpty(): boolean {
    return this[FRAME].select([]).limit(1).execute('isEmpty').length === 0;
  }

  /** The first `n` rows. */
  take(n: number): Visible<Row>[] {
    return this[FRAME].limit(n).collect('take') as Visible<Row>[];
  }

  /** The same as `take`. */
  takeAsList(n: number): Visible<Row>[] {
    return this.take(n);
  }

  /** The first row, or `undefined` when there is none. */
  first(): Visible<Row> | undefined {
    return this.take(1)[0];
  }

  /** The first `n` rows. */
  head(n: number): Visible<Row>[];
  /** The first row, or `undefined` when there is none. */
  head(): Visible<Row> | undefined;
  head(n?: number): unknown {
    return n === undefined ? this.first() : this.take(n);
  }

  /** The last `n` rows. */
  tail(n: number): Visible<Row>[] {
    const frame = this[FRAME];
    const table = frame.execute('tail');
    const last = { kind: 'limit', limit: literalOf(n), offset: literalOf(Math.max(table.length - n, 0)) } as const;
    return Frame.ofTable(frame.context, table, frame).apply(last).collect('tail') as Visible<Row>[];
  }

  /** The rows one at a time, computed a batch ahead of the caller, so that the result is never held whole. */
  toLocalIterator<F extends AnyFrame, const Options extends CollectOptions = Record<never, never>>(
    this: F,
    options?: Options,
  ): IterableIterator<Collected<RowOf<F>, Options>>;
  *toLocalIterator(options?: CollectOptions): IterableIterator<unknown> {
    const frame = this[FRAME];
    const rowsOf = frame.rowMaker(options);
    for (const batch of frame.context.backend.stream(frame.job('toLocalIterator'))) yield* rowsOf(batch);
  }

  /** `for (const row of df)` streams the rows. */
  [Symbol.iterator](): IterableIterator<Visible<Row>> {
    return this.toLocalIterator() as IterableIterator<Visible<Row>>;
  }

  /** `for await (const row of df)` streams the rows, and lets other work run meanwhile. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Visible<Row>> {
    return rowsAsync(this[FRAME], 'for await', {}) as AsyncIterableIterator<Visible<Row>>;
  }

  /** Calls an async function with each row, one at a time unless `concurrency` says otherwise. Await the result. */
  foreach(
    action: (row: Visible<Row>) => PromiseLike<unknown>,
    options?: ConcurrencyOptions & AsyncOptions,
  ): Promise<void>;
  /** Calls a function with each row. */
  foreach(action: (row: Visible<Row>) => void): void;
  foreach(action: (row: Visible<Row>) => unknown, options: ConcurrencyOptions & AsyncOptions = {}): unknown {
    const concurrency = concurrencyOf(action, options, 1) ?? (options.signal || options.onProgress ? 1 : undefined);
    if (concurrency) return foreachAsync(this[FRAME], action as () => unknown, concurrency, options);
    const rows = this[Symbol.iterator]();
    let rest: Promise<void> | undefined;
    try {
      for (let step = rows.next(); !step.done; step = rows.next()) {
        const result = action(step.value);
        if (!isPromise(result)) continue;
        rest = foreachAfter(result, rows, action);
        break;
      }
      return rest;
    } finally {
      if (!rest) rows.return?.();
    }
  }

  /** Calls an async function once with all the rows, which it reads with `for await`. Await the result. */
  foreachPartition(
    action: (rows: Partition<Visible<Row>>) => PromiseLike<unknown>,
    options?: AsyncOptions,
  ): Promise<void>;
  /** Calls a function once with all the rows, since a local frame is one partition. */
  foreachPartition(action: (rows: IterableIterator<Visible<Row>>) => void): void;
  foreachPartition(action: (rows: Partition<Visible<Row>>) => unknown, options: AsyncOptions = {}): unknown {
    const [frame, name] = [this[FRAME], 'foreachPartition'];
    const rows = this[Symbol.iterator]();
    const result = action(
      Object.assign(rows, {
        [Symbol.asyncIterator]: () => rowsAsync(frame, name, options) as AsyncIterator<Visible<Row>>,
      }),
    );
    return isPromise(result) ? Promise.resolve(result).then(() => {}) : undefined;
  }

  /** Combines the rows two at a time into one. */
  reduce<F extends AnyFrame>(this: F & Iterable<unknown>, combine: (a: RowOf<F>, b: RowOf<F>) => RowOf<F>): RowOf<F> {
    let total: RowOf<F> | undefined;
    for (const row of this as Iterable<RowOf<F>>)
      total = total ? checkedResult('given to reduce', combine(total, row)) : row;
    if (!total) throw new SparkError('EMPTY_COLLECTION', 'reduce needs at least one row, and this frame has none.');
    return total;
  }

  /** Prints the first rows as a table: `show()`, `show(5)`, `show(5, false)` or `show({ vertical: true })`. */
  show(...args: ShowArguments): void {
    console.log(this.showString(...args));
  }

  /** The text that `show` prints. */
  showString(...args: ShowArguments): string {
    const [frame, layout] = [this[FRAME], layoutOf(args)];
    return showText(frame, [previewOf(frame, layout).execute('show')], layout);
  }

  /** `show` that lets other work run meanwhile, reports its progress and can be stopped. */
  async showAsync(...args: ShowArguments<ShowOptions & AsyncOptions>): Promise<void> {
    const [frame, layout] = [this[FRAME], layoutOf(args)];
    console.log(showText(frame, await batchesOf(previewOf(frame, layout), 'showAsync', optionsIn(args)), layout));
  }

  /** The first rows as an HTML table, with every name and cell escaped. It takes the arguments of `show`. */
  toHTML(...args: ShowArguments): string {
    const [frame, layout] = [this[FRAME], layoutOf(args)];
    return htmlText(frame, [previewOf(frame, layout).execute('toHTML')], layout);
  }
}
