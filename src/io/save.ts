import { openTarget } from '#platform';
import { sliceRows } from '../columns/index.js';
import type { Table } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import { type StructField, StructType, sameType } from '../types/index.js';
import type { FormatOptions } from '../values/record/options.js';
import type { Settings } from '../values/settings.js';
import { cannotAppend, pathExists, reasonOf } from './errors.js';
import type { Batches, Encoder, SaveMode } from './format.js';
import { type Format, formatNamed, formatOfPath } from './formats.js';
import { checkNames } from './output/checks.js';
import { Partitioning } from './output/partitioning.js';
import type { Part, Placing, Target } from './output/target.js';
import { partitionNames } from './partitions.js';
import type { Input } from './source/input.js';

/** A frame on its way out. */
export interface Output {
  readonly fields: readonly StructField[];
  readonly format: string | undefined;
  readonly options: FormatOptions;
  readonly settings: Settings;
  /** Computes the rows, as they are taken. */
  readonly batches: AsyncIterable<Table>;
  /** Throws if the write is to stop. */
  checkSignal(): void;
}

export interface Destination {
  readonly path: string;
  readonly mode: SaveMode;
  readonly partitionBy: readonly string[];
}

async function encoderOf(format: Format, output: Output, fileName: string, isPart: boolean): Promise<Encoder> {
  const { fields, options, settings } = output;
  return (await format.writer()).write({ fields, options, settings, fileName, isPart });
}

/** The bytes of one file that holds a frame. */
export async function encode(output: Output): Promise<AsyncIterable<Uint8Array>> {
  const { stored: fields } = new Partitioning(output.fields, [], 'UTC');
  const format = formatNamed(output.format ?? 'parquet');
  if (format.name !== 'csv') checkNames(fields, output.settings.caseSensitive);
  return (await encoderOf(format, output, '', false)).encode(output.batches);
}

/** Tables in lists of at most so many rows. There is always one list. */
function* inFiles(tables: readonly Table[], most: number): Generator<Table[]> {
  let [file, room] = [[] as Table[], most];
  for (const table of tables) {
    for (let start = 0; start < table.length; ) {
      if (room === 0) {
        yield file;
        [file, room] = [[], most];
      }
      const slice = sliceRows(table, start, start + room);
      file.push(slice);
      start += slice.length;
      room -= slice.length;
    }
  }
  yield file;
}

class Save {
  private readonly format: Format;
  private readonly partitioning: Partitioning;

  constructor(
    private readonly output: Output,
    private readonly destination: Destination,
  ) {
    const { fields, format, settings, options } = output;
    this.format =
      format === undefined ? (formatOfPath(destination.path) ?? formatNamed('parquet')) : formatNamed(format);
    checkNames(fields, settings.caseSensitive);
    this.partitioning = new Partitioning(fields, destination.partitionBy, options.timeZone);
  }

  async run(): Promise<void> {
    const { path, mode, partitionBy } = this.destination;
    const target = await openTarget(path);
    // Spark makes folders with names such as sales.parquet, and partitions need one.
    const isFile = formatOfPath(path) === this.format && target.holds !== 'folder' && partitionBy.length === 0;
    const stored = { ...this.output, fields: this.partitioning.stored };
    const encoder = await encoderOf(this.format, stored, isFile ? path : '', !isFile);
    if (target.holds !== 'nothing' && mode === 'ignore') return;
    if (target.holds !== 'nothing' && mode === 'errorifexists') throw pathExists(path);
    await (isFile ? this.toFile(target, encoder) : this.toFolder(target, encoder));
  }

  private async toFile(target: Target, encoder: Encoder): Promise<void> {
    const [{ mode }, { batches }] = [this.destination, this.output];
    const [old] = mode === 'append' && target.holds === 'file' ? await target.files() : [];
    const chunks = old?.size
      ? (encoder.append?.(old, batches) ?? encoder.encode(this.after(old)))
      : encoder.encode(batches);
    await target.writeFile(this.watched(chunks), old ? 'add' : mode === 'overwrite' ? 'replace' : 'create');
  }

  private async *after(old: Input): AsyncGenerator<Table> {
    const { fields, options, settings, batches, checkSignal } = this.output;
    const found = await (await this.format.reader()).read([old], { options, settings, onRows: checkSignal });
    const type = new StructType(found.fields);
    if (!sameType(type, new StructType(fields))) throw cannotAppend(old.name, `its columns are ${type.sql}`);
    yield found.table;
    yield* batches;
  }

  private async toFolder(target: Target, encoder: Encoder): Promise<void> {
    const placing = this.folderPlacing();
    if (target.holds !== 'nothing' && (placing === 'add' || placing === 'replacePartitions'))
      await this.checkFits(target);
    await target.writeFolder(this.parts(encoder), placing);
  }

  private folderPlacing(): Placing {
    const [{ mode, partitionBy }, { options, settings }] = [this.destination, this.output];
    if (mode !== 'overwrite') return mode === 'append' ? 'add' : 'create';
    const kind = options.get('partitionOverwriteMode') ?? settings.get('spark.sql.sources.partitionOverwriteMode');
    if (!/^(static|dynamic)$/i.test(kind ?? 'static'))
      throw options.invalid('partitionOverwriteMode', 'static or dynamic');
    return kind?.toLowerCase() === 'dynamic' && partitionBy.length > 0 ? 'replacePartitions' : 'replace';
  }

  /** Parts of another format, or in other folders, would leave a folder that cannot be read. */
  private async checkFits(target: Target): Promise<void> {
    const { path } = this.destination;
    if (target.holds === 'file') throw cannotAppend(path, 'it is a file, and this write makes a folder');
    const files = await target.files();
    const other = files.map(({ name }) => formatOfPath(name)).find(format => format && format !== this.format);
    if (other) throw cannotAppend(path, `it holds ${other.name} files`);
    const [found, wanted] = [partitionNames(files), this.partitioning.keys.map(({ name }) => name)];
    if (files.length === 0 || `${found}`.toLowerCase() === `${wanted}`.toLowerCase()) return;
    throw cannotAppend(path, found.length > 0 ? `it is partitioned by ${found.join(', ')}` : 'it is not partitioned');
  }

  private async *parts(encoder: Encoder): AsyncGenerator<Part> {
    const { batches, options, settings } = this.output;
    const most = options.integer('maxRecordsPerFile', Number(settings.get('spark.sql.files.maxRecordsPerFile') ?? 0));
    const partOf = (path: string, rows: Batches): Part => ({
      folders: path.split('/'),
      extension: encoder.extension,
      chunks: this.watched(encoder.encode(rows)),
    });
    if (this.partitioning.keys.length === 0 && most <= 0) return yield partOf('', batches);
    const folders = await this.partitioning.split(batches);
    if (folders.size === 0 && this.partitioning.keys.length === 0) folders.set('', []);
    for (const [path, tables] of folders) {
      for (const rows of inFiles(tables, most > 0 ? most : Number.POSITIVE_INFINITY)) yield partOf(path, rows);
    }
  }

  private async *watched(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.output.checkSignal();
      yield chunk;
    }
    this.output.checkSignal();
  }
}

/** The last write to each path that is still going on. */
const running = new Map<string, Promise<unknown>>();

/** Writes a frame to a path, whole or not at all. Writes to one path take turns. */
export async function save(output: Output, destination: Destination): Promise<void> {
  const { path } = destination;
  const work = new Save(output, destination);
  const turn = (running.get(path) ?? Promise.resolve()).then(() => work.run());
  const ended = turn.catch(() => {});
  running.set(path, ended);
  try {
    await turn;
  } catch (cause) {
    // Only the file system's errors are renamed. A query's own reach the caller as they do from collect.
    if (!(cause instanceof Error && 'syscall' in cause)) throw cause;
    throw new SparkError(
      'TASK_WRITE_FAILED',
      `Cannot write ${path}: ${reasonOf(cause)}. What was there is unchanged.`,
      { cause },
    );
  } finally {
    if (running.get(path) === ended) running.delete(path);
  }
}
