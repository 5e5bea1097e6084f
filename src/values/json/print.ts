import { doubleText } from '../number/float-text.js';
import { type Json, JsonNumber, JsonObject } from './json.js';

const SHORT_ESCAPES = new Map(
  Object.entries({ '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r', '"': '"', '\\': '\\' }),
);
const NEEDS_ESCAPE = /["\\]|[^ -\uffff]/g;

/** A character as `\uXXXX`. */
export const unicodeEscape = (unit: string): string =>
  `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;

const escapeUnit = (unit: string): string =>
  SHORT_ESCAPES.has(unit) ? `\\${SHORT_ESCAPES.get(unit)}` : unicodeEscape(unit);

/** Text as it stands between the quotes of a JSON string. */
const escapeJson = (text: string): string => text.replace(NEEDS_ESCAPE, escapeUnit);

export const quoteJson = (text: string): string => `"${escapeJson(text)}"`;

/** A float or double from its text. JSON has no NaN or infinity, so those become strings. */
export const floatingJson = (value: number, text: string): string => (Number.isFinite(value) ? text : `"${text}"`);

/** Parsed JSON as compact text. As in Spark, a number that is not an integer passes through a double. */
export function printJson(json: Json): string {
  if (typeof json === 'string') return quoteJson(json);
  if (json instanceof JsonNumber) {
    if (json.isInteger) return json.text === '-0' ? '0' : json.text;
    return floatingJson(Number(json.text), doubleText(Number(json.text)));
  }
  if (json instanceof JsonObject) {
    return `{${json.keys.map((key, index) => `${quoteJson(key)}:${printJson(json.values[index])}`).join(',')}}`;
  }
  return Array.isArray(json) ? `[${json.map(printJson).join(',')}]` : `${json}`;
}

/** A part of a JSON text as Spark copies it out, which escapes each character beyond U+FFFF. */
export const copyJson = (json: Json): string => printJson(json).replace(/[\ud800-\udfff]/g, unicodeEscape);
