import type { ColumnOrName } from '../column/arguments.js';
import type {
  ColumnOr,
  ColumnsOrNames,
  Derived,
  NeverNull,
  Nullable,
  NullIfNull,
  NullIfUnreadable,
} from '../typing/calls.js';
import type { Decimal } from '../values/classes.js';
import { wrapper } from './wrapper.js';

/** The code point of the first character. */
export const ascii: NullIfNull<[text: ColumnOrName], number> = wrapper('ascii');

/** Bytes as Base64 text. */
export const base64: NullIfNull<[bytes: ColumnOrName], string> = wrapper('base64');

/** The length in bits, with text in UTF-8. */
export const bit_length: NullIfNull<[text: ColumnOrName], number> = wrapper('bit_length');

/** Takes spaces, or the given characters, off both ends. */
export const btrim: NullIfNull<[text: ColumnOrName, characters?: ColumnOrName], string> = wrapper('btrim');

/** The character with this code, modulo 256. */
export const char: NullIfUnreadable<[code: ColumnOrName], string> = wrapper('char');

/** The same as `char`. */
export const chr: typeof char = wrapper('chr');

/** The number of characters in text, or of bytes in a binary value. */
export const length: NullIfNull<[text: ColumnOrName], number> = wrapper('length');

/** The same as `length`. */
export const char_length: typeof length = wrapper('char_length');

/** The same as `length`. */
export const character_length: typeof length = wrapper('character_length');

/** The same as `length`. */
export const len: typeof length = wrapper('len');

/** The same text, compared under another collation, such as `UTF8_LCASE`. */
export const collate: NullIfNull<[text: ColumnOrName, collation: ColumnOr<string>], string> = wrapper('collate', {
  text: [1],
});

/** The name of the text's collation. */
export const collation: NeverNull<[text: ColumnOrName], string> = wrapper('collation');

/** Joins texts, and arrays of them, with a separator. Nulls are left out. */
export const concat_ws: Derived<[separator: ColumnOr<string>, ...parts: ColumnsOrNames[]], 'firstStrict', string> =
  wrapper('concat_ws', { text: [0], rest: 1 });

/** Whether the text has the part in it. */
export const contains: NullIfNull<[text: ColumnOrName, part: ColumnOrName], boolean> = wrapper('contains');

/** Bytes read as text in a character set. */
export const decode: NullIfNull<[bytes: ColumnOrName, charset: ColumnOr<string>], string> = wrapper('decode', {
  text: [1],
});

/** The value at a position among the later arguments, counting from 1. */
export const elt: Nullable<[...indexAndValues: ColumnsOrNames[]], Uint8Array | string> = wrapper('elt', { rest: 0 });

/** Text as bytes in a character set. */
export const encode: NullIfNull<[text: ColumnOrName, charset: ColumnOr<string>], Uint8Array> = wrapper('encode', {
  text: [1],
});

/** Whether the text ends with the suffix. */
export const endswith: NullIfNull<[text: ColumnOrName, suffix: ColumnOrName], boolean> = wrapper('endswith');

/** The position of the text in a comma-separated list, from 1, or 0. */
export const find_in_set: NullIfNull<[text: ColumnOrName, list: ColumnOrName], number> = wrapper('find_in_set');

/** A number with commas between thousands and so many decimal places, or in a pattern. */
export const format_number: Nullable<[x: ColumnOrName, decimals: ColumnOr<number | string>], string> = wrapper(
  'format_number',
  { text: [1] },
);

/** Fills in a Java format string, such as `%s has %.2f`. */
export const format_string: Derived<[format: ColumnOr<string>, ...values: ColumnsOrNames[]], 'firstStrict', string> =
  wrapper('format_string', { text: [0], rest: 1 });

/** `format_string` with the format in a column. */
export const printf: Derived<[format: ColumnOrName, ...values: ColumnsOrNames[]], 'firstStrict', string> = wrapper(
  'printf',
  {
    rest: 1,
  },
);

/** `like`, in any case. */
export const ilike: NullIfNull<[text: ColumnOrName, pattern: ColumnOrName, escape?: ColumnOr<string>], boolean> =
  wrapper('ilike', { text: [2] });

/** Each word with its first letter in upper case and the others in lower. */
export const initcap: NullIfNull<[text: ColumnOrName], string> = wrapper('initcap');

/** Where the part first occurs, from 1, or 0. */
export const instr: NullIfNull<[text: ColumnOrName, part: ColumnOr<string>], number> = wrapper('instr', { text: [1] });

/** Whether the text is valid UTF-8. */
export const is_valid_utf8: NullIfNull<[text: ColumnOrName], boolean> = wrapper('is_valid_utf8');

/** The text in lower case. */
export const lower: NullIfNull<[text: ColumnOrName], string> = wrapper('lower');

/** The same as `lower`. */
export const lcase: typeof lower = wrapper('lcase');

/** The first so many characters. */
export const left: Derived<[text: ColumnOrName, count: ColumnOrName], 'sequence'> = wrapper('left');

/** The number of edits between two texts, or -1 when it is above the threshold. */
export const levenshtein: NullIfNull<[left: ColumnOrName, right: ColumnOrName, threshold?: ColumnOr<number>], number> =
  wrapper('levenshtein');

/** Whether the text matches a pattern in which `%` is any text and `_` any one character. */
export const like: NullIfNull<[text: ColumnOrName, pattern: ColumnOrName, escape?: ColumnOr<string>], boolean> =
  wrapper('like', { text: [2] });

/** Where the part first occurs at or after `start`, from 1, or 0. */
export const locate: NullIfNull<[part: ColumnOr<string>, text: ColumnOrName, start?: ColumnOr<number>], number> =
  wrapper('locate', { text: [0] });

/** Pads at the start, or cuts at the end, to a length. */
export const lpad: Derived<
  [text: ColumnOrName, length: ColumnOr<number>, pad?: ColumnOr<string | Uint8Array>],
  'sequence'
> = wrapper('lpad', { text: [2] });

/** Takes spaces, or the given characters, off the start. Give characters as `lit('xy')`. */
export const ltrim: NullIfNull<[text: ColumnOrName, characters?: ColumnOrName], string> = wrapper('ltrim', {
  reversed: true,
});

/** The text with each invalid byte sequence replaced by U+FFFD. */
export const make_valid_utf8: NullIfNull<[text: ColumnOrName], string> = wrapper('make_valid_utf8');

/** Hides text by replacing its letters and digits: by default with X, x and n. */
export const mask: NullIfNull<
  [text: ColumnOrName, upper?: ColumnOrName, lower?: ColumnOrName, digit?: ColumnOrName, other?: ColumnOrName],
  string
> = wrapper('mask');

/** The length in bytes, with text in UTF-8. */
export const octet_length: NullIfNull<[text: ColumnOrName], number> = wrapper('octet_length');

/** Writes the replacement over the text from a position, counting from 1. */
export const overlay: Derived<
  [text: ColumnOrName, replacement: ColumnOrName, position: ColumnOrName, length?: ColumnOrName],
  'sequence'
> = wrapper('overlay');

/** Where the part first occurs at or after `start`, from 1, or 0. */
export const position: NullIfNull<[part: ColumnOrName, text: ColumnOrName, start?: ColumnOrName], number> =
  wrapper('position');

/** The text so many times over. */
export const repeat: NullIfNull<[text: ColumnOrName, times: ColumnOrName], string> = wrapper('repeat');

/** Replaces each occurrence of a text, or removes it. */
export const replace: NullIfNull<[text: ColumnOrName, search: ColumnOrName, replacement?: ColumnOrName], string> =
  wrapper('replace');

/** The last so many characters. */
export const right: NullIfNull<[text: ColumnOrName, count: ColumnOrName], string> = wrapper('right');

/** Pads or cuts at the end, to a length. */
export const rpad: Derived<
  [text: ColumnOrName, length: ColumnOr<number>, pad?: ColumnOr<string | Uint8Array>],
  'sequence'
> = wrapper('rpad', { text: [2] });

/** Takes spaces, or the given characters, off the end. Give characters as `lit('xy')`. */
export const rtrim: NullIfNull<[text: ColumnOrName, characters?: ColumnOrName], string> = wrapper('rtrim', {
  reversed: true,
});

/** Splits text into sentences, and each into words. */
export const sentences: Nullable<[text: ColumnOrName, language?: ColumnOrName, country?: ColumnOrName], string[][]> =
  wrapper('sentences');

/** The Soundex code, which is the same for names that sound alike. */
export const soundex: NullIfNull<[text: ColumnOrName], string> = wrapper('soundex');

/** One part of the text when split at a delimiter, from 1, or from the end when negative. */
export const split_part: NullIfNull<[text: ColumnOrName, delimiter: ColumnOrName, position: ColumnOrName], string> =
  wrapper('split_part');

/** Whether the text starts with the prefix. */
export const startswith: NullIfNull<[text: ColumnOrName, prefix: ColumnOrName], boolean> = wrapper('startswith');

/** The characters or bytes from a position, counting from 1, or from the end when negative. */
export const substr: Derived<[text: ColumnOrName, start: ColumnOrName, length?: ColumnOrName], 'sequence'> =
  wrapper('substr');

/** The same as `substr`. */
export const substring: typeof substr = wrapper('substring');

/** The text before so many delimiters, or after so many from the end when negative. */
export const substring_index: NullIfNull<
  [text: ColumnOrName, delimiter: ColumnOr<string>, count: ColumnOr<number>],
  string
> = wrapper('substring_index', { text: [1] });

/** Text read as bytes in the format `hex` (the default), `base64` or `utf-8`. */
export const to_binary: Nullable<[text: ColumnOrName, format?: ColumnOrName], Uint8Array> = wrapper('to_binary');

/** A number, a time or bytes as text in a format. */
export const to_char: Nullable<[value: ColumnOrName, format: ColumnOrName], string> = wrapper('to_char');

/** The same as `to_char`. */
export const to_varchar: typeof to_char = wrapper('to_varchar');

/** Text read as a decimal in a format such as `$9,999.99`. */
export const to_number: Nullable<[text: ColumnOrName, format: ColumnOrName], Decimal> = wrapper('to_number');

/** Replaces each character of `from` by the one at its place in `to`, or removes it. */
export const translate: NullIfNull<[text: ColumnOrName, from: ColumnOr<string>, to: ColumnOr<string>], string> =
  wrapper('translate', { text: [1, 2] });

/** Takes spaces, or the given characters, off both ends. Give characters as `lit('xy')`. */
export const trim: NullIfNull<[text: ColumnOrName, characters?: ColumnOrName], string> = wrapper('trim', {
  reversed: true,
});

/** `to_binary` that gives null for text that it cannot read. */
export const try_to_binary: Nullable<[text: ColumnOrName, format?: ColumnOrName], Uint8Array> =
  wrapper('try_to_binary');

/** `to_number` that gives null for text that does not match. */
export const try_to_number: Nullable<[text: ColumnOrName, format: ColumnOrName], Decimal> = wrapper('try_to_number');

/** The text if it is valid UTF-8, and otherwise null. */
export const try_validate_utf8: Nullable<[text: ColumnOrName], string> = wrapper('try_validate_utf8');

/** The text in upper case. */
export const upper: NullIfNull<[text: ColumnOrName], string> = wrapper('upper');

/** The same as `upper`. */
export const ucase: typeof upper = wrapper('ucase');

/** The bytes that Base64 text stands for. */
export const unbase64: NullIfNull<[text: ColumnOrName], Uint8Array> = wrapper('unbase64');

/** The text if it is valid UTF-8, and otherwise an error. */
export const validate_utf8: NullIfNull<[text: ColumnOrName], string> = wrapper('validate_utf8');
