import { isDeltaTable } from '#platform';
import { vectorOf } from '../columns/index.js';
import { AnalysisError } from '../errors/index.js';
import { checkHeap } from '../execution/memory.js';
import type { Source } from '../plan/source.js';
import { asNullable, type StructField, StructType } from '../types/index.js';
import type { AnyArrowTable } from './arrow/from-table.js';
import { conformed, placeOf } from './combine.js';
import { shownPath, unknownColumn, unreadable } from './errors.js';
import { type FileFacts, factsOf } from './file-facts.js';
import { excuse, excuseFor, type FileColumn, FileSource, LoadedFiles } from './file-source.js';
import type { FormatReader, Loaded, Opened, ReadRequest } from './format.js';
import { type Format, formatNamed, formatOfPath } from './formats.js';
import { partitionColumns } from './partitions.js';
import { type Input, isUrl } from './source/input.js';
import { type ByteWatcher, openSources } from './source/open.js';

/** What a frame is made of. */
export interface TypedSource {
  readonly fields: readonly StructField[];
  readonly source: Source;
}

const columnsOf = (fields: readonly StructField[]): FileColumn[] => fields.map((field, stored) => ({ field, stored }));

/** The columns that the option `columns` names. `others` are stored too, and were not read. */
export function picked(
  columns: readonly FileColumn[],
  request: ReadRequest,
  others: Iterable<string> = [],
): readonly FileColumn[] {
  const fields = columns.map(({ field }) => field);
  const columnNamed = (name: string): FileColumn => {
    const place = placeOf(fields, name, request.settings.caseSensitive);
    if (place >= 0) return columns[place];
    throw unknownColumn(name, [...new Set([...fields.map(field => field.name), ...others])]);
  };
  return request.columns?.map(columnNamed) ?? columns;
}

export function sourceOf(
  stored: Loaded | Opened,
  columns: readonly FileColumn[],
  inputs: readonly FileFacts[],
  { options }: ReadRequest,
): TypedSource {
  const facts = inputs.map(factsOf);
  return {
    fields: columns.map(({ field }) => field),
    source:
      'table' in stored ? new LoadedFiles(stored, columns, facts) : new FileSource(stored, columns, facts, options),
  };
}

/** A frame of no files. */
export function emptySource(fields: readonly StructField[], request: ReadRequest): TypedSource {
  const table = { length: 0, vectors: fields.map(({ dataType }) => vectorOf(dataType, [])) };
  return sourceOf({ fields, table, counts: [] }, picked(columnsOf(fields), request), [], request);
}

async function readAll(read: FormatReader, inputs: readonly Input[], request: ReadRequest): Promise<TypedSource> {
  const partitions = partitionColumns(inputs, request);
  const keys = partitions.map(({ field }) => field);
  const isStored = (name: string): boolean => placeOf(keys, name, request.settings.caseSensitive) < 0;
  const storedNames = new Set<string>();
  const stored = await read(inputs, {
    ...request,
    schema: request.schema && new StructType(request.schema.fields.filter(({ name }) => isStored(name))),
    columns: request.columns?.filter(isStored),
    onRows(count) {
      checkHeap(0, 'The data', 'Load fewer files or columns');
      request.onRows(count);
    },
    onColumns(names) {
      for (const name of names) storedNames.add(name);
    },
  }).catch(error => Promise.reject(unreadable(inputs.length > 1 ? 'the files' : inputs[0].name, error)));
  const columns = [...columnsOf(stored.fields).filter(({ field }) => isStored(field.name)), ...partitions];
  return sourceOf(stored, picked(columns, request, storedNames), inputs, request);
}

/** Tries the files one at a time, and leaves out those that the options excuse. */
async function readable(read: FormatReader, inputs: readonly Input[], request: ReadRequest): Promise<Input[]> {
  const kept: Input[] = [];
  for (const input of inputs) {
    await readAll(read, [input], { ...request, columns: undefined, onRows: () => request.onRows(0) }).then(
      () => kept.push(input),
      error => excuse(error, request.options),
    );
  }
  return kept;
}

function formatShownBy({ name, mediaType = '' }: Input): Format {
  const stated = /json|arrow/.exec(mediaType)?.[0] ?? (/csv|^text\/(plain|tab)/.test(mediaType) ? 'csv' : undefined);
  return formatOfPath(name) ?? formatNamed(stated ?? 'parquet');
}

/** The Delta table that is to be read: the one path, if the format says so, or if none is named and it has a log. */
async function deltaTableAmong(
  sources: readonly unknown[],
  formatName: string | undefined,
): Promise<string | undefined> {
  const isNamed = formatName?.toLowerCase() === 'delta';
  if (formatName !== undefined && !isNamed) return undefined;
  const paths = sources
    .filter(source => (typeof source === 'string' || source instanceof URL) && !isUrl(source))
    .map(String);
  if (!isNamed && !(await Promise.all(paths.map(isDeltaTable))).includes(true)) return undefined;
  if (sources.length === 1 && paths.length === 1) return paths[0];
  throw new AnalysisError(
    'INVALID_SOURCE',
    'A Delta table is read from one local folder. Load each by itself, and unite the frames.',
  );
}

/** Opens sources as one frame's. With no format, the first file's name gives it, and otherwise it is Parquet. */
export async function load(
  sources: readonly unknown[],
  formatName: string | undefined,
  given: ReadRequest,
  watcher: ByteWatcher,
): Promise<TypedSource> {
  const request = { ...given, schema: given.schema && (asNullable(given.schema) as StructType) };
  const table = await deltaTableAmong(sources, formatName);
  if (table !== undefined) return (await import('./delta/read.js')).loadDelta(table, request, watcher);
  const named = formatName === undefined ? undefined : formatNamed(formatName);
  const travel = ['versionAsOf', 'timestampAsOf', 'history'].find(name => request.options.get(name) !== undefined);
  if (travel && !named)
    throw new AnalysisError('DELTA_MISSING_DELTA_TABLE', `The option ${travel} needs the folder of a Delta table.`);
  let inputs = await openSources(sources, request, watcher);
  if (inputs.length > 0) {
    const format = named ?? formatShownBy(inputs[0]);
    // A job that failed, or had no rows, may leave a part of no bytes. In a text format that is a file like any other.
    if (/^(parquet|arrow)$/.test(format.name) && (request.schema || inputs.some(({ size }) => size > 0)))
      inputs = inputs.filter(({ size }) => size > 0);
    const { read } = await format.reader();
    try {
      if (inputs.length > 0) return await readAll(read, inputs, request);
    } catch (error) {
      if (excuseFor(error, request.options) === undefined) throw error;
      inputs = await readable(read, inputs, request);
      if (inputs.length > 0) return readAll(read, inputs, request);
    }
  }
  if (request.schema) return emptySource(request.schema.fields, request);
  const names = sources.filter(source => typeof source === 'string' || source instanceof URL).map(shownPath);
  throw new AnalysisError(
    'UNABLE_TO_INFER_SCHEMA',
    `There are no files to read in ${names.join(', ') || 'the list'}. Give a schema to get an empty frame.`,
  );
}

export async function loadArrowTable(arrow: AnyArrowTable, request: ReadRequest): Promise<TypedSource> {
  const stored = (await import('./arrow/from-table.js')).fromArrowTable(arrow);
  const { fields } = request.schema ? (asNullable(request.schema) as StructType) : stored;
  const table = conformed('the Arrow table', stored, fields, request.settings);
  const unnamed = { name: 'the Arrow table', size: 0 };
  const columns = picked(columnsOf(fields), request);
  return {
    fields: columns.map(({ field }) => field),
    source: new LoadedFiles({ table, counts: [table.length] }, columns, [unnamed]),
  };
}
