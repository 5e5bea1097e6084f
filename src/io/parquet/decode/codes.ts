import type { Vector } from '../../../columns/table.js';
import { take } from '../../../columns/take.js';
import { type Running, runnerOf } from '../../codecs/wasm.js';
import { KERNEL_BYTES } from './kernel-bytes.js';
import { cutShort, damaged, readRuns, widthOf } from './runs.js';

/** The functions of `kernels.wat`, which says what each takes. They are three to four times as fast as JavaScript. */
interface Kernels {
  readRuns(at: number, inEnd: number, width: number, out: number, end: number): number;
  markNulls(at: number, end: number, highest: number, nulls: number): number;
  spread(at: number, nulls: number, out: number, end: number): void;
  areBelow(at: number, end: number, size: number): number;
  lookUp32(at: number, end: number, entries: number, out: number): void;
  lookUp64(at: number, end: number, entries: number, out: number): void;
}

/** Which of a page's entries are not values. */
export interface Nulls {
  readonly flags: Uint8Array;
  readonly count: number;
}

/** The kernels' memory starts with so many bytes of the dictionaries that were used last. */
const SHELF = 2 ** 22;
const SPARE = 64;
/** A page with more entries or bytes is left to JavaScript, whose counts of bits cannot overflow. */
const MAX_QUICK = 2 ** 24;

const runner = runnerOf<Kernels>(KERNEL_BYTES);
const padded = (bytes: number): number => ((bytes + 15) & ~15) + SPARE;

let shelf = { heap: undefined as Uint8Array | undefined, places: new WeakMap<object, number>(), used: 0 };

/** Where a dictionary lies in the kernels' memory. It is copied once for all its pages, unless others push it out. */
function shelved({ heap }: Running<Kernels>, entries: Int32Array | Float64Array): number {
  const known = shelf.heap === heap ? shelf.places.get(entries) : undefined;
  if (known !== undefined) return known;
  // A scan needs only the dictionaries of one row group, so a full shelf is simply started again.
  if (shelf.heap !== heap || shelf.used + entries.byteLength > SHELF) shelf = { heap, places: new WeakMap(), used: 0 };
  const place = shelf.used;
  heap.set(new Uint8Array(entries.buffer, entries.byteOffset, entries.byteLength), place);
  shelf.places.set(entries, place);
  shelf.used += padded(entries.byteLength);
  return place;
}

/** Reads so many runs into the kernels' memory at `SHELF`, with room for `count` words there and `more` bytes after. */
function quickRuns(
  bytes: Uint8Array,
  width: number,
  present: number,
  count: number,
  more: number,
): Running<Kernels> | undefined {
  if (!(width > 0 && width <= 32 && count <= MAX_QUICK && bytes.length <= MAX_QUICK)) return undefined;
  // Shared memory is copied faster to a place that is aligned alike.
  const input = SHELF + padded(count * 4) + (bytes.byteOffset & 7);
  const kernels = runner(input + Math.max(padded(bytes.length), more));
  kernels?.heap.set(bytes, input);
  if (kernels?.readRuns(input, input + bytes.length, width, SHELF, SHELF + present * 4) === 0) throw cutShort();
  return kernels;
}

export function nullsBelow(levels: Int32Array, highest: number): Nulls {
  const flags = new Uint8Array(levels.length);
  let count = 0;
  for (let i = 0; i < levels.length; i++) {
    flags[i] = levels[i] >>> 0 < highest ? 1 : 0;
    count += flags[i];
  }
  return { flags, count };
}

/** The levels of so many entries, of which there is at least one. */
export function levelsIn(bytes: Uint8Array, count: number, highest: number): Int32Array {
  const kernels = quickRuns(bytes, widthOf(highest), count, count, 0);
  if (kernels) return new Int32Array(kernels.heap.buffer, SHELF, count).slice();
  const levels = new Int32Array(count);
  readRuns(bytes, widthOf(highest), levels);
  return levels;
}

/** The same as `nullsBelow` of `levelsIn`. */
export function nullsIn(bytes: Uint8Array, count: number, highest: number): Nulls {
  const kernels = quickRuns(bytes, widthOf(highest), count, count, padded(count));
  if (!kernels) return nullsBelow(levelsIn(bytes, count, highest), highest);
  const place = SHELF + padded(count * 4);
  return {
    count: kernels.markNulls(SHELF, SHELF + count * 4, highest, place),
    flags: kernels.heap.slice(place, place + count),
  };
}

/** The entries that the codes name, which the result may keep. */
function named(entries: Vector, codes: Int32Array, nulls: Uint8Array | null): Vector {
  // In text that was decoded here, row `i` is entry `i`.
  if (entries.layout === 'text' || entries.layout === 'binary') return { ...entries, data: codes, nulls };
  const taken = take(entries, codes);
  if (taken.layout !== 'values') return { ...taken, nulls };
  return { ...taken, data: taken.data.map((value, row) => (nulls?.[row] ? null : value)) };
}

/** For each row that is not null, the number of such rows before it. */
function placesOf(nulls: Uint8Array): Int32Array {
  const places = new Int32Array(nulls.length);
  for (let row = 0, next = 0; row < nulls.length; row++) {
    places[row] = next & (nulls[row] - 1);
    next += 1 - nulls[row];
  }
  return places;
}

/** Moves values, of which there is at least one, out to the rows that are not null. */
export const spreadOut = (values: Vector, nulls: Uint8Array): Vector => named(values, placesOf(nulls), nulls);

/** `codedValues` without WebAssembly. */
export function plainCodedValues(entries: Vector, page: Uint8Array, count: number, nulls?: Nulls): Vector {
  const codes = new Int32Array(count - (nulls?.count ?? 0));
  readRuns(page.subarray(1), page[0], codes);
  for (let i = 0; i < codes.length; i++) if (codes[i] >>> 0 >= entries.data.length) throw damaged();
  return nulls
    ? named(
        entries,
        placesOf(nulls.flags).map(place => codes[place]),
        nulls.flags,
      )
    : named(entries, codes, null);
}

/** The rows of a page that has a dictionary's code for each that is not null, of which there is at least one. */
export function codedValues(entries: Vector, page: Uint8Array, count: number, nulls?: Nulls): Vector {
  const [words, flags] = [padded(count * 4), nulls?.flags ?? null];
  const kernels = quickRuns(page.subarray(1), page[0], count - (nulls?.count ?? 0), count, 3 * words);
  if (!kernels) return plainCodedValues(entries, page, count, nulls);
  const { heap } = kernels;
  let codes = SHELF;
  if (flags) {
    // Flags are read four at a time, and a stray byte after them would spoil their sums.
    heap.fill(0, SHELF + 2 * words + count, SHELF + 2 * words + count + 3).set(flags, SHELF + 2 * words);
    codes += words;
    kernels.spread(SHELF, SHELF + 2 * words, codes, codes + count * 4);
  }
  const end = codes + count * 4;
  if (!kernels.areBelow(codes, end, entries.data.length)) throw damaged();
  if ((entries.layout !== 'int32' && entries.layout !== 'float64') || entries.data.byteLength > SHELF / 2)
    return named(entries, new Int32Array(heap.buffer, codes, count).slice(), flags);
  if (entries.layout === 'int32') {
    kernels.lookUp32(codes, end, shelved(kernels, entries.data), codes);
    return { layout: 'int32', data: new Int32Array(heap.buffer, codes, count).slice(), nulls: flags };
  }
  kernels.lookUp64(codes, end, shelved(kernels, entries.data), codes + words);
  return { layout: 'float64', data: new Float64Array(heap.buffer, codes + words, count).slice(), nulls: flags };
}
