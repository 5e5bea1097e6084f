import type { Steps } from '../../columns/steps.js';
import { SparkError } from '../../errors/index.js';
import type { Expr } from '../../plan/expr.js';
import type { SlidingState } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { decimalToDouble, fitsPrecision, scaleDouble } from '../../values/number/decimal.js';
import { doubleToInteger, LONG_RANGE, rangeOf } from '../../values/number/integer.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Long, Value } from '../../values/value.js';
import { parseExpected } from '../coercion/expected-type.js';
import { implicitType } from '../coercion/implicit-cast.js';
import { staticValue } from '../coercion/static-value.js';
import { type AggregateDefinition, accumulator, aggregate, type BoundAggregate, type CallSite } from '../definition.js';
import { listOf, refuseDistinct, wrongOrderings } from './collectors.js';
import { QuantileSummary } from './quantile-summary.js';
import { RankedSet } from './ranked-set.js';
import { selectRank } from './select-rank.js';

/** How a type's values go to doubles and back, for the aggregates that work on doubles. */
export function viaDouble(type: T.DataType): { to: (value: Long) => number; from: (value: number) => Value } {
  if (type.kind === 'decimal') {
    // A decimal of many nines rounds up on its way through a double.
    const fitted = (value: Long): Value => (fitsPrecision(value, type.precision) ? value : null);
    return { to: value => decimalToDouble(value, type.scale), from: value => fitted(scaleDouble(value, type.scale)) };
  }
  if (T.isFloating(type)) return { to: Number, from: type === T.FLOAT ? Math.fround : Number };
  return { to: Number, from: value => doubleToInteger(value, T.isIntegral(type) ? rangeOf(type) : LONG_RANGE) };
}

/** The constant percentages at an argument, and the result for them: an array only if they were given as one. */
function percentages(
  call: CallSite,
  index: number,
  type: T.DataType,
): { shares: number[]; type: T.DataType; pack(values: Value[]): Value } {
  const given = call.constant(index) as number | number[] | null;
  if (given === null) throw call.mismatch('UNEXPECTED_NULL', 'the percentage cannot be null');
  // Spark reads both null and NaN as zero here.
  const shares = [given].flat().map(share => share || 0);
  if (shares.some(share => share < 0 || share > 1))
    throw call.mismatch('VALUE_OUT_OF_RANGE', 'a percentage must be from 0.0 to 1.0');
  if (!Array.isArray(given)) return { shares, type, pack: values => values[0] };
  return { shares, type: new T.ArrayType(type, false), pack: values => (values.length ? values : null) };
}

interface Weighted {
  readonly value: Long;
  readonly weight: number;
}

/** A value of weight one stands for itself. */
type Item = Weighted | number;

/** Finds the value at each rank, counted from 0, among the sorted values repeated by their weights. */
function ranked(
  given: readonly Item[],
  type: T.DataType,
  descending: boolean,
): { total: number; at(rank: number): Long } {
  if (given.every(item => typeof item === 'number')) {
    const numbers = new Float64Array(given).sort();
    return { total: numbers.length, at: rank => numbers[descending ? numbers.length - 1 - rank : rank] };
  }
  const items = given.map(item => (typeof item === 'number' ? { value: item, weight: 1 } : item));
  const compare = comparatorOf(type);
  const sorted = items.toSorted((a, b) => (descending ? compare(b.value, a.value) : compare(a.value, b.value)));
  const total = sorted.reduce((sum, { weight }) => sum + weight, 0);
  const at = (rank: number): Long => {
    let passed = 0;
    return sorted.find(({ weight }) => {
      passed += weight;
      return passed > rank;
    })!.value;
  };
  return { total, at };
}

function weighted(value: Long, weight: Long): Item | undefined {
  if (weight === 1 && typeof value === 'number') return value;
  if (weight < 0)
    throw new SparkError(
      'NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION',
      `A frequency cannot be negative, and one is ${weight}.`,
    );
  return weight === 0 ? undefined : { value, weight: Number(weight) };
}

interface Exact {
  /** The place of the percentages among the arguments. The median has none. */
  readonly sharesAt?: number;
  readonly weighs?: boolean;
  readonly discrete?: boolean;
  readonly descending?: boolean;
}

function exactPercentile(
  call: CallSite,
  input: T.DataType,
  { sharesAt, weighs, discrete, descending = false }: Exact,
): BoundAggregate {
  const output = T.isAnsiInterval(input) ? (input.kind === 'dayTimeInterval' ? T.DAY_TIME : T.YEAR_MONTH) : T.DOUBLE;
  const { shares, type, pack } =
    sharesAt === undefined
      ? { shares: [0.5], type: output, pack: (values: Value[]) => values[0] }
      : percentages(call, sharesAt, output);
  const [{ to }, { from }] = [viaDouble(input), viaDouble(output)];
  /** The two ranks that a share lies between, and its place. */
  const ranksOf = (share: number, total: number): [number, number, number] => {
    const position = discrete ? Math.max(Math.ceil(share * total) - 1, 0) : (total - 1) * share;
    return [Math.floor(position), Math.ceil(position), position];
  };
  const resultOf = (total: number, at: (rank: number) => Long): Value => {
    const valueAt = (share: number): number => {
      const [lower, higher, position] = ranksOf(share, total);
      const [below, above] = [to(at(lower)), to(at(higher))];
      return lower === higher || below === above ? below : (higher - position) * below + (position - lower) * above;
    };
    return total === 0 ? null : pack(shares.map(share => from(valueAt(share))));
  };
  function* ofNumbers(values: Float64Array): Steps<Value> {
    const { length } = values;
    const placeOf = (rank: number): number => (descending ? length - 1 - rank : rank);
    const places = length ? [...new Set(shares.flatMap(share => ranksOf(share, length).slice(0, 2).map(placeOf)))] : [];
    let done = 0;
    for (const place of places.sort((a, b) => a - b)) {
      yield* selectRank(values.subarray(done), place - done);
      done = place + 1;
    }
    return resultOf(length, rank => values[placeOf(rank)]);
  }
  const itemOf = (value: Long, _: Value, weight: Long): Item | undefined => weighted(value, weighs ? weight : 1);
  const isUnweighted = !weighs || staticValue(call.args[2]) === 1;
  const areDoubles = input.kind === 'decimal' ? input.precision <= 15 : true;
  const list = listOf(itemOf, items => {
    const { total, at } = ranked(items, input, descending);
    return resultOf(total, at);
  });
  const sliding = (): SlidingState =>
    slidingRanks(input, descending, (...args: [Long, Value, Long]) => weightOf(itemOf(...args)), resultOf);
  return { type, accumulator: { ...list, sliding, ofNumbers: isUnweighted && areDoubles ? ofNumbers : undefined } };
}

const weightOf = (item: Item | undefined): number => (typeof item === 'number' ? 1 : (item?.weight ?? 0));

/** The values of a moving frame in order. */
function slidingRanks(
  type: T.DataType,
  descending: boolean,
  weigh: (...args: [Long, Value, Long]) => number,
  resultOf: (total: number, at: (rank: number) => Long) => Value,
): SlidingState {
  const values = new RankedSet<Long>(comparatorOf(type));
  return {
    add: (...args: [Long, Value, Long]) => values.add(args[0], weigh(...args)),
    remove: (...args: [Long, Value, Long]) => values.add(args[0], -weigh(...args)),
    result: () => resultOf(values.total, rank => values.at(descending ? values.total - 1 - rank : rank)),
  };
}

const MEASURES = 'numeric|year_month|day_time';
const SHARES = 'const double|array<double>';

function withinGroupPercentile(name: string, discrete: boolean, summary: string): AggregateDefinition {
  return aggregate({
    names: [name],
    signature: `percentage: ${SHARES} -> double or interval`,
    summary,
    withinGroup: 'required',
    bind(call) {
      refuseDistinct(call);
      if (call.withinGroup.length !== 1) throw wrongOrderings(name, 1);
      const [{ expr, descending }] = call.withinGroup;
      const type = implicitType(expr.type, MEASURES.split('|').map(parseExpected), call.ansi);
      if (!type)
        throw call.mismatch(
          'UNEXPECTED_INPUT_TYPE',
          `it needs numbers or intervals, and is ordered by ${expr.type.sql}`,
        );
      const args: Expr[] = [call.cast(expr, type), call.args[0]];
      const display = ([value, share]: readonly string[]): string =>
        `${name}(${share}) WITHIN GROUP (ORDER BY ${value}${descending ? ' DESC' : ''})`;
      return { ...exactPercentile(call, type, { sharesAt: 0, discrete, descending }), args, display };
    },
  });
}

export const percentiles = [
  aggregate({
    names: ['percentile'],
    signature: `expr: ${MEASURES}, percentage: ${SHARES}, frequency?: integral = 1 -> double or interval`,
    summary:
      'Gives the exact percentile, between the two nearest values, with each value counted as often as its frequency.',
    bind: call => exactPercentile(call, call.types[0], { sharesAt: 1, weighs: true }),
  }),
  aggregate({
    names: ['median'],
    signature: `expr: ${MEASURES} -> double or interval`,
    summary: 'Gives the middle value, or the mean of the middle two.',
    bind: call => exactPercentile(call, call.types[0], {}),
  }),
  withinGroupPercentile(
    'percentile_cont',
    false,
    'Gives the percentile of the WITHIN GROUP key, between the two nearest values.',
  ),
  withinGroupPercentile(
    'percentile_disc',
    true,
    'Gives the first value of the WITHIN GROUP key that reaches the percentile.',
  ),
  aggregate({
    names: ['percentile_approx', 'approx_percentile'],
    signature: `expr: numeric|date|timestamp|timestamp_ntz|year_month|day_time, percentage: ${SHARES}, accuracy?: const integral = 10000 -> expr`,
    summary: 'Gives a value whose rank is within 1 / accuracy of the percentile, in bounded memory.',
    bind(call) {
      const accuracy = call.constant(2) as Long | null;
      if (accuracy === null) throw call.mismatch('UNEXPECTED_NULL', 'the accuracy cannot be null');
      if (accuracy <= 0 || accuracy >= 2 ** 31)
        throw call.mismatch('VALUE_OUT_OF_RANGE', 'the accuracy must be a positive INT');
      const { shares, type, pack } = percentages(call, 1, call.types[0]);
      const { to, from } = viaDouble(call.types[0]);
      return {
        type,
        accumulator: accumulator({
          init: () => new QuantileSummary(1 / Number(accuracy)),
          add: (summary, value: Long) => summary.add(to(value)),
          merge: (earlier, later) => earlier.followedBy(later),
          sequential: true,
          // The exact value lies within any accuracy, and is Spark's own while a frame is shorter than half of that.
          sliding: () =>
            slidingRanks(
              call.types[0],
              false,
              () => 1,
              (total, at) =>
                total === 0 ? null : pack(shares.map(share => from(to(at(Math.max(Math.ceil(share * total) - 1, 0)))))),
            ),
          result: summary => (summary.isEmpty ? null : pack(summary.query(shares).map(from))),
        }),
      };
    },
  }),
];
