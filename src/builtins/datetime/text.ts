import { SparkError } from '../../errors/index.js';
import { anyNullable, callOf } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { checkedTimestamp } from '../../values/datetime/arithmetic.js';
import { MICROS_PER_SECOND } from '../../values/datetime/calendar.js';
import { timestampFormatter } from '../../values/datetime/pattern/format.js';
import { timestampParser } from '../../values/datetime/pattern/parse.js';
import { multiply, quotient, wrapLong } from '../../values/long.js';
import { ansiAdvice } from '../../values/number/errors.js';
import type { Long } from '../../values/value.js';
import { implicitCast } from '../coercion/cast.js';
import { type CallSite, lastResult, type ScalarDefinition, scalar } from '../definition.js';
import { sessionZone } from './zone.js';

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';
const READABLE = 'string|date|timestamp|timestamp_ntz';

function formatterFor(call: CallSite): (pattern: string) => (micros: Long) => string {
  return lastResult((pattern: string) => timestampFormatter(pattern, sessionZone(call)));
}

/** Reads a value as a timestamp. Only text is read by the pattern; either kind of timestamp keeps its number. */
function readByPattern(call: CallSite, args: readonly Expr[], type: T.DataType, strict: boolean): Expr {
  const zone = sessionZone(call);
  const parserOf = lastResult((pattern: string) => timestampParser(pattern, type === T.TIMESTAMP ? zone : undefined));
  const parse = (text: string, pattern: string): Long | null => {
    const micros = parserOf(pattern)(text);
    if (micros !== undefined || !strict) return micros ?? null;
    throw new SparkError(
      'CANNOT_PARSE_TIMESTAMP',
      `'${text}' is not a valid time of the pattern '${pattern}'. ${ansiAdvice('try_to_timestamp')}`,
    );
  };
  const name = strict ? 'read_timestamp' : 'try_read_timestamp';
  const nullable = !strict || anyNullable(args);
  if (args[0].type.kind === 'string') return callOf(name, args, type, { run: parse }, nullable);
  const run = (value: Long): Long =>
    args[0].type === T.DATE ? checkedTimestamp(zone.startOfDay(value as number)) : value;
  return callOf(name, [args[0]], type, { run }, nullable);
}

/** A cast inside a call, so that the column is named for the function even when nothing is left to do. */
function castAs(call: CallSite, value: Expr, type: T.DataType, strict: boolean): Expr {
  const cast = implicitCast(value, type, call.settings, strict ? 'ansi' : 'legacy');
  return cast === value
    ? callOf('cast', [value], type, { run: (same: Long) => same, inline: 'identity', neverFails: true })
    : cast;
}

function toTimestamp(name: string, summary: string, chosen?: T.DataType): ScalarDefinition {
  const [result, takesSeconds] = chosen === T.TIMESTAMP_NTZ ? ['timestamp_ntz', ''] : ['timestamp', '|numeric'];
  return scalar({
    names: [name],
    signature: [`value: ${READABLE}${takesSeconds} -> ${result}`, `value: ${READABLE}, pattern: string -> ${result}`],
    summary,
    bind: call => {
      const type = chosen ?? call.settings.timestampType;
      const strict = call.ansi && !name.startsWith('try_');
      const [value] = call.args;
      if (call.args.length === 2) return readByPattern(call, call.args, type, strict);
      return castAs(
        call,
        type === T.TIMESTAMP_NTZ && T.isNumeric(value.type) ? call.cast(value, T.STRING) : value,
        type,
        strict,
      );
    },
  });
}

function toUnixTime(name: string, summary: string, allowsNone: boolean): ScalarDefinition {
  const withValue = `value: strict ${READABLE}, pattern?: strict string = '${DEFAULT_PATTERN}' -> bigint`;
  return scalar({
    names: [name],
    signature: allowsNone ? ['-> bigint', withValue] : withValue,
    summary,
    display: args => `${name}(${args.length ? args.join(', ') : `current_timestamp(), ${DEFAULT_PATTERN}`})`,
    bind: call => {
      const args = call.args.length ? call.args : [call.call('current_timestamp')];
      return {
        args: [readByPattern(call, args, T.TIMESTAMP, call.ansi)],
        run: (micros: Long) => quotient(micros, MICROS_PER_SECOND),
        neverFails: true,
      };
    },
  });
}

export const textFunctions: readonly ScalarDefinition[] = [
  scalar({
    names: ['date_format'],
    signature: 'timestamp: timestamp, pattern: string -> string',
    summary: "Writes a timestamp by a datetime pattern, in the session's zone.",
    bind: call => {
      const formatterOf = formatterFor(call);
      return { run: (micros: Long, pattern: string) => formatterOf(pattern)(micros) };
    },
  }),
  scalar({
    names: ['from_unixtime'],
    signature: `seconds: bigint, pattern?: string = '${DEFAULT_PATTERN}' -> string`,
    summary: "Writes so many seconds after 1970-01-01 00:00 UTC by a datetime pattern, in the session's zone.",
    nullable: true,
    bind: call => {
      const formatterOf = formatterFor(call);
      return {
        run: (seconds: Long, pattern: string) => formatterOf(pattern)(wrapLong(multiply(seconds, MICROS_PER_SECOND))),
      };
    },
  }),
  scalar({
    names: ['to_date'],
    signature: `value: ${READABLE}, pattern?: string -> date`,
    summary: 'Reads a date by a datetime pattern, or as a cast does.',
    bind: call => {
      const value = call.args.length === 2 ? readByPattern(call, call.args, T.TIMESTAMP, call.ansi) : call.args[0];
      return castAs(call, value, T.DATE, call.ansi);
    },
  }),
  toTimestamp('to_timestamp', 'Reads a timestamp by a datetime pattern, or as a cast does.'),
  toTimestamp('try_to_timestamp', 'Like to_timestamp, but null for a text that it cannot read.'),
  toTimestamp('to_timestamp_ltz', 'Like to_timestamp, and always gives an instant.', T.TIMESTAMP),
  toTimestamp('to_timestamp_ntz', 'Like to_timestamp, and always gives a time without a zone.', T.TIMESTAMP_NTZ),
  toUnixTime('unix_timestamp', 'The seconds from 1970-01-01 00:00 UTC to now, or to a time read by a pattern.', true),
  toUnixTime('to_unix_timestamp', 'The seconds from 1970-01-01 00:00 UTC to a time read by a pattern.', false),
];
