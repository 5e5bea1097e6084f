import type { Vector } from '../../columns/table.js';
import type { Reader } from '../../columns/vector.js';
import type { Expr, Frame, FrameBound, SortKey } from '../../plan/expr.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { NEW_PARTITION } from '../sorting/sort-rows.js';

/** Whole partitions, in a window's order. Each expression is a column or a literal. */
export interface Partitions {
  /** Not zero at each row that starts a group of peers. */
  readonly changes: Uint8Array;
  readonly orderBy: readonly SortKey[];
  reader(expr: Expr): Reader;
  /** Gives nothing for a literal, or for rows that are on disk. */
  vector(expr: Expr): Vector | undefined;
}

/** The frames of the rows from `first` on, each from `starts[i]` up to `ends[i]`. Neither ever moves back. */
export interface Frames {
  readonly first: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Calls `visit` for the rows from `from` up to `to`, one partition's at a time. The ranges must follow each other. */
export type Walk = (
  from: number,
  to: number,
  visit: (first: number, last: number, start: number, end: number) => void,
) => void;

export function walkOf(changes: Uint8Array): Walk {
  let [start, end] = [0, 0];
  return (from, to, visit) => {
    for (let row = from; row < to; row = Math.min(end, to)) {
      if (row === end) {
        start = row;
        end = changes.indexOf(NEW_PARTITION, row + 1);
        if (end < 0) end = changes.length;
      }
      visit(row, Math.min(end, to), start, end);
    }
  };
}

/** Fills in one edge of the rows from `first` up to `last` of a partition. Row `first` has the entry `at`. */
type EdgeFinder = (
  edges: Int32Array,
  at: number,
  first: number,
  last: number,
  start: number,
  end: number,
  ends?: Int32Array,
) => void;

function fillOffsets(
  edges: Int32Array,
  at: number,
  first: number,
  last: number,
  start: number,
  end: number,
  offset: number,
): void {
  for (let row = first; row < last; row++) edges[at + row - first] = Math.min(Math.max(row + offset, start), end);
}

const offsetEdge =
  (offset: number): EdgeFinder =>
  (edges, at, first, last, start, end) =>
    fillOffsets(edges, at, first, last, start, end, Math.min(Math.max(offset, start - end), end - start) | 0);

function peerEdge(changes: Uint8Array, isEnd: boolean): EdgeFinder {
  let edge = 0;
  return (edges, at, first, last, _, end) => {
    for (let row = first; row < last; row++) {
      if (changes[row] !== 0) {
        edge = row;
        if (isEnd) for (edge++; edge < end && changes[edge] === 0; ) edge++;
      }
      edges[at + row - first] = edge;
    }
  };
}

function valueEdge(expr: Expr, { orderBy: [key], reader }: Partitions, isEnd: boolean): EdgeFinder {
  const [keyAt, edgeAt] = [reader(key.expr), reader(expr)];
  const compareValues = comparatorOf(key.expr.type);
  const [direction, nullSide] = [key.descending ? -1 : 1, key.nullsFirst ? -1 : 1];
  const compare = (a: Value, b: Value): number =>
    a === null || b === null ? (Number(a === null) - Number(b === null)) * nullSide : compareValues(a, b) * direction;
  let edge = 0;
  return (edges, at, first, last, start, end, ends) => {
    edge = Math.max(edge, start);
    for (let row = first; row < last; row++) {
      const value = edgeAt(row);
      // As in Spark, a start stops at the frame's end, so that one which has wrapped around spoils no later row.
      const limit = ends ? ends[at + row - first] : end;
      while (edge < limit && (isEnd ? compare(keyAt(edge), value) <= 0 : compare(keyAt(edge), value) < 0)) edge++;
      edges[at + row - first] = edge;
    }
  };
}

function finderOf(bound: FrameBound, unit: Frame['unit'], partitions: Partitions, isEnd: boolean): EdgeFinder {
  switch (bound.kind) {
    case 'unbounded':
      return offsetEdge(isEnd ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY);
    case 'current':
      return unit === 'rows' ? offsetEdge(Number(isEnd)) : peerEdge(partitions.changes, isEnd);
    case 'rows':
      return offsetEdge(bound.offset + Number(isEnd));
    case 'value':
      return valueEdge(bound.edge, partitions, isEnd);
  }
}

/** A frame that would end before it starts is empty. */
function closeBackward(starts: Int32Array, ends: Int32Array): void {
  for (let row = 0; row < ends.length; row++) if (ends[row] < starts[row]) ends[row] = starts[row];
}

/** Gives the frames of one range of rows after another. They last until the next are asked for. */
export function framerOf(frame: Frame, partitions: Partitions): (from: number, to: number) => Frames {
  const [findStart, findEnd] = [
    finderOf(frame.start, frame.unit, partitions, false),
    finderOf(frame.end, frame.unit, partitions, true),
  ];
  const walk = walkOf(partitions.changes);
  let edges = new Int32Array(0);
  return (from, to) => {
    if (edges.length < 2 * (to - from)) edges = new Int32Array(2 * (to - from));
    const [starts, ends] = [edges.subarray(0, to - from), edges.subarray(to - from, 2 * (to - from))];
    walk(from, to, (first, last, start, end) => {
      findEnd(ends, first - from, first, last, start, end);
      findStart(starts, first - from, first, last, start, end, ends);
    });
    closeBackward(starts, ends);
    return { first: from, starts, ends };
  };
}
