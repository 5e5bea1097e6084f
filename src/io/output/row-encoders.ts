import type { Table } from '../../columns/table.js';
import type { StructField } from '../../types/index.js';
import { FormatOptions, type OptionData } from '../../values/record/options.js';
import { fieldsFrom } from '../text/portable.js';
import type { PieceEncoder } from './pieces.js';

/** All that decides the bytes of some rows in a text format. It is plain data, so another thread can encode them. */
export interface RowSettings {
  readonly format: keyof typeof ENCODERS;
  /** From `portableFields`. */
  readonly fields: string;
  readonly options: OptionData;
  /** What ends a line. */
  readonly separator: string;
  /** Whether the file is a part of a folder in Spark's layout. */
  readonly isPart: boolean;
}

/** Gives the UTF-8 of some rows, which depends on no others. */
export type RowEncoder = (rows: Table) => Uint8Array;

export type RowEncoderOf = (
  fields: readonly StructField[],
  options: FormatOptions,
  settings: RowSettings,
) => RowEncoder;

const ENCODERS = {
  csv: () => import('../csv/encode.js'),
  json: () => import('../json/encode.js'),
  text: () => import('../text/encode.js'),
};

/** The encoder that some settings describe, on any thread. */
export async function pieceEncoderOf(settings: RowSettings): Promise<PieceEncoder<Uint8Array>> {
  const { encoderOf } = await ENCODERS[settings.format]();
  const encode = encoderOf(fieldsFrom(settings.fields), FormatOptions.from(settings.options), settings);
  // biome-ignore lint/correctness/useYield: a piece is one step
  return function* ([rows]) {
    return encode(rows);
  };
}
