import { SparkError } from '../../errors/index.js';
import type { Accumulator } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { add } from '../../values/long.js';
import { decimalText, divideHalfUp, fitsPrecision, rescale } from '../../values/number/decimal.js';
import { arithmeticOverflow, decimalOverflow } from '../../values/number/errors.js';
import { INT_RANGE, inRange, LONG_RANGE } from '../../values/number/integer.js';
import type { Long, Value } from '../../values/value.js';
import { type AggregateDefinition, accumulator, aggregate, type BoundAggregate, type CallSite } from '../definition.js';

interface Total {
  sum: Long;
  count: number;
  /** Whether the running sum has left its type's range, which under `try_` makes the result null. */
  lost: boolean;
}

type Kernel = 'sum' | 'avg';
type Overflow = 'throw' | 'null' | 'wrap';

function doubleTotal(kernel: Kernel): Accumulator {
  return accumulator({
    kernel,
    init: () => ({ sum: 0, count: 0 }),
    add(total, value: Long) {
      total.sum += Number(value);
      total.count++;
      return total;
    },
    merge: (a, b) => ({ sum: a.sum + b.sum, count: a.count + b.count }),
    result: ({ sum, count }) => (count === 0 ? null : kernel === 'sum' ? sum : sum / count),
  });
}

/** `fit` checks each running sum, and gives null for one that is lost. */
function exactTotal(
  kernel: Kernel,
  fit: (sum: Long) => Long | null,
  finish: (sum: Long, count: number) => Value,
): Accumulator {
  const increase = (total: Total, value: Long, count: number): Total => {
    const sum = fit(add(total.sum, value));
    total.lost ||= sum === null;
    total.sum = sum ?? 0;
    total.count += count;
    return total;
  };
  return accumulator<Total>({
    kernel,
    init: () => ({ sum: 0, count: 0, lost: false }),
    add: (total, value: Long) => increase(total, value, 1),
    merge: (a, b) => increase({ ...a, lost: a.lost || b.lost }, b.sum, b.count),
    result: ({ sum, count, lost }) => (count === 0 || lost ? null : finish(sum, count)),
    fromTotal(total, count) {
      const sum = fit(total);
      return sum === null ? null : finish(sum, count);
    },
  });
}

function integerTotal(kernel: Kernel, type: T.DataType, overflow: Overflow): BoundAggregate {
  const range = type.kind === 'yearMonthInterval' ? INT_RANGE : LONG_RANGE;
  const fit = (sum: Long): Long | null => {
    if (inRange(sum, range)) return sum;
    if (overflow === 'null') return null;
    if (T.isAnsiInterval(type)) {
      throw new SparkError(
        'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION',
        `The sum does not fit in ${type.sql}. Use try_${kernel} to get null.`,
      );
    }
    if (overflow === 'throw') throw arithmeticOverflow(`The sum ${sum}`, 'try_sum');
    return range.wrap(sum);
  };
  const total = exactTotal(kernel, fit, kernel === 'sum' ? sum => sum : divideHalfUp);
  // A kernel watches a running total only near the ends of 64 bits.
  return { type, accumulator: range === INT_RANGE ? { ...total, kernel: undefined } : total };
}

function decimalTotal(kernel: Kernel, { precision, scale }: T.DecimalType, overflow: Overflow): BoundAggregate {
  const sumType = T.boundedDecimal(precision + 10, scale);
  const type = kernel === 'sum' ? sumType : T.boundedDecimal(precision + 4, scale + 4);
  const finish = (sum: Long, count: number): Value => {
    const value = kernel === 'sum' ? sum : divideHalfUp(rescale(sum, scale, type.scale), count);
    if (fitsPrecision(sum, sumType.precision) && fitsPrecision(value, type.precision)) return value;
    if (overflow !== 'throw') return null;
    if (!fitsPrecision(sum, sumType.precision))
      throw arithmeticOverflow(`The sum ${decimalText(sum, scale)}`, `try_${kernel}`);
    throw decimalOverflow(decimalText(value, type.scale), type);
  };
  return { type, accumulator: exactTotal(kernel, sum => sum, finish) };
}

function bindTotal(kernel: Kernel, type: T.DataType, overflow: Overflow): BoundAggregate {
  if (type.kind === 'decimal') return decimalTotal(kernel, type, overflow);
  if (T.isAnsiInterval(type)) {
    const widest = type.kind === 'dayTimeInterval' ? T.DAY_TIME : T.YEAR_MONTH;
    return integerTotal(kernel, kernel === 'sum' ? type : widest, overflow);
  }
  if (kernel === 'sum' && T.isIntegral(type)) return integerTotal(kernel, T.LONG, overflow);
  return { type: T.DOUBLE, accumulator: doubleTotal(kernel) };
}

const overflowOf = ({ name, ansi }: CallSite): Overflow => (name.startsWith('try_') ? 'null' : ansi ? 'throw' : 'wrap');

function total(names: string[], kernel: Kernel, summary: string): AggregateDefinition {
  const signature = 'expr: any -> number or interval';
  const bind = (call: CallSite): BoundAggregate => {
    // Of the datetime types, Spark takes only TIMESTAMP, as seconds.
    const [given] = call.args;
    const asDouble = given.type === T.TIMESTAMP || given.type === T.NULL || given.type.kind === 'string';
    const arg = asDouble ? call.cast(given, T.DOUBLE) : given;
    if (!T.isNumeric(arg.type) && !T.isAnsiInterval(arg.type)) throw call.unexpectedType(0, 'a number or an interval');
    return { ...bindTotal(kernel, arg.type, overflowOf(call)), args: [arg] };
  };
  return aggregate({ names, signature, summary, bind });
}

/** The average of one value of each pair in which neither is null. */
function pairedAverage(name: string, index: 0 | 1, summary: string): AggregateDefinition {
  return aggregate({
    names: [name],
    signature: 'y: numeric, x: numeric -> number',
    summary,
    bind(call) {
      const { type, accumulator: average } = bindTotal('avg', call.types[index], overflowOf(call));
      return {
        type,
        accumulator: { ...average, kernel: undefined, add: (state, ...pair) => average.add(state, pair[index]) },
      };
    },
  });
}

const product = accumulator<number | null>({
  init: () => null,
  add: (held, value: number) => (held ?? 1) * value,
  merge: (a, b) => (a === null ? b : a * (b ?? 1)),
  result: held => held,
});

export const totals = [
  aggregate({
    names: ['product'],
    signature: 'expr: double -> double',
    summary: 'Multiplies the values.',
    internal: true,
    bind: () => ({ accumulator: product }),
  }),
  total(['sum'], 'sum', 'Adds up the values.'),
  total(['try_sum'], 'sum', 'Adds up the values, and gives null on overflow.'),
  total(['avg', 'mean'], 'avg', 'Gives the mean of the values.'),
  total(['try_avg'], 'avg', 'Gives the mean of the values, or null on overflow.'),
  pairedAverage('regr_avgy', 0, 'Gives the mean of y over the pairs in which neither value is null.'),
  pairedAverage('regr_avgx', 1, 'Gives the mean of x over the pairs in which neither value is null.'),
];
