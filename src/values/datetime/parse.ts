import { fitsLong } from '../long.js';
import { digitsBetween, fitsInt } from '../number/integer.js';
import { trimControls, trimSpaces } from '../number/trim.js';
import type { Long } from '../value.js';
import { clockSeconds, daysOf, fractionMicros, isValidDate, microsOf, SECONDS_PER_DAY } from './calendar.js';
import { findZone, type Zone } from './zone.js';

const DATE = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?=[ T]|$)|$)|$)/;
const TIME = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*)|(?!\.))(\D.*)?)?)?`;
const TIMESTAMP = new RegExp(String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]${TIME})?)?)?$`, 's');
/** Its three empty groups stand for the date, so that both patterns number the others alike. */
const TIME_ALONE = new RegExp(String.raw`^()()()(?:T|(?=\d+:))${TIME}$`, 's');

/** What a timestamp's text says. */
export interface TimestampParts {
  /** Absent for a time of day alone. */
  readonly days: number | undefined;
  readonly secondOfDay: number;
  readonly fraction: number;
  readonly zone: Zone | undefined;
}

function matchedDays(match: RegExpExecArray): number | undefined {
  const year = Number(match[1]);
  const month = Number(match[2] ?? 1);
  const day = Number(match[3] ?? 1);
  return isValidDate(year, month, day) ? daysOf(year, month, day) : undefined;
}

/** The date at the start of a text, if it has the usual form `yyyy-MM-dd`, which needs no regular expression. */
function usualDate(text: string): number | undefined {
  if (text[4] !== '-' || text[7] !== '-') return undefined;
  const year = digitsBetween(text, 0, 4);
  const month = digitsBetween(text, 5, 7);
  const day = digitsBetween(text, 8, 10);
  return year >= 0 && isValidDate(year, month, day) ? daysOf(year, month, day) : undefined;
}

function usualTimestamp(text: string): TimestampParts | undefined {
  if (text.length !== 19 || (text[10] !== ' ' && text[10] !== 'T') || text[13] !== ':' || text[16] !== ':')
    return undefined;
  const days = usualDate(text);
  const secondOfDay = clockSeconds(
    digitsBetween(text, 11, 13),
    digitsBetween(text, 14, 16),
    digitsBetween(text, 17, 19),
  );
  return days === undefined || secondOfDay === undefined
    ? undefined
    : { days, secondOfDay, fraction: 0, zone: undefined };
}

/** Reads `yyyy`, `yyyy-m` or `yyyy-m-d`; after the last, anything may follow a space or `T`. */
export function parseDate(text: string): number | undefined {
  const usual = text.length === 10 ? usualDate(text) : undefined;
  if (usual !== undefined) return usual;
  const match = DATE.exec(trimControls(text));
  const days = match ? matchedDays(match) : undefined;
  return days !== undefined && fitsInt(days) ? days : undefined;
}

export function timestampParts(text: string): TimestampParts | undefined {
  const usual = usualTimestamp(text);
  if (usual) return usual;
  const trimmed = trimControls(text);
  const match = TIMESTAMP.exec(trimmed) ?? TIME_ALONE.exec(trimmed);
  if (!match) return undefined;
  const days = match[1] ? matchedDays(match) : undefined;
  const secondOfDay = clockSeconds(Number(match[4] ?? 0), Number(match[5] ?? 0), Number(match[6] ?? 0));
  const zone = match[8] ? findZone(trimSpaces(match[8])) : undefined;
  if ((match[1] && days === undefined) || (match[8] && !zone) || secondOfDay === undefined) return undefined;
  return { days, secondOfDay, fraction: fractionMicros(match[7]), zone };
}

const ifInRange = (micros: Long): Long | undefined => (fitsLong(micros) ? micros : undefined);

/** Reads a date, a time or both, in the text's own zone if it names one. A time alone is today's. */
export function parseTimestamp(text: string, sessionZone: Zone): Long | undefined {
  const parts = timestampParts(text);
  if (!parts) return undefined;
  const zone = parts.zone ?? sessionZone;
  const local = (parts.days ?? zone.dateOf(Date.now() * 1000)) * SECONDS_PER_DAY + parts.secondOfDay;
  return ifInRange(microsOf(local - zone.offsetOfLocal(local), parts.fraction));
}

/** Reads a date with or without a time. A zone is ignored, or with `allowZone` false makes the text invalid. */
export function parseTimestampNtz(text: string, allowZone = true): Long | undefined {
  const parts = timestampParts(text);
  if (parts?.days === undefined || (parts.zone && !allowZone)) return undefined;
  return ifInRange(microsOf(parts.days * SECONDS_PER_DAY + parts.secondOfDay, parts.fraction));
}
