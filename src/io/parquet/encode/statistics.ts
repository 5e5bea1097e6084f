import { compareRuns } from '../../../columns/byte-runs.js';
import { viewOf } from '../../../columns/bytes.js';
import { concatVectors } from '../../../columns/concat.js';
import type { TextVector, Vector } from '../../../columns/table.js';
import { take } from '../../../columns/take.js';
import * as T from '../../../types/index.js';
import { longWords } from '../../columns/longs.js';
import type { SchemaElement, Statistics } from '../metadata.js';
import { plainBytes } from './plain.js';

/** Longer bounds are cut. */
const MAX_BOUND = 64;

type Ends = [least: number, greatest: number];

// Each of these finds the rows of the least value and of the greatest.

function endsOfInt32(data: Int32Array): Ends {
  let [least, greatest] = [data[0], data[0]];
  for (let row = 1; row < data.length; row++) {
    if (data[row] < least) least = data[row];
    if (data[row] > greatest) greatest = data[row];
  }
  return [data.indexOf(least), data.indexOf(greatest)];
}

/** A NaN counts as both. */
function endsOfFloat64(data: Float64Array): Ends {
  let [least, greatest, low, high] = [0, 0, data[0], data[0]];
  for (let row = 0; row < data.length; row++) {
    const value = data[row];
    if (value >= low && value <= high) continue;
    if (value !== value) return [row, row];
    if (value < low) {
      least = row;
      low = value;
    } else {
      greatest = row;
      high = value;
    }
  }
  return [least, greatest];
}

function endsBy(length: number, compare: (a: number, b: number) => number): Ends {
  let [least, greatest] = [0, 0];
  for (let row = 1; row < length; row++) {
    if (compare(row, least) < 0) least = row;
    else if (compare(row, greatest) > 0) greatest = row;
  }
  return [least, greatest];
}

function endsOfTexts({ data, dictionary: { bytes, starts, ends } }: TextVector): Ends {
  const view = viewOf(bytes);
  let [least, greatest] = [data[0], data[0]];
  for (let row = 1; row < data.length; row++) {
    const entry = data[row];
    const start = starts[entry];
    // The first byte settles most comparisons.
    if (
      start < ends[entry] &&
      starts[least] < ends[least] &&
      bytes[start] > bytes[starts[least]] &&
      bytes[start] < bytes[starts[greatest]]
    )
      continue;
    if (entry === least || entry === greatest) continue;
    if (compareRuns(view, start, ends[entry], view, starts[least], ends[least]) < 0) least = entry;
    else if (compareRuns(view, start, ends[entry], view, starts[greatest], ends[greatest]) > 0) greatest = entry;
  }
  return [data.indexOf(least), data.indexOf(greatest)];
}

function endsOf(values: Vector): Ends {
  const { data } = values;
  if (values.layout === 'text' || values.layout === 'binary') return endsOfTexts(values);
  if (data instanceof Int32Array) return endsOfInt32(data);
  if (data instanceof Float64Array) return endsOfFloat64(data);
  if (data instanceof Uint8Array) return [Math.max(data.indexOf(0), 0), Math.max(data.indexOf(1), 0)];
  const words = longWords(values, 4);
  return endsBy(data.length, (a, b) => {
    let difference = words[a * 4 + 3] - words[b * 4 + 3];
    for (let word = 2; word >= 0 && difference === 0; word--)
      difference = (words[a * 4 + word] >>> 0) - (words[b * 4 + word] >>> 0);
    return difference;
  });
}

/** The least and the greatest of some values, of which there is at least one, as a vector of two. */
export const extremesOf = (values: Vector): Vector => take(values, Int32Array.from(endsOf(values)));

/** The start of long text, cut between characters. */
function cutLeast(bytes: Uint8Array): Uint8Array {
  let end = MAX_BOUND;
  while (end > 0 && (bytes[end] & 0xc0) === 0x80) end--;
  return bytes.slice(0, end);
}

/** Short text that comes after this, if it starts with a character that can be raised. */
function cutGreatest(bytes: Uint8Array): Uint8Array | undefined {
  const last = bytes.subarray(0, MAX_BOUND).findLastIndex(byte => byte < 0x7f);
  return last < 0 ? undefined : bytes.slice(0, last + 1).fill(bytes[last] + 1, last);
}

/** A chunk's statistics, from the extremes of each of its pages. */
export function statisticsOf(extremes: readonly Vector[], nulls: number, element: SchemaElement): Statistics {
  const { type } = element;
  const [isText, isFloating] = [type === 'BYTE_ARRAY', type === 'FLOAT' || type === 'DOUBLE'];
  if (extremes.length === 0 || type === 'INT96') return { null_count: nulls };
  const kind = isText ? T.BINARY : isFloating ? T.DOUBLE : type === 'BOOLEAN' ? T.BOOLEAN : T.LONG;
  let both = extremesOf(concatVectors(kind, extremes));
  if (isFloating) {
    const [least, greatest] = both.data as Float64Array;
    // Other readers would take bounds that leave out a NaN, which to Spark is the greatest, to hold for it too.
    if (Number.isNaN(least)) return { null_count: nulls };
    both = { layout: 'float64', data: Float64Array.of(least || -0, greatest || 0), nulls: null };
  }
  const [min, max] = [0, 1].map(row => plainBytes(take(both, Int32Array.of(row)), element).subarray(isText ? 4 : 0));
  const [isMinExact, isMaxExact] = [min.length <= MAX_BOUND, max.length <= MAX_BOUND];
  const [least, greatest] = [isMinExact ? min : cutLeast(min), isMaxExact ? max : cutGreatest(max)];
  if (!greatest) return { null_count: nulls };
  return {
    null_count: nulls,
    min_value: least,
    max_value: greatest,
    is_min_value_exact: isMinExact,
    is_max_value_exact: isMaxExact,
  };
}
