import type { Long } from '../value.js';
import { civilOf, fractionOf, SECONDS_PER_DAY } from './calendar.js';
import { UTC, type Zone } from './zone.js';

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

/** A number that is not negative, with zeros before it up to the width. */
export function padded(value: Long, width: number): string {
  return width === 2 && value < 100 ? TWO_DIGITS[value as number] : String(value).padStart(width, '0');
}

/** A point and the digits of so many microseconds without their last zeros; nothing for none. */
export function fractionText(micros: number): string {
  return micros === 0 ? '' : `.${padded(micros, 6).replace(/0+$/, '')}`;
}

/** A date as `yyyy-MM-dd`, with a sign when the year is negative or has more digits. */
export function dateText(days: number): string {
  const { year, month, day } = civilOf(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${padded(Math.abs(year), 4)}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
}

/** A timestamp as a cast to STRING writes it. Leave the zone out for TIMESTAMP_NTZ. */
export function timestampText(micros: Long, zone: Zone = UTC): string {
  const local = zone.localSeconds(micros);
  const days = Math.floor(local / SECONDS_PER_DAY);
  const time = local - days * SECONDS_PER_DAY;
  const clock = `${TWO_DIGITS[(time / 3600) | 0]}:${TWO_DIGITS[((time / 60) | 0) % 60]}:${TWO_DIGITS[time % 60]}`;
  return `${dateText(days)} ${clock}${fractionText(fractionOf(micros))}`;
}
