import { containsType, type DataType, innerTypes, isTimestamp } from '../../types/index.js';
import { remainder } from '../../values/long.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Long, MapValue, Value } from '../../values/value.js';

type Write = (value: Value) => string;

function hasMicros(type: DataType, value: Value): boolean {
  if (value === null) return false;
  if (isTimestamp(type)) return remainder(value as Long, 1000) !== 0;
  const inner = innerTypes(type);
  if (type.kind === 'map') return (value as MapValue).values.some(item => hasMicros(inner[1], item));
  return inner.length > 0 && (value as Value[]).some((item, index) => hasMicros(inner[index] ?? inner[0], item));
}

/**
 * Spark's usual pattern drops microseconds, and the seconds of an old zone's offset. Unless the options give a pattern,
 * this writer adds them to the values that have them.
 */
export function withExactTimes(
  type: DataType,
  options: FormatOptions,
  writerOf: (options: FormatOptions) => Write,
): Write {
  const [usual, exact] = ['SSS', 'SSSSSS'].map(fraction => {
    const local = `yyyy-MM-dd'T'HH:mm:ss.${fraction}`;
    return writerOf(options.with({ timestampFormat: `${local}XXXXX`, timestampNTZFormat: local }));
  });
  return containsType(type, isTimestamp) ? value => (hasMicros(type, value) ? exact : usual)(value) : usual;
}
