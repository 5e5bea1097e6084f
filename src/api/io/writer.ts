import { AnalysisError } from '../../errors/index.js';
import type { SaveMode } from '../../io/format.js';
import { FormatOptions } from '../../values/record/options.js';
import { checkedText, listed, type Several } from '../column/arguments.js';
import type { Frame } from '../frame/frame.js';
import type { AsyncOptions, WriteRequest } from '../session/backend.js';
import {
  type CsvWriteOptions,
  type ExcelWriteOptions,
  type JsonWriteOptions,
  listenerIn,
  type OptionMap,
  type OptionValue,
  type SaveModeName,
  textOptions,
  type WriteOptions,
  withOptions,
} from './options.js';

type Path = string | URL;

/** The entries of the writer's map that are not a format's options. */
const OWN = ['format', 'mode', 'partitionby', 'path'];

function saveModeOf(name: unknown = 'error'): SaveMode {
  const mode = String(name)
    .toLowerCase()
    .replace(/^(error|default)$/, 'errorifexists');
  if (/^(errorifexists|append|overwrite|ignore)$/.test(mode)) return mode as SaveMode;
  throw new AnalysisError('INVALID_SAVE_MODE', `'${name}' is not a mode. Use error, append, overwrite or ignore.`);
}

const namesIn = (given: unknown): string[] => [given ?? []].flat().map(name => checkedText(name, "A column's name"));

/**
 * Writes a frame: `await df.write.mode('overwrite').csv('sales.csv', { header: true })`. A path with the format's
 * extension is one file, and any other is a folder in Spark's layout. The output appears whole or not at all.
 */
export class DataFrameWriter {
  readonly #frame: Frame;
  #options: OptionMap = new Map();
  #buckets: WriteRequest['buckets'];
  #sortBy: string[] = [];

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /** Chooses the format for `save` and `toBytes`: `csv`, `json`, `parquet`, `arrow`, `excel` or `text`. */
  format(name: string): this {
    return this.option('format', checkedText(name, "A format's name"));
  }

  /** Says what happens when the path or the table exists: `error`, which is the default, `append`, `overwrite` or `ignore`. */
  mode(mode: SaveModeName): this {
    return this.option('mode', saveModeOf(mode));
  }

  /** Puts the rows in a `key=value` folder for each value of these columns. */
  partitionBy(...names: Several<string>): this {
    return this.options({ partitionBy: listed(names) });
  }

  /** Buckets a cluster's table. A local table has no need of it. */
  bucketBy(count: number, ...names: Several<string>): this {
    this.#buckets = { count, columns: namesIn(listed(names)) };
    return this;
  }

  /** Sorts each bucket of a cluster's table. */
  sortBy(...names: Several<string>): this {
    this.#sortBy = namesIn(listed(names));
    return this;
  }

  /** Sets one option. Names ignore case. */
  option(name: string, value: OptionValue): this {
    return this.options({ [checkedText(name, "An option's name")]: value });
  }

  /** Sets several options. */
  options(options: WriteOptions | ReadonlyMap<string, OptionValue>): this {
    this.#options = withOptions(this.#options, options);
    return this;
  }

  /** Writes in the chosen format. With none chosen, the path's extension gives it, and otherwise it is Parquet. */
  save(path?: Path, options?: WriteOptions): Promise<void> {
    return this.#write('save', { path }, options);
  }

  /** Writes CSV. It has a header only if the options ask for one. */
  csv(path: Path, options?: CsvWriteOptions): Promise<void> {
    return this.#write('save', { path, format: 'csv' }, options);
  }

  /** Writes a JSON object on each line, or with `multiLine` one array. */
  json(path: Path, options?: JsonWriteOptions): Promise<void> {
    return this.#write('save', { path, format: 'json' }, options);
  }

  /** Writes Parquet, with Snappy unless the options choose another compression. */
  parquet(path: Path, options?: WriteOptions): Promise<void> {
    return this.#write('save', { path, format: 'parquet' }, options);
  }

  /** Writes Arrow IPC in its file form, or in its stream form if the path ends in `.arrows`. */
  arrow(path: Path, options?: WriteOptions): Promise<void> {
    return this.#write('save', { path, format: 'arrow' }, options);
  }

  /** Writes an Excel workbook with a header and typed cells. The option `sheets` adds other frames as further sheets. */
  excel(path: Path, options?: ExcelWriteOptions): Promise<void> {
    return this.#write('save', { path, format: 'excel' }, options);
  }

  /** Writes a line for each value of the frame's one column. */
  text(path: Path, options?: WriteOptions): Promise<void> {
    return this.#write('save', { path, format: 'text' }, options);
  }

  /** Stores the rows as a table. A local session keeps its tables in memory. */
  saveAsTable(name: string, options?: WriteOptions): Promise<void> {
    return this.#write('saveAsTable', {}, options, name);
  }

  /** Adds the rows to a table, matching columns by position. The mode `overwrite` replaces its rows. */
  insertInto(name: string, options?: WriteOptions): Promise<void> {
    return this.#write('insertInto', {}, options, name);
  }

  /** The content of one file in the chosen format, for a download or a response. It needs no file system. */
  async toBytes(options?: WriteOptions): Promise<Uint8Array> {
    const [request, control, all] = this.#request('save', {}, options);
    await this.#check(all);
    const { allBytes, encodeLocally } = await import('./local-write.js');
    return allBytes(await encodeLocally(this.#frame, request, control));
  }

  #request(
    action: WriteRequest['action'],
    fixed: object,
    added: unknown = {},
  ): [WriteRequest, AsyncOptions, OptionMap] {
    if (Object(added) !== added)
      throw new AnalysisError('INVALID_OPTIONS.NON_MAP_FUNCTION', 'Give the options as an object.');
    const all = withOptions(withOptions(this.#options, added as object), fixed);
    const path = all.get('path');
    const request = {
      action,
      path: path === undefined || path instanceof URL ? path?.href : checkedText(path, 'A path'),
      format: all.get('format')?.toString(),
      mode: saveModeOf(all.get('mode')),
      partitionBy: namesIn(all.get('partitionby')),
      buckets: this.#buckets,
      sortBy: this.#sortBy,
      options: textOptions(all).filter(([name]) => !OWN.includes(name.toLowerCase())),
      onWarning: listenerIn(all),
      sheets: all.get('sheets'),
    };
    return [request, { signal: all.get('signal'), onProgress: all.get('onprogress') } as AsyncOptions, all];
  }

  /** A cluster has formats and options that are not known here, so only local writes are checked. */
  async #check(all: OptionMap): Promise<void> {
    const options = FormatOptions.of(textOptions(all), this.#frame.settings, listenerIn(all));
    (await import('./option-checks.js')).checkOptions('write', undefined, undefined, all, options);
  }

  async #write(action: WriteRequest['action'], fixed: object, added: unknown, name?: string): Promise<void> {
    const [given, control, all] = this.#request(action, fixed, added);
    const request = { ...given, table: action === 'save' ? undefined : checkedText(name, "A table's name") };
    const { backend } = this.#frame.context;
    if (backend.write) return backend.write(this.#frame.job('write'), request, control);
    await this.#check(all);
    return (await import('./local-write.js')).writeLocally(this.#frame, request, control);
  }
}
