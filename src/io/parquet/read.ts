import { notImplemented } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { jsonForm } from '../../types/json-form.js';
import { FIELD_ID, frameFields, type Matching, wantedBy } from '../combine.js';
import { naming } from '../errors.js';
import type { Opened, ReadRequest } from '../format.js';
import { checkExpanded, expansionLimit } from '../limits.js';
import type { Input } from '../source/input.js';
import { mapAtOnce, type Range, readsInPlace, storeAll } from '../source/keep.js';
import { type Calendar, calendarOf, type RebaseMode } from './calendar.js';
import { pageExpander } from './decode/codecs.js';
import { chunkOf, footerOf, joinRanges, noteOf, rangeOf } from './footer.js';
import { type Codec, type FileMetadata, OWN_SCHEMA_KEY, SPARK_SCHEMA_KEY } from './metadata.js';
import { columnsOf, leavesOf, type StoredSchema } from './shapes.js';
import { ParquetSource } from './source.js';
import { ParquetReader, type ParquetState, plansOf } from './split-reader.js';

/** What a table format knows of its Parquet files. */
export interface TableFacts {
  /** Whether a field that has an id is found by that, and not by its name. */
  readonly byId?: boolean;
  /** For each file, a bit for each row that is set if the row is deleted. */
  readonly deleted?: readonly (Uint8Array | undefined)[];
}

function givenCalendar({ options, settings }: ReadRequest): Calendar {
  const modeOf = (option: string): RebaseMode => {
    const mode = (
      options.get(option) ??
      settings.get(`spark.sql.parquet.${option}InRead`) ??
      'CORRECTED'
    ).toUpperCase();
    if (mode === 'CORRECTED' || mode === 'LEGACY' || mode === 'EXCEPTION') return mode;
    throw options.with({ [option]: mode }).invalid(option, 'CORRECTED, LEGACY or EXCEPTION');
  };
  return { datetime: modeOf('datetimeRebaseMode'), int96: modeOf('int96RebaseMode'), zone: settings.timeZone };
}

function schemaOf(footer: FileMetadata, request: ReadRequest, keepsIds: boolean): StoredSchema {
  const isSet = (key: string, value = 'true'): boolean =>
    request.settings.get(`spark.sql.${key}`)?.toLowerCase() === value;
  const mayBeImpala =
    !footer.created_by?.startsWith('parquet-mr') && footer.schema.some(({ type }) => type === 'INT96');
  if (mayBeImpala && isSet('parquet.int96TimestampConversion'))
    throw notImplemented(
      'spark.sql.parquet.int96TimestampConversion. Unset it, and shift the times with to_utc_timestamp',
    );
  const isOverruled = request.options.get('datetimeRebaseMode')?.toUpperCase() === 'CORRECTED';
  const hints = noteOf(footer, OWN_SCHEMA_KEY) ?? noteOf(footer, SPARK_SCHEMA_KEY);
  return {
    elements: footer.schema,
    hints,
    keepsIds,
    binaryAsString: isSet('parquet.binaryAsString'),
    nanosAsLong: isSet('legacy.parquet.nanosAsLong'),
    infersNtz: hints !== undefined || !isSet('parquet.inferTimestampNTZ.enabled', 'false'),
    calendar: calendarOf(footer, givenCalendar(request), isOverruled),
  };
}

/** The schemas that differ, each with the first file that has it, and the place among them of each file's. */
function distinctSchemas(all: readonly StoredSchema[]): { firsts: number[]; places: number[] } {
  const [known, firsts] = [new Map<string, number>(), [] as number[]];
  const places = all.map((schema, file) => {
    const key = JSON.stringify(schema);
    if (!known.has(key)) known.set(key, firsts.push(file) - 1);
    return known.get(key)!;
  });
  return { firsts, places };
}

/** Reads the footers, checks that each file can give the frame's columns, and stores the files for later. */
export async function read(inputs: readonly Input[], request: ReadRequest, facts: TableFacts = {}): Promise<Opened> {
  const { options, settings } = request;
  const hasIds = request.schema?.fields.some(({ metadata }) => metadata?.[FIELD_ID] !== undefined) ?? false;
  const byId = facts.byId ?? (hasIds && settings.get('spark.sql.parquet.fieldId.read.enabled') === 'true');
  const matching: Matching = { caseSensitive: settings.caseSensitive, byId };
  const footers = await mapAtOnce(inputs, footerOf);
  const all = footers.map(footer => schemaOf(footer, request, byId));
  const { firsts, places } = distinctSchemas(all);
  const isWanted = wantedBy(request);
  const storedFields = (file: number): T.StructField[] => {
    const columns = columnsOf(all[file]);
    request.onColumns?.(columns.map(({ name }) => name));
    const mayLackIds = settings.get('spark.sql.parquet.fieldId.read.ignoreMissing') === 'true';
    if (byId && !mayLackIds && columns.every(({ metadata }) => !metadata))
      throw new TypeError('it has no field ids to match');
    return request.schema
      ? []
      : columns.filter(({ name }) => isWanted(name)).map(({ name, shape }) => T.field(name, shape().type));
  };
  const merges = options.flag('mergeSchema', settings.get('spark.sql.parquet.mergeSchema')?.toLowerCase() !== 'false');
  const fields = frameFields(
    firsts.map(file => naming(inputs[file].name, () => storedFields(file))),
    request,
    merges,
  );
  const leaves = firsts.map(file =>
    naming(inputs[file].name, () =>
      plansOf(inputs[file].name, all[file], fields, matching).flatMap(plan => (plan ? leavesOf(plan.shape) : [])),
    ),
  );

  const sizes: Partial<Record<Codec, number>> = {};
  const limits = inputs.map(({ size }) => expansionLimit(size, options));
  const ranges = inputs.map((input, file): Range[] => {
    const needed = leaves[places[file]];
    const chunks = naming(input.name, () =>
      footers[file].row_groups.flatMap(group => needed.map(({ index }) => chunkOf(group, index))),
    );
    for (const { codec, total_uncompressed_size: size } of chunks) sizes[codec] = (sizes[codec] ?? 0) + size;
    // A run stands for any number of values in a few bytes, so each value counts as at least one.
    const expanded = chunks.reduce((sum, chunk) => sum + Math.max(chunk.total_uncompressed_size, chunk.num_values), 0);
    checkExpanded(input.name, expanded, limits[file]);
    return request.columns || request.schema ? joinRanges(chunks.map(rangeOf), 0) : [[0, input.size]];
  });
  const bytes = ranges.flat().reduce((sum, [start, end]) => sum + end - start, 0);
  const files = await storeAll(inputs, readsInPlace(inputs, request, bytes), file => ranges[file]);

  const state: ParquetState = {
    files: files.map((stored, file) => ({
      stored,
      schema: places[file],
      groups: footers[file].row_groups,
      limit: limits[file],
      deleted: facts.deleted?.[file],
    })),
    schemas: firsts.map(file => all[file]),
    fields: jsonForm(new T.StructType(fields)),
    matching,
  };
  const reader = new ParquetReader(state, fields, await pageExpander(sizes));
  const source = new ParquetSource(state, fields, footers, reader, 'ZSTD' in sizes);
  request.onRows(source.rows);
  return { fields, source, files, countsRows: true };
}
