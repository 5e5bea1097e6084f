import { SparkError } from '../../errors/index.js';
import { editDistance } from '../../errors/suggest.js';
import { STRING } from '../../types/index.js';
import { codePointCount, isNarrow } from '../../values/text/code-points.js';
import { toHex } from '../../values/text/hex.js';
import { countCharacters } from '../../values/text/on-bytes.js';
import { encodeUtf8, makeValidUtf8, utf8Length } from '../../values/text/utf8.js';
import { type FunctionDefinition, scalar } from '../definition.js';
import { isBinary } from './shared.js';

const byteCount = (value: string | Uint8Array): number =>
  typeof value === 'string' ? utf8Length(value) : value.length;

const characters = (text: string): ArrayLike<string> => (isNarrow(text) ? text : [...text]);

function passesLuhn(text: string): boolean {
  if (!/^\d+$/.test(text)) return false;
  let sum = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = (text.charCodeAt(text.length - 1 - i) - 0x30) << (i % 2);
    sum += digit > 9 ? digit - 9 : digit;
  }
  return sum % 10 === 0;
}

/** The code of each letter from A to Z. Vowels are 0; H and W, which do not part equal codes, are 7. */
const SOUNDEX_CODES = '01230127022455012623017202';

function soundex(text: string): string {
  const codeAt = (at: number): string | undefined =>
    text[at] < '\x7f' ? SOUNDEX_CODES[(text.charCodeAt(at) & ~0x20) - 0x41] : undefined;
  let last = codeAt(0);
  if (last === undefined) return text;
  let result = text[0].toUpperCase();
  for (let at = 1; at < text.length && result.length < 4; at++) {
    const code = codeAt(at) ?? '0';
    if (code === '7') continue;
    if (code !== '0' && code !== last) result += code;
    last = code;
  }
  return result.padEnd(4, '0');
}

function validated(text: string): string {
  if (text.isWellFormed()) return text;
  const bytes = toHex(encodeUtf8(text)).slice(0, 80);
  throw new SparkError(
    'INVALID_UTF8_STRING',
    `The bytes ${bytes} are not valid UTF-8. Use make_valid_utf8 to repair them.`,
  );
}

export const measures: readonly FunctionDefinition[] = [
  scalar({
    names: ['length', 'len', 'char_length', 'character_length'],
    signature: 'expr: string|binary -> int',
    summary: 'The number of characters in a string, or of bytes in binary data.',
    neverFails: true,
    bind: call => (isBinary(call) ? { run: byteCount } : { run: codePointCount, onBytes: countCharacters }),
  }),
  scalar({
    names: ['octet_length'],
    signature: 'expr: string|binary -> int',
    summary: 'The number of bytes in a string or in binary data.',
    neverFails: true,
    run: byteCount,
    onBytes: (_, start, end) => end - start,
  }),
  scalar({
    names: ['bit_length'],
    signature: 'expr: string|binary -> int',
    summary: 'The number of bits in a string or in binary data.',
    neverFails: true,
    run: (value: string | Uint8Array) => byteCount(value) * 8,
  }),
  scalar({
    names: ['ascii'],
    signature: 'str: string -> int',
    summary: 'The code point of the first character, or 0 for an empty string.',
    neverFails: true,
    run: (text: string) => makeValidUtf8(text).codePointAt(0) ?? 0,
  }),
  scalar({
    names: ['levenshtein'],
    signature: 'str1: string, str2: string, threshold?: int -> int',
    summary: 'The number of edits that turn one string into the other, or -1 when that is above the threshold.',
    neverFails: true,
    run: (a: string, b: string, threshold = Number.POSITIVE_INFINITY) => {
      const distance = editDistance(characters(a), characters(b));
      return distance > threshold ? -1 : distance;
    },
  }),
  scalar({
    names: ['soundex'],
    signature: 'str: strict string -> string',
    summary: 'The four-character Soundex code of a name.',
    neverFails: true,
    bind: () => ({ type: STRING, run: soundex }),
  }),
  scalar({
    names: ['luhn_check'],
    signature: 'str: string -> boolean',
    summary: 'Whether a string of digits has a valid Luhn check digit.',
    nullable: true,
    neverFails: true,
    run: passesLuhn,
  }),
  scalar({
    names: ['is_valid_utf8'],
    signature: 'str: string -> boolean',
    summary: 'Whether the bytes of a string are valid UTF-8.',
    nullable: true,
    neverFails: true,
    run: (text: string) => text.isWellFormed(),
  }),
  scalar({
    names: ['make_valid_utf8'],
    signature: 'str: string -> string',
    summary: 'The string with U+FFFD in place of each sequence that is not valid UTF-8.',
    nullable: true,
    neverFails: true,
    run: makeValidUtf8,
  }),
  scalar({
    names: ['validate_utf8'],
    signature: 'str: string -> string',
    summary: 'The string if it is valid UTF-8, and otherwise an error.',
    nullable: true,
    run: validated,
  }),
  scalar({
    names: ['try_validate_utf8'],
    signature: 'str: string -> string',
    summary: 'The string if it is valid UTF-8, and otherwise null.',
    nullable: true,
    neverFails: true,
    run: (text: string) => (text.isWellFormed() ? text : null),
  }),
];
