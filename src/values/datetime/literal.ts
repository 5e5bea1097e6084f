import { DATE, type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/index.js';
import { trimSpaces } from '../number/trim.js';
import type { Settings } from '../settings.js';
import type { Long } from '../value.js';
import { MICROS_PER_DAY } from './calendar.js';
import { parseDate, parseTimestamp, parseTimestampNtz, timestampParts } from './parse.js';
import { findZone, type Zone, zoneOf } from './zone.js';

const DAYS_FROM_TODAY: Record<string, number> = { yesterday: -1, today: 0, tomorrow: 1 };

/** The value of `epoch`, `now`, `today`, `yesterday` or `tomorrow`, which only constants may be written as. */
export function specialDatetime(text: string, type: DataType, zone: Zone, now: Long): Long | undefined {
  const match = /^(epoch|now|today|yesterday|tomorrow)(?: (.*))?$/is.exec(trimSpaces(text));
  if (!match) return undefined;
  const word = match[1].toLowerCase();
  // A zone after the word must be valid, and is then ignored.
  if (match[2] && (word === 'now' || !findZone(trimSpaces(match[2])))) return undefined;
  if (word === 'epoch') return 0;
  const days = zone.dateOf(now) + (DAYS_FROM_TODAY[word] ?? 0);
  if (type === DATE) return days;
  if (word === 'now') return type === TIMESTAMP ? now : zone.toLocal(now);
  return type === TIMESTAMP ? zone.startOfDay(days) : days * MICROS_PER_DAY;
}

function literalType(keyword: string, text: string, settings: Settings): DataType {
  if (keyword === 'DATE') return DATE;
  if (keyword === 'TIMESTAMP_NTZ') return TIMESTAMP_NTZ;
  return keyword === 'TIMESTAMP_LTZ' || timestampParts(text)?.zone ? TIMESTAMP : settings.timestampType;
}

/** Reads the text after DATE, TIMESTAMP, TIMESTAMP_LTZ or TIMESTAMP_NTZ. */
export function datetimeLiteral(
  keyword: string,
  text: string,
  settings: Settings,
): { value: Long; type: DataType } | undefined {
  const type = literalType(keyword.toUpperCase(), text, settings);
  const zone = zoneOf(settings.timeZone);
  const parse = type === DATE ? parseDate : type === TIMESTAMP_NTZ ? parseTimestampNtz : undefined;
  const value =
    specialDatetime(text, type, zone, Date.now() * 1000) ?? (parse ? parse(text) : parseTimestamp(text, zone));
  return value === undefined ? undefined : { value, type };
}
