import { inOrder } from '../../../columns/arrays.js';
import type { NestedVector, Vector } from '../../../columns/table.js';
import { NO_ROW, rowsWhere, take } from '../../../columns/take.js';
import { nullsOf } from '../../../columns/vector.js';
import { variantParts } from '../../columns/nested.js';
import type { Layout } from './schema.js';

/** The entries of one stored column in one page. */
export interface Shreds {
  readonly count: number;
  /** Absent when every entry is a value. */
  readonly defined: Int32Array | undefined;
  /** Absent outside lists. */
  readonly repeated: Int32Array | undefined;
  /** The entries that are values. */
  readonly values: Vector;
}

/** The entries so far down a column. One that has ended, as a null or an empty list, has `NO_ROW`. */
interface Walk {
  readonly rows: Int32Array;
  readonly defined: Int32Array;
  readonly repeated: Int32Array | undefined;
  /** The number of lists above. */
  readonly depth: number;
}

function pastNulls(walk: Walk, nulls: Uint8Array | null): Walk {
  const [rows, defined] = [walk.rows.slice(), walk.defined.slice()];
  for (let entry = 0; entry < rows.length; entry++) {
    if (rows[entry] === NO_ROW) continue;
    if (nulls !== null && nulls[rows[entry]] === 1) rows[entry] = NO_ROW;
    else defined[entry]++;
  }
  return { ...walk, rows, defined };
}

function intoFields(walk: Walk, data: Int32Array): Walk {
  const rows = new Int32Array(walk.rows.length);
  for (let entry = 0; entry < rows.length; entry++)
    rows[entry] = walk.rows[entry] === NO_ROW ? NO_ROW : data[walk.rows[entry]];
  return { ...walk, rows };
}

function intoItems(walk: Walk, data: Int32Array, offsets: Int32Array): Walk {
  const lists = intoFields(walk, data).rows;
  let count = 0;
  for (let i = 0; i < lists.length; i++)
    count += lists[i] === NO_ROW ? 1 : offsets[lists[i] + 1] - offsets[lists[i]] || 1;
  const depth = walk.depth + 1;
  const [rows, defined, repeated] = [
    new Int32Array(count).fill(NO_ROW),
    new Int32Array(count),
    new Int32Array(count).fill(depth),
  ];
  for (let i = 0, to = 0; i < lists.length; i++) {
    const start = lists[i] === NO_ROW ? 0 : offsets[lists[i]];
    const end = lists[i] === NO_ROW ? 0 : offsets[lists[i] + 1];
    repeated[to] = walk.repeated ? walk.repeated[i] : 0;
    if (start === end) defined[to++] = walk.defined[i];
    for (let item = start; item < end; item++) {
      rows[to] = item;
      defined[to++] = walk.defined[i] + 1;
    }
  }
  return { rows, defined, repeated, depth };
}

function presentRows(rows: Int32Array): Int32Array {
  const present = new Int32Array(rows.length);
  let count = 0;
  for (let entry = 0; entry < rows.length; entry++) if (rows[entry] !== NO_ROW) present[count++] = rows[entry];
  return present.subarray(0, count);
}

function shredFrom(layout: Layout, given: Vector, above: Walk): Shreds[] {
  const vector = layout.kind === 'struct' && given.layout === 'values' ? variantParts(given) : given;
  const walk = layout.isRequired ? above : pastNulls(above, nullsOf(vector));
  if (layout.kind === 'leaf') {
    const [{ rows, defined, repeated }, present] = [walk, presentRows(walk.rows)];
    return [
      {
        count: rows.length,
        defined: present.length < rows.length ? defined : undefined,
        repeated,
        values: take(vector, present),
      },
    ];
  }
  const { data, offsets, children } = vector as NestedVector;
  const inner = offsets ? intoItems(walk, data, offsets) : intoFields(walk, data);
  return layout.children.flatMap((child, index) => shredFrom(child, children[index], inner));
}

function flatLevels(nulls: Uint8Array): Int32Array {
  const defined = new Int32Array(nulls.length);
  for (let row = 0; row < nulls.length; row++) defined[row] = nulls[row] ^ 1;
  return defined;
}

/** Takes a packed vector apart into its stored columns. */
export function shred(layout: Layout, vector: Vector): Shreds[] {
  const { length: count } = vector.data;
  if (layout.kind !== 'leaf')
    return shredFrom(layout, vector, {
      rows: inOrder(count),
      defined: new Int32Array(count),
      repeated: undefined,
      depth: 0,
    });
  const nulls = nullsOf(vector);
  if (!nulls?.includes(1)) return [{ count, defined: undefined, repeated: undefined, values: vector }];
  return [{ count, defined: flatLevels(nulls), repeated: undefined, values: take(vector, rowsWhere(nulls, 0)) }];
}
