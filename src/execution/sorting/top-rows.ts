import { viewOf } from '../../columns/bytes.js';
import { packed } from '../../columns/pack.js';
import { Scratch } from '../../columns/scratch.js';
import type { Table, TextVector, Vector, WideVector } from '../../columns/table.js';
import { takeRows } from '../../columns/take.js';
import { wordsOf } from '../../columns/wide.js';
import type { ColumnOrder, TopRows } from '../../physical/plan.js';
import { pickerOf } from '../../plan/places.js';
import { KeyTable } from '../keys/key-table.js';
import type { Stage, Staged } from '../stages.js';

// Each row gets a score that never falls along the order. A row whose score is worse than `top` others' can go.

const MAX_SCORES = 2 ** 22;

function scoreNumbers(data: Float64Array | Int32Array | Uint8Array, sign: number, scores: Float64Array): void {
  for (let row = 0; row < data.length; row++)
    scores[row] = sign * (data[row] === data[row] ? data[row] : Number.POSITIVE_INFINITY);
}

function scoreWide(vector: WideVector, sign: number, scores: Float64Array): void {
  const words = wordsOf(vector.data);
  for (let row = 0; row < scores.length; row++)
    scores[row] = sign * (words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0));
}

function scoreTexts(
  { data, dictionary: { bytes, starts, ends } }: TextVector,
  sign: number,
  scores: Float64Array,
): void {
  const view = viewOf(bytes);
  for (let row = 0; row < data.length; row++) {
    const start = starts[data[row]];
    const end = ends[data[row]];
    let score = 0;
    if (start + 6 <= end) score = view.getUint32(start) * 65536 + view.getUint16(start + 4);
    else for (let at = start; at < start + 6; at++) score = score * 256 + (at < end ? view.getUint8(at) : 0);
    scores[row] = sign * score;
  }
}

/** Gives false for a layout whose scores could not be compared with those of other batches. */
function score({ descending, nullsFirst }: ColumnOrder, vector: Vector, scores: Float64Array): boolean {
  const sign = descending ? -1 : 1;
  if ('dictionary' in vector) scoreTexts(vector, sign, scores);
  else if (vector.layout !== 'wide') scoreNumbers(vector.data as Float64Array, sign, scores);
  else if (vector.high) return false;
  else scoreWide(vector, sign, scores);
  const [{ nulls }, ofNull] = [vector, nullsFirst ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY];
  if (nulls) for (let row = 0; row < nulls.length; row++) if (nulls[row] === 1) scores[row] = ofNull;
  return true;
}

/** Each group has `top` entries of `heaps`: its best scores, with the worst of them first. */
function admit(scores: Float64Array, groups: Int32Array | null, heaps: Float64Array, top: number): void {
  for (let row = 0; row < scores.length; row++) {
    const base = groups === null ? 0 : groups[row] * top;
    const own = scores[row];
    if (!(own < heaps[base])) continue;
    let at = 0;
    for (let child = 1; child < top; child = 2 * at + 1) {
      if (child + 1 < top && heaps[base + child + 1] > heaps[base + child]) child++;
      if (heaps[base + child] <= own) break;
      heaps[base + at] = heaps[base + child];
      at = child;
    }
    heaps[base + at] = own;
  }
}

function survivors(
  scores: Float64Array,
  groups: Int32Array | null,
  heaps: Float64Array,
  top: number,
  rows: Int32Array,
): Int32Array {
  let count = 0;
  for (let row = 0; row < scores.length; row++) {
    rows[count] = row;
    count += +(scores[row] <= heaps[groups === null ? 0 : groups[row] * top]);
  }
  return rows.subarray(0, count);
}

export function topRowsStage({ input, partitionBy, key, top }: Staged<TopRows>): Stage {
  const [keysOf, orderOf, scratch] = [pickerOf(input, partitionBy), pickerOf(input, [key.expr]), new Scratch()];
  let [partitions, heaps]: [KeyTable?, Float64Array?] = [];
  return {
    *push(batch: Table) {
      if (!heaps || heaps.length > MAX_SCORES) [partitions, heaps] = [new KeyTable(partitionBy), new Float64Array(0)];
      const groups = partitionBy.length > 0 ? (yield* partitions!.add(keysOf(batch))).codes : null;
      const needed = Math.max(partitions!.size, 1) * top;
      if (needed > heaps.length) {
        const larger = new Float64Array(Math.max(needed, 2 * heaps.length)).fill(
          Number.POSITIVE_INFINITY,
          heaps.length,
        );
        larger.set(heaps);
        heaps = larger;
      }
      scratch.reset();
      const scores = scratch.allocate<Float64Array>(Float64Array, batch.length);
      if (score(key, packed(key.expr.type, orderOf(batch).vectors[0]), scores)) admit(scores, groups, heaps, top);
      else scores.fill(Number.NEGATIVE_INFINITY);
      yield takeRows(batch, survivors(scores, groups, heaps, top, scratch.ints(batch.length)));
    },
    flush() {
      heaps = undefined;
      return [];
    },
  };
}
