import { vectorOf } from '../columns/index.js';
import { AnalysisError } from '../errors/index.js';
import { asNullable, StructType } from '../types/index.js';
import type { AnyArrowTable } from './arrow/from-table.js';
import { conformed, placeOf } from './combine.js';
import { unknownColumn, unreadable } from './errors.js';
import type { ReadRequest, TypedTable } from './format.js';
import { formatNamed, formatOfPath } from './formats.js';
import { checkHeap } from './limits.js';
import { partitionColumns, partitionNames } from './partitions.js';
import { type ByteWatcher, openSources } from './source/open.js';

function picked({ fields, table }: TypedTable, names: readonly string[], others: ReadonlySet<string>): TypedTable {
  const places = names.map(name => {
    const place = placeOf(fields, name);
    if (place >= 0) return place;
    throw unknownColumn(name, [...new Set([...fields.map(field => field.name), ...others])]);
  });
  return {
    fields: places.map(place => fields[place]),
    table: { ...table, vectors: places.map(place => table.vectors[place]) },
  };
}

/** Reads sources into one table. With no format, the first file's name gives it, and otherwise it is Parquet. */
export async function load(
  sources: readonly unknown[],
  formatName: string | undefined,
  given: ReadRequest,
  watcher: ByteWatcher,
): Promise<TypedTable> {
  const named = formatName === undefined ? undefined : formatNamed(formatName);
  const request = { ...given, schema: given.schema && (asNullable(given.schema) as StructType) };
  const inputs = await openSources(sources, request.options, watcher);
  if (inputs.length === 0) {
    const fields = request.schema?.fields;
    if (fields) return { fields, table: { length: 0, vectors: fields.map(({ dataType }) => vectorOf(dataType, [])) } };
    throw new AnalysisError(
      'UNABLE_TO_INFER_SCHEMA',
      `There are no files to read in ${sources.join(', ') || 'an empty list'}. Give a schema to get an empty frame.`,
    );
  }
  const partitions = new Set(partitionNames(inputs).map(name => name.toLowerCase()));
  const isStored = (name: string): boolean => !partitions.has(name.toLowerCase());
  const { read } = await (named ?? formatOfPath(inputs[0].name) ?? formatNamed('parquet')).reader();
  const storedNames = new Set<string>();
  const stored = await read(inputs, {
    ...request,
    schema: request.schema && new StructType(request.schema.fields.filter(({ name }) => isStored(name))),
    columns: request.columns?.filter(isStored),
    onRows(count) {
      checkHeap();
      request.onRows(count);
    },
    onColumns(names) {
      for (const name of names) storedNames.add(name);
    },
  }).catch(error => Promise.reject(unreadable(inputs.length > 1 ? 'the files' : inputs[0].name, error)));
  const added = partitionColumns(inputs, stored.counts, request);
  const kept = stored.fields.map(({ name }) => isStored(name));
  const fields = [...stored.fields.filter((_, index) => kept[index]), ...added.fields];
  const vectors = [...stored.table.vectors.filter((_, index) => kept[index]), ...added.table.vectors];
  const whole = { fields, table: { length: stored.table.length, vectors } };
  return request.columns ? picked(whole, request.columns, storedNames) : whole;
}

export async function loadArrowTable(arrow: AnyArrowTable, { schema, columns }: ReadRequest): Promise<TypedTable> {
  const stored = (await import('./arrow/from-table.js')).fromArrowTable(arrow);
  const { fields } = schema ? (asNullable(schema) as StructType) : stored;
  const whole = { fields, table: conformed('the Arrow table', stored, fields) };
  return columns ? picked(whole, columns, new Set()) : whole;
}
