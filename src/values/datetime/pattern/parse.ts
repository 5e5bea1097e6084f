import { fitsInt } from '../../number/integer.js';
import type { Long } from '../../value.js';
import { checkedTimestamp } from '../arithmetic.js';
import { civilOf, clockSeconds, dayOfYear, daysOf, isValidDate, microsOf, SECONDS_PER_DAY } from '../calendar.js';
import type { Zone } from '../zone.js';
import { MODIFIED_JULIAN_EPOCH } from './format.js';
import { type Fields, fieldReader } from './read.js';

const agrees = (given: number | undefined, actual: number): boolean => given === undefined || given === actual;

function yearOf({ G: era, u: year, y: yearOfEra }: Fields): number | undefined {
  if (era === undefined || yearOfEra === undefined) return year;
  return yearOfEra < 1 ? Number.NaN : era === 1 ? yearOfEra : 1 - yearOfEra;
}

/** What the text leaves out is taken from 1970-01-01. */
function resolveDate(fields: Fields): number | undefined {
  const given = yearOf(fields);
  const year = given ?? 1970;
  if (!(Math.abs(year) < 1e9)) return undefined;
  if (fields.D === undefined && fields.g === undefined) {
    return isValidDate(year, fields.M ?? 1, fields.d ?? 1) ? daysOf(year, fields.M ?? 1, fields.d ?? 1) : undefined;
  }
  const days = fields.g === undefined ? daysOf(year, 1, 1) + fields.D! - 1 : fields.g - MODIFIED_JULIAN_EPOCH;
  const date = civilOf(days);
  return agrees(given, date.year) &&
    agrees(fields.D, dayOfYear(days)) &&
    agrees(fields.M, date.month) &&
    agrees(fields.d, date.day)
    ? days
    : undefined;
}

function resolveTime({ a: half, H, k, K, h, m: minute = 0, s: second = 0 }: Fields): number | undefined {
  const ofDay = H ?? (k === 24 ? 0 : k);
  const hour = ofDay ?? (K ?? (h ?? 0) % 12) + 12 * (half ?? 0);
  const isConsistent =
    agrees(k, hour || 24) && agrees(K, hour % 12) && agrees(h, hour % 12 || 12) && agrees(half, Number(hour >= 12));
  return isConsistent ? clockSeconds(hour, minute, second) : undefined;
}

/**
 * Reads timestamps by a pattern, in US English; `undefined` for a text that does not fit it, and an error for a
 * time that is out of range.
 * Leave the zone out for TIMESTAMP_NTZ: one in the text is then ignored, or with `allowZone` false refused.
 */
export function timestampParser(
  pattern: string,
  zone?: Zone,
  allowZone = true,
  firstYear?: number,
): (text: string) => Long | undefined {
  const read = fieldReader(pattern, firstYear);
  return text => {
    const fields = read(text);
    if (!fields || (fields.zone && !allowZone)) return undefined;
    const days = resolveDate(fields);
    const time = resolveTime(fields);
    if (days === undefined || time === undefined) return undefined;
    const local = days * SECONDS_PER_DAY + time;
    const offset = zone ? (fields.zone ?? zone).offsetOfLocal(local) : 0;
    return checkedTimestamp(microsOf(local - offset, Math.floor((fields.S ?? 0) / 1000)));
  };
}

export function dateParser(pattern: string, firstYear?: number): (text: string) => number | undefined {
  const read = fieldReader(pattern, firstYear);
  return text => {
    const fields = read(text);
    const days = fields && resolveTime(fields) !== undefined ? resolveDate(fields) : undefined;
    return days !== undefined && fitsInt(days) ? days : undefined;
  };
}
