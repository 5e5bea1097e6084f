import { inOrder } from '../../../columns/arrays.js';
import type { NestedVector, Vector } from '../../../columns/table.js';
import { take } from '../../../columns/take.js';
import { mapVectorOf, variantVectorOf } from '../../columns/nested.js';
import { type Leaf, type Levels, leavesOf, type Shape } from '../shapes.js';
import type { Entries } from './pages.js';

const disagree = (): RangeError => new RangeError('the parts of a nested column do not agree');

/** The entries that start a slot of a list with these levels: they are defined that far, and repeat no deeper. */
function slotsIn({ values, defined, repeated }: Entries, levels: Levels): Int32Array {
  const { length } = values.data;
  if (!repeated) return inOrder(length);
  const starts = new Int32Array(length);
  let count = 0;
  for (let entry = 0; entry < length; entry++)
    if (repeated[entry] <= levels.repeated && (!defined || defined[entry] >= levels.defined)) starts[count++] = entry;
  return starts.subarray(0, count);
}

function nullsAt(starts: Int32Array, defined: Int32Array | undefined, level: number): Uint8Array | null {
  if (!defined) return null;
  const nulls = new Uint8Array(starts.length);
  for (let slot = 0; slot < starts.length; slot++) nulls[slot] = (defined[starts[slot]] - level) >>> 31;
  return nulls.includes(1) ? nulls : null;
}

/** For each list, the number of items that start before it does. */
function offsetsOf(lists: Int32Array, items: Int32Array): Int32Array {
  const offsets = new Int32Array(lists.length + 1);
  for (let list = 0, item = 0; list < lists.length; list++) {
    while (item < items.length && items[item] < lists[list]) item++;
    offsets[list] = item;
  }
  offsets[lists.length] = items.length;
  if (offsets[0] !== 0) throw disagree();
  return offsets;
}

/**
 * The values of a shape, one for each slot of the list around it, or for each row. `slots` has that list's levels. Any
 * leaf inside the shape shows where it is null.
 */
export function assemble(
  shape: Shape,
  entriesOf: (leaf: Leaf) => Entries,
  slots: Levels = { defined: 0, repeated: 0 },
): Vector {
  const entries = entriesOf(leavesOf(shape)[0]);
  if (shape.kind === 'leaf' && !entries.repeated) return entries.values;
  const starts = slotsIn(entries, slots);
  if (shape.kind === 'leaf')
    return starts.length === entries.values.data.length ? entries.values : take(entries.values, starts);
  const rows = { data: inOrder(starts.length), nulls: nullsAt(starts, entries.defined, shape.defined) };
  const inner = shape.kind === 'list' ? { defined: shape.defined + 1, repeated: shape.repeated + 1 } : slots;
  const children = shape.children.map(child => assemble(child, entriesOf, inner));
  if (shape.kind === 'struct') {
    if (children.some(({ data }) => data.length !== starts.length)) throw disagree();
    const struct: NestedVector = { layout: 'struct', ...rows, offsets: null, children };
    return shape.type.kind === 'variant' ? variantVectorOf(struct) : struct;
  }
  const list: NestedVector = {
    layout: 'array',
    ...rows,
    offsets: offsetsOf(starts, slotsIn(entries, inner)),
    children,
  };
  return shape.type.kind === 'map' ? mapVectorOf(list) : list;
}
