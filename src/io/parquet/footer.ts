import { viewOf } from '../../columns/bytes.js';
import { notImplemented, SparkError } from '../../errors/index.js';
import { reasonOf } from '../errors.js';
import type { Input } from '../source/input.js';
import type { Range } from '../source/keep.js';
import { type ChunkMetadata, type FileMetadata, FOOTER_TO_READ, type RowGroup } from './metadata.js';
import { ThriftReader } from './thrift.js';

/** Where each read takes a round trip, the first takes so much of the file's end, which holds most footers. */
const REMOTE_TAIL = 2 ** 16;

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** Checks all that is needed to count the rows. */
export async function footerOf(input: Input): Promise<FileMetadata> {
  const { name, size, place } = input;
  const bad = (fault: string, cause?: unknown): SparkError =>
    new SparkError('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', `${name} ${fault}. Check the file and the format.`, {
      cause,
    });
  const tail = await input.read(Math.max(size - (place?.kind === 'awaited' ? REMOTE_TAIL : 8), 0), size);
  const mark = tail.length < 8 ? '' : String.fromCharCode(...tail.subarray(-4));
  const length = (mark === 'PAR1' ? viewOf(tail).getUint32(tail.length - 8, true) : size) + 8;
  if (length > size) throw bad(mark === 'PARE' ? 'is encrypted' : 'is not a Parquet file, or is cut short');
  const bytes = length <= tail.length ? tail.subarray(-length) : await input.read(size - length, size);
  try {
    // The bounds are views of these bytes, which the caller may still change.
    const footer = new ThriftReader(new Uint8Array(bytes)).struct<FileMetadata>(FOOTER_TO_READ);
    if (footer.schema?.length > 0 && footer.row_groups?.every(group => isCount(group.num_rows) && group.columns))
      return footer;
    throw new RangeError('it lacks a schema or its rows');
  } catch (error) {
    throw bad(`has a damaged footer: ${reasonOf(error)}`, error);
  }
}

export function chunkOf(group: RowGroup, leaf: number): ChunkMetadata {
  const { meta_data: chunk, crypto_metadata: encrypted, file_path: elsewhere } = group.columns[leaf] ?? {};
  if (encrypted) throw notImplemented('encrypted Parquet columns');
  if (elsewhere) throw notImplemented('Parquet files whose columns lie in other files');
  const counts = chunk && [
    chunk.num_values,
    chunk.total_compressed_size,
    chunk.total_uncompressed_size,
    chunk.data_page_offset,
  ];
  if (counts?.every(isCount)) return chunk!;
  throw new RangeError('its footer does not say where a column is');
}

/** Some writers put 0 for a page that they do not have. */
export function rangeOf(chunk: ChunkMetadata): Range {
  const offsets = [chunk.data_page_offset, chunk.dictionary_page_offset ?? 0].filter(offset => offset > 0);
  const start = offsets.length > 0 ? Math.min(...offsets) : 0;
  return [start, start + chunk.total_compressed_size];
}

/** The ranges in order, with those joined that lie no further apart than `gap`. */
export function joinRanges(ranges: readonly Range[], gap: number): Range[] {
  const joined: [number, number][] = [];
  for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && start <= last[1] + gap) last[1] = Math.max(last[1], end);
    else joined.push([start, end]);
  }
  return joined;
}

export function noteOf(footer: FileMetadata, key: string): string | undefined {
  const found = footer.key_value_metadata?.find(each => each.key === key);
  return found && (found.value ?? '');
}
