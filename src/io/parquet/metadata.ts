import type { Layout, Struct } from './thrift.js';

// The parts of Parquet's `parquet.thrift` that are used here, under its own names.

const PHYSICAL_TYPES = [
  'BOOLEAN',
  'INT32',
  'INT64',
  'INT96',
  'FLOAT',
  'DOUBLE',
  'BYTE_ARRAY',
  'FIXED_LEN_BYTE_ARRAY',
] as const;
const CODECS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZO', 'BROTLI', 'LZ4', 'ZSTD', 'LZ4_RAW'] as const;

export type PhysicalType = (typeof PHYSICAL_TYPES)[number];
export type Codec = (typeof CODECS)[number];

export interface LogicalType {
  readonly type: string;
  readonly scale?: number;
  readonly precision?: number;
  readonly isAdjustedToUTC?: boolean;
  readonly unit?: string;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
}

export interface SchemaElement {
  readonly name: string;
  readonly type?: PhysicalType;
  readonly type_length?: number;
  readonly repetition_type?: 'REQUIRED' | 'OPTIONAL' | 'REPEATED';
  readonly num_children?: number;
  readonly converted_type?: string;
  readonly scale?: number;
  readonly precision?: number;
  readonly field_id?: number;
  readonly logical_type?: LogicalType;
}

export interface Statistics {
  /** In the order of signed values, whatever the type. */
  readonly max?: Uint8Array;
  readonly min?: Uint8Array;
  readonly null_count?: number;
  /** In the type's own order. */
  readonly max_value?: Uint8Array;
  readonly min_value?: Uint8Array;
  readonly is_max_value_exact?: boolean;
  readonly is_min_value_exact?: boolean;
  readonly nan_count?: number;
}

export interface ChunkMetadata {
  readonly type?: PhysicalType;
  readonly encodings?: readonly string[];
  readonly path_in_schema?: readonly string[];
  readonly codec: Codec;
  readonly num_values: number;
  readonly total_uncompressed_size: number;
  readonly total_compressed_size: number;
  readonly data_page_offset: number;
  readonly dictionary_page_offset?: number;
  readonly statistics?: Statistics;
}

export interface RowGroup {
  readonly columns: readonly {
    readonly file_path?: string;
    readonly file_offset?: number;
    readonly meta_data?: ChunkMetadata;
    readonly crypto_metadata?: object;
  }[];
  readonly total_byte_size?: number;
  readonly num_rows: number;
}

export interface FileMetadata {
  readonly version?: number;
  readonly schema: readonly SchemaElement[];
  readonly num_rows?: number;
  readonly row_groups: readonly RowGroup[];
  readonly key_value_metadata?: readonly { readonly key: string; readonly value?: string }[];
  readonly created_by?: string;
  readonly column_orders?: readonly string[];
}

export interface PageHeader {
  readonly type: string;
  readonly uncompressed_page_size: number;
  readonly compressed_page_size: number;
  readonly crc?: number;
  readonly data_page_header?: {
    readonly num_values: number;
    readonly encoding: string;
    readonly definition_level_encoding: string;
    readonly repetition_level_encoding: string;
  };
  readonly dictionary_page_header?: { readonly num_values: number; readonly encoding: string };
  readonly data_page_header_v2?: {
    readonly num_values: number;
    readonly encoding: string;
    readonly definition_levels_byte_length: number;
    readonly repetition_levels_byte_length: number;
    readonly is_compressed?: boolean;
  };
}

/** A struct from its fields' names, each with its number and its layout. */
const struct = (fields: Record<string, readonly [id: number, layout: Layout]>, union?: Struct['union']): Struct => ({
  fields: Object.fromEntries(Object.entries(fields).map(([name, [id, layout]]) => [id, [name, layout]])),
  union,
});

const named = (names: string): Layout => ({ names: names.split(/\s+/) });

const EMPTY = struct({});
const ENCODING = named(`PLAIN GROUP_VAR_INT PLAIN_DICTIONARY RLE BIT_PACKED DELTA_BINARY_PACKED
  DELTA_LENGTH_BYTE_ARRAY DELTA_BYTE_ARRAY RLE_DICTIONARY BYTE_STREAM_SPLIT`);
const CONVERTED_TYPE = named(`UTF8 MAP MAP_KEY_VALUE LIST ENUM DECIMAL DATE TIME_MILLIS TIME_MICROS TIMESTAMP_MILLIS
  TIMESTAMP_MICROS UINT_8 UINT_16 UINT_32 UINT_64 INT_8 INT_16 INT_32 INT_64 JSON BSON INTERVAL`);

const TIME = struct({
  isAdjustedToUTC: [1, 'bool'],
  unit: [2, struct({ MILLIS: [1, EMPTY], MICROS: [2, EMPTY], NANOS: [3, EMPTY] }, 'name')],
});

const LOGICAL_TYPE = struct(
  {
    STRING: [1, EMPTY],
    MAP: [2, EMPTY],
    LIST: [3, EMPTY],
    ENUM: [4, EMPTY],
    DECIMAL: [5, struct({ scale: [1, 'i32'], precision: [2, 'i32'] })],
    DATE: [6, EMPTY],
    TIME: [7, TIME],
    TIMESTAMP: [8, TIME],
    INTEGER: [10, struct({ bitWidth: [1, 'i8'], isSigned: [2, 'bool'] })],
    JSON: [12, EMPTY],
    UUID: [14, EMPTY],
    FLOAT16: [15, EMPTY],
    VARIANT: [16, EMPTY],
  },
  'tagged',
);

const SCHEMA_ELEMENT = struct({
  type: [1, { names: PHYSICAL_TYPES }],
  type_length: [2, 'i32'],
  repetition_type: [3, named('REQUIRED OPTIONAL REPEATED')],
  name: [4, 'text'],
  num_children: [5, 'i32'],
  converted_type: [6, CONVERTED_TYPE],
  scale: [7, 'i32'],
  precision: [8, 'i32'],
  field_id: [9, 'i32'],
  logical_type: [10, LOGICAL_TYPE],
});

const STATISTICS = struct({
  max: [1, 'bytes'],
  min: [2, 'bytes'],
  null_count: [3, 'i64'],
  max_value: [5, 'bytes'],
  min_value: [6, 'bytes'],
  is_max_value_exact: [7, 'bool'],
  is_min_value_exact: [8, 'bool'],
  nan_count: [9, 'i64'],
});

/** `unread` are the fields of a chunk that a writer must give, and that reading has no use for. */
function footerLayout(unread: Parameters<typeof struct>[0]): Struct {
  const chunk = struct({
    ...unread,
    codec: [4, { names: CODECS }],
    num_values: [5, 'i64'],
    total_uncompressed_size: [6, 'i64'],
    total_compressed_size: [7, 'i64'],
    data_page_offset: [9, 'i64'],
    dictionary_page_offset: [11, 'i64'],
    statistics: [12, STATISTICS],
  });
  const column = struct({
    file_path: [1, 'text'],
    file_offset: [2, 'i64'],
    meta_data: [3, chunk],
    crypto_metadata: [8, EMPTY],
  });
  return struct({
    version: [1, 'i32'],
    schema: [2, { item: SCHEMA_ELEMENT }],
    num_rows: [3, 'i64'],
    row_groups: [
      4,
      { item: struct({ columns: [1, { item: column }], total_byte_size: [2, 'i64'], num_rows: [3, 'i64'] }) },
    ],
    key_value_metadata: [5, { item: struct({ key: [1, 'text'], value: [2, 'text'] }) }],
    created_by: [6, 'text'],
    column_orders: [7, { item: struct({ TYPE_ORDER: [1, EMPTY], IEEE_754_TOTAL_ORDER: [2, EMPTY] }, 'name') }],
  });
}

export const FOOTER_TO_READ = footerLayout({});

export const FOOTER_TO_WRITE = footerLayout({
  type: [1, { names: PHYSICAL_TYPES }],
  encodings: [2, { item: ENCODING }],
  path_in_schema: [3, { item: 'text' }],
});

const VALUES = { num_values: [1, 'i32'], encoding: [2, ENCODING] } as const;

export const PAGE_HEADER = struct({
  type: [1, named('DATA_PAGE INDEX_PAGE DICTIONARY_PAGE DATA_PAGE_V2')],
  uncompressed_page_size: [2, 'i32'],
  compressed_page_size: [3, 'i32'],
  crc: [4, 'i32'],
  data_page_header: [
    5,
    struct({ ...VALUES, definition_level_encoding: [3, ENCODING], repetition_level_encoding: [4, ENCODING] }),
  ],
  dictionary_page_header: [7, struct(VALUES)],
  data_page_header_v2: [
    8,
    struct({
      num_values: [1, 'i32'],
      encoding: [4, ENCODING],
      definition_levels_byte_length: [5, 'i32'],
      repetition_levels_byte_length: [6, 'i32'],
      is_compressed: [7, 'bool'],
    }),
  ],
});

/** The key under which Spark keeps its own schema, which tells intervals and variants from plain values. */
export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';
/** The same schema with its VOID columns, which Spark's must not have. */
export const OWN_SCHEMA_KEY = 'flintframe.schema';
