import { SparkError } from '../../errors/index.js';
import { infix, prefix } from '../../plan/build.js';
import type { Call } from '../../plan/expr.js';
import type { Display } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import {
  checkedDate,
  checkedTimestamp,
  localDifference,
  plusCalendarInterval,
  plusDayTime,
  plusMonths,
} from '../../values/datetime/arithmetic.js';
import { addMonths, MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { timestampText } from '../../values/datetime/text.js';
import { fitsLong, multiply, quotient } from '../../values/long.js';
import { outOfRange } from '../../values/number/errors.js';
import type { CalendarIntervalValue, Long, Value } from '../../values/value.js';
import { fitOperand, isInterval, type Operands } from '../coercion/operands.js';
import { sessionZone, zoneFor } from '../datetime/zone.js';
import type { BoundScalar, CallSite } from '../definition.js';
import { intervalNegation, scaledCalendarInterval, scaledInterval } from './intervals.js';
import type { Operator } from './numbers.js';

const bare =
  (operator: string): Display =>
  args =>
    args.join(` ${operator} `);

/** The rule for one pair of types. The datetime or interval that is worked on comes first. */
type Rule = (operator: Operator, operands: Operands, call: CallSite, ansi: boolean) => BoundScalar;

/** Makes `run` take the interval's opposite, when the operator is minus. */
function signed<Start, Amount>(
  operator: Operator,
  type: T.DataType,
  ansi: boolean,
  run: (start: Start, amount: Amount) => Value,
): typeof run {
  const negate = intervalNegation(type, ansi) as (amount: Amount) => Amount;
  return operator === '+' ? run : (start, amount) => run(start, negate(amount));
}

const dateAndDays: Rule = (operator, [date, days], call) => {
  const name = operator === '+' ? 'date_add' : 'date_sub';
  const { args, implementation } = call.call(name, date, days) as Call;
  return { args, type: T.DATE, run: implementation.run, neverFails: true, display: prefix(name) };
};

const dateAndWholeDays: Rule = (operator, args) => {
  const sign = operator === '+' ? 1 : -1;
  const daysText = (text: string): string => `extractansiintervaldays(${text})`;
  return {
    args,
    type: T.DATE,
    run: (date: number, micros: Long) => (date + sign * (quotient(micros, MICROS_PER_DAY) as number)) | 0,
    neverFails: true,
    display: ([date, days]) => `date_add(${date}, ${sign > 0 ? daysText(days) : `(- ${daysText(days)})`})`,
  };
};

const dateAndMonths: Rule = (operator, args, _, ansi) => ({
  args,
  type: T.DATE,
  run: signed(operator, args[1].type, ansi, (date: number, months: number) => checkedDate(addMonths(date, months))),
  display: bare(operator),
});

const dateAndCalendarInterval: Rule = (operator, args, call, ansi) => {
  const zone = sessionZone(call);
  const run = (date: number, interval: CalendarIntervalValue): number => {
    if (interval.micros === 0) return checkedDate(addMonths(date, interval.months) + interval.days);
    if (!ansi) return zone.dateOf(plusCalendarInterval(zone.startOfDay(date), interval, zone));
    throw new SparkError(
      'INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION',
      'An interval with a time part cannot be added to a DATE. Cast the date to TIMESTAMP.',
    );
  };
  return { args, type: T.DATE, run: signed(operator, T.CALENDAR_INTERVAL, ansi, run), display: bare(operator) };
};

const SHIFTS = { yearMonthInterval: plusMonths, dayTimeInterval: plusDayTime, calendarInterval: plusCalendarInterval };

/** A string is read as a timestamp, and the result is a string again. */
const timestampAndInterval: Rule = (operator, [given, interval], call, ansi) => {
  if (given.type === T.NULL)
    throw call.mismatch('CAST_WITHOUT_SUGGESTION', 'the NULL needs a type; cast it to TIMESTAMP');
  const start = fitOperand(call, given, 'any_timestamp');
  const zone = zoneFor(call, start.type);
  const shift = SHIFTS[interval.type.kind as keyof typeof SHIFTS];
  const run = signed(operator, interval.type, ansi, (micros: Long, amount: never) =>
    checkedTimestamp(shift(micros, amount, zone)),
  );
  const bound = { args: [start, interval], display: bare(operator) };
  if (given.type.kind !== 'string') return { ...bound, type: start.type, run };
  return {
    ...bound,
    type: given.type,
    run: (micros: Long, amount: never) => timestampText(run(micros, amount) as Long, zone),
  };
};

function checkedSpan(micros: Long): Long {
  if (fitsLong(micros)) return micros;
  throw outOfRange('The difference');
}

const timestampDifference: Rule = (_, operands, call) => {
  const types = operands.map(({ type }) => type);
  const other = types.find(type => !T.isDatetime(type) && type !== T.NULL && !(call.ansi && type.kind === 'string'));
  if (other) throw call.mismatch('UNEXPECTED_INPUT_TYPE', `${other.sql} stands where a timestamp is needed`);
  // Two kinds of timestamp meet in TIMESTAMP_NTZ.
  const type = types.includes(T.TIMESTAMP_NTZ) ? T.TIMESTAMP_NTZ : T.TIMESTAMP;
  const zone = zoneFor(call, type);
  const run = (end: Long, start: Long): Long => checkedSpan(localDifference(end, start, zone));
  return { args: operands.map(operand => call.cast(operand, type)), type: T.DAY_TIME, run, display: infix('-') };
};

const dateDifference: Rule = (_, [end, start], call) => ({
  args: [fitOperand(call, end, 'date'), start],
  type: new T.DayTimeIntervalType('day', 'day'),
  run: (a: number, b: number) => checkedSpan(multiply(a - b, MICROS_PER_DAY)),
  display: infix('-'),
});

const intervalAndNumber: Rule = (operator, [interval, given], call, ansi) => {
  const scaling = operator as '*' | '/';
  if (interval.type === T.CALENDAR_INTERVAL) {
    const display = prefix(operator === '*' ? 'multiply_interval' : 'divide_interval');
    return { ...scaledCalendarInterval(scaling, ansi), args: [interval, fitOperand(call, given, 'double')], display };
  }
  const factor = fitOperand(call, given, 'numeric');
  return { ...scaledInterval(scaling, interval.type, factor.type), args: [interval, factor], display: infix(operator) };
};

function shiftRule(start: T.DataType, amount: T.DataType): Rule | undefined {
  if (amount.kind === 'yearMonthInterval') {
    return start === T.DATE ? dateAndMonths : T.isTimestamp(start) ? timestampAndInterval : undefined;
  }
  if (amount.kind === 'calendarInterval') return start === T.DATE ? dateAndCalendarInterval : timestampAndInterval;
  if (amount.kind !== 'dayTimeInterval' || start === T.NULL) return undefined;
  return start === T.DATE && amount.end === 'day' ? dateAndWholeDays : timestampAndInterval;
}

function daysRule(start: T.DataType, amount: T.DataType): Rule | undefined {
  return start === T.DATE && amount.kind !== 'string' ? dateAndDays : undefined;
}

function differenceRule(end: T.DataType, start: T.DataType): Rule | undefined {
  if (T.isTimestamp(end) || T.isTimestamp(start)) return timestampDifference;
  return start === T.DATE ? dateDifference : undefined;
}

const scalingRule = (first: T.DataType): Rule | undefined => (isInterval(first) ? intervalAndNumber : undefined);

const RULES: Partial<Record<Operator, ((first: T.DataType, second: T.DataType) => Rule | undefined)[]>> = {
  '+': [shiftRule, daysRule],
  '-': [shiftRule, differenceRule, daysRule],
  '*': [scalingRule],
  '/': [scalingRule],
};

/** Arithmetic on a date or timestamp, or an interval scaled by a number; `undefined` for any other operands. */
export function temporalArithmetic(
  operator: Operator,
  operands: Operands,
  call: CallSite,
  ansi: boolean,
): BoundScalar | undefined {
  const [left, right] = operands;
  if (left.type.kind === right.type.kind && isInterval(left.type) && (operator === '+' || operator === '-'))
    return undefined;
  const orders: Operands[] = operator === '+' || operator === '*' ? [operands, [right, left]] : [operands];
  for (const choose of RULES[operator] ?? []) {
    for (const order of orders) {
      const rule = choose(order[0].type, order[1].type);
      if (rule) return rule(operator, order, call, ansi);
    }
  }
  return undefined;
}
