// Rounding exact digits to a double and then to a float goes wrong when the double lies halfway between two floats.
import { parseDecimal, rescale } from './decimal.js';
import { trimSpaces } from './trim.js';

const otherFloat = (double: number): number => 2 * double - Math.fround(double);

export function isFloatTie(double: number): boolean {
  const other = otherFloat(double);
  return other !== double && Number.isFinite(other) && Math.fround(other) === other;
}

/** The float nearest to the digits that the double was rounded from. */
export function breakFloatTie(double: number, digits: string): number {
  const [exact, tie] = [parseDecimal(trimSpaces(digits).replace(/[df]$/i, '')), parseDecimal(double.toPrecision(100))!];
  if (!exact) return Math.fround(double);
  const scale = Math.min(Math.max(exact.scale, tie.scale), 1000);
  const [given, halfway] = [exact, tie].map(decimal => rescale(decimal.unscaled, decimal.scale, scale));
  if (given === halfway) return Math.fround(double);
  return (given > halfway ? Math.max : Math.min)(Math.fround(double), otherFloat(double));
}
