import { AnalysisError } from '../../errors/index.js';
import { loadFastPaths } from '../../execution/index.js';
import { attributeOf, scanOf } from '../../plan/build.js';
import { FormatOptions } from '../../values/record/options.js';
import { checkedText } from '../column/arguments.js';
import type { DataFrame } from '../frame/data-frame.js';
import { Frame, type SessionContext } from '../frame/frame.js';
import { rowSchemaOf } from '../schema/schema.js';
import type { RowOfSchema, TypeLike } from '../typing/ddl.js';
import type { EntriesOf, Named, OpenEntry, OpenRow, RowFrom, Unaliased } from '../typing/rows.js';
import { isArrowTable } from './arrow-tables.js';
import {
  type ArrowTableLike,
  type CsvReadOptions,
  type ExcelReadOptions,
  type JsonReadOptions,
  listenerIn,
  type OptionMap,
  type OptionValue,
  type ReadOptions,
  type Source,
  textOptions,
  withOptions,
} from './options.js';

/** A file may leave out any value, whatever its schema says. */
export type RowIn<Schema> =
  RowOfSchema<Schema> extends infer Row ? { [Name in keyof Row]: Row[Name] | null } & {} : never;

type Shaping<Schema, Names> = { schema?: Schema & TypeLike; columns?: Names };

type Picked<Row extends object, Names extends readonly string[]> = [Names] extends [never]
  ? Row
  : number extends Names['length']
    ? OpenRow
    : RowFrom<{ [I in keyof Names]: Entry<Row, Names[I]> }[number]>;

/** A name is matched in any case, and comes out as the data spells it. */
type Entry<Row, Name> = string extends keyof Row ? OpenEntry : Named<EntriesOf<Row>, Name>;

/** The frame of a load. Its row follows the schema among the options, a row that is stated, or else the reader's. */
export type Read<Row extends object, Schema, Names extends readonly string[] = never> = Unaliased<
  Promise<
    DataFrame<
      Picked<[Schema] extends [never] ? Row : Schema extends TypeLike ? RowIn<Schema> : Extract<Schema, object>, Names>
    >
  >
>;

type Sources = Source | readonly Source[];

/**
 * Loads files into frames: `await spark.read.csv('sales.csv', { header: true, inferSchema: true })`.
 * With no schema the row is open, and you may state it: `spark.read.parquet<Sale>(path)`.
 * A frame keeps what it has read, so later changes to the files do not reach it, unless the option `lazy` is set.
 */
export class DataFrameReader<Row extends object = OpenRow> {
  readonly #context: SessionContext;
  #options: OptionMap = new Map();

  constructor(context: SessionContext) {
    this.#context = context;
  }

  /** Chooses the format for `load`: `csv`, `json`, `parquet`, `delta`, `arrow`, `excel` or `text`. */
  format(name: string): this {
    return this.option('format', checkedText(name, "A format's name"));
  }

  /** Gives the columns' names and types, as DDL text or a struct type. */
  schema<const Schema extends TypeLike>(schema: Schema): DataFrameReader<RowIn<Schema>> {
    return this.options({ schema: rowSchemaOf(schema, this.#context.state.settings) }) as never;
  }

  /** Sets one option. Names ignore case. */
  option(name: string, value: OptionValue | readonly string[]): this {
    return this.options({ [checkedText(name, "An option's name")]: value });
  }

  /** Sets several options. */
  options(options: ReadOptions | ReadonlyMap<string, OptionValue>): this {
    this.#options = withOptions(this.#options, options);
    return this;
  }

  /** Reads in the chosen format. With none chosen, the files' extension gives it, and otherwise it is Parquet. */
  load<const Schema extends TypeLike | object = never, const Names extends readonly string[] = never>(
    source?: Sources,
    options?: ReadOptions & Shaping<Schema, Names>,
  ): Read<Row, Schema, Names> {
    return this.#load(undefined, source, options);
  }

  /** Reads CSV. The encoding, the delimiter and the spelling of numbers and dates are detected unless options give them. */
  csv<const Schema extends TypeLike | object = never, const Names extends readonly string[] = never>(
    source: Sources,
    options?: CsvReadOptions & Shaping<Schema, Names>,
  ): Read<Row, Schema, Names> {
    return this.#load('csv', source, options);
  }

  /** Reads JSON objects, one to a line or in one array. With no schema, it is inferred from all of them. */
  json<const Schema extends TypeLike | object = never, const Names extends readonly string[] = never>(
    source: Sources,
    options?: JsonReadOptions & Shaping<Schema, Names>,
  ): Read<Row, Schema, Names> {
    return this.#load('json', source, options);
  }

  /** Reads Parquet. With `columns` or a schema, the other columns are not read at all. */
  parquet<const Schema extends TypeLike | object = never, const Names extends readonly string[] = never>(
    source: Sources,
    options?: ReadOptions & Shaping<Schema, Names>,
  ): Read<Row, Schema, Names> {
    return this.#load('parquet', source, options);
  }

  /** Reads Arrow IPC, in its file or its stream form, or a table of apache-arrow or of Flechette. */
  arrow<const Schema extends TypeLike | object = never, const Names extends readonly string[] = never>(
    source: Sources | ArrowTableLike,
    options?: ReadOptions & Shaping<Schema, Names>,
  ): Read<Row, Schema, Names> {
    return this.#load('arrow', source, options);
  }

  /** Reads a sheet of an `.xlsx` workbook. Its header names the columns, and its cells give their types. */
  excel<const Schema extends TypeLike | object = never, const Names extends readonly string[] = never>(
    source: Sources,
    options?: ExcelReadOptions & Shaping<Schema, Names>,
  ): Read<Row, Schema, Names> {
    return this.#load('excel', source, options);
  }

  /** Reads each line into the column `value`, or with `wholeText` each file. */
  text(source: Sources, options?: ReadOptions): Promise<DataFrame<{ value: string }>> {
    return this.#load('text', source, options);
  }

  /** The same as `spark.table`. */
  table(name: string): DataFrame<OpenRow> {
    return this.#context.session.table(name);
  }

  async #load<Result>(format: string | undefined, source: unknown, added: unknown): Promise<Result> {
    // Spark takes further paths as further arguments.
    if (typeof added === 'string')
      throw new AnalysisError(
        'INVALID_OPTIONS.NON_MAP_FUNCTION',
        'Give several paths as one array, and options as an object.',
      );
    const { settings } = this.#context.state;
    const all = withOptions(this.#options, added ?? {});
    const options = FormatOptions.of(textOptions(all), settings, listenerIn(all));
    if (!/^(FAILFAST|PERMISSIVE|DROPMALFORMED)$/i.test(options.get('mode') ?? 'FAILFAST')) {
      throw options.invalid('mode', 'FAILFAST, PERMISSIVE or DROPMALFORMED');
    }
    const { LoadWatcher } = await import('./load-watcher.js');
    const watcher = new LoadWatcher(
      all.get('signal') as AbortSignal,
      all.get('onprogress') as ReadOptions['onProgress'],
    );
    const request = {
      options,
      settings,
      schema: all.get('schema') ? rowSchemaOf(all.get('schema'), settings) : undefined,
      columns: all.get('columns')
        ? [all.get('columns')].flat().map(name => checkedText(name, "A column's name"))
        : undefined,
      headers: all.get('headers'),
      onRows: (count: number) => watcher.onRows(count),
    };
    (await import('./option-checks.js')).checkOptions('read', format, source, all, options);
    const [{ load, loadArrowTable }] = await Promise.all([import('../../io/load.js'), loadFastPaths()]);
    const loaded = isArrowTable(source)
      ? await loadArrowTable(source, request)
      : await load([source ?? all.get('path')].flat(), format ?? options.get('format'), request, watcher);
    watcher.report();
    return new Frame(this.#context, {
      kind: 'source',
      plan: scanOf(loaded.source, loaded.fields.map(attributeOf)),
    }).wrap();
  }
}
