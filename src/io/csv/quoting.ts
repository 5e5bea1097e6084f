import { copyBytes } from '../../columns/bytes.js';
import { csvDialectOf } from '../../values/csv/dialect.js';
import { csvJoinerOf } from '../../values/csv/write.js';
import type { FormatOptions } from '../../values/record/options.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { ByteSink } from '../output/byte-sink.js';

/** The bytes of `sep=`. */
const SEP_LINE = 0x3d706573;

/** Whether the character that starts or ends at a byte may be one of Unicode's spaces. */
function mayBeWideSpace(bytes: Uint8Array, place: number): boolean {
  let at = place;
  while (at > place - 2 && (bytes[at] & 0xc0) === 0x80) at--;
  const lead = bytes[at];
  if (lead === 0xc2) return bytes[at + 1] === 0xa0;
  return lead === 0xe3 ? bytes[at + 1] === 0x80 : lead === 0xe1 || lead === 0xe2 || lead === 0xef;
}

/** Copies bytes, four at a time where it can, and gives all the flags that they have in a table. */
function copyChecked(
  from: DataView,
  start: number,
  end: number,
  into: DataView,
  place: number,
  table: Uint8Array,
): number {
  const shift = place - start;
  let flags = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = from.getInt32(at, true);
    flags |= table[word & 0xff] | table[(word >> 8) & 0xff] | table[(word >> 16) & 0xff] | table[word >>> 24];
    into.setInt32(at + shift, word, true);
  }
  for (; at < end; at++) {
    const byte = from.getUint8(at);
    flags |= table[byte];
    into.setUint8(at + shift, byte);
  }
  return flags;
}

/** Gives fields their quotes. Spark's rule is widened to the fields that would mislead a reader's detection. */
export class Quoter {
  /** The characters that put a field in quotes wherever they stand. */
  readonly special: string;
  readonly quotesAll: boolean;
  private readonly needsCare: RegExp;
  private readonly usual: (fields: readonly (string | null)[]) => string;
  private readonly careful: (fields: readonly (string | null)[]) => string;
  /** For each byte, 1 if it is special and 2 if it needs an escape. It is absent if the options are too unusual for bytes to be quoted as they are. */
  private readonly flags: Uint8Array | undefined;
  private readonly quote: number;
  /** The byte that goes before each one that needs an escape. */
  private readonly escapes = new Uint8Array(256);

  constructor(options: FormatOptions, separator: string) {
    const { delimiter, quote, escape: escapeChar, escapeEscape, trimsStart, trimsEnd } = csvDialectOf(options, true);
    this.special = `${delimiter[0]}${separator[0]}${quote}${options.character('comment', '')};|\t\r\n`;
    const escaped = this.special.replace(/[\\\]^-]/g, '\\$&');
    this.needsCare = new RegExp(String.raw`[${escaped}]|^[\s#\0-\x1f]|[\s\0-\x1f]$|^$|^sep=`);
    this.quotesAll = options.flag('quoteAll');
    const isWidened = !trimsStart && !trimsEnd && options.flag('escapeQuotes', true) && options.flag('quoteAll', true);
    this.usual = csvJoinerOf(options);
    this.careful = isWidened ? csvJoinerOf(options.with({ quoteAll: 'true' })) : this.usual;
    this.quote = quote.charCodeAt(0);
    const isUsual = quote && escapeChar && escapeEscape === (escapeChar === quote ? '' : escapeChar);
    const isAscii = !/\P{ASCII}/u.test(this.special + escapeChar);
    if (!isWidened || !isUsual || !isAscii) return;
    this.flags = new Uint8Array(256);
    for (const character of this.special) this.flags[character.charCodeAt(0)] = 1;
    for (const character of [quote, escapeChar]) {
      this.flags[character.charCodeAt(0)] |= 2;
      this.escapes[character.charCodeAt(0)] = escapeChar.charCodeAt(0);
    }
  }

  quoted(text: string | null): string {
    if (text !== null && !this.quotesAll && !this.needsCare.test(text)) return text;
    return (text ? this.careful : this.usual)([text]);
  }

  /** Writes the UTF-8 of a field as `quoted` would its text. */
  write(sink: ByteSink, from: Uint8Array, view: DataView, start: number, end: number): void {
    const { flags } = this;
    const first = from[start];
    const last = from[end - 1];
    const mayBeSpaced = (first > 0x7f && mayBeWideSpace(from, start)) || (last > 0x7f && mayBeWideSpace(from, end - 1));
    if (flags === undefined || start === end || mayBeSpaced) {
      sink.text(this.quoted(start === end ? '' : decodeUtf8(from.slice(start, end))));
      return;
    }
    sink.reserve(2 * (end - start) + 2);
    const { bytes, at } = sink;
    const needs = copyChecked(view, start, end, sink.view, at, flags);
    sink.at = at + end - start;
    const isSepLine = first === 0x73 && end - start >= 4 && view.getInt32(start, true) === SEP_LINE;
    if ((needs & 1) === 0 && first > 0x20 && first !== 0x23 && last > 0x20 && !isSepLine && !this.quotesAll) return;
    if (needs & 2) sink.at = this.enclose(bytes, at, from, start, end);
    else {
      copyBytes(view, start, end, sink.view, at + 1);
      bytes[at] = bytes[sink.at + 1] = this.quote;
      sink.at += 2;
    }
  }

  private enclose(bytes: Uint8Array, place: number, from: Uint8Array, start: number, end: number): number {
    const { escapes } = this;
    let at = place;
    bytes[at++] = this.quote;
    for (let i = start; i < end; i++) {
      if (escapes[from[i]] !== 0) bytes[at++] = escapes[from[i]];
      bytes[at++] = from[i];
    }
    bytes[at++] = this.quote;
    return at;
  }
}
