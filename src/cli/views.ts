import { existsSync, statSync } from 'node:fs';
import type { SparkSession } from '../api/session/spark-session.js';
import { shownPath } from '../io/errors.js';
import { formatOfPath } from '../io/formats.js';
import { isGlob } from '../io/platform/glob.js';
import { isUrl } from '../io/source/input.js';
import { quoteName } from '../types/index.js';
import { type ReadingOptions, UsageError } from './arguments.js';
import { clearProgress, printWarning, progressOf } from './terminal.js';

/** A file of the command line, and the view that it becomes. */
export interface ViewSource {
  readonly name: string;
  /** The name as the file spells it, which needs backticks in SQL. */
  readonly spelt: string;
  readonly path: string;
}

export function viewSourceOf(argument: string): ViewSource {
  if (argument === '-') return { name: 'stdin', spelt: 'stdin', path: argument };
  // A partition folder has an equals sign too.
  const [, chosen, rest] = (!existsSync(argument) && /^([\p{L}\w]+)=(.+)$/u.exec(argument)) || [];
  if (chosen) return { name: chosen, spelt: chosen, path: rest };
  const steps = shownPath(argument)
    .split(/[\\/]/)
    .filter(step => /[^.]/.test(step) && (existsSync(argument) || !isGlob(step)));
  const spelt = (steps.at(-1) ?? 'data').replace(/(?<=.)(\.(snappy|zstd|gz))?\.\w+?(\.(gz|zst|snappy|deflate))?$/i, '');
  return { name: spelt.replace(/[^\p{L}\w]+/gu, '_'), spelt, path: argument };
}

export function checkDistinct(sources: readonly ViewSource[]): void {
  for (const [index, { name, path }] of sources.entries()) {
    const other = sources.slice(0, index).find(each => each.name.toLowerCase() === name.toLowerCase());
    if (other)
      throw new UsageError(
        `${shownPath(other.path)} and ${shownPath(path)} would both be the view ${name}. Name one as NAME=PATH.`,
      );
  }
}

/** A single file whose name shows no format is most likely CSV, as a pipe is. */
function isCsvByDefault(path: string): boolean {
  if (isUrl(path)) return false;
  return path === '-' || (!formatOfPath(path) && statSync(path, { throwIfNoEntry: false })?.isDirectory() === false);
}

export async function loadView(
  spark: SparkSession,
  source: ViewSource,
  options: ReadingOptions,
  signal?: AbortSignal,
): Promise<void> {
  const { name, spelt, path } = source;
  // Of the files on a server, only Parquet is worth fetching in parts.
  const lazy = !isUrl(path) || formatOfPath(shownPath(path))?.name === 'parquet';
  const frame = await spark.read
    .options({ header: true, inferSchema: true, lazy, format: isCsvByDefault(path) ? 'csv' : undefined })
    .load(path === '-' ? process.stdin : path, {
      ...options,
      signal,
      onWarning: printWarning,
      onProgress: progressOf(shownPath(path)),
    })
    .finally(clearProgress);
  for (const each of new Set([name, spelt])) frame.createOrReplaceTempView(quoteName(each));
}
