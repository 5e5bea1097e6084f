import { SparkError } from '../../errors/index.js';
import { multiply } from '../long.js';
import { doubleToDecimal, magnitude, rescale } from '../number/decimal.js';
import type { Long } from '../value.js';

/** A pattern of Java's DecimalFormat. */
export interface DecimalFormat {
  readonly positive: Affixes;
  readonly negative: Affixes;
  readonly multiplier: number;
  /** Zero for no grouping. */
  readonly groupSize: number;
  readonly leastWhole: number;
  readonly mostWhole: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  readonly alwaysPoint: boolean;
  /** Zero for no exponent. */
  readonly exponentDigits: number;
}

type Affixes = readonly [prefix: string, suffix: string];

const AFFIX = "((?:'[^']*'|[^#0,.;'])*)";
const SUBPATTERN = `${AFFIX}([#0,]*)(?:(\\.)([#0]*))?(?:E(0+))?${AFFIX}`;
const PATTERN = new RegExp(`^${SUBPATTERN}(?:;${SUBPATTERN})?$`);

const EXACT_PLACES = 60;

/** Digits with a comma before each group, counted from the right. */
export function groupDigits(digits: string, size: number): string {
  let grouped = digits.slice(0, digits.length % size || size);
  for (let at = digits.length % size || size; at < digits.length; at += size)
    grouped += `,${digits.slice(at, at + size)}`;
  return grouped;
}

const unquote = (affix: string): string =>
  affix.replace(/''|'((?:[^']|'')*)'|¤¤?/g, (token, quoted?: string) =>
    token[0] === '¤' ? (token === '¤' ? '$' : 'USD') : (quoted?.replaceAll("''", "'") ?? "'"),
  );

export function parseDecimalFormat(pattern: string): DecimalFormat {
  const match = PATTERN.exec(pattern);
  const [, prefix, grouped = '', point, fraction = '', exponent = '', suffix, negativePrefix, , , , , negativeSuffix] =
    match ?? [];
  const whole = grouped.replaceAll(',', '');
  if (!match || grouped.endsWith(',') || !/^#*0*$/.test(whole) || !/^0*#*$/.test(fraction)) {
    throw new SparkError('INVALID_FORMAT.UNEXPECTED_TOKEN', `'${pattern}' is not a number pattern such as '#,##0.00'.`);
  }
  const positive: Affixes = [unquote(prefix), unquote(suffix)];
  const hasNegative = (negativePrefix || negativeSuffix) && (negativePrefix !== prefix || negativeSuffix !== suffix);
  const symbols = (prefix + suffix).replace(/'[^']*'/g, '');
  // With a point and no zero, Java reads the # next to the point as one.
  const impliesZero = point !== undefined && !(whole + fraction).includes('0') && whole + fraction !== '';
  return {
    positive,
    negative: hasNegative ? [unquote(negativePrefix), unquote(negativeSuffix)] : [`-${positive[0]}`, positive[1]],
    multiplier: symbols.includes('%') ? 100 : symbols.includes('‰') ? 1000 : 1,
    groupSize: grouped.includes(',') ? grouped.length - 1 - grouped.lastIndexOf(',') : 0,
    leastWhole: impliesZero ? Number(whole !== '') : whole.replaceAll('#', '').length,
    mostWhole: whole.length,
    leastFraction: impliesZero ? Number(whole === '') : fraction.replaceAll('#', '').length,
    mostFraction: fraction.length,
    alwaysPoint: point !== undefined && (fraction === '' || whole + fraction === ''),
    exponentDigits: exponent.length,
  };
}

/** An exact number under the pattern, rounded half to even. */
export function formatDecimal(unscaled: Long, scale: number, format: DecimalFormat): string {
  const size = multiply(magnitude(unscaled), format.multiplier);
  const [prefix, suffix] = unscaled < 0 ? format.negative : format.positive;
  return prefix + digitsText(size, scale, format, places => rescale(size, scale, places, 'halfEven')) + suffix;
}

export function formatDouble(value: number, format: DecimalFormat): string {
  if (Number.isNaN(value)) return 'NaN';
  const [prefix, suffix] = value < 0 || Object.is(value, -0) ? format.negative : format.positive;
  const size = Math.abs(value) * format.multiplier;
  const shortest = doubleToDecimal(size);
  if (!shortest) return `${prefix}∞${suffix}`;
  const round = (places: number): Long => {
    const isTie = places === shortest.scale - 1 && `${shortest.unscaled}`.endsWith('5');
    if (!isTie) return rescale(shortest.unscaled, shortest.scale, places, 'halfEven');
    // The shortest digits make a tie, which the double's exact value settles.
    const [mantissa, power] = size.toExponential(EXACT_PLACES).split('e');
    return rescale(BigInt(mantissa.replace('.', '')), EXACT_PLACES - Number(power), places, 'halfEven');
  };
  return prefix + digitsText(shortest.unscaled, shortest.scale, format, round) + suffix;
}

/** `round` gives the number's unscaled digits at so many places. */
function digitsText(size: Long, scale: number, format: DecimalFormat, round: (places: number) => Long): string {
  const { leastWhole, mostWhole, mostFraction, exponentDigits } = format;
  if (exponentDigits === 0) return plainText(round(mostFraction), mostFraction, format);
  const isEngineering = mostWhole > 1 && mostWhole > leastWhole;
  const count = (isEngineering ? mostWhole : leastWhole) + mostFraction || 1;
  const places = count - (`${size}`.length - scale);
  const digits = round(places);
  const wholeCount = `${digits}`.length - places;
  const shift = isEngineering ? Math.floor((wholeCount - 1) / mostWhole) * mostWhole : wholeCount - leastWhole;
  const exponent = size === 0 ? 0 : shift;
  const power = (exponent < 0 ? '-' : '') + `${Math.abs(exponent)}`.padStart(exponentDigits, '0');
  // The zeros of the pattern count digits here, wherever the point falls.
  const leastFraction = Math.max(leastWhole + format.leastFraction - Math.max(wholeCount - exponent, leastWhole), 0);
  return `${plainText(digits, places + exponent, { ...format, leastFraction, groupSize: 0 })}E${power}`;
}

function plainText(
  unscaled: Long,
  places: number,
  { leastWhole, leastFraction, groupSize, alwaysPoint }: DecimalFormat,
): string {
  const digits = (unscaled === 0 ? '' : `${unscaled}`).padStart(places, '0');
  const point = digits.length - places;
  let end = digits.length;
  while (end > point + leastFraction && digits[end - 1] === '0') end--;
  const fraction = digits.slice(point, end);
  const whole = digits.slice(0, point).padStart(Math.max(leastWhole, fraction ? 0 : 1), '0');
  return (groupSize ? groupDigits(whole, groupSize) : whole) + (fraction || alwaysPoint ? `.${fraction}` : '');
}
