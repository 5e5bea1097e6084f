import { AnalysisError, SparkError } from '../../errors/index.js';
import { prefix } from '../../plan/build.js';
import * as T from '../../types/index.js';
import {
  decimalText,
  decimalToDouble,
  doubleToDecimal,
  fitsPrecision,
  type Rounding,
  rescale,
  scaleDouble,
} from '../../values/number/decimal.js';
import { arithmeticOverflow } from '../../values/number/errors.js';
import { doubleToInteger, inRange, rangeOf } from '../../values/number/integer.js';
import type { Long } from '../../values/value.js';
import { staticValue } from '../coercion/static-value.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';

/** No double has digits further than this from the point. */
const FARTHEST_PLACE = 400;

function roundDecimal(from: T.DecimalType, places: number, rounding: Rounding): BoundScalar {
  const whole = from.precision - from.scale + 1;
  const kept = Math.min(from.scale, places);
  const type = places < 0 ? T.boundedDecimal(Math.max(whole, 1 - places), 0) : T.boundedDecimal(whole + kept, kept);
  const run = (value: Long): Long => {
    const result = rescale(rescale(value, from.scale, kept, rounding), kept, type.scale);
    if (fitsPrecision(result, type.precision)) return result;
    throw new SparkError(
      'NUMERIC_VALUE_OUT_OF_RANGE.WITHOUT_SUGGESTION',
      `Once rounded, ${decimalText(value, from.scale)} does not fit in ${type.sql}.`,
    );
  };
  return { type, run, neverFails: type.precision < T.MAX_PRECISION };
}

function roundInteger(type: T.DataType, places: number, rounding: Rounding, ansi: boolean): BoundScalar {
  if (places >= 0) return { run: (value: Long) => value, neverFails: true };
  const range = rangeOf(type);
  const run = (value: Long): Long => {
    const result = rescale(rescale(value, 0, places, rounding), places, 0);
    if (ansi && !inRange(result, range)) throw arithmeticOverflow(`Rounding ${value} in ${type.sql}`);
    return range.wrap(result);
  };
  return { run, neverFails: !ansi };
}

/** A double is rounded as the decimal that it prints as, so 2.675 goes up. */
function roundFloating(type: T.DataType, places: number, rounding: Rounding): BoundScalar {
  const round = (value: number): number => {
    if (!Number.isFinite(value)) return value;
    if (places >= 0) return decimalToDouble(scaleDouble(value, places, rounding), places);
    const { unscaled, scale } = doubleToDecimal(value)!;
    return Number(rescale(rescale(unscaled, scale, places, rounding), places, 0));
  };
  return { run: type === T.FLOAT ? (value: number) => Math.fround(round(value)) : round, neverFails: true };
}

function bindRounding(call: CallSite, rounding: Rounding): BoundScalar {
  const [type] = call.types;
  const places = Math.min(Math.max((call.constant(1) as number | null) ?? 0, -FARTHEST_PLACE), FARTHEST_PLACE);
  if (type.kind === 'decimal') return roundDecimal(type, places, rounding);
  return T.isFloating(type) ? roundFloating(type, places, rounding) : roundInteger(type, places, rounding, call.ansi);
}

function nearest(name: string, rounding: Rounding, tie: string): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'value: numeric, places?: const int = 0 -> value',
    summary: `Rounds to so many places after the point, or before it if negative; a tie goes ${tie}.`,
    nullable: true,
    bind: call => bindRounding(call, rounding),
  });
}

function bindDirected(call: CallSite, rounding: 'floor' | 'ceiling'): BoundScalar {
  const [type, placesType] = call.types;
  if (placesType) {
    if (placesType === T.INT && typeof staticValue(call.args[1]) === 'number') return bindRounding(call, rounding);
    throw new AnalysisError(
      'NON_FOLDABLE_ARGUMENT',
      `The scale of ${call.name} must be a constant INT that is not null.`,
    );
  }
  if (type.kind === 'decimal')
    return type.scale === 0 ? roundInteger(type, 0, rounding, false) : roundDecimal(type, 0, rounding);
  if (type === T.LONG) return roundInteger(type, 0, rounding, false);
  const run =
    rounding === 'floor' ? (x: number) => doubleToInteger(Math.floor(x)) : (x: number) => doubleToInteger(Math.ceil(x));
  return { type: T.LONG, run, neverFails: true };
}

function directed(names: string[], rounding: 'floor' | 'ceiling', direction: string): ScalarDefinition {
  return scalar({
    names,
    signature: ['value: double|decimal|bigint -> value', 'value: decimal, scale: any -> value'],
    summary: `Rounds ${direction} to a whole number, or to so many places after the point.`,
    display: (args, { name }) => prefix(args.length === 1 && name !== 'ceiling' ? name.toUpperCase() : name)(args),
    nullable: true,
    bind: call => bindDirected(call, rounding),
  });
}

export const roundingFunctions: readonly ScalarDefinition[] = [
  nearest('round', 'halfUp', 'away from zero'),
  nearest('bround', 'halfEven', 'to the even digit'),
  directed(['ceil', 'ceiling'], 'ceiling', 'up'),
  directed(['floor'], 'floor', 'down'),
];
