import dayjs, { type Dayjs } from 'dayjs';
import utc from 'dayjs/plugin/utc.js';
import { SparkError } from '../../errors/index.js';
import { DATE, type DataType } from '../../types/index.js';
import { daysOf, fractionOf, microsOf, SECONDS_PER_DAY, secondsOf } from '../../values/datetime/calendar.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../values/datetime/parse.js';
import { padded, timestampText } from '../../values/datetime/text.js';
import { UTC, type Zone, zoneOf } from '../../values/datetime/zone.js';
import { add, floorDiv } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { type Origin, originOf, withOrigin } from './origin.js';
import { isDate, isDayjs } from './shapes.js';

// Dates and timestamps on their way out to JavaScript, and back in.

const MILLIS_PER_DAY = SECONDS_PER_DAY * 1000;

function checkedMillis(millis: number): number {
  if (Math.abs(millis) <= 1e8 * MILLIS_PER_DAY) return millis;
  throw new SparkError(
    'DATETIME_OVERFLOW',
    "A date lies outside the years that a JavaScript Date can hold. Collect it with { dates: 'string', timestamps: 'string' }.",
  );
}

export function dateOfDays(days: number): Date {
  const millis = checkedMillis(days * MILLIS_PER_DAY);
  return withOrigin(new Date(millis), DATE, days, millis);
}

/** Makes an object of a timestamp's milliseconds, which remembers the rest if there is any. */
function timestampMaker<Made extends object>(type: DataType, make: (millis: number, micros: Long) => Made) {
  return (micros: Long): Made => {
    const millis = checkedMillis(Number(floorDiv(micros, 1000)));
    const made = make(millis, micros);
    const isWhole = type.kind === 'timestamp' && fractionOf(micros) % 1000 === 0;
    return isWhole ? made : withOrigin(made, type, micros, millis);
  };
}

export const dateMaker = (type: DataType): ((micros: Long) => Date) => timestampMaker(type, millis => new Date(millis));

/**
 * Day.js keeps an offset's clock time in a `Date` of the host's zone. Its own `utcOffset` gets there by adding
 * minutes, which ends an hour off when the host's clocks change on the way.
 */
function dayjsAt(millis: number, minutes: number): Dayjs {
  if (minutes === 0) return dayjs.utc(millis);
  const clock = dayjs.utc(millis + minutes * 60_000);
  const local = new Date(2000, 0, 1, 12);
  local.setFullYear(clock.year(), clock.month(), clock.date());
  local.setHours(clock.hour(), clock.minute(), clock.second(), clock.millisecond());
  const made = Object.assign(dayjs(local), { $offset: minutes });
  if (made.valueOf() === millis && made.format() === clock.format().replace('Z', made.format('Z'))) return made;
  // The host's clocks skip this time. Day.js takes an offset of zero for none, hence the least number in its place.
  const $localOffset = (local.getTime() - clock.valueOf()) / 60_000 || Number.MIN_VALUE;
  const day = { $y: clock.year(), $M: clock.month(), $D: clock.date(), $W: clock.day() };
  return Object.assign(made, day, { $H: clock.hour(), $m: clock.minute(), $s: clock.second(), $x: { $localOffset } });
}

export function dayjsMaker(type: DataType, timeZone: string): (micros: Long) => Dayjs {
  dayjs.extend(utc);
  const zone = type.kind === 'timestamp' ? zoneOf(timeZone) : UTC;
  return timestampMaker(type, (millis, micros) => dayjsAt(millis, Math.round(zone.offsetAt(secondsOf(micros)) / 60)));
}

export function isoMaker(type: DataType): (micros: Long) => string {
  const suffix = type.kind === 'timestamp' ? 'Z' : '';
  return micros => `${timestampText(micros).replace(' ', 'T').split('.')[0]}.${padded(fractionOf(micros), 6)}${suffix}`;
}

function microsOfMillis(millis: number): Long {
  const seconds = Math.floor(millis / 1000);
  return microsOf(seconds, (millis - seconds * 1000) * 1000);
}

const isMoment = (value: unknown): value is Date | Dayjs =>
  (isDate(value) || isDayjs(value)) && !Number.isNaN(value.valueOf());

/** The day of a `Date` that is midnight in the zone. */
function dayStartingAt(millis: number, timeZone: string): number | undefined {
  const [zone, instant] = [zoneOf(timeZone), microsOfMillis(millis)];
  const day = zone.dateOf(instant);
  return zone.startOfDay(day) === instant ? day : undefined;
}

/** Reads a DATE. With `exactly`, a value that has a time of day does not fit. */
export function dateReader(timeZone: string, exactly: boolean): (value: unknown) => number | undefined {
  return value => {
    if (typeof value === 'string')
      return exactly && /\d[T ]\d.*[1-9]|\d[T ][1-9]/.test(value) ? undefined : parseDate(value);
    if (!isMoment(value)) return undefined;
    if (isDayjs(value)) {
      const hasTime = value.hour() + value.minute() + value.second() + value.millisecond() > 0;
      return exactly && hasTime ? undefined : daysOf(value.year(), value.month() + 1, value.date());
    }
    const millis = value.getTime();
    if (millis % MILLIS_PER_DAY === 0) return millis / MILLIS_PER_DAY;
    const start = dayStartingAt(millis, originOf(value)?.type.kind === 'timestampNtz' ? 'UTC' : timeZone);
    return start ?? (exactly ? undefined : Math.floor(millis / MILLIS_PER_DAY));
  };
}

/** What a cast makes of a value that was handed out. A TIMESTAMP_NTZ is the same as a timestamp in UTC. */
function timestampOf({ type, value }: Origin, zone: Zone): Long {
  if (type.kind === 'date') return zone.startOfDay(value as number);
  return type.kind === 'timestampNtz' ? zone.toInstant(value) : value;
}

export function timestampReader(zoned: boolean, timeZone: string): (value: unknown) => Long | undefined {
  return value => {
    if (typeof value === 'string') return zoned ? parseTimestamp(value, zoneOf(timeZone)) : parseTimestampNtz(value);
    if (!isMoment(value)) return undefined;
    const origin = originOf(value);
    const micros = origin ? timestampOf(origin, zoned ? zoneOf(timeZone) : UTC) : microsOfMillis(value.valueOf());
    return zoned || !isDayjs(value) ? micros : add(micros, value.utcOffset() * 60_000_000);
  };
}
