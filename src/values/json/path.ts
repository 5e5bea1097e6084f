import { type Json, JsonObject } from './json.js';
import { copyJson, printJson } from './print.js';

/** A member's name, an index, or `true` for every element of an array. */
export type JsonPath = readonly (string | number | true)[];

const STEP = /\.\s*([^.[]+)|\[\s*'([^'?]+)'\]|\[\s*(\d+)\s*\]|\[\s*\*\s*\]/y;

/** The steps of a path such as `$.a[0]['b c'][*]`, or `undefined` for one that can match nothing. */
export function parseJsonPath(text: string): JsonPath | undefined {
  if (!text.startsWith('$')) return undefined;
  const steps: JsonPath[number][] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < text.trimEnd().length; ) {
    const match = STEP.exec(text);
    const name = match?.[1] ?? match?.[2];
    if (!match || name === '*') return undefined;
    steps.push(name ?? (match[3] === undefined ? true : Number(match[3])));
  }
  return steps;
}

/**
 * How a match is written. At first a string is `raw`, without its quotes. Below a wildcard it is `quoted`. Below two
 * wildcards in a row, arrays are `flattened` into one.
 */
type Style = 'raw' | 'quoted' | 'flattened';

/** The text of what a path matches, by Hive's rules as Spark keeps them, or null. */
export function selectJson(json: Json, path: JsonPath): string | null {
  const written: string[] = [];
  return select(json, path, 0, 'raw', written) ? written.join(' ') : null;
}

/** Adds the matches to `out`, and tells whether there were any. */
function select(json: Json, path: JsonPath, at: number, style: Style, out: string[]): boolean {
  const step = path[at];
  if (step === undefined && !(style === 'flattened' && Array.isArray(json))) {
    out.push(style !== 'raw' ? printJson(json) : typeof json === 'string' ? json : copyJson(json));
    return true;
  }
  if (typeof step === 'string') {
    const matches = (item: Json, i: number): boolean =>
      (json as JsonObject).keys[i] === step && item !== null && select(item, path, at + 1, style, out);
    return json instanceof JsonObject && json.values.some(matches);
  }
  if (!Array.isArray(json)) return false;
  const beforeWildcard = path[at + 1] === true;
  if (typeof step === 'number')
    return step < json.length && select(json[step], path, at + 1, beforeWildcard ? 'quoted' : style, out);
  const selectEach = (next: number, inner: Style, into: string[]): number =>
    json.filter(item => select(item, path, next, inner, into)).length;
  if (step === undefined) return selectEach(at, style, out) > 0;
  const items: string[] = [];
  const count = beforeWildcard
    ? selectEach(at + 2, 'flattened', items)
    : selectEach(at + 1, style === 'raw' ? 'quoted' : style, items);
  // The first wildcard gives a single match as it is, and not in an array.
  if (beforeWildcard || style === 'quoted' || count > 1) out.push(`[${items.join(',')}]`);
  else if (count === 1) out.push(items.join(','));
  return count > 0;
}
