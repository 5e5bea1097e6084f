import type { ColumnMetaData, Encoding } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import type { Vector } from '../../columns/table.js';
import { take } from '../../columns/take.js';
import { notImplemented } from '../../errors/index.js';
import { checkHeap } from '../limits.js';
import { expandPage } from './codecs.js';
import { readRuns, widthOf } from './runs.js';
import type { Leaf } from './shapes.js';
import { readerOf, valuesIn } from './values.js';

/** The entries of one page. Each is a value, a null or an empty list, as its levels say. */
export interface Page {
  readonly count: number;
  /** Absent when every entry is a value. */
  readonly defined: Int32Array | undefined;
  /** Absent outside lists. */
  readonly repeated: Int32Array | undefined;
  /** Only the entries that are values. */
  readonly values: Vector;
}

/** Whether the levels are one run of this one, as they are in a page with no nulls. */
function isOneRun(bytes: Uint8Array, count: number, level: number): boolean {
  let [header, at] = [0, 0];
  for (; at < 4 && (at === 0 || bytes[at - 1] >= 0x80); at++) header |= (bytes[at] & 0x7f) << (7 * at);
  return header === count * 2 && bytes[at] === level;
}

function levelsIn(bytes: Uint8Array, count: number, highest: number): Int32Array {
  const levels = new Int32Array(count);
  readRuns(bytes, widthOf(highest), levels);
  return levels;
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

function areBelow(codes: Int32Array, size: number): boolean {
  for (let i = 0; i < codes.length; i++) if (codes[i] >>> 0 >= size) return false;
  return true;
}

function lookedUp(dictionary: Vector | undefined, bytes: Uint8Array, count: number, leaf: Leaf): Vector {
  const codes = new Int32Array(count);
  readRuns(bytes.subarray(1), bytes[0], codes);
  if (!dictionary || !areBelow(codes, dictionary.data.length)) throw new RangeError('a page is damaged');
  if (dictionary.layout !== 'values') return take(dictionary, codes);
  if (leaf.isText) return { layout: 'dictionary', data: codes, dictionary: dictionary.data as string[], nulls: null };
  checkHeap(count * 16);
  return take(dictionary, codes);
}

/** Decodes the pages of one column in one row group. `onSize` hears how large each is, before it is made. */
export async function* pagesOf(
  chunk: Uint8Array,
  { codec, num_values: total }: ColumnMetaData,
  leaf: Leaf,
  onSize: (bytes: number) => void,
): AsyncGenerator<Page> {
  const reader = readerOf(chunk);
  let dictionary: Vector | undefined;

  function pageOf(
    count: number,
    encoding: Encoding,
    repeats: Uint8Array,
    defines: Uint8Array,
    bytes: Uint8Array,
  ): Page {
    const isFull = leaf.defined === 0 || isOneRun(defines, count, leaf.defined);
    const defined = isFull ? undefined : levelsIn(defines, count, leaf.defined);
    const present = defined ? countOf(defined, leaf.defined) : count;
    const isCoded = present > 0 && encoding.endsWith('_DICTIONARY');
    return {
      count,
      defined: present < count ? defined : undefined,
      repeated: leaf.repeated > 0 ? levelsIn(repeats, count, leaf.repeated) : undefined,
      values: isCoded ? lookedUp(dictionary, bytes, present, leaf) : valuesIn(encoding, bytes, present, leaf),
    };
  }

  for (let left = Number(total); left > 0; ) {
    const header = parquetHeader(reader);
    const { data_page_header: first, data_page_header_v2: second, dictionary_page_header: entries } = header;
    const [size, count] = [header.uncompressed_page_size, (first ?? second ?? entries)?.num_values ?? 0];
    const body = chunk.subarray(reader.offset, reader.offset + header.compressed_page_size);
    if (body.length !== header.compressed_page_size || !(size >= 0 && count >= 0))
      throw new RangeError('a page is cut short');
    reader.offset += body.length;
    // A run stands for any number of values in a few bytes, so each value counts as at least one.
    onSize(Math.max(size, count));
    if (entries) dictionary = valuesIn('PLAIN', await expandPage(codec, body, size), count, leaf);
    else if (first) {
      let rest = await expandPage(codec, body, size);
      const levels = (highest: number, encoding: Encoding): Uint8Array => {
        if (highest > 0 && encoding !== 'RLE') throw notImplemented(`Parquet levels in the encoding ${encoding}`);
        const end = highest > 0 ? 4 + readerOf(rest).view.getUint32(0, true) : 0;
        const part = rest.subarray(4, end);
        rest = rest.subarray(end);
        return part;
      };
      const repeats = levels(leaf.repeated, first.repetition_level_encoding);
      const defines = levels(leaf.defined, first.definition_level_encoding);
      yield pageOf(count, first.encoding, repeats, defines, rest);
    } else if (second) {
      const middle = second.repetition_levels_byte_length;
      const end = middle + second.definition_levels_byte_length;
      const bytes = await expandPage(second.is_compressed ? codec : 'UNCOMPRESSED', body.subarray(end), size - end);
      yield pageOf(count, second.encoding, body.subarray(0, middle), body.subarray(middle, end), bytes);
    }
    if (!entries) left -= count;
  }
}
