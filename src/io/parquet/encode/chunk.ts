import { checksumOf } from '#platform';
import { viewOf } from '../../../columns/bytes.js';
import type { Vector } from '../../../columns/table.js';
import { sliceVector, take } from '../../../columns/take.js';
import { roughBytes } from '../../batches.js';
import { joinBytes } from '../../source/input.js';
import { widthOf } from '../decode/runs.js';
import { type ChunkMetadata, type Codec, PAGE_HEADER, type PageHeader } from '../metadata.js';
import { thriftBytes } from '../thrift.js';
import { type Dictionary, dictionaryFor } from './dictionary.js';
import { inStoredUnit, plainBytes } from './plain.js';
import { oneRunOf, runsOf } from './runs.js';
import { type Layout, type LeafLayout, leavesIn } from './schema.js';
import { type Shreds, shred } from './shred.js';
import { extremesOf, statisticsOf } from './statistics.js';

/** How chunks are written, as plain data. */
export interface ChunkSettings {
  readonly codec: Codec;
  readonly level?: number;
  readonly usesDictionary: boolean;
}

export type Compress = (bytes: Uint8Array) => Uint8Array;

/** One stored column of one row group, as plain data. Its offsets count from its own start. */
export interface EncodedChunk {
  readonly pieces: readonly Uint8Array[];
  readonly metadata: ChunkMetadata;
}

/** About the most that a page holds. The slower codecs get less, so that no step takes long. */
const PAGE_BYTES = 2 ** 20;
const GZIP_PAGE_BYTES = 2 ** 18;
/** Fewer values are not worth a dictionary's own page. */
const MIN_CODED = 32;

function levelBytes(levels: Int32Array | undefined, count: number, highest: number): Uint8Array[] {
  if (highest === 0) return [];
  const bytes = levels ? runsOf(levels, widthOf(highest), 4) : oneRunOf(highest, count, widthOf(highest), 4);
  viewOf(bytes).setInt32(0, bytes.length - 4, true);
  return [bytes];
}

/** The rows at which the codes from `first` up to `end` come in, as they do in order. */
function firstRows(codes: Int32Array, first: number, end: number): Int32Array {
  const rows = new Int32Array(end - first);
  for (let row = 0, next = first; next < end; row++) if (codes[row] === next) rows[next++ - first] = row;
  return rows;
}

class ChunkWriter {
  private readonly pieces: Uint8Array[] = [];
  private readonly extremes: Vector[] = [];
  private readonly encodings = new Set(['RLE']);
  private readonly dictionary: Dictionary | undefined;
  private isCoding = true;
  /** The entries of the dictionary that pages use. */
  private coded = 0;
  private count = 0;
  private nulls = 0;
  private expanded = 0;

  constructor(
    private readonly leaf: LeafLayout,
    private readonly settings: ChunkSettings,
    private readonly compress: Compress,
    rows: number,
  ) {
    const expected = leaf.repeated > 0 ? Number.POSITIVE_INFINITY : rows;
    this.dictionary =
      settings.usesDictionary && expected >= MIN_CODED ? dictionaryFor(leaf.element, expected) : undefined;
  }

  add({ count, defined, repeated, values: given }: Shreds): void {
    const { leaf } = this;
    const values = inStoredUnit(given, leaf.element);
    const present = values.data.length;
    const known = this.coded;
    const codes = present > 0 ? this.codesOf(values) : undefined;
    const body = codes ? runsOf(codes, widthOf(this.coded - 1) || 1, 1) : plainBytes(values, leaf.element);
    if (codes) body[0] = widthOf(this.coded - 1) || 1;
    const unseen = codes ? take(values, firstRows(codes, known, this.coded)) : values;
    if (unseen.data.length > 0) this.extremes.push(extremesOf(unseen));
    const encoding = codes ? 'RLE_DICTIONARY' : 'PLAIN';
    const header = { num_values: count, encoding, definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' };
    const content = joinBytes([
      ...levelBytes(repeated, count, leaf.repeated),
      ...levelBytes(defined, count, leaf.defined),
      body,
    ]);
    this.pieces.push(...this.page({ type: 'DATA_PAGE', data_page_header: header }, content));
    this.encodings.add(encoding);
    this.count += count;
    this.nulls += count - present;
  }

  finish(): EncodedChunk {
    const { leaf, coded } = this;
    const header = { type: 'DICTIONARY_PAGE', dictionary_page_header: { num_values: coded, encoding: 'PLAIN' } };
    const first = coded > 0 ? this.page(header, this.dictionary!.plain(coded)) : [];
    const pieces = [...first, ...this.pieces];
    const sizeOf = (parts: readonly Uint8Array[]): number => parts.reduce((sum, part) => sum + part.length, 0);
    const metadata = {
      type: leaf.element.type,
      encodings: [...(coded > 0 ? this.encodings.add('PLAIN') : this.encodings)],
      path_in_schema: leaf.path,
      codec: this.settings.codec,
      num_values: this.count,
      total_uncompressed_size: this.expanded,
      total_compressed_size: sizeOf(pieces),
      data_page_offset: sizeOf(first),
      dictionary_page_offset: coded > 0 ? 0 : undefined,
      statistics: statisticsOf(this.extremes, this.nulls, leaf.element),
    };
    return { pieces, metadata };
  }

  /** Once a dictionary stops paying, the pages that follow are plain. */
  private codesOf(values: Vector): Int32Array | undefined {
    const codes = this.isCoding ? this.dictionary?.codesOf(values) : undefined;
    this.isCoding = codes !== undefined && (this.coded > 0 || this.dictionary!.size <= codes.length * 0.8);
    if (this.isCoding) this.coded = this.dictionary!.size;
    return this.isCoding ? codes : undefined;
  }

  private page(
    kind: Pick<PageHeader, 'type' | 'data_page_header' | 'dictionary_page_header'>,
    content: Uint8Array,
  ): Uint8Array[] {
    const body = this.compress(content);
    const sizes = { uncompressed_page_size: content.length, compressed_page_size: body.length };
    const header = thriftBytes(PAGE_HEADER, { ...kind, ...sizes, crc: checksumOf(body) | 0 });
    this.expanded += header.length + content.length;
    return [header, body];
  }
}

/**
 * Encodes one column of one row group, whose rows are those of these packed vectors, into a chunk for each of its
 * leaves. It pauses after each page, and depends on nothing but its arguments.
 */
export function* encodeColumn(
  layout: Layout,
  vectors: readonly Vector[],
  settings: ChunkSettings,
  compress: Compress,
): Generator<null, EncodedChunk[], void> {
  const rows = vectors.reduce((sum, { data }) => sum + data.length, 0);
  const writers = leavesIn(layout).map(leaf => new ChunkWriter(leaf, settings, compress, rows));
  for (const vector of vectors) {
    const { length } = vector.data;
    const pages = Math.ceil(
      roughBytes({ length, vectors: [vector] }) / (settings.codec === 'GZIP' ? GZIP_PAGE_BYTES : PAGE_BYTES),
    );
    const step = Math.ceil(length / pages);
    for (let start = 0; start < length; start += step) {
      for (const [leaf, shreds] of shred(layout, sliceVector(vector, start, start + step)).entries()) {
        writers[leaf].add(shreds);
        yield null;
      }
    }
  }
  return writers.map(writer => writer.finish());
}
