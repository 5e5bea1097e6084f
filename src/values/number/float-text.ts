import { trimSpaces } from './trim.js';

/** Java's layout of digits given as `d.ddde+x`: plain from 0.001 up to ten million, otherwise with an exponent. */
function javaLayout(exponential: string): string {
  const value = Number(exponential);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const [digits, exponent] = exponential.split('e');
  return `${digits.replace(/(?<=\.\d+?)0+$/, '')}E${Number(exponent)}`;
}

function specialText(value: number): string | undefined {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  return Number.isFinite(value) ? undefined : String(value);
}

/** A double as Java 21 writes it: the fewest digits that read back as it, and at least two. */
export function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return specialText(value) ?? javaLayout(shortest.includes('.') ? shortest : value.toExponential(1));
}

/** A float as Java 21 writes it. */
export function floatText(value: number): string {
  const special = specialText(value);
  if (special) return special;
  let places = 1;
  while (places < 8 && Math.fround(Number(value.toExponential(places))) !== value) places++;
  // JavaScript rounds a tie up, and Java to the even digit.
  const longer = value.toExponential(places + 1);
  const lower = longer.replace(/([02468])5e/, '$1e');
  const isTie = lower !== longer && Number(longer) === value && Math.fround(Number(lower)) === value;
  return javaLayout(isTie ? lower : value.toExponential(places));
}

const DECIMAL_FLOAT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;
const HEX_FLOAT = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;

/** Reads what Java's `parseDouble` reads, and Spark's spellings of NaN and infinity. */
export function parseDouble(text: string): number | undefined {
  const trimmed = trimSpaces(text);
  const decimal = DECIMAL_FLOAT.exec(trimmed);
  if (decimal) return Number(decimal[1]);
  if (/^[+-]?inf(inity)?$/i.test(trimmed)) return trimmed[0] === '-' ? -Infinity : Infinity;
  if (/^nan$/i.test(trimmed) || /^[+-]NaN$/.test(trimmed)) return Number.NaN;
  const hex = HEX_FLOAT.exec(trimmed);
  if (!hex) return undefined;
  const [, sign, whole, fraction = '', exponent] = hex;
  const digits = Number(`${sign}1`) * Number(`0x0${whole}${fraction}`);
  const power = Number(exponent) - 4 * fraction.length;
  // In two steps, since the whole power of two may be out of range when the result is not.
  const half = Math.trunc(power / 2);
  return digits === 0 ? digits : digits * 2 ** half * 2 ** (power - half);
}
