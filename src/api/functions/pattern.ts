import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, Nullable, NullIfNull } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** Whether a Java regular expression matches anywhere in the text. Give a constant pattern as `lit(...)`. */
export const rlike: NullIfNull<[text: ColumnOrName, pattern: ColumnOrName], boolean> = wrapper('rlike');

/** The same as `rlike`. */
export const regexp: typeof rlike = wrapper('regexp');

/** The same as `rlike`. */
export const regexp_like: typeof rlike = wrapper('regexp_like');

/** The number of matches. Give a constant pattern as `lit(...)`. */
export const regexp_count: NullIfNull<[text: ColumnOrName, pattern: ColumnOrName], number> = wrapper('regexp_count');

/** A group of the first match, or empty text when nothing matches. */
export const regexp_extract: NullIfNull<
  [text: ColumnOrName, pattern: ColumnOr<string>, group?: ColumnOr<number>],
  string
> = wrapper('regexp_extract', { text: [1] });

/** A group of each match. Give a constant pattern as `lit(...)`. */
export const regexp_extract_all: NullIfNull<
  [text: ColumnOrName, pattern: ColumnOrName, group?: ColumnOrName],
  string[]
> = wrapper('regexp_extract_all');

/** Where the first match starts, from 1, or 0. Give a constant pattern as `lit(...)`. */
export const regexp_instr: NullIfNull<[text: ColumnOrName, pattern: ColumnOrName, group?: ColumnOrName], number> =
  wrapper('regexp_instr');

/** Replaces each match. `$1` in the replacement is the first group. */
export const regexp_replace: NullIfNull<
  [text: ColumnOrName, pattern: ColumnOr<string>, replacement: ColumnOr<string>],
  string
> = wrapper('regexp_replace', { text: [1, 2] });

/** The first match, or null. Give a constant pattern as `lit(...)`. */
export const regexp_substr: Nullable<[text: ColumnOrName, pattern: ColumnOrName], string> = wrapper('regexp_substr');

/** Splits text at each match of a Java regular expression, into at most `limit` parts. */
export const split: NullIfNull<[text: ColumnOrName, pattern: ColumnOr<string>, limit?: ColumnOrName], string[]> =
  wrapper('split', { text: [1] });

/** A part of a URL, such as `HOST`, or one key of its `QUERY`. */
export const parse_url: Nullable<[url: ColumnOrName, part: ColumnOrName, key?: ColumnOrName], string> =
  wrapper('parse_url');

/** `parse_url` that gives null for an invalid URL. */
export const try_parse_url: Nullable<[url: ColumnOrName, part: ColumnOrName, key?: ColumnOrName], string> =
  wrapper('try_parse_url');

/** Decodes text in the form encoding of URLs. */
export const url_decode: NullIfNull<[text: ColumnOrName], string> = wrapper('url_decode');

/** `url_decode` that gives null for an invalid escape. */
export const try_url_decode: Nullable<[text: ColumnOrName], string> = wrapper('try_url_decode');

/** Encodes text in the form encoding of URLs. */
export const url_encode: NullIfNull<[text: ColumnOrName], string> = wrapper('url_encode');
