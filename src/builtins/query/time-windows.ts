import { AnalysisError, SparkError } from '../../errors/index.js';
import { checkElementCount } from '../../errors/limits.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { literal } from '../../plan/build.js';
import { isFoldable } from '../../plan/expr-tree.js';
import * as T from '../../types/index.js';
import { parseCalendarInterval } from '../../values/interval/literal.js';
import { add, floorMod, multiply, subtract } from '../../values/long.js';
import type { CalendarIntervalValue, Long } from '../../values/value.js';
import { type BoundScalar, type CallSite, scalar } from '../definition.js';

const MICROS_PER_DAY = 86_400_000_000;

const spanType = (time: T.DataType): T.StructType => new T.StructType([T.field('start', time), T.field('end', time)]);

function intervalOf(text: string): CalendarIntervalValue {
  try {
    return parseCalendarInterval(text);
  } catch (cause) {
    if (!(cause instanceof SparkError)) throw cause;
    throw new AnalysisError('CANNOT_PARSE_INTERVAL', `'${text}' is not a duration such as '10 minutes'.`, { cause });
  }
}

/** A duration in microseconds, from its text or a whole number. A day is always 24 hours here. */
function duration(call: CallSite, index: number): Long | undefined {
  const value = call.constant(index);
  if (value === undefined || (value !== null && T.isIntegral(call.types[index]))) return value as Long | undefined;
  if (typeof value !== 'string') {
    throw new AnalysisError('_LEGACY_ERROR_TEMP_1114', "A window's durations must be strings, such as '10 minutes'.");
  }
  const { months, days, micros } = intervalOf(value);
  if (months === 0) return add(multiply(days, MICROS_PER_DAY), micros);
  throw new AnalysisError(
    '_LEGACY_ERROR_TEMP_3231',
    `A window cannot be measured in months or years, as '${value}' is.`,
  );
}

function bindWindow(call: CallSite): BoundScalar {
  const width = duration(call, 1)!;
  const [slide, start] = [duration(call, 2) ?? width, duration(call, 3) ?? 0];
  if (width <= 0 || slide <= 0)
    throw call.mismatch('VALUE_OUT_OF_RANGE', 'the duration and the slide must be positive');
  if (slide > width || start >= slide || -start >= slide) {
    const reason = 'the slide must not exceed the duration, and the start must be less than the slide';
    throw call.mismatch('PARAMETER_CONSTRAINT_VIOLATION', reason);
  }
  const time = call.types[0].kind === 'struct' ? call.call('window_time', call.args[0]) : call.args[0];
  const args = [time, ...[width, slide, start].map(micros => literal(micros, T.LONG))];
  const type = spanType(time.type);
  const lastStart = (time: Long): Long => subtract(time, floorMod(subtract(time, start), slide));
  const span = (from: Long): Long[] => [from, add(from, width)];
  if (slide === width) return { args, type, run: (time: Long) => span(lastStart(time)) };
  checkElementCount(Number(width) / Number(slide), 'window');
  const run = (time: Long): Long[][] => {
    const spans: Long[][] = [];
    for (let from = lastStart(time); add(from, width) > time; from = subtract(from, slide)) spans.push(span(from));
    return spans;
  };
  // The analyser gives each of a row's sliding windows a row of its own.
  return { args, type: new T.ArrayType(type, false), run };
}

function bindSession(call: CallSite): BoundScalar {
  const [time, gap] = call.args;
  if (gap.type.kind === 'string' && isFoldable(gap)) intervalOf((evaluateConstant(gap) as string | null) ?? '0 days');
  const interval = gap.type.kind === 'string' ? call.cast(gap, T.CALENDAR_INTERVAL) : gap;
  return {
    args: [time, call.call('+', time, interval)],
    type: spanType(time.type),
    run: (start: Long, end: Long) => [start, end],
  };
}

export const timeWindowFunctions = [
  scalar({
    names: ['window'],
    signature: 'time: any_timestamp|struct, duration: const any, slide?: const any, start?: const any -> struct',
    summary: 'The start and end of each tumbling or sliding window that holds the time.',
    bind: bindWindow,
  }),
  scalar({
    names: ['session_window'],
    signature: 'time: any_timestamp, gap: string|interval -> struct',
    summary: 'As a grouping key, the start and end of a run of rows that each come within the gap of the last.',
    bind: bindSession,
  }),
  scalar({
    names: ['window_time'],
    signature: 'window: any -> timestamp',
    summary: 'The last microsecond of a time window or a session window.',
    bind(call) {
      const [type] = call.types;
      const [, end] = type.kind === 'struct' && type.fields.length === 2 ? type.fields : [];
      if (end?.name !== 'end' || !T.isTimestamp(end.dataType)) {
        throw call.unexpectedType(0, 'the result of window or session_window');
      }
      return {
        type: end.dataType,
        nullable: true,
        run: (span: (Long | null)[]) => (span[1] === null ? null : subtract(span[1], 1)),
      };
    },
  }),
];
