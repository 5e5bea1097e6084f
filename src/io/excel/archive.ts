import { Inflate } from 'fflate';
import { viewOf } from '../../columns/bytes.js';
import { SparkError } from '../../errors/index.js';
import { crc32 } from '../../values/hash/crc32.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import { checkExpansion } from '../limits.js';
import { allBytes, chunksOf, type Input, startsWith } from '../source/input.js';

const [END_RECORD, END_LOCATOR_64] = [0x06054b50, 0x07064b50];
const OLE_MARK = [0xd0, 0xcf, 0x11, 0xe0];
/** Deflate expands at most a thousandfold, so a step stays small. */
const STEP_BYTES = 2 ** 13;

interface Entry {
  readonly name: string;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly storedSize: number;
  readonly offset: number;
}

export const notAWorkbook = (file: string, what: string): SparkError =>
  new SparkError('FAILED_READ_FILE.NOT_XLSX', `${file} is ${what}`);

/** Old workbooks and encrypted ones share a container, whose directory names its streams in UTF-16. */
function otherWorkbook(file: string, bytes: Uint8Array): SparkError {
  const name = Uint8Array.from([...'EncryptedPackage'].flatMap(letter => [letter.charCodeAt(0), 0]));
  for (let at = 0; at < bytes.length; at += 128) {
    if (startsWith(bytes, name, at)) return notAWorkbook(file, 'an encrypted workbook. Save it without a password.');
  }
  return notAWorkbook(file, 'a workbook in the old .xls format. Save it as .xlsx.');
}

/** A zip's own list of its entries. Their headers may lack their sizes, so a reader of the stream alone has to guess. */
function entriesOf(bytes: Uint8Array): Entry[] {
  const view = viewOf(bytes);
  const [short, word] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (end >= 0 && word(end) !== END_RECORD) end--;
  if (end < 0) throw new TypeError('the workbook is cut short');
  const wide = end >= 20 && word(end - 20) === END_LOCATOR_64 ? long(end - 12) : -1;
  let at = wide < 0 ? word(end + 16) : long(wide + 48);
  const entries: Entry[] = [];
  for (let left = wide < 0 ? short(end + 10) : long(wide + 32); left > 0; left--) {
    let extra = at + 46 + short(at + 28);
    const [name, extrasEnd] = [decodeUtf8(bytes.subarray(at + 46, extra)), extra + short(at + 30)];
    // The numbers that do not fit 32 bits follow each other in the extra field of type 1.
    while (extra < extrasEnd && short(extra) !== 1) extra += 4 + short(extra + 2);
    const places = [24, 20, 42].filter(place => word(at + place) === 0xffffffff);
    const [size, storedSize, offset] = [24, 20, 42].map(place =>
      places.includes(place) ? long(extra + 4 + 8 * places.indexOf(place)) : word(at + place),
    );
    entries.push({
      name: name.replaceAll('\\', '/'),
      method: short(at + 10),
      crc: word(at + 16),
      size,
      storedSize,
      offset,
    });
    at = extrasEnd + short(at + 32);
  }
  return entries;
}

/** The parts of a workbook's zip file. All that is taken from it counts towards the limit on decompression. */
export class Archive {
  private readonly entries: ReadonlyMap<string, Entry>;
  private expanded = 0;

  private constructor(
    readonly file: string,
    private readonly bytes: Uint8Array,
    private readonly options: FormatOptions,
  ) {
    this.entries = new Map(entriesOf(bytes).map(entry => [entry.name.toLowerCase(), entry]));
  }

  static async open(input: Input, options: FormatOptions): Promise<Archive> {
    const bytes = await allBytes(chunksOf(input));
    if (startsWith(bytes, OLE_MARK)) throw otherWorkbook(input.name, bytes);
    if (startsWith(bytes, [0x50, 0x4b])) return new Archive(input.name, bytes, options);
    throw notAWorkbook(input.name, 'not an Excel workbook. If it is text, read it as CSV.');
  }

  get names(): string[] {
    return [...this.entries.values()].map(({ name }) => name);
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** Whether a part has a pattern. A long one is taken to, so that it need not be read. */
  mayHave(name: string, pattern: RegExp): boolean {
    return (
      (this.entries.get(name.toLowerCase())?.size ?? 0) > 2 ** 14 ||
      (this.has(name) && pattern.test([...this.textsOf(name)].join('')))
    );
  }

  /** Counts bytes, or cells, that the file stands for. */
  count(size: number): void {
    this.expanded += size;
    checkExpansion(this.file, this.bytes.length, this.expanded, this.options);
  }

  *chunksOf(name: string): Generator<Uint8Array> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry || (entry.method !== 0 && entry.method !== 8)) throw new TypeError(`its part ${name} is missing`);
    this.count(entry.size);
    const view = viewOf(this.bytes);
    const start = entry.offset + 30 + view.getUint16(entry.offset + 26, true) + view.getUint16(entry.offset + 28, true);
    const stored = this.bytes.subarray(start, start + entry.storedSize);
    const chunks: Uint8Array[] = [];
    const inflater = entry.method === 8 ? new Inflate(chunk => chunks.push(chunk)) : undefined;
    let [size, crc] = [0, 0];
    for (let at = 0; at < stored.length && size <= entry.size; at += STEP_BYTES) {
      const step = stored.subarray(at, at + STEP_BYTES);
      if (inflater) inflater.push(step, at + STEP_BYTES >= stored.length);
      else chunks.push(step);
      for (const chunk of chunks.splice(0)) {
        size += chunk.length;
        crc = crc32(chunk, crc);
        yield chunk;
      }
    }
    if (size !== entry.size || crc !== entry.crc) throw new TypeError(`its part ${name} is damaged`);
  }

  /** A part's text, in pieces. */
  *textsOf(name: string): Generator<string> {
    let decoder: TextDecoder | undefined;
    for (const chunk of this.chunksOf(name)) {
      if (chunk.length === 0) continue;
      decoder ??= new TextDecoder(chunk[0] === 0xff ? 'utf-16le' : chunk[0] === 0xfe ? 'utf-16be' : 'utf-8');
      for (let at = 0; at < chunk.length; at += 2 ** 16)
        yield decoder.decode(chunk.subarray(at, at + 2 ** 16), { stream: true });
    }
  }
}
