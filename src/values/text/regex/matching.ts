import { SparkError } from '../../../errors/index.js';
import { checkElementCount, checkValueLength, MAX_ELEMENTS } from '../../../errors/limits.js';
import { widthAt } from '../code-points.js';
import type { JavaRegex } from './translate.js';

export function firstMatch({ regex }: JavaRegex, text: string): RegExpExecArray | null {
  regex.lastIndex = 0;
  return regex.exec(text);
}

/** The match after the given one, which was the pattern's last. */
export function nextMatch({ regex }: JavaRegex, previous: RegExpExecArray): RegExpExecArray | null {
  if (previous[0] === '') regex.lastIndex += widthAt(previous.input, previous.index);
  return regex.exec(previous.input);
}

/** Splits as Java does. A limit that is not positive means none. */
export function splitByRegex(pattern: JavaRegex, text: string, limit: number): string[] {
  const pieces = firstPieces(pattern, text, limit);
  checkElementCount(pieces.length, 'split');
  return pieces;
}

function firstPieces(pattern: JavaRegex, text: string, limit: number): string[] {
  if (pattern.literal !== undefined && limit <= 0) return text.split(pattern.literal, MAX_ELEMENTS + 1);
  // Spark splits on an empty pattern itself, and drops what lies past the limit.
  if (pattern.regex.source === '(?:)' && text) {
    const kept = limit > 0 ? text.slice(0, 2 * limit) : text;
    checkElementCount(Math.ceil(kept.length / 2), 'split');
    return [...kept].slice(0, limit > 0 ? limit : undefined);
  }
  const pieces: string[] = [];
  let from = 0;
  for (let match = firstMatch(pattern, text); match && pieces.length !== limit - 1; match = nextMatch(pattern, match)) {
    const end = match.index + match[0].length;
    if (end > 0) pieces.push(text.slice(from, match.index));
    checkElementCount(pieces.length, 'split');
    from = end;
  }
  pieces.push(text.slice(from));
  return pieces;
}

/** Literal texts, and the indexes of the groups that go between them. */
export type Replacement = readonly (string | number)[];

/** Reads a replacement, in which `$1` and `${name}` stand for groups and a backslash quotes the next character. */
export function parseReplacement(text: string, { groups, names }: JavaRegex): Replacement {
  const parts: (string | number)[] = [];
  for (const [token, quoted, digits, name] of text.matchAll(/\\(.)|\$(\d+)|\$\{(\w+)\}|[\\$]|[^\\$]+/gs)) {
    if (quoted !== undefined || !/^[\\$]/.test(token)) {
      parts.push(quoted ?? token);
      continue;
    }
    // A further digit belongs to the number only if there is such a group.
    let length = 1;
    while (length < digits?.length && Number(digits.slice(0, length + 1)) < groups.length) length++;
    const group = digits === undefined ? names.get(name) : Number(digits.slice(0, length));
    if (group === undefined || group >= groups.length) {
      throw new SparkError(
        'INVALID_REGEXP_REPLACE',
        `In the replacement '${text}', ${token} names no group. Write \\$ for a dollar sign and \\\\ for a backslash.`,
      );
    }
    parts.push(groups[group], digits?.slice(length) ?? '');
  }
  return parts;
}

/** Replaces every match. As in Java, the replacement is read only if there is one. */
export function replaceMatches(pattern: JavaRegex, text: string, replacement: () => Replacement): string {
  let result = '';
  let from = 0;
  for (let match = firstMatch(pattern, text); match; match = nextMatch(pattern, match)) {
    result += text.slice(from, match.index);
    for (const part of replacement()) {
      result += typeof part === 'string' ? part : (match[part] ?? '');
      checkValueLength(result.length, 'regexp_replace');
    }
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}
