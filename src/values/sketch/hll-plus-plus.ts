import { highWord, lowWord } from '../hash/words.js';
import type { Long } from '../value.js';
import { BIASES, LINEAR_THRESHOLDS, TRUE_COUNTS } from './generated/tables.js';
import { alphaOf, leadingZeros64, packedTable } from './packed-table.js';

// HyperLogLog++ without its sparse mode, as `approx_count_distinct` uses it. A sketch is its registers.

const biases = packedTable(BIASES, 1);
const trueCounts = packedTable(TRUE_COUNTS, 1);
const NEIGHBOURS = 6;

export function addHash(registers: Uint8Array, hash: Long): Uint8Array {
  const bits = 31 - Math.clz32(registers.length);
  const high = highWord(hash);
  const low = lowWord(hash);
  const index = high >>> (32 - bits);
  const zeros = leadingZeros64((high << bits) | (low >>> (32 - bits)), (low << bits) | (1 << (bits - 1)));
  registers[index] = Math.max(registers[index], zeros + 1);
  return registers;
}

/** The mean error of the tabled estimates nearest to this one. */
function biasOf(estimate: number, bits: number): number {
  const counts = trueCounts(bits);
  const raw = biases(bits).map((bias, i) => (counts[i] * 1e4 + bias) / 1e4);
  // The table is not quite sorted, so the place depends on the search being a binary one.
  let place = 0;
  for (let last = raw.length - 1; place <= last; ) {
    const middle = (place + last) >>> 1;
    if (raw[middle] < estimate) place = middle + 1;
    else last = middle - 1;
  }
  let low = Math.max(place - NEIGHBOURS + 1, 0);
  let high = Math.min(low + NEIGHBOURS, raw.length);
  for (; high < raw.length && Math.abs(estimate - raw[high]) < Math.abs(estimate - raw[low]); high++) low++;
  return raw.slice(low, high).reduce((sum, value, i) => sum + value - counts[low + i], 0) / (high - low);
}

export function estimateOf(registers: Uint8Array): number {
  const { length } = registers;
  const bits = 31 - Math.clz32(length);
  const empty = registers.reduce((count, rank) => count + Number(rank === 0), 0);
  const raw = (alphaOf(bits) * length * length) / registers.reduce((sum, rank) => sum + 2 ** -rank, 0);
  const tabled = bits - 4 < LINEAR_THRESHOLDS.length;
  const linear = length * Math.log(length / empty);
  if (empty > 0 && ((tabled && linear <= LINEAR_THRESHOLDS[bits - 4]) || raw <= 2.5 * length))
    return Math.round(linear);
  return Math.round(tabled && raw < 5 * length ? raw - biasOf(raw, bits) : raw);
}
