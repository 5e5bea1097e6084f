import type { Cursor } from './cursor.js';

const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|(.))/gs;

/** `\%` and `\_` keep their backslash, so that LIKE still sees it. */
const ESCAPED = new Map(
  Object.entries({ 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

function unescaped(_: string, short?: string, long?: string, octal?: string, other = ''): string {
  if (short) return String.fromCharCode(Number.parseInt(short, 16));
  if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
  if (!long) return ESCAPED.get(other) ?? other;
  const code = Number.parseInt(long, 16);
  return code > 0x10ffff ? '??' : String.fromCodePoint(code);
}

/** The text of one string token. */
export function stringToken(cursor: Cursor): string {
  if (cursor.peek().kind !== 'string') throw cursor.unexpected('a string');
  const { text } = cursor.next();
  if (text[0] === 'r' || text[0] === 'R') return text.slice(2, -1);
  const body = text.slice(1, -1);
  if (!body.includes('\\') || cursor.settings.flag('spark.sql.parser.escapedStringLiterals')) return body;
  // Java writes half a surrogate pair to UTF-8 as a question mark.
  return body.replace(ESCAPE, unescaped).replace(/\p{Surrogate}/gu, '?');
}

/** The text of strings that stand side by side, which join into one. */
export function adjacentStrings(cursor: Cursor): string {
  let text = stringToken(cursor);
  while (cursor.peek().kind === 'string') text += stringToken(cursor);
  return text;
}
