import { wholeExtent } from '../../columns/extent.js';
import { packed } from '../../columns/pack.js';
import type { Steps } from '../../columns/steps.js';
import type { NumberVector, Table } from '../../columns/table.js';
import { storageOf } from '../../columns/vector.js';
import type { JoinKey } from '../../physical/plan.js';
import { denseCoderOf, isDense } from './dense-coder.js';
import { type JoinIndex, rowsByCode } from './join-index.js';

/** One key of several serves alone if it leaves no more rows than this to compare by the others. */
const MAX_UNSETTLED = 24;

const isWholeKey = ({ type, nullSafe }: JoinKey): boolean =>
  !nullSafe && (storageOf(type) === 'int32' || storageOf(type) === 'long');

/** Indexes by one key of whole numbers that lie close together, if there is one. */
export function* denseIndex(
  keys: readonly JoinKey[],
  values: Table,
  codes: Int32Array,
  mayLeaveKeys: boolean,
): Steps<JoinIndex | undefined> {
  if (keys.length > 1 && !mayLeaveKeys) return undefined;
  let best: { key: number; vector: NumberVector; extent: readonly [number, number] } | undefined;
  for (const [key, { type }] of keys.entries()) {
    const vector = isWholeKey(keys[key]) ? (packed(type, values.vectors[key]) as NumberVector) : undefined;
    const extent = vector && (yield* wholeExtent(vector));
    if (!extent || !isDense(extent, values.length)) continue;
    if (!best || extent[1] - extent[0] > best.extent[1] - best.extent[0]) best = { key, vector: vector!, extent };
  }
  if (!best || (keys.length > 1 && (best.extent[1] - best.extent[0] + 1) * MAX_UNSETTLED < values.length))
    return undefined;
  const coder = yield* denseCoderOf(best.key, best.vector, best.extent, codes);
  const rows = yield* rowsByCode(codes, coder.size);
  return keys.length === 1 || rows.longest <= MAX_UNSETTLED ? { coder, ...rows } : undefined;
}
