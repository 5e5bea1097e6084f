import { isAscii, isUtf8 } from '#platform';
import { SparkError } from '../../errors/index.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8, encodeUtf8 } from '../../values/text/utf8.js';
import { excerpt } from '../errors.js';
import { type Decode, decoderOf, isAsciiName } from '../text/decoders.js';
import { isMostlyUtf8, legacyEncodingOf, mendedUtf8, WESTERN } from '../text/legacy-encoding.js';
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
const ADVICE = 'Name its encoding with the option encoding.';
const UNPACK = 'Decompress it first, or compress it with gzip or zstd.';
const OTHER_FILES: [mark: string, what: string][] = [
  ['PAR1\x15', 'a Parquet file. Read it with spark.read.parquet.'],
  ['ARROW1\0', 'an Arrow file. Read it with spark.read.arrow.'],
  ['PK\x03\x04', 'a zip archive or an Excel workbook. Unpack it, or read it with spark.read.excel.'],
  ['\xd0\xcf\x11\xe0', 'an old or an encrypted Excel workbook. Save it as .xlsx or as CSV, with no password.'],
  ['\xfd7zXZ\0', `compressed with xz. ${UNPACK}`],
  ['7z\xbc\xaf\x27\x1c', `a 7z archive. ${UNPACK}`],
  ['\x04\x22\x4d\x18', `compressed with LZ4. ${UNPACK}`],
  ...[...'123456789'].map((level): [string, string] => [`BZh${level}1AY&SY`, `compressed with bzip2. ${UNPACK}`]),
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

/** How many of the bytes make whole characters, if they are UTF-8. */
function wholeLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3 && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

function lineAround(text: string, at: number): string {
  const start = Math.max(at - 30, text.lastIndexOf('\n', at) + 1, text.lastIndexOf('\r', at) + 1);
  return excerpt(
    text
      .slice(start, at + 30)
      .split(/[\r\n]/)[0]
      .toWellFormed(),
  );
}

/** One reading of a text file as UTF-8 with no byte-order mark, whatever its compression and encoding. */
export class Utf8Reading {
  /** The length of the mark that was left out. */
  markLength = 0;
  /** Whether every byte so far was UTF-8 already. */
  isUnchanged = true;
  private decode: Decode | undefined;
  private encoding: string | undefined;
  /** Whether some character has shown the file to be UTF-8. */
  private isSettled = false;
  private rest: Uint8Array = new Uint8Array(0);
  private readonly given: string | undefined;

  constructor(
    private readonly input: Input,
    private readonly options: FormatOptions,
  ) {
    this.given = (options.get('encoding') ?? options.get('charset'))?.toLowerCase();
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    let isFirst = true;
    for await (const chunk of contentOf(this.input, this.options)) {
      if (isFirst) this.begin(chunk);
      const bytes = await this.transcoded(chunk);
      if (isFirst && startsWith(bytes, UTF8_MARK)) this.markLength = UTF8_MARK.length;
      yield isFirst ? bytes.subarray(this.markLength) : bytes;
      isFirst = false;
    }
    const last = await this.transcoded();
    if (last.length > 0) yield last;
  }

  /** The first chunk, and all of them. */
  async withHead(): Promise<[head: Uint8Array, chunks: AsyncIterable<Uint8Array>]> {
    const rest = this.chunks();
    const { value: head = new Uint8Array(0) } = await rest.next();
    async function* all(): AsyncGenerator<Uint8Array> {
      yield head;
      yield* rest;
    }
    return [head, all()];
  }

  private begin(head: Uint8Array): void {
    const { given } = this;
    const other = OTHER_FILES.find(([mark]) => String.fromCharCode(...head.subarray(0, mark.length)) === mark);
    if (other) throw new SparkError('FAILED_READ_FILE.NOT_TEXT', `${this.input.name} is not text, but ${other[1]}`);
    const shown = shownEncoding(head);
    // UTF-16 and UTF-32 leave the order of bytes to the file, and are otherwise big-endian.
    const ordered = shown?.startsWith(given ?? '') ? shown : `${given}be`;
    const encoding = /^utf-(16|32)$/.test(given ?? '') ? ordered : (given ?? shown);
    if (encoding === undefined || /^utf-?8$/.test(encoding)) this.isSettled = encoding !== undefined;
    else this.decodeAs(encoding, true);
  }

  private decodeAs(encoding: string, isCertain: boolean): void {
    this.encoding = encoding;
    this.decode = decoderOf(encoding, isCertain);
    this.isUnchanged = false;
  }

  private async transcoded(chunk?: Uint8Array): Promise<Uint8Array> {
    if (this.decode) return encodeUtf8(this.decoded(chunk));
    if (this.given) return chunk ?? this.rest;
    const all = chunk && this.rest.length > 0 ? joinBytes([this.rest, chunk]) : (chunk ?? this.rest);
    const bytes = all.subarray(0, chunk ? wholeLength(all) : all.length);
    this.rest = all.subarray(bytes.length);
    if (!isUtf8(bytes)) return this.guessed(all, bytes);
    this.isSettled ||= !isAscii(bytes);
    return bytes;
  }

  /** `whole` is `all` without a last character that may be cut short. */
  private async guessed(all: Uint8Array, whole: Uint8Array): Promise<Uint8Array> {
    const { name } = this.input;
    this.isSettled ||= isMostlyUtf8(whole);
    if (this.isSettled) {
      const text = decodeUtf8(whole);
      const place = lineAround(text, text.search(/[\udc80-\udcff]/u));
      if (this.isUnchanged)
        this.warn(`${name} is UTF-8 in part, but not at ${place}. Its other bytes were read as ${WESTERN}.`);
      this.isUnchanged = false;
      return mendedUtf8(whole);
    }
    this.decodeAs(await legacyEncodingOf(all), false);
    const text = this.decoded(all);
    const place = lineAround(text, text.search(/\P{ASCII}/u));
    this.warn(`${name} is not UTF-8. Its encoding was guessed to be ${this.encoding}, in which it reads ${place}.`);
    return encodeUtf8(text);
  }

  private decoded(chunk?: Uint8Array): string {
    const fault = `${this.input.name} has bytes that are not ${this.encoding}.`;
    let text: string;
    try {
      text = this.decode!(chunk);
    } catch (cause) {
      throw new SparkError('MALFORMED_CHARACTER_CODING', `${fault} ${ADVICE}`, { cause });
    }
    const mayReplace = this.given ? isAsciiName(this.given) : !this.encoding!.startsWith('utf');
    if (mayReplace && text.includes('\ufffd')) this.warn(`${fault} They were read as U+FFFD.`);
    return text;
  }

  private warn(guess: string): void {
    this.options.warn('encoding', `${guess} ${ADVICE}`);
  }
}

/** A text file as strings of a chunk each. */
export async function* textOf(input: Input, options: FormatOptions): AsyncGenerator<string> {
  let rest: Uint8Array = new Uint8Array(0);
  for await (const chunk of new Utf8Reading(input, options).chunks()) {
    const bytes = rest.length > 0 ? joinBytes([rest, chunk]) : chunk;
    rest = bytes.subarray(wholeLength(bytes));
    yield decodeUtf8(bytes.subarray(0, bytes.length - rest.length));
  }
  if (rest.length > 0) yield decodeUtf8(rest);
}
