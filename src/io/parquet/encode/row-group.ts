import { packed } from '../../../columns/pack.js';
import { joinBytes } from '../../../values/bytes.js';
import type { PieceEncoder } from '../../output/pieces.js';
import { fieldsFrom } from '../../text/portable.js';
import { type ChunkSettings, type EncodedChunk, encodeColumn } from './chunk.js';
import { pageCompressor } from './codecs.js';
import type { Layout } from './schema.js';

/** All that decides the bytes of a row group, as plain data. */
export interface GroupSettings extends ChunkSettings {
  /** From `portableFields`. */
  readonly fields: string;
  readonly layouts: readonly Layout[];
}

export interface EncodedGroup {
  readonly rows: number;
  readonly chunks: readonly EncodedChunk[];
}

export async function pieceEncoderOf(settings: GroupSettings): Promise<PieceEncoder<EncodedGroup>> {
  const [compress, fields] = [await pageCompressor(settings), fieldsFrom(settings.fields)];
  return function* (tables) {
    const chunks: EncodedChunk[] = [];
    for (const [index, layout] of settings.layouts.entries()) {
      const vectors = [];
      for (const table of tables) {
        vectors.push(packed(fields[index].dataType, table.vectors[index]));
        if (vectors.at(-1) !== table.vectors[index]) yield null;
      }
      for (const chunk of yield* encodeColumn(layout, vectors, settings, compress))
        chunks.push({ ...chunk, pieces: [joinBytes(chunk.pieces)] });
    }
    return { rows: tables.reduce((sum, { length }) => sum + length, 0), chunks };
  };
}
