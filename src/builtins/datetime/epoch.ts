import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { checkedTimestamp } from '../../values/datetime/arithmetic.js';
import { MICROS_PER_SECOND } from '../../values/datetime/calendar.js';
import { floorDiv, multiply } from '../../values/long.js';
import { decimalText, rescale } from '../../values/number/decimal.js';
import { doubleToInteger } from '../../values/number/integer.js';
import type { Long } from '../../values/value.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';

const SAME_NUMBER = { run: (value: Long) => value, inline: 'identity', neverFails: true } as const;

const timesUnit = (size: number): BoundScalar => ({ run: (count: Long) => checkedTimestamp(multiply(count, size)) });

function bindFromSeconds({ types: [type] }: CallSite): BoundScalar {
  if (T.isFloating(type)) {
    const run = (seconds: number): Long | null =>
      Number.isFinite(seconds) ? doubleToInteger(seconds * MICROS_PER_SECOND) : null;
    return { run, nullable: true, neverFails: true };
  }
  if (type.kind !== 'decimal') return timesUnit(MICROS_PER_SECOND);
  const run = (seconds: Long): Long => {
    const micros = rescale(seconds, type.scale, 6);
    if (rescale(micros, 6, type.scale) === seconds) return checkedTimestamp(micros);
    throw new SparkError(
      'ROUNDING_NECESSARY',
      `${decimalText(seconds, type.scale)} seconds is finer than a microsecond. Round it to 6 places.`,
    );
  };
  return { run };
}

function sinceEpoch(name: string, unit: string, size: number): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'timestamp: strict timestamp -> bigint',
    summary: `The whole ${unit} since 1970-01-01 00:00 UTC.`,
    run: (micros: Long) => floorDiv(micros, size),
    neverFails: true,
  });
}

const after = (unit: string): string => `The timestamp so many ${unit} after 1970-01-01 00:00 UTC.`;

export const epochFunctions: readonly ScalarDefinition[] = [
  scalar({
    names: ['unix_date'],
    signature: 'date: strict date -> int',
    summary: 'The days since 1970-01-01.',
    ...SAME_NUMBER,
  }),
  scalar({
    names: ['date_from_unix_date'],
    signature: 'days: int -> date',
    summary: 'The date so many days after 1970-01-01.',
    ...SAME_NUMBER,
  }),
  sinceEpoch('unix_seconds', 'seconds', MICROS_PER_SECOND),
  sinceEpoch('unix_millis', 'milliseconds', 1000),
  sinceEpoch('unix_micros', 'microseconds', 1),
  scalar({
    names: ['timestamp_seconds'],
    signature: 'seconds: strict numeric -> timestamp',
    summary: after('seconds'),
    bind: bindFromSeconds,
  }),
  scalar({
    names: ['timestamp_millis'],
    signature: 'count: integral -> timestamp',
    summary: after('milliseconds'),
    bind: () => timesUnit(1000),
  }),
  scalar({
    names: ['timestamp_micros'],
    signature: 'count: integral -> timestamp',
    summary: after('microseconds'),
    ...SAME_NUMBER,
  }),
];
