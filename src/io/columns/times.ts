import type { NumberVector, Vector } from '../../columns/table.js';
import { SparkError } from '../../errors/index.js';
import { LONG } from '../../types/index.js';
import { fitsLong, floorDiv, multiply } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { longWords } from './longs.js';
import { mapVector } from './vectors.js';

const WORD = 2 ** 32;

/** Divides by a thousand a word at a time, so that each step is exact. */
function fillThousandths(words: Int32Array, data: Float64Array): void {
  for (let row = 0; row < data.length; row++) {
    const high = Math.floor(words[2 * row + 1] / 1000);
    data[row] = high * WORD + Math.floor(((words[2 * row + 1] - high * 1000) * WORD + (words[2 * row] >>> 0)) / 1000);
  }
}

export function areSafe(data: Float64Array): boolean {
  for (let row = 0; row < data.length; row++) if (Math.abs(data[row]) > Number.MAX_SAFE_INTEGER) return false;
  return true;
}

/** Times in a unit of which a second has so many, as microseconds. Nanoseconds are rounded down. */
export function inMicros(vector: Vector, perSecond: number): Vector {
  if (perSecond === 1e6) return vector;
  const data = new Float64Array(vector.data.length);
  if (perSecond > 1e6) fillThousandths(longWords(vector), data);
  else if (vector.layout === 'wide') data.fill(Number.POSITIVE_INFINITY);
  else for (let row = 0; row < data.length; row++) data[row] = (vector as NumberVector).data[row] * (1e6 / perSecond);
  if (areSafe(data)) return { layout: 'float64', data, nulls: vector.nulls };
  return mapVector(vector, LONG, (value: Long) => {
    const micros = perSecond > 1e6 ? floorDiv(value, perSecond / 1e6) : multiply(value, 1e6 / perSecond);
    if (fitsLong(micros)) return micros;
    throw new SparkError('DATETIME_OVERFLOW', `The time ${value} is too large to be held in microseconds.`);
  });
}
