import { checksumOf } from '#platform';
import { viewOf } from '../../../columns/bytes.js';
import type { Vector } from '../../../columns/table.js';
import { TextTable } from '../../../columns/text-table.js';
import { notImplemented } from '../../../errors/index.js';
import { nullsOfType } from '../../columns/nested.js';
import { type ChunkMetadata, PAGE_HEADER, type PageHeader } from '../metadata.js';
import type { Leaf } from '../shapes.js';
import { CutShort, ThriftReader } from '../thrift.js';
import type { ChunkBytes } from './chunk-bytes.js';
import type { ExpandPage } from './codecs.js';
import { codedValues, levelsIn, type Nulls, nullsBelow, nullsIn, spreadOut } from './codes.js';
import { cutShort, damaged, isOneRun } from './runs.js';
import { valuesIn } from './values.js';

/** Some entries of one stored column. Each is a value, a null or an empty list, as its levels say. */
export interface Entries {
  /** A row for each entry, which is null unless the entry is a value. */
  readonly values: Vector;
  /** Absent when every entry is a value, and in a column that is not nested. */
  readonly defined: Int32Array | undefined;
  /** Absent outside lists. */
  readonly repeated: Int32Array | undefined;
}

/** What all the chunks of a file share. */
export interface Decoding {
  readonly expand: ExpandPage;
  /** Hears how large a page will be, before it is made. */
  onSize(bytes: number): void;
}

/** A larger dictionary is not searched for equal entries, which the format allows. */
const MAX_CHECKED = 2 ** 12;

function markedIfDistinct(entries: Vector): Vector {
  if ((entries.layout !== 'text' && entries.layout !== 'binary') || entries.data.length > MAX_CHECKED) return entries;
  const { bytes, starts, ends } = entries.dictionary;
  const [table, view] = [new TextTable(), viewOf(bytes)];
  const distinct = starts.every((start, entry) => table.add(view, start, ends[entry]) === entry);
  return { ...entries, dictionary: { ...entries.dictionary, distinct } };
}

/** Decodes the pages of one column in one row group. */
export class PageReader {
  /** The entries that are still to come. */
  left: number;
  private at = 0;
  private dictionary: Vector | undefined;

  constructor(
    private readonly bytes: ChunkBytes,
    private readonly chunk: ChunkMetadata,
    private readonly leaf: Leaf,
    private readonly isNested: boolean,
    private readonly decoding: Decoding,
  ) {
    this.left = chunk.num_values;
  }

  next(): Entries {
    const { leaf, decoding } = this;
    const { codec } = this.chunk;
    for (;;) {
      if (this.left <= 0) throw new RangeError('its columns do not have the number of rows that it states');
      const header = this.header();
      const { data_page_header: first, data_page_header_v2: second, dictionary_page_header: entries } = header;
      const [size, count] = [header.uncompressed_page_size, (first ?? second ?? entries)?.num_values ?? 0];
      const body = this.body(header);
      if (!(size >= 0 && count >= 0 && (entries || count <= this.left))) throw damaged();
      // A run stands for any number of values in a few bytes, so each value counts as at least one.
      decoding.onSize(Math.max(size, count));
      if (entries)
        this.dictionary = markedIfDistinct(valuesIn('PLAIN', decoding.expand(codec, body, size), count, leaf));
      if (entries || count === 0) continue;
      this.left -= count;
      if (first) return this.firstVersion(first, decoding.expand(codec, body, size));
      const middle = second!.repetition_levels_byte_length;
      const end = middle + second!.definition_levels_byte_length;
      if (!(middle >= 0 && middle <= end && end <= size)) throw damaged();
      const bytes = decoding.expand(
        second!.is_compressed === false ? 'UNCOMPRESSED' : codec,
        body.subarray(end),
        size - end,
      );
      return this.entries(count, second!.encoding, body.subarray(0, middle), body.subarray(middle, end), bytes);
    }
  }

  /** A header does not state its own size, and may hold long bounds. */
  private header(): PageHeader {
    for (let length = 256; ; length *= 16) {
      const bytes = this.bytes.from(this.at, length);
      const reader = new ThriftReader(bytes);
      try {
        const header = reader.struct<PageHeader>(PAGE_HEADER);
        this.at += reader.at;
        return header;
      } catch (error) {
        if (!(error instanceof CutShort) || bytes.length < length) throw error;
      }
    }
  }

  private body({ compressed_page_size: length, crc }: PageHeader): Uint8Array {
    if (!(length >= 0)) throw damaged();
    const body = this.bytes.from(this.at, length).subarray(0, length);
    if (body.length !== length) throw cutShort();
    this.at += length;
    if (crc === undefined || checksumOf(body) === crc >>> 0) return body;
    throw new RangeError(`a page of the column ${this.leaf.element.name} does not match its checksum`);
  }

  private firstVersion(header: NonNullable<PageHeader['data_page_header']>, page: Uint8Array): Entries {
    let rest = page;
    const levels = (highest: number, encoding: string): Uint8Array => {
      if (highest === 0) return rest;
      if (encoding !== 'RLE') throw notImplemented(`Parquet levels in the encoding ${encoding}`);
      const end = 4 + viewOf(rest).getUint32(0, true);
      const part = rest.subarray(4, end);
      rest = rest.subarray(end);
      return part;
    };
    const repeats = levels(this.leaf.repeated, header.repetition_level_encoding);
    const defines = levels(this.leaf.defined, header.definition_level_encoding);
    return this.entries(header.num_values, header.encoding, repeats, defines, rest);
  }

  private entries(
    count: number,
    encoding: string,
    repeats: Uint8Array,
    defines: Uint8Array,
    bytes: Uint8Array,
  ): Entries {
    const { leaf, isNested } = this;
    const repeated = leaf.repeated > 0 ? levelsIn(repeats, count, leaf.repeated) : undefined;
    if (leaf.defined === 0 || isOneRun(defines, count, leaf.defined))
      return { values: this.values(encoding, bytes, count), defined: undefined, repeated };
    const defined = isNested ? levelsIn(defines, count, leaf.defined) : undefined;
    const nulls = defined ? nullsBelow(defined, leaf.defined) : nullsIn(defines, count, leaf.defined);
    return { values: this.values(encoding, bytes, count, nulls.count > 0 ? nulls : undefined), defined, repeated };
  }

  private values(encoding: string, bytes: Uint8Array, count: number, nulls?: Nulls): Vector {
    const { leaf, dictionary } = this;
    if (nulls?.count === count) return nullsOfType(leaf.type, count);
    const isCoded = encoding?.endsWith('_DICTIONARY');
    if (leaf.type.kind === 'null' || (isCoded && !dictionary)) throw damaged();
    if (isCoded) return codedValues(dictionary!, bytes, count, nulls);
    const values = valuesIn(encoding, bytes, count - (nulls?.count ?? 0), leaf, this.decoding.onSize);
    return nulls ? spreadOut(values, nulls.flags) : values;
  }
}
