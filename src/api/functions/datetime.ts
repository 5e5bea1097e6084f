import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, ColumnsOrNames, NeverNull, Nullable, NullIfNull, NullIfUnreadable } from '../typing/calls.js';
import type { CalendarInterval, DayTimeInterval, Decimal, YearMonthInterval } from '../values/classes.js';
import { wrapper } from './wrapper.js';

/** The date so many months later, or that month's last day if it is shorter. */
export const add_months: NullIfUnreadable<[date: ColumnOrName, months: ColumnOrName], Date> = wrapper('add_months');

/** The clock time in a target zone of a TIMESTAMP_NTZ: `(source, target, time)`, or `(target, time)` from the session's zone. */
export const convert_timezone: Nullable<[...zonesAndTime: ColumnsOrNames[]], Date> = wrapper('convert_timezone', {
  rest: 0,
});

/** Today, in the session's time zone, when the query started. */
export const current_date: NeverNull<[], Date> = wrapper('current_date');

/** The same as `current_date`. */
export const curdate: typeof current_date = wrapper('curdate');

/** The instant at which the query started. */
export const current_timestamp: NeverNull<[], Date> = wrapper('current_timestamp');

/** The same as `current_timestamp`. */
export const now: typeof current_timestamp = wrapper('now');

/** The session's time zone. */
export const current_timezone: NeverNull<[], string> = wrapper('current_timezone');

/** The date so many days later. */
export const date_add: NullIfUnreadable<[date: ColumnOrName, days: ColumnOrName], Date> = wrapper('date_add');

/** The same as `date_add`. */
export const dateadd: typeof date_add = wrapper('dateadd');

/** The number of days from `start` to `end`. */
export const datediff: NullIfUnreadable<[end: ColumnOrName, start: ColumnOrName], number> = wrapper('datediff');

/** The same as `datediff`. */
export const date_diff: typeof datediff = wrapper('date_diff');

/** A date or a timestamp as text in a Java pattern, such as `yyyy-MM-dd`. */
export const date_format: NullIfUnreadable<[time: ColumnOrName, format: ColumnOr<string>], string> = wrapper(
  'date_format',
  { text: [1] },
);

/** The date so many days after 1970-01-01. */
export const date_from_unix_date: NullIfUnreadable<[days: ColumnOrName], Date> = wrapper('date_from_unix_date');

/** A field, such as `YEAR`, of a date, a timestamp or an interval. `SECOND` is a decimal. */
export const extract: Nullable<[field: ColumnOr<string>, source: ColumnOrName], number | Decimal> = wrapper('extract', {
  text: [0],
});

/** The same as `extract`. */
export const date_part: typeof extract = wrapper('date_part', { text: [0] });

/** The same as `extract`. */
export const datepart: typeof extract = wrapper('datepart', { text: [0] });

/** The date so many days earlier. */
export const date_sub: NullIfUnreadable<[date: ColumnOrName, days: ColumnOrName], Date> = wrapper('date_sub');

/** A timestamp cut down to the start of a unit, such as `hour`. */
export const date_trunc: Nullable<[unit: ColumnOr<string>, time: ColumnOrName], Date> = wrapper('date_trunc', {
  text: [0],
});

/** The day of the month, from 1. */
export const dayofmonth: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('dayofmonth');

/** The same as `dayofmonth`. */
export const day: typeof dayofmonth = wrapper('day');

/** The weekday's English name in three letters. */
export const dayname: NullIfUnreadable<[date: ColumnOrName], string> = wrapper('dayname');

/** The day of the week, from 1 for Sunday to 7. */
export const dayofweek: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('dayofweek');

/** The day of the year, from 1. */
export const dayofyear: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('dayofyear');

/** Seconds since 1970 as text, in the session's time zone. */
export const from_unixtime: NullIfUnreadable<[seconds: ColumnOrName, format?: ColumnOr<string>], string> = wrapper(
  'from_unixtime',
  { text: [1] },
);

/** Moves a timestamp by a zone's offset, so that a UTC clock time becomes that zone's. */
export const from_utc_timestamp: NullIfUnreadable<[time: ColumnOrName, zone: ColumnOr<string>], Date> = wrapper(
  'from_utc_timestamp',
  { text: [1] },
);

/** The hour, from 0 to 23. */
export const hour: NullIfUnreadable<[time: ColumnOrName], number> = wrapper('hour');

/** The last day of the date's month. */
export const last_day: NullIfUnreadable<[date: ColumnOrName], Date> = wrapper('last_day');

/** The session's clock time when the query started, as TIMESTAMP_NTZ. */
export const localtimestamp: NeverNull<[], Date> = wrapper('localtimestamp');

/** The date with these parts. */
export const make_date: Nullable<[year: ColumnOrName, month: ColumnOrName, day: ColumnOrName], Date> =
  wrapper('make_date');

/** A day-time interval of these parts. */
export const make_dt_interval: NullIfUnreadable<
  [days?: ColumnOrName, hours?: ColumnOrName, minutes?: ColumnOrName, seconds?: ColumnOrName],
  DayTimeInterval
> = wrapper('make_dt_interval');

/** A calendar interval of these parts. */
export const make_interval: Nullable<
  [
    years?: ColumnOrName,
    months?: ColumnOrName,
    weeks?: ColumnOrName,
    days?: ColumnOrName,
    hours?: ColumnOrName,
    minutes?: ColumnOrName,
    seconds?: ColumnOrName,
  ],
  CalendarInterval
> = wrapper('make_interval');

/** The timestamp with these parts. */
export const make_timestamp: Nullable<
  [
    year: ColumnOrName,
    month: ColumnOrName,
    day: ColumnOrName,
    hour: ColumnOrName,
    minute: ColumnOrName,
    second: ColumnOrName,
    zone?: ColumnOrName,
  ],
  Date
> = wrapper('make_timestamp');

/** The TIMESTAMP with these parts, in a zone or the session's. */
export const make_timestamp_ltz: Nullable<
  [
    year: ColumnOrName,
    month: ColumnOrName,
    day: ColumnOrName,
    hour: ColumnOrName,
    minute: ColumnOrName,
    second: ColumnOrName,
    zone?: ColumnOrName,
  ],
  Date
> = wrapper('make_timestamp_ltz');

/** The TIMESTAMP_NTZ with these parts. */
export const make_timestamp_ntz: Nullable<
  [
    year: ColumnOrName,
    month: ColumnOrName,
    day: ColumnOrName,
    hour: ColumnOrName,
    minute: ColumnOrName,
    second: ColumnOrName,
  ],
  Date
> = wrapper('make_timestamp_ntz');

/** A year-month interval of these parts. */
export const make_ym_interval: NullIfUnreadable<[years?: ColumnOrName, months?: ColumnOrName], YearMonthInterval> =
  wrapper('make_ym_interval');

/** The minute, from 0 to 59. */
export const minute: NullIfUnreadable<[time: ColumnOrName], number> = wrapper('minute');

/** The month, from 1 to 12. */
export const month: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('month');

/** The month's English name in three letters. */
export const monthname: NullIfUnreadable<[date: ColumnOrName], string> = wrapper('monthname');

/** The months from `start` to `end`, with a fraction in which a month has 31 days. */
export const months_between: NullIfUnreadable<
  [end: ColumnOrName, start: ColumnOrName, roundOff?: ColumnOr<boolean>],
  number
> = wrapper('months_between');

/** The first later date that falls on a weekday, such as `Mon`. */
export const next_day: Nullable<[date: ColumnOrName, weekday: ColumnOr<string>], Date> = wrapper('next_day', {
  text: [1],
});

/** The quarter of the year, from 1 to 4. */
export const quarter: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('quarter');

/** The whole second, from 0 to 59. */
export const second: NullIfUnreadable<[time: ColumnOrName], number> = wrapper('second');

/** The timestamp so many units, such as `HOUR`, later. */
export const timestamp_add: NullIfUnreadable<
  [unit: ColumnOr<string>, quantity: ColumnOrName, time: ColumnOrName],
  Date
> = wrapper('timestampadd', { text: [0] });

/** The number of whole units, such as `HOUR`, from `start` to `end`. */
export const timestamp_diff: NullIfUnreadable<
  [unit: ColumnOr<string>, start: ColumnOrName, end: ColumnOrName],
  number
> = wrapper('timestampdiff', { text: [0] });

/** The timestamp so many microseconds after 1970. */
export const timestamp_micros: NullIfNull<[micros: ColumnOrName], Date> = wrapper('timestamp_micros');

/** The timestamp so many milliseconds after 1970. */
export const timestamp_millis: NullIfNull<[millis: ColumnOrName], Date> = wrapper('timestamp_millis');

/** The timestamp so many seconds after 1970. */
export const timestamp_seconds: Nullable<[seconds: ColumnOrName], Date> = wrapper('timestamp_seconds');

/** A value as a date. Text is read as a cast reads it, or in a Java pattern. */
export const to_date: Nullable<[value: ColumnOrName, format?: ColumnOr<string>], Date> = wrapper('to_date', {
  text: [1],
});

/** A value as a timestamp. Text is read as a cast reads it, or in a Java pattern. */
export const to_timestamp: Nullable<[value: ColumnOrName, format?: ColumnOr<string>], Date> = wrapper('to_timestamp', {
  text: [1],
});

/** `to_timestamp` that always gives TIMESTAMP. Give a constant format as `lit(...)`. */
export const to_timestamp_ltz: Nullable<[value: ColumnOrName, format?: ColumnOrName], Date> =
  wrapper('to_timestamp_ltz');

/** `to_timestamp` that gives TIMESTAMP_NTZ. Give a constant format as `lit(...)`. */
export const to_timestamp_ntz: Nullable<[value: ColumnOrName, format?: ColumnOrName], Date> =
  wrapper('to_timestamp_ntz');

/** A time as seconds since 1970. Give a constant format as `lit(...)`. */
export const to_unix_timestamp: Nullable<[time: ColumnOrName, format?: ColumnOrName], number> =
  wrapper('to_unix_timestamp');

/** Moves a timestamp by a zone's offset, so that a clock time in that zone becomes UTC's. */
export const to_utc_timestamp: NullIfUnreadable<[time: ColumnOrName, zone: ColumnOr<string>], Date> = wrapper(
  'to_utc_timestamp',
  { text: [1] },
);

/** A date cut down to the start of its `year`, `quarter`, `month` or `week`. */
export const trunc: Nullable<[date: ColumnOrName, unit: ColumnOr<string>], Date> = wrapper('trunc', { text: [1] });

/** `make_interval` that gives null when it overflows. */
export const try_make_interval: Nullable<
  [
    years?: ColumnOrName,
    months?: ColumnOrName,
    weeks?: ColumnOrName,
    days?: ColumnOrName,
    hours?: ColumnOrName,
    minutes?: ColumnOrName,
    seconds?: ColumnOrName,
  ],
  CalendarInterval
> = wrapper('try_make_interval');

/** `make_timestamp` that gives null for invalid parts. */
export const try_make_timestamp: Nullable<
  [
    year: ColumnOrName,
    month: ColumnOrName,
    day: ColumnOrName,
    hour: ColumnOrName,
    minute: ColumnOrName,
    second: ColumnOrName,
    zone?: ColumnOrName,
  ],
  Date
> = wrapper('try_make_timestamp');

/** `make_timestamp_ltz` that gives null for invalid parts. */
export const try_make_timestamp_ltz: Nullable<
  [
    year: ColumnOrName,
    month: ColumnOrName,
    day: ColumnOrName,
    hour: ColumnOrName,
    minute: ColumnOrName,
    second: ColumnOrName,
    zone?: ColumnOrName,
  ],
  Date
> = wrapper('try_make_timestamp_ltz');

/** `make_timestamp_ntz` that gives null for invalid parts. */
export const try_make_timestamp_ntz: Nullable<
  [
    year: ColumnOrName,
    month: ColumnOrName,
    day: ColumnOrName,
    hour: ColumnOrName,
    minute: ColumnOrName,
    second: ColumnOrName,
  ],
  Date
> = wrapper('try_make_timestamp_ntz');

/** `to_timestamp` that gives null for text that it cannot read. Give a constant format as `lit(...)`. */
export const try_to_timestamp: Nullable<[value: ColumnOrName, format?: ColumnOrName], Date> =
  wrapper('try_to_timestamp');

/** The days since 1970-01-01. */
export const unix_date: NullIfNull<[date: ColumnOrName], number> = wrapper('unix_date');

/** The microseconds since 1970. */
export const unix_micros: NullIfNull<[time: ColumnOrName], number | bigint> = wrapper('unix_micros');

/** The whole milliseconds since 1970. */
export const unix_millis: NullIfNull<[time: ColumnOrName], number> = wrapper('unix_millis');

/** The whole seconds since 1970. */
export const unix_seconds: NullIfNull<[time: ColumnOrName], number> = wrapper('unix_seconds');

/** A time, or else the present, as seconds since 1970. */
export const unix_timestamp: Nullable<[time?: ColumnOrName, format?: ColumnOr<string>], number> = wrapper(
  'unix_timestamp',
  { text: [1] },
);

/** The day of the week, from 0 for Monday to 6. */
export const weekday: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('weekday');

/** The week's number under ISO 8601. */
export const weekofyear: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('weekofyear');

/** The last microsecond of a time window. */
export const window_time: NullIfNull<[window: ColumnOrName], Date> = wrapper('window_time');

/** The year. */
export const year: NullIfUnreadable<[date: ColumnOrName], number> = wrapper('year');
