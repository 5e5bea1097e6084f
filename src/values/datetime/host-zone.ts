import { findZone, offsetText } from './zone.js';

/** A zone's offsets in the middle of each month of this year, which tell one set of rules from another. */
function offsetsOf(offsetAt: (seconds: number) => number): number[] {
  const year = new Date().getUTCFullYear();
  return Array.from({ length: 12 }, (_, month) => offsetAt(Date.UTC(year, month, 15) / 1000));
}

/**
 * The id of the zone whose clock the host's `Date` keeps. For a `TZ` that is a path or a POSIX rule, `Intl` gives no
 * name, or one whose sign is reversed, so the zone is then found by its offsets.
 */
export function hostZoneId(): string {
  const named: string | undefined = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (named && !/^Etc\/Unknown|^GMT[+-]/.test(named) && (named === 'UTC' || findZone(named))) return named;
  const own = offsetsOf(seconds => 0 - new Date(seconds * 1000).getTimezoneOffset() * 60);
  if (own.every(offset => offset === own[0])) return own[0] === 0 ? 'UTC' : offsetText(own[0]);
  const keepsSameClock = (id: string): boolean => {
    const zone = findZone(id);
    return zone !== undefined && `${offsetsOf(zone.offsetAt)}` === `${own}`;
  };
  return Intl.supportedValuesOf('timeZone').find(keepsSameClock) ?? offsetText(Math.min(...own));
}
