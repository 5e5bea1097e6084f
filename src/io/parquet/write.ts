import type { ColumnChunk, CompressionCodec, RowGroup } from 'hyparquet';
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writeColumn } from 'hyparquet-writer/src/column.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { gzipNow } from '#platform';
import { readerOf, sliceRows } from '../../columns/index.js';
import * as T from '../../types/index.js';
import { jsonForm } from '../../types/json-form.js';
import { zstdCompressor } from '../codecs/zstd.js';
import type { FormatWriter } from '../format.js';
import { checkTypes } from '../output/checks.js';
import { SPARK_SCHEMA_KEY } from './shapes.js';
import { type LeafBuffer, Shredder } from './shred.js';

const MARK = 0x31524150;
const PAGE_BYTES = 2 ** 20;
/** A row group ends at so many rows, or so many values in all its columns. */
const GROUP_ROWS = 2 ** 17;
const GROUP_VALUES = 2 ** 22;
const STEP_ROWS = 2 ** 12;

const CODECS = new Map<string, [codec: CompressionCodec, extension: string]>([
  ['snappy', ['SNAPPY', '.snappy']],
  ['gzip', ['GZIP', '.gz']],
  ['zstd', ['ZSTD', '.zstd']],
  ['none', ['UNCOMPRESSED', '']],
  ['uncompressed', ['UNCOMPRESSED', '']],
]);

type Compressors = Partial<Record<CompressionCodec, (bytes: Uint8Array) => Uint8Array>>;

/** Writes a leaf's entries, and empties it. The library sees only the stored type, so that it converts nothing. */
function writeChunk(
  writer: ByteWriter,
  leaf: LeafBuffer,
  codec: CompressionCodec,
  compressors: Compressors,
): ColumnChunk {
  const { name, type, type_length, repetition_type } = leaf.path.at(-1)!;
  const element = { name, type, type_length, repetition_type };
  const isFloating = type === 'FLOAT' || type === 'DOUBLE';
  const holds = (test: (value: unknown) => boolean): boolean => leaf.values.some(test);
  // Its bounds would leave out NaN, which Spark takes as the greatest, and would order bytes as if they had no sign.
  const hasBounds = isFloating ? !holds(Number.isNaN) : !holds(value => value instanceof Uint8Array);
  const column = {
    columnName: name,
    element,
    schemaPath: [{ name: '' }, ...leaf.path],
    codec,
    compressors,
    stats: hasBounds,
    pageSize: PAGE_BYTES,
    columnIndex: false,
    offsetIndex: false,
    // Its dictionary would take -0 for 0.
    encoding: isFloating && holds(value => Object.is(value, -0)) ? ('PLAIN' as const) : undefined,
  };
  // The writer has its own copy of hyparquet, whose types lack the newest encodings.
  const { chunk } = writeColumn({ writer, column: column as never, pageData: leaf });
  Object.assign(leaf, { values: [], definitionLevels: [], repetitionLevels: [] });
  return chunk;
}

/** Spark's schema, in which a collated string is a plain one. */
const sparkSchema = (fields: readonly T.StructField[]): string =>
  JSON.stringify(jsonForm(T.asNullable(new T.StructType(fields))), (key, value) =>
    key !== 'name' && typeof value === 'string' && value.startsWith('string collate') ? 'string' : value,
  );

export const write: FormatWriter = ({ fields, options, settings }) => {
  const isEmptyStruct = (type: T.DataType): boolean => type.kind === 'struct' && type.fields.length === 0;
  checkTypes('Parquet', fields, type => type === T.CALENDAR_INTERVAL || isEmptyStruct(type));
  const name = options.get('compression') ?? settings.get('spark.sql.parquet.compression.codec') ?? 'snappy';
  const [codec, extension] = CODECS.get(name.toLowerCase()) ?? [];
  if (!codec) throw options.invalid('compression', 'snappy, gzip, zstd or none');
  return {
    extension: `${extension}.parquet`,
    async *encode(batches) {
      const compressors = {
        SNAPPY: snappyCompress,
        GZIP: gzipNow,
        ZSTD: codec === 'ZSTD' ? await zstdCompressor() : undefined,
      };
      const [writer, { columns, leaves, elements }] = [new ByteWriter(), new Shredder(fields)];
      const groups: RowGroup[] = [];
      let rows = 0;
      const drained = (): Uint8Array => {
        const bytes = writer.getBytes().slice();
        writer.index = 0;
        return bytes;
      };
      const endGroup = (): Uint8Array => {
        const chunks = leaves.map(leaf => writeChunk(writer, leaf, codec, compressors));
        const size = chunks.reduce((sum, chunk) => sum + chunk.meta_data!.total_uncompressed_size, 0n);
        groups.push({ columns: chunks, num_rows: BigInt(rows), total_byte_size: size });
        rows = 0;
        return drained();
      };
      writer.appendUint32(MARK);
      for await (const batch of batches) {
        for (let start = 0; start < batch.length; start += STEP_ROWS) {
          const { length, vectors } = sliceRows(batch, start, start + STEP_ROWS);
          for (const [index, read] of vectors.map(readerOf).entries()) {
            for (let row = 0; row < length; row++) columns[index](read(row), 0, 0);
          }
          rows += length;
          const values = leaves.reduce((sum, leaf) => sum + leaf.values.length, 0);
          if (rows >= GROUP_ROWS || values >= GROUP_VALUES) yield endGroup();
        }
      }
      if (rows > 0) yield endGroup();
      writeMetadata(writer, {
        version: 1,
        created_by: 'flintframe',
        schema: elements as never,
        num_rows: groups.reduce((sum, group) => sum + group.num_rows, 0n),
        row_groups: groups as never,
        metadata_length: 0,
        // The version tells Spark that old dates are in today's calendar.
        key_value_metadata: [
          { key: 'org.apache.spark.version', value: '4.0.1' },
          { key: SPARK_SCHEMA_KEY, value: sparkSchema(fields) },
        ],
      });
      writer.appendUint32(MARK);
      yield drained();
    },
  };
};
