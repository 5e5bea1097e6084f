import { sliceRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { compressionOf } from '../codecs/compress.js';
import { cannotAppend } from '../errors.js';
import type { Batches, EncodeRequest, Encoder } from '../format.js';
import { compressionShown } from '../source/decompress.js';
import { textOf } from '../source/encoding.js';
import { chunksOf, type Input, joinBytes } from '../source/input.js';
import { portableFields } from '../text/portable.js';
import { textBytesOf } from './charsets.js';
import { encodedPieces } from './pieces.js';
import type { RowSettings } from './row-encoders.js';

/** So many cells are encoded in one step. */
const STEP_CELLS = 2 ** 15;

/** What a text format puts in a file. */
export interface TextLayout {
  readonly extension: string;
  /** What ends a line. */
  readonly separator: string;
  /** What comes before the rows. */
  readonly head?: string;
  /** What comes after them. */
  readonly tail?: string;
  /** The encoder of the rows, and the options that it takes. */
  readonly format: RowSettings['format'];
  readonly options: FormatOptions;
  /** How many bytes stand before each row but the first. */
  readonly lead?: number;
  /** Refuses a file after whose rows these would not fit. */
  checkOld?(old: Input): Promise<void>;
}

export function lineSeparatorOf({ options }: EncodeRequest, usual = '\n'): string {
  if (options.get('lineSep') === '') throw options.invalid('lineSep', 'at least one character');
  return options.get('lineSep') ?? usual;
}

/** Looks through a file that is to be added to, and says whether its last line is open. */
async function checkOldText(old: Input, { options }: EncodeRequest, separator: string): Promise<boolean> {
  const isGiven = (options.get('encoding') ?? options.get('charset')) !== undefined;
  let last = '';
  for await (const text of textOf(old, isGiven ? options : options.with({ encoding: 'UTF-8' }))) {
    if (!text.isWellFormed() || text.includes('\0')) throw cannotAppend(old.name, 'it is in another encoding');
    last = (last + text).slice(-separator.length);
  }
  return !(last === separator || /[\r\n]$/.test(last));
}

/** Writes text in the encoding and the compression that are asked for. */
export function textEncoder(request: EncodeRequest, layout: TextLayout): Encoder {
  const { fields, options, fileName, isPart } = request;
  const { format, separator } = layout;
  const settings = { format, separator, isPart, fields: portableFields(fields), options: layout.options.data };
  const { extension, compress } = compressionOf(options, fileName);
  const charset = (options.get('encoding') ?? options.get('charset') ?? 'UTF-8').toUpperCase();
  // UTF-16 has its mark once, at the start.
  const [mark, plain] = charset === 'UTF-16' ? ['\ufeff', 'UTF-16BE'] : ['', charset];
  const bytesOf = textBytesOf(plain);
  const head = bytesOf(layout.head?.startsWith(mark) ? layout.head : mark + (layout.head ?? ''));

  async function* piecesOf(batches: Batches): AsyncGenerator<Table[]> {
    const step = Math.ceil(STEP_CELLS / Math.max(fields.length, 4));
    for await (const batch of batches)
      for (let start = 0; start < batch.length; start += step) yield [sliceRows(batch, start, start + step)];
  }

  async function* chunksFrom(opening: Uint8Array, batches: Batches): AsyncGenerator<Uint8Array> {
    // The opening waits for the first rows, so that a query that fails at once writes nothing.
    let isFirst = true;
    for await (const piece of encodedPieces<Uint8Array>(piecesOf(batches), 'rows', settings, request)) {
      if (!piece) continue;
      const utf8 = piece.subarray(isFirst ? layout.lead : 0);
      const bytes = bytesOf === encodeUtf8 ? utf8 : bytesOf(decodeUtf8(utf8));
      yield isFirst ? joinBytes([opening, bytes]) : bytes;
      isFirst = false;
    }
    yield joinBytes([...(isFirst ? [opening] : []), bytesOf(layout.tail ?? '')]);
  }

  return {
    extension: layout.extension + extension,
    encode: batches => compress(chunksFrom(head, batches)),
    // The old bytes stay as they are. Each compression but deflate allows one piece after another.
    async *append(old, batches) {
      const start = await old.read(0, Math.min(4, old.size));
      if (extension === '.deflate' || compressionShown(old.name, start) !== extension) {
        throw cannotAppend(old.name, 'its compression does not allow it');
      }
      if (mark && start[0] !== 0xfe) throw cannotAppend(old.name, 'it is in another encoding');
      const isOpen = await checkOldText(old, request, layout.separator);
      await layout.checkOld?.(old);
      yield* chunksOf(old);
      yield* compress(chunksFrom(bytesOf(isOpen ? layout.separator : ''), batches));
    },
  };
}
