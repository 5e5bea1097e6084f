import { decodeUtf8 } from '../values/text/utf8.js';
import { isAscii, viewOf } from './bytes.js';
import type { Texts, TextVector } from './table.js';
import { TextsBuilder } from './texts.js';

/** A dictionary of up to so many entries keeps the strings that were made of it. */
const MAX_REMEMBERED = 2 ** 17;
/** Up to so many bytes are decoded in one call, and each string is then cut from the result. */
const MAX_DECODED = 2 ** 24;

const remembered = new WeakMap<Texts, (string | undefined)[]>();

type NodeBytes = Uint8Array & { latin1Slice(start: number, end: number): string };
const { Buffer: NodeBuffer } = globalThis as unknown as {
  Buffer?: { from(buffer: ArrayBufferLike, offset: number, length: number): NodeBytes };
};
const hasNodeBytes = !!(NodeBuffer as unknown as { prototype: Partial<NodeBytes> })?.prototype.latin1Slice;
let singleByte: TextDecoder | undefined;

/** Gives one character for each byte, which is the right one where the byte is ASCII. */
function asciiReader(bytes: Uint8Array): (start: number, end: number) => string {
  if (hasNodeBytes) {
    const buffer = NodeBuffer!.from(bytes.buffer, bytes.byteOffset, bytes.length);
    return (start, end) => buffer.latin1Slice(start, end);
  }
  singleByte ??= new TextDecoder('latin1');
  return (start, end) => singleByte!.decode(bytes.slice(start, end));
}

// A browser's decoder refuses a view of shared memory.
const decoded = (bytes: Uint8Array, start: number, end: number): string =>
  decodeUtf8(hasNodeBytes ? bytes.subarray(start, end) : bytes.slice(start, end));

/** The bytes that the rows span, if the rows use a good share of them. */
function denseSpan({ data, dictionary: { starts, ends } }: TextVector): readonly [number, number] | undefined {
  let [first, last, total] = [2 ** 31 - 1, 0, 0];
  for (let row = 0; row < data.length; row++) {
    const entry = data[row];
    if (starts[entry] < first) first = starts[entry];
    if (ends[entry] > last) last = ends[entry];
    total += ends[entry] - starts[entry] + 8;
  }
  return first < last && last - first <= Math.min(total * 4, MAX_DECODED) ? [first, last] : undefined;
}

function decoderOf(vector: TextVector): (entry: number) => string {
  const { bytes, starts, ends } = vector.dictionary;
  const [view, ascii] = [viewOf(bytes), asciiReader(bytes)];
  const span = vector.data.length > 8 && denseSpan(vector);
  if (!span) {
    return entry => {
      const start = starts[entry];
      const end = ends[entry];
      return isAscii(view, start, end) ? ascii(start, end) : decoded(bytes, start, end);
    };
  }
  const [first, last] = span;
  const [whole, allAscii] = [ascii(first, last), isAscii(view, first, last)];
  return entry => {
    const start = starts[entry];
    const end = ends[entry];
    return allAscii || isAscii(view, start, end) ? whole.slice(start - first, end - first) : decoded(bytes, start, end);
  };
}

/** Gives the string of an entry that some row of the vector names. No work is done until the first is asked for. */
export function stringsOf(vector: TextVector): (entry: number) => string {
  const { dictionary } = vector;
  const { length } = dictionary.starts;
  let decode: ((entry: number) => string) | undefined;
  const make = (entry: number): string => {
    decode ??= decoderOf(vector);
    return decode(entry);
  };
  let strings = remembered.get(dictionary);
  if (!strings) {
    if (length > MAX_REMEMBERED || length * 2 > vector.data.length) return make;
    strings = new Array<string | undefined>(length).fill(undefined);
    remembered.set(dictionary, strings);
  }
  const known = strings;
  return entry => {
    known[entry] ??= make(entry);
    return known[entry];
  };
}

/** A dictionary of these strings. It keeps the array, so that they need no decoding. */
export function dictionaryOf(strings: readonly string[], distinct: boolean): Texts {
  const builder = new TextsBuilder(strings.length);
  for (let i = 0; i < strings.length; i++) builder.addString(strings[i]);
  const isExact = strings.every(text => text.isWellFormed());
  const texts = builder.finish(distinct && isExact);
  if (strings.length > 0 && (strings.length <= MAX_REMEMBERED || !isExact)) remembered.set(texts, strings as string[]);
  return texts;
}
