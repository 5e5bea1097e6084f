import { SparkError } from '../../errors/index.js';
import { checkElementCount } from '../../errors/limits.js';
import * as T from '../../types/index.js';
import { checkedDate, checkedTimestamp } from '../../values/datetime/arithmetic.js';
import { addMonths, MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { UTC, type Zone, zoneOf } from '../../values/datetime/zone.js';
import { add, floorDiv, floorMod, multiply, quotient, remainder, subtract, wrapLong } from '../../values/long.js';
import type { CalendarIntervalValue, Long, Value } from '../../values/value.js';
import { commonType } from '../coercion/common-type.js';
import { type BoundScalar, type CallSite, scalar } from '../definition.js';

/** How many steps fit, counting the start. */
function lengthOf(start: Long, stop: Long, step: Long): number {
  if (start === stop) return 1;
  if (step === 0 || step > 0 !== start < stop) {
    throw new SparkError(
      'INVALID_PARAMETER_VALUE.SEQUENCE_STEP',
      'The step of sequence does not lead from its start to its stop.',
    );
  }
  const length = add(quotient(subtract(stop, start), step), 1);
  checkElementCount(length, 'sequence');
  return Number(length);
}

function integers(start: Long, stop: Long, step: Long = start <= stop ? 1 : -1): Long[] {
  return Array.from({ length: lengthOf(start, stop, step) }, (_, index) => add(start, multiply(step, index)));
}

/** Each element is the start plus so many steps, so the 31st comes back after a short month. */
function instants(start: Long, stop: Long, { months, days, micros }: CalendarIntervalValue, zone: Zone): Long[] {
  if (months === 0 && days === 0) return integers(start, stop, micros);
  const roughStep = wrapLong(add(multiply(months * 28 + days, MICROS_PER_DAY), micros));
  lengthOf(start, stop, roughStep);
  const local = zone.toLocal(start);
  const [day, time] = [Number(floorDiv(local, MICROS_PER_DAY)), floorMod(local, MICROS_PER_DAY)];
  const elements: Long[] = [];
  // Going back, Spark still takes an element that lies one microsecond past the stop.
  for (let next = start; roughStep > 0 ? next <= stop : next >= subtract(stop, 1); ) {
    const index = elements.push(next);
    checkElementCount(index, 'sequence');
    const date = checkedDate(checkedDate(addMonths(day, months * index)) + days * index);
    const shifted = checkedTimestamp(add(multiply(date, MICROS_PER_DAY), time));
    next = checkedTimestamp(add(zone.toInstant(shifted), multiply(micros, index)));
  }
  return elements;
}

function stepOf(type: T.DataType | undefined, step: Value | undefined, forward: boolean): CalendarIntervalValue {
  if (type === undefined) return { months: 0, days: forward ? 1 : -1, micros: 0 };
  if (type.kind === 'yearMonthInterval') return { months: step as number, days: 0, micros: 0 };
  if (type.kind !== 'dayTimeInterval') return step as CalendarIntervalValue;
  return {
    months: 0,
    days: Number(quotient(step as Long, MICROS_PER_DAY)),
    micros: remainder(step as Long, MICROS_PER_DAY),
  };
}

function temporal(type: T.DataType, { types, settings }: CallSite): BoundScalar['run'] {
  const zone = type === T.TIMESTAMP_NTZ ? UTC : zoneOf(settings.timeZone);
  if (type !== T.DATE)
    return (start: Long, stop: Long, step?: Value) =>
      instants(start, stop, stepOf(types[2], step, start <= stop), zone);
  return (start: number, stop: number, given?: Value) => {
    const step = stepOf(types[2], given, start <= stop);
    if (step.months === 0 && step.days === 0) {
      throw new SparkError(
        'INVALID_PARAMETER_VALUE.SEQUENCE_STEP',
        'A sequence of dates needs a step of a day or more.',
      );
    }
    return instants(zone.startOfDay(start), zone.startOfDay(stop), step, zone).map(instant => zone.dateOf(instant));
  };
}

const isStepInTime = (type: T.DataType): boolean => T.isAnsiInterval(type) || type === T.CALENDAR_INTERVAL;

export const sequence = scalar({
  names: ['sequence'],
  signature: 'start: any, stop: any, step?: any -> array',
  summary: 'Lists the whole numbers, dates or timestamps from start to stop, both included.',
  bind(call) {
    const { types } = call;
    const timed = types.length === 3 && isStepInTime(types[2]);
    const type = commonType(timed ? types.slice(0, 2) : types, call.ansi);
    if (!type || !(T.isIntegral(type) ? !timed : T.isDatetime(type) && (timed || types.length === 2))) {
      throw call.mismatch(
        'SEQUENCE_WRONG_INPUT_TYPES',
        'it needs whole numbers, or two dates or timestamps and an interval',
      );
    }
    const args = call.args.map((arg, index) => (timed && index === 2 ? arg : call.cast(arg, type)));
    return { args, type: new T.ArrayType(type, false), run: T.isIntegral(type) ? integers : temporal(type, call) };
  },
});
