import { timestampText } from '../../values/datetime/text.js';
import type { Long } from '../../values/value.js';

// Kinds of value that Parquet and Arrow have, and Spark lacks.

/** A time of day, such as `13:05:00.25`. */
export const clockText = (micros: Long): string => timestampText(micros).slice(11);

/** The value of a 16-bit float. */
export function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const finite = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  const size = exponent < 31 ? finite : fraction === 0 ? Number.POSITIVE_INFINITY : Number.NaN;
  return bits & 0x8000 ? -size : size;
}
