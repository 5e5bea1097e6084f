import { vectorOf } from '../columns/index.js';
import { packed } from '../columns/pack.js';
import type { Vector } from '../columns/table.js';
import * as T from '../types/index.js';
import type { Value } from '../values/value.js';
import type { Input } from './source/input.js';

/** A column that has one value for each file, as a partition's does. */
export interface PerFile {
  readonly field: T.StructField;
  readonly values: readonly Value[];
  /** Whether it is a struct whose last field is instead each row's place in its file. */
  readonly countsRows?: boolean;
}

/** What is remembered of a file, without its bytes. */
export type FileFacts = Pick<Input, 'name' | 'size' | 'uri' | 'modified'>;

export const factsOf = ({ name, size, uri, modified }: FileFacts): FileFacts => ({ name, size, uri, modified });

/** As in Spark, only ASCII is escaped. Bytes and streams have no URL, and a `File` has only its name. */
export function uriOf({ uri, name, modified }: FileFacts): string {
  if (uri === undefined) return modified === undefined ? '' : name;
  return uri.startsWith('file:') ? uri.replace(/(%[89a-f][\da-f])+/gi, decodeURIComponent) : uri;
}

const METADATA = {
  file_path: [T.STRING, file => uriOf(file).replace('file:///', 'file:/')],
  file_name: [T.STRING, file => uriOf(file).split('/').at(-1)!],
  file_size: [T.LONG, file => file.size],
  file_block_start: [T.LONG, () => 0],
  file_block_length: [T.LONG, file => file.size],
  file_modification_time: [T.TIMESTAMP, file => (file.modified ?? 0) * 1000],
} satisfies Record<string, [T.DataType, (file: FileFacts) => Value]>;

const FUNCTIONS: Record<string, [T.DataType, (file: FileFacts) => Value]> = {
  input_file_name: [T.STRING, uriOf],
  input_file_block_start: METADATA.file_block_start,
  input_file_block_length: METADATA.file_block_length,
};

/** `_metadata`, or the value of one of the functions that tell a row's file. */
export function fileColumnOf(name: string, files: readonly FileFacts[], countsRows: boolean): PerFile {
  if (name in FUNCTIONS)
    return { field: T.field(name, FUNCTIONS[name][0], false), values: files.map(FUNCTIONS[name][1]) };
  const parts = [
    ...Object.entries(METADATA),
    ...(countsRows ? [['row_index', METADATA.file_block_start] as const] : []),
  ];
  const type = new T.StructType(parts.map(([part, [partType]]) => T.field(part, partType, false)));
  const values = files.map(file => parts.map(([, [, find]]) => find(file)));
  return { field: T.field(name, type, false), values, countsRows };
}

/** The column with a row for each file. */
export const vectorPerFile = ({ field: { dataType }, values }: PerFile): Vector =>
  packed(dataType, vectorOf(dataType, values));
