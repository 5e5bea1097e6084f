import { isAscii, isUtf8 } from '#platform';
import { SparkError } from '../../errors/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { ambiguousFile, excerpt } from '../errors.js';
import { contentOf } from './decompress.js';
import { type Input, joinBytes, startsWith } from './input.js';

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const MARKS: [encoding: string, mark: number[]][] = [
  ['utf-8', UTF8_MARK],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const OTHER_FILES: [what: string, mark: string][] = [
  ['a Parquet file', 'PAR1\x15'],
  ['an Arrow file', 'ARROW1\0'],
  ['a zip archive or an Excel workbook', 'PK\x03\x04'],
  ['an Excel workbook', '\xd0\xcf\x11\xe0'],
  ['compressed with bzip2', 'BZh91AY&SY'],
];

/** The encoding that the start of a file shows: by a byte-order mark, or by the zeros in UTF-16. */
function shownEncoding(head: Uint8Array): string | undefined {
  const marked = MARKS.find(([, mark]) => startsWith(head, mark));
  if (marked) return marked[0];
  const zeros = [0, 0];
  const length = Math.min(head.length, 512);
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (zeros[1] > length / 5 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  return zeros[0] > length / 5 && zeros[1] < zeros[0] / 4 ? 'utf-16be' : undefined;
}

/** Decodes a file a chunk at a time. It is called last with no chunk. */
type Decode = (chunk?: Uint8Array) => string;

function utf32Decoder(littleEndian: boolean): Decode {
  let rest: Uint8Array = new Uint8Array(0);
  return chunk => {
    if (!chunk && rest.length > 0) throw new TypeError('The last character is cut short');
    const bytes = joinBytes([rest, chunk ?? rest]);
    const view = new DataView(bytes.buffer);
    let text = '';
    for (let at = 0; at + 4 <= bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
    rest = bytes.subarray(bytes.length & ~3);
    return text;
  };
}

function decoderOf(encoding: string): Decode {
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding.endsWith('le'));
  try {
    const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
    return chunk => (chunk ? decoder.decode(chunk, { stream: true }) : decoder.decode());
  } catch {
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.CHARSET',
      `'${encoding}' is not a known encoding. Use a name such as UTF-8, UTF-16LE, windows-1252 or Shift_JIS.`,
    );
  }
}

/** How many of the bytes make whole characters, if they are UTF-8. */
function wholeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3 && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

const STRAY_BYTE = /[\udc80-\udcff]/u;
/** A run of valid UTF-8 between ASCII characters, which other encodings seldom make by chance. */
const WHOLE_CHARACTERS = /(?<!\P{ASCII})[^\p{ASCII}\p{Cs}]+(?!\P{ASCII})/u;
/** Western text has few accented letters in a row, no signs inside words, and none of the bytes that have no meaning. */
const NOT_WESTERN = /\P{ASCII}{4}|[\x81\x8d\x8f\x90\x9d]|\p{L}[¡-¬¯-³¶¸¹¼-¿ˆ˜‚„†‡‰‹›¢]\p{Ll}/u;

function lineAround(text: string, at: number): string {
  const start = Math.max(at - 30, text.lastIndexOf('\n', at) + 1);
  return excerpt(
    text
      .slice(start, at + 30)
      .split(/[\r\n]/)[0]
      .toWellFormed(),
  );
}

/** Passes UTF-8 through. If the first text that is not ASCII is not UTF-8 either, it is tried as Windows-1252. */
function detectingTranscoder(file: string, isMarked: boolean): (chunk?: Uint8Array) => Uint8Array {
  let isSettled = isMarked;
  let western: Decode | undefined;
  let rest: Uint8Array = new Uint8Array(0);
  return chunk => {
    const all = chunk && rest.length > 0 ? joinBytes([rest, chunk]) : (chunk ?? rest);
    const bytes = all.subarray(0, chunk ? wholeLength(all) : all.length);
    rest = all.subarray(bytes.length);
    if (!western) {
      if (isUtf8(bytes)) {
        isSettled ||= !isAscii(bytes);
        return bytes;
      }
      const text = decodeUtf8(bytes);
      if (isSettled || WHOLE_CHARACTERS.test(text)) {
        const place = lineAround(text, text.search(STRAY_BYTE));
        throw ambiguousFile(
          `${file} is UTF-8 in part, but not at ${place}. Name its encoding with the option encoding.`,
        );
      }
      western = decoderOf('windows-1252');
    }
    const text = western(bytes);
    const odd = text.search(NOT_WESTERN);
    if (odd < 0) return encodeUtf8(text);
    throw ambiguousFile(
      `${file} is not UTF-8, and as Windows-1252 it would read ${lineAround(text, odd)}. Name its encoding with the option encoding, such as windows-1251 or Shift_JIS.`,
    );
  };
}

function transcoderOf(file: string, head: Uint8Array, given: string | undefined): (chunk?: Uint8Array) => Uint8Array {
  const other = OTHER_FILES.find(([, mark]) => String.fromCharCode(...head.subarray(0, mark.length)) === mark);
  if (other) throw new SparkError('FAILED_READ_FILE.NOT_TEXT', `${file} is ${other[0]}, and cannot be read as text.`);
  const shown = shownEncoding(head);
  // UTF-16 and UTF-32 leave the order of bytes to the file, and are otherwise big-endian.
  const encoding = /^utf-(16|32)$/.test(given ?? '')
    ? shown?.startsWith(given!)
      ? shown
      : `${given}be`
    : (given ?? shown);
  if (/^utf-?8$/.test(given ?? '')) return chunk => chunk ?? new Uint8Array(0);
  if (encoding === undefined || encoding === 'utf-8') return detectingTranscoder(file, encoding !== undefined);
  const decode = decoderOf(encoding);
  return chunk => {
    try {
      return encodeUtf8(decode(chunk));
    } catch (cause) {
      const message = `${file} has bytes that are not ${encoding}. Name its encoding with the option encoding.`;
      throw new SparkError('MALFORMED_CHARACTER_CODING', message, { cause });
    }
  };
}

/** A text file as UTF-8 with no byte-order mark, whatever its compression and encoding. */
export async function* utf8Of(input: Input, options: FormatOptions): AsyncGenerator<Uint8Array> {
  const given = (options.get('encoding') ?? options.get('charset'))?.toLowerCase();
  let transcode: ReturnType<typeof transcoderOf> | undefined;
  for await (const chunk of contentOf(input, options)) {
    const isFirst = !transcode;
    transcode ??= transcoderOf(input.name, chunk, given);
    const bytes = transcode(chunk);
    yield isFirst && startsWith(bytes, UTF8_MARK) ? bytes.subarray(UTF8_MARK.length) : bytes;
  }
  const last = transcode?.();
  if (last?.length) yield last;
}

/** A text file as strings of a chunk each. */
export async function* textOf(input: Input, options: FormatOptions): AsyncGenerator<string> {
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of utf8Of(input, options)) {
    const bytes = rest.length > 0 ? joinBytes([rest, chunk]) : chunk;
    rest = bytes.subarray(wholeLength(bytes));
    yield decodeUtf8(bytes.subarray(0, bytes.length - rest.length));
  }
  if (rest.length > 0) yield decodeUtf8(rest);
}
