import { fileIn } from '#platform';
import { AnalysisError, notImplemented, SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { casterOf } from '../../values/cast/caster.js';
import type { Value } from '../../values/value.js';
import { pacer } from '../batches.js';
import { FIELD_ID, placeOf, wantedBy } from '../combine.js';
import { unreadable } from '../errors.js';
import { excuse, type FileColumn } from '../file-source.js';
import type { ReadRequest } from '../format.js';
import { emptySource, picked, sourceOf, type TypedSource } from '../load.js';
import { read } from '../parquet/read.js';
import { mapAtOnce } from '../source/keep.js';
import { type ByteWatcher, watched } from '../source/open.js';
import { fieldsOfJson } from '../type-json.js';
import type { DataFile } from './actions.js';
import { withLogBounds } from './bounds.js';
import { deletedRows } from './deletions.js';
import { historyOf, versionAskedFor } from './history.js';
import { DeltaLog, type Snapshot } from './log.js';

type Rename = (field: T.StructField) => Pick<T.StructField, 'name' | 'metadata'>;

/** The fields under other names, at every depth. Vectors have no names, so the same ones serve for both. */
function renamed(fields: readonly T.StructField[], rename: Rename): T.StructField[] {
  const inner = (type: T.DataType): T.DataType => {
    if (type.kind === 'struct') return new T.StructType(renamed(type.fields, rename));
    if (type.kind === 'array') return new T.ArrayType(inner(type.elementType));
    return type.kind === 'map' ? new T.MapType(inner(type.keyType), inner(type.valueType)) : type;
  };
  return fields.map(field => ({ ...T.field('', inner(field.dataType)), ...rename(field) }));
}

const asShown: Rename = ({ name, metadata }) =>
  metadata?.comment === undefined ? { name } : { name, metadata: { comment: metadata.comment } };

const asStored: Rename = ({ name, metadata }) => ({
  name: String(metadata?.['delta.columnMapping.physicalName'] ?? name),
  metadata: { [FIELD_ID]: metadata?.['delta.columnMapping.id'] },
});

function mappingOf({ metadata, protocol }: Snapshot): string {
  const isAllowed = protocol.minReaderVersion === 2 || protocol.readerFeatures?.includes('columnMapping');
  const mode = (isAllowed && metadata.configuration?.['delta.columnMapping.mode']?.toLowerCase()) || 'none';
  if (/^(none|name|id)$/.test(mode)) return mode;
  throw notImplemented(`Delta's column mapping by '${mode}'`);
}

function partitionValues(
  files: readonly DataFile[],
  key: string,
  { name, dataType }: T.StructField,
  timeZone: string,
): Value[] {
  const cast = casterOf(T.STRING, dataType, { mode: 'try', timeZone });
  return files.map(({ path, partitionValues: texts }) => {
    const text = texts && Object.hasOwn(texts, key) ? texts[key] : null;
    const value = text ? cast(text) : null;
    if (value !== null || !text) return value;
    throw new SparkError(
      'INVALID_PARTITION_VALUE',
      `The log gives ${path} the ${name} '${text}', which is not a ${dataType.sql}.`,
    );
  });
}

/** A table has its own schema, so one that is given can only choose among its columns. */
function chosenBy({ schema, settings }: ReadRequest, fields: readonly T.StructField[]): string[] | undefined {
  return schema?.fields.map(({ name, dataType }) => {
    const found = fields[placeOf(fields, name, settings.caseSensitive)];
    if (found && T.sameType(found.dataType, dataType)) return name;
    const fault = found ? `its column ${name} is ${found.dataType.sql}` : `it has no column ${name}`;
    throw new AnalysisError(
      'DELTA_SCHEMA_MISMATCH',
      `The schema does not fit the Delta table: ${fault}. Leave the schema out.`,
    );
  });
}

async function openSnapshot(
  table: string,
  snapshot: Snapshot,
  given: ReadRequest,
  watcher: ByteWatcher,
): Promise<TypedSource> {
  const { schemaString, partitionColumns } = snapshot.metadata;
  const [stated, mapping] = [fieldsOfJson(JSON.parse(schemaString)), mappingOf(snapshot)];
  const fields = renamed(stated, asShown);
  const physical = mapping === 'none' ? fields : renamed(stated, asStored);
  const chosen = chosenBy(given, fields);
  const request = { ...given, schema: undefined, columns: given.columns ?? chosen };
  const found = await mapAtOnce(snapshot.files, file =>
    fileIn(table, file.path).catch(error => excuse(error, request.options)),
  );
  const [files, inputs] = [
    snapshot.files.filter((_, index) => found[index]),
    found.filter(input => input !== undefined),
  ];
  if (files.length === 0) return emptySource(fields, request);

  const [isWanted, keys, stored] = [
    wantedBy(request),
    (partitionColumns ?? []).map(name => placeOf(fields, name)),
    [] as T.StructField[],
  ];
  const columns = fields.flatMap((field, place): FileColumn[] => {
    if (!isWanted(field.name)) return [];
    if (!keys.includes(place)) return [{ field, stored: stored.push(physical[place]) - 1 }];
    return [{ field, values: partitionValues(files, physical[place].name, field, request.options.timeZone) }];
  });
  const shown = picked(
    columns,
    request,
    fields.map(({ name }) => name),
  );
  const facts = { byId: mapping === 'id', deleted: await mapAtOnce(files, file => deletedRows(table, file)) };
  const opened = await read(
    watched(inputs, watcher),
    { ...request, schema: new T.StructType(stored), columns: undefined },
    facts,
  );
  return sourceOf({ ...opened, source: withLogBounds(opened.source, stored, files) }, shown, inputs, request);
}

/** Opens a Delta table at one version, or with the option `history` lists its commits. */
export async function loadDelta(table: string, request: ReadRequest, watcher: ByteWatcher): Promise<TypedSource> {
  const { options } = request;
  const feed = ['readChangeFeed', 'readChangeData'].find(name => options.flag(name));
  if (feed) throw notImplemented(`Delta's change data feed, which the option ${feed} asks for`);
  try {
    const log = await DeltaLog.open(
      table,
      pacer(() => request.onRows(0)),
    );
    const version = await versionAskedFor(log, options);
    if (!options.flag('history')) return await openSnapshot(table, await log.snapshot(version), request, watcher);
    const history = await historyOf(log, version);
    const columns = history.fields.map((field, stored) => ({ field, stored }));
    return sourceOf(history, picked(columns, request), [{ name: table, size: 0 }], request);
  } catch (error) {
    throw unreadable(table, error);
  }
}
