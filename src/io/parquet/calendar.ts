import type { NumberVector, Vector } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { daysOf, fractionOf, microsOf, SECONDS_PER_DAY, secondsOf } from '../../values/datetime/calendar.js';
import { zoneOf } from '../../values/datetime/zone.js';
import type { Long } from '../../values/value.js';
import { mapVector } from '../columns/vectors.js';
import { noteOf } from './footer.js';
import type { FileMetadata } from './metadata.js';

/** What to make of old times: take them as they are, move them out of Spark 2's calendar, or refuse them. */
export type RebaseMode = 'CORRECTED' | 'LEGACY' | 'EXCEPTION';

export interface Calendar {
  readonly datetime: RebaseMode;
  readonly int96: RebaseMode;
  /** The zone in which Spark 2's calendar was applied. */
  readonly zone: string;
}

/** 15 October 1582, before which Spark 2 counted days in the Julian calendar. */
const FIRST_GREGORIAN_DAY = -141_427;
/** 1900, before which Spark 2 gave each zone its present standard offset, and not its local mean time. */
const FIRST_ZONED_MICROS = -2_208_988_800e6;
/** 1 March of the year 0 in the Julian calendar. */
const JULIAN_EPOCH = -719_470;

/** Values from this one on are the same in both calendars. */
export const firstSharedOf = (type: T.DataType): number => (type === T.DATE ? FIRST_GREGORIAN_DAY : FIRST_ZONED_MICROS);

/** A file of Spark's says which calendar it has. `given` is for all others. */
export function calendarOf(footer: FileMetadata, given: Calendar, isOverruled: boolean): Calendar {
  const version = noteOf(footer, 'org.apache.spark.version');
  if (version === undefined) return given;
  const modeOf = (key: string, before: RegExp): RebaseMode =>
    !isOverruled && (before.test(version) || noteOf(footer, `org.apache.spark.${key}`) !== undefined)
      ? 'LEGACY'
      : 'CORRECTED';
  return {
    datetime: modeOf('legacyDateTime', /^[12]\./),
    int96: modeOf('legacyINT96', /^([12]|3\.0)\./),
    zone: noteOf(footer, 'org.apache.spark.timeZone') ?? given.zone,
  };
}

/** The day that has the same year, month and day of the month as a Julian one. */
function rebasedDay(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const year = Math.floor((4 * (days - JULIAN_EPOCH) + 3) / 1461);
  const sinceMarch = days - JULIAN_EPOCH - Math.floor((1461 * year) / 4);
  return daysOf(year, 3, 1) + sinceMarch;
}

function timeRebaser(zoneId: string): (micros: Long) => Long {
  const zone = zoneOf(zoneId);
  // Spark's tables of these shifts were made in 2020.
  const standard = Math.min(...[1, 7].map(month => zone.offsetAt(daysOf(2020, month, 15) * SECONDS_PER_DAY)));
  return micros => {
    if (micros >= FIRST_ZONED_MICROS) return micros;
    const local = secondsOf(micros) + standard;
    const day = Math.floor(local / SECONDS_PER_DAY);
    return zone.toInstant(microsOf(local + (rebasedDay(day) - day) * SECONDS_PER_DAY, fractionOf(micros)));
  };
}

/** Turns stored dates or timestamps into those of today's calendar. */
export function rebaserOf(
  type: T.DataType,
  mode: RebaseMode,
  zone: string,
  column: string,
): (vector: Vector) => Vector {
  const first = firstSharedOf(type);
  return vector => {
    if (!(vector as NumberVector).data.some(value => value < first)) return vector;
    if (mode === 'LEGACY') return mapVector(vector, type, type === T.DATE ? rebasedDay : timeRebaser(zone));
    throw new SparkError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      `The column ${column} has times so old that Spark 2's calendar and today's differ on them. Set the options datetimeRebaseMode and int96RebaseMode to LEGACY if Spark 2 or Hive wrote them, and otherwise to CORRECTED.`,
    );
  };
}
