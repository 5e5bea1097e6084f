import { sliceRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { compressionOf } from '../codecs/compress.js';
import { cannotAppend } from '../errors.js';
import type { Batches, EncodeRequest, Encoder } from '../format.js';
import { compressionShown } from '../source/decompress.js';
import { textOf } from '../source/encoding.js';
import { chunksOf, type Input, joinBytes } from '../source/input.js';
import { textBytesOf } from './charsets.js';

const STEP_ROWS = 2 ** 12;

/** What a text format puts in a file. */
export interface TextLayout {
  readonly extension: string;
  /** What ends a line. */
  readonly separator: string;
  /** What comes before the rows. */
  readonly head?: string;
  /** What comes after them. */
  readonly tail?: string;
  /** The text of some rows, of which there is at least one. */
  textOf(rows: Table, isFirst: boolean): string;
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
  const { options, fileName } = request;
  const { extension, compress } = compressionOf(options, fileName);
  const charset = (options.get('encoding') ?? options.get('charset') ?? 'UTF-8').toUpperCase();
  // UTF-16 has its mark once, at the start.
  const [mark, plain] = charset === 'UTF-16' ? ['\ufeff', 'UTF-16BE'] : ['', charset];
  const bytesOf = textBytesOf(plain);
  const head = bytesOf(layout.head?.startsWith(mark) ? layout.head : mark + (layout.head ?? ''));

  async function* chunksFrom(opening: Uint8Array, batches: Batches): AsyncGenerator<Uint8Array> {
    // The opening waits for the first rows, so that a query that fails at once writes nothing.
    let isFirst = true;
    for await (const batch of batches) {
      for (let start = 0; start < batch.length; start += STEP_ROWS) {
        const bytes = bytesOf(layout.textOf(sliceRows(batch, start, start + STEP_ROWS), isFirst));
        yield isFirst ? joinBytes([opening, bytes]) : bytes;
        isFirst = false;
      }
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
