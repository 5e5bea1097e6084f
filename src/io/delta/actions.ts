import { rowsIn } from '../../columns/rows.js';
import { parseSchema } from '../../sql/index.js';
import type * as T from '../../types/index.js';
import { FormatOptions } from '../../values/record/options.js';
import { Settings } from '../../values/settings.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { MapValue, Value } from '../../values/value.js';
import { naming } from '../errors.js';
import { read } from '../parquet/read.js';
import type { Input } from '../source/input.js';

// The actions of a Delta log, as its protocol names them. A checkpoint gives null where a commit leaves a field out.

export interface DeletionVector {
  readonly storageType: string;
  readonly pathOrInlineDv: string;
  readonly offset?: number | null;
  readonly sizeInBytes: number;
  readonly cardinality: number;
}

export interface DataFile {
  readonly path: string;
  readonly partitionValues?: Readonly<Record<string, string | null>> | null;
  readonly stats?: string | null;
  readonly deletionVector?: DeletionVector | null;
}

export interface TableMetadata {
  readonly format?: { readonly provider?: string | null } | null;
  readonly schemaString: string;
  readonly partitionColumns?: readonly string[] | null;
  readonly configuration?: Readonly<Record<string, string>> | null;
}

export interface Protocol {
  readonly minReaderVersion: number;
  readonly readerFeatures?: readonly string[] | null;
}

export interface Action {
  readonly add?: DataFile | null;
  readonly remove?: DataFile | null;
  readonly metaData?: TableMetadata | null;
  readonly protocol?: Protocol | null;
  readonly sidecar?: { readonly path: string } | null;
  readonly commitInfo?: Readonly<Record<string, unknown>> | null;
}

/** The removals in a checkpoint are only tombstones, of files that it does not add. */
const CHECKPOINT = `
  add STRUCT<path: STRING, partitionValues: MAP<STRING, STRING>, stats: STRING, deletionVector: STRUCT<
    storageType: STRING, pathOrInlineDv: STRING, offset: BIGINT, sizeInBytes: BIGINT, cardinality: BIGINT>>,
  metaData STRUCT<format: STRUCT<provider: STRING>, schemaString: STRING, partitionColumns: ARRAY<STRING>,
    configuration: MAP<STRING, STRING>>,
  protocol STRUCT<minReaderVersion: BIGINT, readerFeatures: ARRAY<STRING>>,
  sidecar STRUCT<path: STRING>`;

/** A value as it would be in JSON. The lists and maps of `CHECKPOINT` hold only text. */
function plainOf(value: Value, type: T.DataType): unknown {
  if (value === null || (type.kind !== 'struct' && type.kind !== 'map')) return value;
  if (type.kind === 'struct')
    return Object.fromEntries(
      type.fields.map(({ name, dataType }, i) => [name, plainOf((value as Value[])[i], dataType)]),
    );
  const { keys, values } = value as MapValue;
  return Object.fromEntries(keys.map((key, i) => [key, values[i]]));
}

/** The actions of a commit or of a part of a checkpoint, in JSON or in Parquet. */
export async function* actionsIn(input: Input): AsyncGenerator<Action> {
  if (input.name.endsWith('.json')) {
    const bytes = await input.read(0, input.size);
    for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
      end = bytes.indexOf(0x0a, start) >>> 0;
      const line = decodeUtf8(bytes.subarray(start, end));
      if (line.trim() !== '') yield naming(input.name, () => ({ ...JSON.parse(line) }));
    }
    return;
  }
  const schema = parseSchema(CHECKPOINT) as T.StructType;
  // Statistics repeat so much that an honest checkpoint may pass the usual limit, and it is read a page at a time.
  const options = new FormatOptions(
    [
      ['lazy', 'true'],
      ['maxDecompressedBytes', `${Math.max(input.size * 2000, 2 ** 28)}`],
    ],
    'UTC',
  );
  const { source } = await read([input], { schema, options, settings: new Settings(), onRows() {} });
  const request = { columns: schema.fields.map((_, place) => place), filters: [] };
  for (const split of source.splits(request))
    for (const row of rowsIn(source.read(split, request))) yield plainOf(row, schema) as Action;
}
