import { SparkError } from '../../../errors/index.js';
import type { Long } from '../../value.js';
import { type CivilDate, civilOf, dayOfYear, fractionOf, SECONDS_PER_DAY, secondsOf, weekdayOf } from '../calendar.js';
import { padded } from '../text.js';
import type { Zone } from '../zone.js';
import { type Field, type Token, tokenize } from './tokens.js';
import { firstValue, wordsOf } from './words.js';
import { isZoneField, zoneWriter } from './zone-fields.js';

/** The moment being written. */
interface Moment {
  readonly date: CivilDate;
  readonly days: number;
  readonly secondOfDay: number;
  readonly fraction: number;
  readonly epochSeconds: number;
}

type Part = (moment: Moment) => string;

/** The days from 1858-11-17, where modified Julian days start, to 1970. */
export const MODIFIED_JULIAN_EPOCH = 40_587;

const hourOf = ({ secondOfDay }: Moment): number => (secondOfDay / 3600) | 0;
const monthOf = ({ date }: Moment): number => date.month;
const quarterOf = ({ date }: Moment): number => ((date.month + 2) / 3) | 0;

const VALUES: Readonly<Record<string, (moment: Moment) => number>> = {
  G: ({ date }) => Number(date.year > 0),
  u: ({ date }) => date.year,
  y: ({ date }) => (date.year > 0 ? date.year : 1 - date.year),
  Q: quarterOf,
  q: quarterOf,
  M: monthOf,
  L: monthOf,
  d: ({ date }) => date.day,
  D: ({ days }) => dayOfYear(days),
  g: ({ days }) => days + MODIFIED_JULIAN_EPOCH,
  E: ({ days }) => weekdayOf(days),
  F: ({ date }) => ((date.day + 6) / 7) | 0,
  a: moment => Number(hourOf(moment) >= 12),
  H: hourOf,
  k: moment => hourOf(moment) || 24,
  K: moment => hourOf(moment) % 12,
  h: moment => hourOf(moment) % 12 || 12,
  m: ({ secondOfDay }) => ((secondOfDay / 60) | 0) % 60,
  s: ({ secondOfDay }) => secondOfDay % 60,
};

function fieldPart(field: Field): Part {
  const { letter, count } = field;
  if (letter === 'S') return ({ fraction }) => `${padded(fraction, 6)}000`.slice(0, count);
  const valueAt = VALUES[letter];
  const [words, first] = [wordsOf(field), firstValue(field)];
  if (words) return moment => words[valueAt(moment) - first];
  if (!'uyg'.includes(letter)) return moment => padded(valueAt(moment), count);
  if (letter !== 'g' && count === 2) return moment => padded(Math.abs(valueAt(moment)) % 100, 2);
  const signedFrom = letter !== 'g' && count >= 4 ? 10 ** count : Infinity;
  return moment => {
    const value = valueAt(moment);
    return (value < 0 ? '-' : value >= signedFrom ? '+' : '') + padded(Math.abs(value), count);
  };
}

/** The parts, or `undefined` when one needs a field that the value lacks. An optional section is then left out. */
function partsOf(tokens: readonly Token[], zone: Zone | undefined, hasTime: boolean): Part[] | undefined {
  const parts: Part[] = [];
  for (const token of tokens) {
    if (token.kind === 'text') {
      parts.push(() => token.text);
    } else if (token.kind === 'optional') {
      for (const part of partsOf(token.tokens, zone, hasTime) ?? []) parts.push(part);
    } else if (isZoneField(token)) {
      if (!zone) return undefined;
      const write = zoneWriter(token, zone);
      parts.push(moment => write(moment.epochSeconds));
    } else {
      if (!hasTime && 'aHkKhmsS'.includes(token.letter)) return undefined;
      parts.push(fieldPart(token));
    }
  }
  return parts;
}

function writerOf(
  pattern: string,
  zone: Zone | undefined,
  hasTime: boolean,
): (seconds: number, fraction: number) => string {
  const parts = partsOf(tokenize(pattern, false), zone, hasTime);
  return (epochSeconds, fraction) => {
    if (!parts) throw new SparkError('INVALID_DATETIME_PATTERN', `'${pattern}' has a field that the value lacks.`);
    const local = zone ? epochSeconds + zone.offsetAt(epochSeconds) : epochSeconds;
    const days = Math.floor(local / SECONDS_PER_DAY);
    const moment = { date: civilOf(days), days, secondOfDay: local - days * SECONDS_PER_DAY, fraction, epochSeconds };
    // Adding the pieces one by one would keep them all alive, as a rope.
    return parts.map(part => part(moment)).join('');
  };
}

/** Writes timestamps by a pattern, in US English. Leave the zone out for TIMESTAMP_NTZ. */
export function timestampFormatter(pattern: string, zone?: Zone): (micros: Long) => string {
  const write = writerOf(pattern, zone, true);
  return micros => write(secondsOf(micros), fractionOf(micros));
}

export function dateFormatter(pattern: string): (days: number) => string {
  const write = writerOf(pattern, undefined, false);
  return days => write(days * SECONDS_PER_DAY, 0);
}
