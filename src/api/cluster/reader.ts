import { relation } from '../../connect/translate/build.js';
import { AnalysisError } from '../../errors/index.js';
import { formatOfPath } from '../../io/formats.js';
import { parseIdentifier } from '../../sql/index.js';
import { checkedText, exactName } from '../column/arguments.js';
import type { DataFrame } from '../frame/data-frame.js';
import { type OptionMap, type OptionValue, textOptions, withOptions } from '../io/options.js';
import type { Read, RowIn } from '../io/reader.js';
import { rowSchemaOf, schemaOf } from '../schema/schema.js';
import type { TypeLike } from '../typing/ddl.js';
import type { OpenRow } from '../typing/rows.js';
import { askedFrame, type Link, tableFrame } from './leaves.js';
import type { RequestOptions } from './session.js';
import { stoppable } from './signal.js';

/** The options of a cluster's reader. Spark's own, such as `header`, go to the server under their names. */
export interface ClusterReadOptions extends RequestOptions {
  /** The columns, as DDL text or a struct type. */
  readonly schema?: TypeLike;
  /** The only columns to keep. */
  readonly columns?: readonly string[];
  readonly [option: string]: unknown;
}

type Paths = string | readonly string[];

/** Flintframe's own options, which Spark would pass over in silence. */
const LOCAL_OPTIONS = ['decimalSeparator', 'skipRows', 'skipBlankRows'];

/** The options that are not the server's. */
const OWN_OPTIONS = ['format', 'schema', 'columns'];

function serverOptions(options: OptionMap): Record<string, string> {
  const local = LOCAL_OPTIONS.find(name => options.has(name.toLowerCase()));
  if (!local)
    return Object.fromEntries(textOptions(options).filter(([name]) => !OWN_OPTIONS.includes(name.toLowerCase())));
  const advice = 'Read the file with a local session, and join or write that frame.';
  throw new AnalysisError(
    'UNSUPPORTED_OPTION',
    `Spark has no option ${local}, so a cluster cannot follow it. ${advice}`,
  );
}

/** Names files for the cluster to read. Only their schema is fetched; the rows are read there by each action. */
export class ClusterReader<Row extends object = OpenRow> {
  readonly #link: Link;
  #options: OptionMap = new Map();

  constructor(link: Link) {
    this.#link = link;
  }

  /** Chooses the format for `load`: any that the server has, such as `orc`, `delta` or `jdbc`. */
  format(name: string): this {
    return this.option('format', checkedText(name, "A format's name"));
  }

  /** Gives the columns' names and types, as DDL text or a struct type. */
  schema<const Schema extends TypeLike>(schema: Schema): ClusterReader<RowIn<Schema>> {
    return this.options({ schema }) as never;
  }

  /** Sets one option. Names ignore case. */
  option(name: string, value: OptionValue): this {
    return this.options({ [checkedText(name, "An option's name")]: value });
  }

  /** Sets several options. */
  options(options: ClusterReadOptions | ReadonlyMap<string, OptionValue>): this {
    this.#options = withOptions(this.#options, options);
    return this;
  }

  /** Reads in the chosen format. With none chosen, the path's extension gives it, and otherwise the server's default. */
  load<const Schema extends TypeLike = never>(
    paths?: Paths,
    options?: ClusterReadOptions & { schema?: Schema },
  ): Read<Row, Schema> {
    return this.#load(undefined, paths, options);
  }

  /** Reads CSV. As locally, a malformed row is an error unless the option `mode` says otherwise. */
  csv<const Schema extends TypeLike = never>(
    paths: Paths,
    options?: ClusterReadOptions & { schema?: Schema },
  ): Read<Row, Schema> {
    return this.#load('csv', paths, options);
  }

  /** Reads JSON. As locally, a malformed row is an error unless the option `mode` says otherwise. */
  json<const Schema extends TypeLike = never>(
    paths: Paths,
    options?: ClusterReadOptions & { schema?: Schema },
  ): Read<Row, Schema> {
    return this.#load('json', paths, options);
  }

  /** Reads Parquet. */
  parquet<const Schema extends TypeLike = never>(
    paths: Paths,
    options?: ClusterReadOptions & { schema?: Schema },
  ): Read<Row, Schema> {
    return this.#load('parquet', paths, options);
  }

  /** Reads ORC. */
  orc<const Schema extends TypeLike = never>(
    paths: Paths,
    options?: ClusterReadOptions & { schema?: Schema },
  ): Read<Row, Schema> {
    return this.#load('orc', paths, options);
  }

  /** Reads each line into the column `value`, or with `wholeText` each file. */
  text(paths: Paths, options?: ClusterReadOptions): Promise<DataFrame<{ value: string }>> {
    return this.#load('text', paths, options);
  }

  /** The same as `cluster.table`, with the reader's options. */
  async table(name: string): Promise<DataFrame<OpenRow>> {
    const parts = parseIdentifier(checkedText(name, "A table's name"));
    const signal = this.#options.get('signal') as AbortSignal | undefined;
    return (await stoppable(signal, () => tableFrame(this.#link, parts, signal, serverOptions(this.#options)))).wrap();
  }

  async #load<Result>(chosen: string | undefined, given: Paths | undefined, added: unknown): Promise<Result> {
    if (typeof added === 'string') {
      throw new AnalysisError(
        'INVALID_OPTIONS.NON_MAP_FUNCTION',
        'Give several paths as one array, and options as an object.',
      );
    }
    const all = withOptions(this.#options, added ?? {});
    const paths = [given ?? []].flat().map(path => checkedText(path, 'A path on a cluster'));
    const format = chosen ?? (all.get('format') as string | undefined) ?? formatOfPath(paths[0] ?? '')?.name;
    const needsMode = /^(?:csv|json)$/i.test(format ?? '') && (all.get('mode') ?? null) === null;
    const options = { ...(needsMode ? { mode: 'FAILFAST' } : {}), ...serverOptions(all) };
    const fields = all.has('schema')
      ? rowSchemaOf(all.get('schema'), this.#link.context.state.settings).fields
      : undefined;
    const source = { format, paths, options, schema: fields && schemaOf(fields).toDDL() };
    const root = relation('read', { readType: { case: 'dataSource', value: source } });
    const signal = all.get('signal') as AbortSignal | undefined;
    // The options stay out of the label, since a database's password is one.
    const label = ['Read', format, paths.join(', ')].filter(Boolean).join(' ');
    const frame = await stoppable(signal, () => askedFrame(this.#link, label, root, signal));
    const columns =
      all.get('columns') && [all.get('columns')].flat().map(name => exactName(checkedText(name, "A column's name")));
    return (Array.isArray(columns) ? frame.select(columns) : frame).wrap();
  }
}
