import { SparkError } from '../../errors/index.js';
import { add } from '../long.js';
import type { Long } from '../value.js';
import { MICROS_PER_SECOND, microsOf, SECONDS_PER_DAY, secondsOf } from './calendar.js';
import { regionOffsets } from './region-offsets.js';

/** A time zone. A local time is counted from 1970-01-01 00:00 on the zone's clocks, as TIMESTAMP_NTZ is. */
export class Zone {
  constructor(
    /** The id as Java writes it. */
    readonly id: string,
    /** Seconds ahead of UTC, at so many seconds since 1970. */
    readonly offsetAt: (seconds: number) => number,
    readonly isRegion: boolean = false,
  ) {}

  /**
   * The offset of a local time. In a gap it is the one from before, which moves the time forward.
   * In an overlap it is the preferred one if that is valid, else the earlier.
   */
  offsetOfLocal(seconds: number, preferred?: number): number {
    const before = this.offsetAt(seconds - SECONDS_PER_DAY);
    const after = this.offsetAt(seconds + SECONDS_PER_DAY);
    if (before === after || this.offsetAt(seconds - after) !== after) return before;
    return preferred !== after && this.offsetAt(seconds - before) === before ? before : after;
  }

  /** The local time of an instant, in whole seconds. */
  localSeconds(instant: Long): number {
    const seconds = secondsOf(instant);
    return seconds + this.offsetAt(seconds);
  }

  toLocal(instant: Long): Long {
    return add(instant, this.offsetAt(secondsOf(instant)) * MICROS_PER_SECOND);
  }

  toInstant(local: Long, preferredOffset?: number): Long {
    return add(local, -this.offsetOfLocal(secondsOf(local), preferredOffset) * MICROS_PER_SECOND);
  }

  /** The local date of an instant, in days. */
  dateOf(instant: Long): number {
    return Math.floor(this.localSeconds(instant) / SECONDS_PER_DAY);
  }

  /** The first instant of a local date. */
  startOfDay(days: number): Long {
    const midnight = days * SECONDS_PER_DAY;
    let start = midnight - this.offsetOfLocal(midnight);
    // A gap may have begun before midnight. The day then starts where it ends.
    while (start - 60 + this.offsetAt(start - 60) >= midnight) start -= 60;
    return microsOf(start, 0);
  }
}

export const UTC = new Zone('UTC', () => 0);

const SHORT_IDS = new Map(
  `ACT=Australia/Darwin AET=Australia/Sydney AGT=America/Argentina/Buenos_Aires ART=Africa/Cairo AST=America/Anchorage
  BET=America/Sao_Paulo BST=Asia/Dhaka CAT=Africa/Harare CNT=America/St_Johns CST=America/Chicago CTT=Asia/Shanghai
  EAT=Africa/Addis_Ababa ECT=Europe/Paris IET=America/Indiana/Indianapolis IST=Asia/Kolkata JST=Asia/Tokyo
  MIT=Pacific/Apia NET=Asia/Yerevan NST=Pacific/Auckland PLT=Asia/Karachi PNT=America/Phoenix PRT=America/Puerto_Rico
  PST=America/Los_Angeles SST=Pacific/Guadalcanal VST=Asia/Ho_Chi_Minh EST=-05:00 MST=-07:00 HST=-10:00`
    .split(/\s+/)
    .map(entry => entry.split('=') as [string, string]),
);

const OFFSET_ID = /^(UTC|GMT|UT|)([+-])(?:(\d\d?)(?::(\d\d?)|:(\d\d):(\d\d))?|(\d\d)(\d\d)(\d\d)?)$/;
const MAX_OFFSET = 18 * 3600;
const MOST_REMEMBERED = 4096;
const known = new Map<string, Zone | undefined>();

/** An offset as `+hh:mm`, with seconds when it has any. */
export function offsetText(offset: number): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60].slice(0, size % 60 ? 3 : 2);
  return (offset < 0 ? '-' : '+') + parts.map(part => String(part).padStart(2, '0')).join(':');
}

/** The offset with these parts, or `undefined` when one is out of range. */
export function offsetOfParts(sign: string, hours: string, minutes = '0', seconds = '0'): number | undefined {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  if (size > MAX_OFFSET || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  return sign === '-' ? 0 - size : size;
}

export function fixedZone(offset: number, prefix = ''): Zone {
  return new Zone(offset === 0 ? prefix || 'Z' : prefix + offsetText(offset), () => offset);
}

function regionZone(id: string): Zone | undefined {
  if (!/^[A-Z][\w+-]*(\/[A-Z][\w+-]*)*$/.test(id)) return undefined;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: id, timeZoneName: 'longOffset', year: 'numeric' });
    // Intl ignores the case of an id, and Java does not.
    const spelling = format.resolvedOptions().timeZone;
    if (spelling !== id && spelling.toLowerCase() === id.toLowerCase()) return undefined;
    return new Zone(id, regionOffsets(format), true);
  } catch {
    return undefined;
  }
}

function makeZone(id: string): Zone | undefined {
  if (/^(Z|UTC?|GMT)$/.test(id)) return fixedZone(0, id);
  const match = OFFSET_ID.exec(id);
  if (!match) return regionZone(id);
  const [hours, minutes, seconds] = match.slice(3).filter(Boolean);
  const offset = offsetOfParts(match[2], hours, minutes, seconds);
  return offset === undefined ? undefined : fixedZone(offset, match[1]);
}

/** The zone with a region's id, one of Java's three-letter ids or an offset, if there is one. */
export function findZone(id: string): Zone | undefined {
  const found = known.get(id);
  if (found || known.has(id)) return found;
  if (known.size >= MOST_REMEMBERED) known.clear();
  const target = SHORT_IDS.get(id);
  const zone = target ? findZone(target) : makeZone(id);
  known.set(id, zone);
  return zone;
}

export function zoneOf(id: string): Zone {
  const zone = findZone(id);
  if (zone) return zone;
  throw new SparkError(
    'INVALID_TIMEZONE',
    `'${id}' is not a time zone. Use a region such as 'Europe/Oslo', or an offset from '-18:00' to '+18:00'.`,
  );
}
