import { SparkError } from '../../errors/index.js';
import { type DecimalType, FLOAT, MAX_PRECISION } from '../../types/index.js';
import { MICROS_PER_SECOND, secondsOf } from '../datetime/calendar.js';
import { FIELD_SIZES } from '../interval/fields.js';
import { quotient } from '../long.js';
import {
  decimalText,
  decimalToDouble,
  fitsPrecision,
  parseDecimal,
  powerOfTen,
  rescale,
  scaleDouble,
} from '../number/decimal.js';
import { decimalOverflow } from '../number/errors.js';
import { parseDouble } from '../number/float-text.js';
import { breakFloatTie, isFloatTie } from '../number/float-tie.js';
import { doubleToInteger, INT_RANGE, inRange, parseInteger, rangeOf } from '../number/integer.js';
import { trimSpaces } from '../number/trim.js';
import type { Long, Value } from '../value.js';
import type { Conversion, Convert } from './conversion.js';

const timestampSeconds = (micros: Long): number => Number(micros) / MICROS_PER_SECOND;

export function toIntegral(cast: Conversion): Convert {
  const { from, strict } = cast;
  const range = rangeOf(cast.to);
  const checked = (whole: Long, value: Value, always = false): Value =>
    inRange(whole, range) ? whole : cast.overflow(value, always);
  switch (from.kind) {
    case 'string':
      return (text: string) => {
        const value = parseInteger(text, !strict);
        return value !== undefined && inRange(value, range) ? value : cast.invalid(text);
      };
    case 'boolean':
      return Number;
    case 'timestamp':
      return (micros: Long) => checked(secondsOf(micros), micros);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return (value: Long) => checked(quotient(value, FIELD_SIZES[from.end]), value, true);
    case 'decimal': {
      const unit = powerOfTen(from.scale);
      return strict
        ? (value: Long) => checked(quotient(value, unit), value)
        : (value: Long) => range.wrap(quotient(value, unit));
    }
    case 'float':
    case 'double': {
      // Java reaches the small types through INT. The greatest BIGINT, as a double, is one more than itself.
      const through = range.bits === 64 ? range : INT_RANGE;
      if (!strict) return (value: number) => range.wrap(doubleToInteger(value, through));
      const [min, max] = [Number(range.min), Number(range.max)];
      return (value: number) =>
        Math.floor(value) <= max && Math.ceil(value) >= min ? doubleToInteger(value, through) : cast.overflow(value);
    }
    default:
      return strict ? (value: Long) => checked(value, value) : range.wrap;
  }
}

function toDouble(cast: Conversion): (value: never) => number | null {
  const { from } = cast;
  if (from.kind === 'string') return (text: string) => parseDouble(text) ?? cast.invalid(text);
  if (from.kind === 'decimal') return (value: Long) => decimalToDouble(value, from.scale);
  return from.kind === 'timestamp' ? timestampSeconds : (value: Long | boolean) => Number(value);
}

export function toFloating(cast: Conversion): Convert {
  const { from } = cast;
  const convert = toDouble(cast);
  if (cast.to !== FLOAT) return convert;
  const isExact = from.kind === 'string' || from.kind === 'long' || from.kind === 'decimal';
  const digitsOf = (value: Long | string): string =>
    from.kind === 'decimal' ? decimalText(value as Long, from.scale) : String(value);
  return value => {
    const double = convert(value);
    if (double === null) return null;
    return isExact && isFloatTie(double) ? breakFloatTie(double, digitsOf(value)) : Math.fround(double);
  };
}

export function toDecimal(cast: Conversion, to: DecimalType): Convert {
  const { from } = cast;
  const checked = (unscaled: Long, always = false): Value =>
    fitsPrecision(unscaled, to.precision)
      ? unscaled
      : cast.refuse(() => decimalOverflow(decimalText(unscaled, to.scale), to), always);
  const fromDouble = (value: number): Value => (Number.isFinite(value) ? checked(scaleDouble(value, to.scale)) : null);
  switch (from.kind) {
    case 'string':
      return (text: string) => {
        const parsed = parseDecimal(trimSpaces(text));
        if (!parsed) return cast.invalid(text);
        if (parsed.precision - parsed.scale <= MAX_PRECISION)
          return checked(rescale(parsed.unscaled, parsed.scale, to.scale));
        const message = `'${text}' has over ${MAX_PRECISION} digits before the point, so no decimal holds it.`;
        return cast.refuse(() => new SparkError('NUMERIC_OUT_OF_SUPPORTED_RANGE', message));
      };
    case 'boolean':
      return (value: boolean) => checked(rescale(Number(value), 0, to.scale));
    case 'timestamp':
      return (micros: Long) => fromDouble(timestampSeconds(micros));
    case 'float':
    case 'double':
      return fromDouble;
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      if (from.end === 'second') return (micros: Long) => checked(rescale(micros, 6, to.scale), true);
      return (value: Long) => checked(rescale(quotient(value, FIELD_SIZES[from.end]), 0, to.scale), true);
    default: {
      const scale = from.kind === 'decimal' ? from.scale : 0;
      return (value: Long) => checked(rescale(value, scale, to.scale));
    }
  }
}
