import { openTarget } from '#platform';
import { isTable, type Table } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import { type StructField, StructType, sameType } from '../types/index.js';
import type { FormatOptions } from '../values/record/options.js';
import type { Settings } from '../values/settings.js';
import { inRuns, pacer } from './batches.js';
import { isSameName } from './combine.js';
import { cannotAppend, concurrentWrite, pathExists, reasonOf } from './errors.js';
import type { Batches, Encoder, NamedRows, SaveMode } from './format.js';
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
  readonly sheets?: readonly NamedRows[];
  /** Throws if the write is to stop. */
  checkSignal(): void;
}

export interface Destination {
  readonly path: string;
  readonly mode: SaveMode;
  readonly partitionBy: readonly string[];
}

async function encoderOf(format: Format, output: Output, fileName: string, isPart: boolean): Promise<Encoder> {
  const { fields, options, settings, sheets } = output;
  return (await format.writer()).write({ fields, options, settings, sheets, fileName, isPart });
}

/** An encoder may give empty chunks, only so that other work gets a turn. */
async function* paced(chunks: AsyncIterable<Uint8Array>, pause: () => Promise<void>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    await pause();
    if (chunk.length > 0) yield chunk;
  }
  await pause();
}

/** The bytes of one file that holds a frame. */
export async function encode(output: Output): Promise<AsyncIterable<Uint8Array>> {
  const { stored: fields } = new Partitioning(output.fields, [], 'UTC');
  const format = formatNamed(output.format ?? 'parquet');
  if (format.name !== 'csv') checkNames(fields, output.settings.caseSensitive);
  return paced((await encoderOf(format, output, '', false)).encode(output.batches), pacer(output.checkSignal));
}

class Save {
  private readonly format: Format;
  private readonly partitioning: Partitioning;
  private readonly pause: () => Promise<void>;

  constructor(
    private readonly output: Output,
    private readonly destination: Destination,
  ) {
    const { fields, format, settings, options } = output;
    this.format =
      format === undefined ? (formatOfPath(destination.path) ?? formatNamed('parquet')) : formatNamed(format);
    checkNames(fields, settings.caseSensitive);
    this.partitioning = new Partitioning(fields, destination.partitionBy, options.timeZone, settings.caseSensitive);
    this.pause = pacer(output.checkSignal);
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
    try {
      await (isFile ? this.toFile(target, encoder) : this.toFolder(target, encoder));
    } catch (error) {
      // Another writer got there first.
      if (!(mode === 'ignore' && error instanceof SparkError && error.errorClass === 'PATH_ALREADY_EXISTS'))
        throw error;
    }
  }

  private async toFile(target: Target, encoder: Encoder): Promise<void> {
    const [{ mode }, { batches }] = [this.destination, this.output];
    const [file] = mode === 'append' && target.holds === 'file' ? await target.files() : [];
    const isChange = (error: SparkError): boolean => error.errorClass === 'FAILED_READ_FILE.FILE_CHANGED';
    const read: Input['read'] = (...range) =>
      file.read(...range).catch(error => Promise.reject(isChange(error) ? concurrentWrite(file.name) : error));
    const old = file && { ...file, read };
    const chunks = old?.size
      ? (encoder.append?.(old, batches) ?? encoder.encode(this.after(old)))
      : encoder.encode(batches);
    await target.writeFile(
      paced(chunks, this.pause),
      mode === 'append' ? 'add' : mode === 'overwrite' ? 'replace' : 'create',
    );
  }

  private async *after(old: Input): AsyncGenerator<Table> {
    const { fields, options, settings, batches, checkSignal } = this.output;
    const found = await (await this.format.reader()).read([old], { options, settings, onRows: checkSignal });
    const type = new StructType(found.fields);
    if (!sameType(type, new StructType(fields))) throw cannotAppend(old.name, `its columns are ${type.sql}`);
    if ('table' in found) yield found.table;
    else {
      const all = { columns: fields.map((_, place) => place), filters: [] };
      for (const split of found.source.splits(all))
        for (const step of found.source.read(split, all)) if (isTable(step)) yield step;
    }
    yield* batches;
  }

  private async toFolder(target: Target, encoder: Encoder): Promise<void> {
    const placing = this.folderPlacing();
    const keepsOld = placing === 'add' || placing === 'replacePartitions';
    if (keepsOld && target.holds === 'file')
      throw cannotAppend(this.destination.path, 'it is a file, and this write makes a folder');
    if (keepsOld && target.holds === 'folder') this.checkFits(await target.files());
    await target.writeFolder(this.parts(encoder), placing, {
      checkOld: files => this.checkFits(files),
      partitionOf: folders => this.partitioning.partitionOf(folders),
    });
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
  private checkFits(files: readonly Input[]): void {
    const [{ path }, { caseSensitive }] = [this.destination, this.output.settings];
    const other = files.map(({ name }) => formatOfPath(name)).find(format => format && format !== this.format);
    if (other) throw cannotAppend(path, `it holds ${other.name} files`);
    const [found, wanted] = [partitionNames(files, caseSensitive), this.partitioning.keys.map(({ name }) => name)];
    if (files.length === 0 || isSameName(`${found}`, `${wanted}`, caseSensitive)) return;
    throw cannotAppend(path, found.length > 0 ? `it is partitioned by ${found.join(', ')}` : 'it is not partitioned');
  }

  private async *parts(encoder: Encoder): AsyncGenerator<Part> {
    const { batches, options, settings } = this.output;
    const most = options.integer('maxRecordsPerFile', Number(settings.get('spark.sql.files.maxRecordsPerFile') ?? 0));
    const partOf = (path: string, rows: Batches): Part => ({
      folders: path.split('/'),
      extension: encoder.extension,
      chunks: paced(encoder.encode(rows), this.pause),
    });
    const folders =
      this.partitioning.keys.length > 0 ? this.partitioning.split(batches, this.pause) : [['', batches] as const];
    for await (const [path, rows] of folders) {
      for await (const run of most > 0 ? inRuns(rows, most) : [rows]) yield partOf(path, run);
    }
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
