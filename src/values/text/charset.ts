import { SparkError } from '../../errors/index.js';
import { decodeUtf8, encodeUtf8, makeValidUtf8 } from './utf8.js';

/** Each direction gives `undefined` for what the character set cannot hold. */
interface Codec {
  encode(text: string): Uint8Array | undefined;
  decode(bytes: Uint8Array): string | undefined;
}

/** A character set that gives each UTF-16 unit, or with four bytes each code point, the same number of bytes. */
function fixedWidth(size: 1 | 2 | 4, highest: number, littleEndian = false): Codec {
  const shift = (place: number): number => 8 * (littleEndian ? place : size - 1 - place);
  return {
    encode(text) {
      const codes = Array.from(size === 4 ? text : text.split(''), char => char.codePointAt(0)!);
      if (codes.some(code => code > highest)) return undefined;
      return new Uint8Array(codes.length * size).map((_, at) => codes[Math.floor(at / size)] >> shift(at % size));
    },
    decode(bytes) {
      let text = '';
      for (let at = 0; at + size <= bytes.length; at += size) {
        let code = 0;
        for (let place = 0; place < size; place++) code += bytes[at + place] * 2 ** shift(place);
        if (code > highest) return undefined;
        text += String.fromCodePoint(code);
      }
      return bytes.length % size === 0 && text.isWellFormed() ? text : undefined;
    },
  };
}

/** Reads in the order that a byte order mark gives, and otherwise big-endian. */
function marked(size: 2 | 4, highest: number, writesMark: boolean): Codec {
  const [big, little] = [fixedWidth(size, highest), fixedWidth(size, highest, true)];
  return {
    encode: text => big.encode(writesMark && text ? `\ufeff${text}` : text),
    decode(bytes) {
      const order = [big, little].find(codec => codec.decode(bytes.subarray(0, size)) === '\ufeff');
      return order ? order.decode(bytes.subarray(size)) : big.decode(bytes);
    },
  };
}

const CODECS = new Map<string, Codec>([
  ['US-ASCII', fixedWidth(1, 0x7f)],
  ['ISO-8859-1', fixedWidth(1, 0xff)],
  ['UTF-8', { encode: encodeUtf8, decode: bytes => [decodeUtf8(bytes)].find(text => text.isWellFormed()) }],
  ['UTF-16BE', fixedWidth(2, 0xffff)],
  ['UTF-16LE', fixedWidth(2, 0xffff, true)],
  ['UTF-16', marked(2, 0xffff, true)],
  ['UTF-32', marked(4, 0x10ffff, false)],
]);

function codecOf(charset: string): Codec {
  const codec = CODECS.get(charset.toUpperCase());
  if (codec) return codec;
  const known = [...CODECS.keys()].join(', ');
  throw new SparkError('INVALID_PARAMETER_VALUE.CHARSET', `'${charset}' is not one of the character sets ${known}.`);
}

function malformed(what: string, charset: string): never {
  throw new SparkError('MALFORMED_CHARACTER_CODING', `${what} ${charset}. Choose another character set.`);
}

export function encodeText(text: string, charset: string): Uint8Array {
  return (
    codecOf(charset).encode(makeValidUtf8(text)) ?? malformed(`'${text.slice(0, 80)}' cannot be written in`, charset)
  );
}

export function decodeText(bytes: Uint8Array, charset: string): string {
  return codecOf(charset).decode(bytes) ?? malformed('The bytes are not text in', charset);
}
