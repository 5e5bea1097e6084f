import { boundedDecimal, DecimalType, MAX_PRECISION } from '../../types/index.js';

const LEAST_KEPT_SCALE = 6;

/** Past 38 digits the fraction gives way to the whole part, down to six places. */
function adjusted(precision: number, scale: number): DecimalType {
  if (precision <= MAX_PRECISION) return new DecimalType(precision, scale);
  return new DecimalType(
    MAX_PRECISION,
    Math.max(MAX_PRECISION - (precision - scale), Math.min(scale, LEAST_KEPT_SCALE)),
  );
}

function quotientType(a: DecimalType, b: DecimalType, allowLoss: boolean): DecimalType {
  const whole = a.precision - a.scale + b.scale;
  const scale = Math.max(LEAST_KEPT_SCALE, a.scale + b.precision + 1);
  if (allowLoss) return adjusted(whole + scale, scale);
  const keptScale = Math.min(scale, MAX_PRECISION);
  const excess = Math.min(whole, MAX_PRECISION) + keptScale - MAX_PRECISION;
  return excess > 0
    ? new DecimalType(MAX_PRECISION, keptScale - (excess >> 1) - 1)
    : boundedDecimal(whole + keptScale, keptScale);
}

/** The type of `+`, `-`, `*`, `/`, `%` or `pmod` on two decimals. */
export function decimalResultType(operator: string, a: DecimalType, b: DecimalType, allowLoss: boolean): DecimalType {
  const fit = allowLoss ? adjusted : boundedDecimal;
  if (operator === '/') return quotientType(a, b, allowLoss);
  if (operator === '*') return fit(a.precision + b.precision + 1, a.scale + b.scale);
  const scale = Math.max(a.scale, b.scale);
  const wholes = [a.precision - a.scale, b.precision - b.scale];
  return fit(scale + (operator === '+' || operator === '-' ? Math.max(...wholes) + 1 : Math.min(...wholes)), scale);
}
