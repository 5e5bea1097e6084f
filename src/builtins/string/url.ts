import { SparkError } from '../../errors/index.js';
import { STRING } from '../../types/index.js';
import { firstMatch } from '../../values/text/regex/matching.js';
import { compileRegex } from '../../values/text/regex/translate.js';
import { decodeForm, encodeForm, parseUrl, type UrlParts } from '../../values/text/url.js';
import { type BoundScalar, type FunctionDefinition, lastResult, scalar } from '../definition.js';

const PARSE_SIGNATURE = 'url: strict string, partToExtract: strict string, key?: strict string -> string';

function bindParseUrl(fails: boolean): BoundScalar {
  // Spark reads the key as a regular expression.
  const keyPattern = lastResult((key: string) => compileRegex(`(&|^)${key}=([^&]*)`));
  return {
    type: STRING,
    run: (url: string, part: string, key?: string) => {
      if (key !== undefined && part !== 'QUERY') return null;
      const parts = parseUrl(url);
      if (!parts && fails)
        throw new SparkError('INVALID_URL', `'${url}' is not a URL. Use try_parse_url to get null instead.`);
      const found = parts && Object.hasOwn(parts, part) ? parts[part as keyof UrlParts] : undefined;
      if (key === undefined || found === undefined) return found ?? null;
      const pattern = keyPattern(key);
      return firstMatch(pattern, found)?.[pattern.groups[2]] ?? null;
    },
  };
}

function cannotDecode(text: string): never {
  throw new SparkError(
    'CANNOT_DECODE_URL',
    `In '${text}', a % lacks its two hexadecimal digits. Use try_url_decode to get null instead.`,
  );
}

function coder(
  name: string,
  summary: string,
  run: (text: string) => string | null,
  neverFails: boolean,
): FunctionDefinition {
  return scalar({
    names: [name],
    signature: 'str: string -> string',
    summary,
    nullable: true,
    neverFails,
    bind: () => ({ type: STRING, run }),
  });
}

export const urls: readonly FunctionDefinition[] = [
  scalar({
    names: ['parse_url'],
    signature: PARSE_SIGNATURE,
    summary: 'The PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF of a URL, or one key of its query.',
    nullable: true,
    bind: call => bindParseUrl(call.ansi),
  }),
  scalar({
    names: ['try_parse_url'],
    signature: PARSE_SIGNATURE,
    summary: 'As parse_url, with null for an invalid URL.',
    nullable: true,
    bind: () => bindParseUrl(false),
  }),
  coder('url_encode', 'The string encoded as an HTML form does.', encodeForm, true),
  coder(
    'url_decode',
    'The string that was encoded as an HTML form does.',
    text => decodeForm(text) ?? cannotDecode(text),
    false,
  ),
  coder('try_url_decode', 'As url_decode, with null for a malformed escape.', text => decodeForm(text) ?? null, true),
];
