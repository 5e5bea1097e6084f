import type { Table } from '../../columns/table.js';
import { notImplemented, SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { jsonForm } from '../../types/json-form.js';
import { inSteps, roughBytes } from '../batches.js';
import type { Batches, EncodeRequest, FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { encodedPieces } from '../output/pieces.js';
import { portableFields } from '../text/portable.js';
import type { ChunkSettings, EncodedChunk } from './encode/chunk.js';
import type { EncodedGroup, GroupSettings } from './encode/row-group.js';
import { layOut, type TimestampStorage } from './encode/schema.js';
import {
  type Codec,
  type FileMetadata,
  FOOTER_TO_WRITE,
  OWN_SCHEMA_KEY,
  type RowGroup,
  SPARK_SCHEMA_KEY,
} from './metadata.js';
import { thriftBytes } from './thrift.js';

/** In the form that parquet-mr parses. A test holds it to the package's version. */
const CREATED_BY = 'flintframe version 0.1.0 (build format-2)';
const MARK = Uint8Array.of(0x50, 0x41, 0x52, 0x31);
const NOTHING = new Uint8Array(0);
const PAGE_ROWS = 2 ** 15;
/** A row group ends at about so many rows, or so many bytes. */
const GROUP_ROWS = 2 ** 17;
const GROUP_BYTES = 2 ** 26;

const ENCRYPTING = ['encryption.footer.key', 'encryption.column.keys', 'crypto.factory.class'];

const CODECS = new Map<string, [codec: Codec, extension: string]>([
  ['snappy', ['SNAPPY', '.snappy']],
  ['gzip', ['GZIP', '.gz']],
  ['zstd', ['ZSTD', '.zstd']],
  ['none', ['UNCOMPRESSED', '']],
  ['uncompressed', ['UNCOMPRESSED', '']],
]);

/** Spark's schema, in which a collated string is a plain one. Spark refuses VOID, so it is told of an INT. */
function schemaNotes(fields: readonly T.StructField[]): { key: string; value: string }[] {
  const json = jsonForm(T.asNullable(new T.StructType(fields)));
  const textWith = (forVoid: string): string =>
    JSON.stringify(json, (key, value) => {
      if (!/^type$|Type$/.test(key) || typeof value !== 'string') return value;
      return value === 'void' ? forVoid : value.startsWith('string collate') ? 'string' : value;
    });
  const [spark, own] = [textWith('integer'), textWith('void')];
  return [{ key: SPARK_SCHEMA_KEY, value: spark }, ...(own === spark ? [] : [{ key: OWN_SCHEMA_KEY, value: own }])];
}

function timestampStorage({ settings }: EncodeRequest): TimestampStorage {
  const key = 'spark.sql.parquet.outputTimestampType';
  const name = settings.get(key)?.toUpperCase() ?? 'TIMESTAMP_MICROS';
  if (name === 'TIMESTAMP_MICROS' || name === 'TIMESTAMP_MILLIS' || name === 'INT96') return name;
  throw new SparkError(
    'INVALID_CONF_VALUE.OUT_OF_RANGE_OF_OPTIONS',
    `'${name}' is not a value of ${key}. Use one of: TIMESTAMP_MICROS, TIMESTAMP_MILLIS, INT96.`,
  );
}

async function* groupsOf(batches: Batches, fields: readonly T.StructField[]): AsyncGenerator<Table[]> {
  const columns = fields.map(({ dataType }) => ({ type: dataType }));
  let [group, rows, bytes] = [[] as Table[], 0, 0];
  for await (const table of inSteps(batches, columns, PAGE_ROWS)) {
    group.push(table);
    rows += table.length;
    bytes += roughBytes(table);
    if (rows <= GROUP_ROWS - PAGE_ROWS / 2 && bytes < GROUP_BYTES) continue;
    yield group;
    [group, rows, bytes] = [[], 0, 0];
  }
  if (rows > 0) yield group;
}

function placed({ metadata }: EncodedChunk, start: number): RowGroup['columns'][number] {
  const dictionary = metadata.dictionary_page_offset === undefined ? undefined : start;
  return {
    file_offset: 0,
    meta_data: { ...metadata, data_page_offset: start + metadata.data_page_offset, dictionary_page_offset: dictionary },
  };
}

export const write: FormatWriter = request => {
  const { fields, options, settings } = request;
  const isEmptyStruct = (type: T.DataType): boolean => type.kind === 'struct' && type.fields.length === 0;
  checkTypes('Parquet', fields, type => type === T.CALENDAR_INTERVAL || isEmptyStruct(type));
  if (ENCRYPTING.some(name => options.get(`parquet.${name}`))) throw notImplemented('writing encrypted Parquet');
  const name =
    options.get('compression') ??
    options.get('parquet.compression') ??
    settings.get('spark.sql.parquet.compression.codec') ??
    'snappy';
  const [codec, extension] = CODECS.get(name.toLowerCase()) ?? [];
  if (!codec) throw options.with({ compression: name }).invalid('compression', 'snappy, gzip, zstd or none');
  const chunkSettings: ChunkSettings = {
    codec,
    level: options.integer('parquet.compression.codec.zstd.level', 3),
    usesDictionary: options.flag('parquet.enable.dictionary', true),
  };
  const { elements, layouts } = layOut(
    fields,
    timestampStorage(request),
    settings.get('spark.sql.parquet.fieldId.write.enabled') !== 'false',
  );

  async function* encode(batches: Batches): AsyncGenerator<Uint8Array> {
    const groupSettings: GroupSettings = { ...chunkSettings, layouts, fields: portableFields(fields) };
    const groups: RowGroup[] = [];
    let offset = MARK.length;
    yield MARK;
    for await (const group of encodedPieces<EncodedGroup>(
      groupsOf(batches, fields),
      'rowGroup',
      groupSettings,
      request,
    )) {
      if (!group) {
        yield NOTHING;
        continue;
      }
      const columns: RowGroup['columns'][number][] = [];
      for (const chunk of group.chunks) {
        columns.push(placed(chunk, offset));
        offset += chunk.metadata.total_compressed_size;
        yield* chunk.pieces;
      }
      const size = columns.reduce((sum, { meta_data: chunk }) => sum + chunk!.total_uncompressed_size, 0);
      groups.push({ columns, num_rows: group.rows, total_byte_size: size });
    }
    const footer = thriftBytes(FOOTER_TO_WRITE, {
      version: 1,
      schema: elements,
      num_rows: groups.reduce((sum, group) => sum + group.num_rows, 0),
      row_groups: groups,
      // The version tells Spark that old dates are in today's calendar.
      key_value_metadata: [{ key: 'org.apache.spark.version', value: '4.0.1' }, ...schemaNotes(fields)],
      created_by: CREATED_BY,
      column_orders: elements.filter(({ type }) => type).map(() => 'TYPE_ORDER'),
    } satisfies FileMetadata);
    yield* [footer, new Uint8Array(Int32Array.of(footer.length).buffer), MARK];
  }

  return { extension: `${extension}.parquet`, encode };
};
