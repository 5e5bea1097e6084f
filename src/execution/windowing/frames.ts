import type { Vector } from '../../columns/table.js';
import { readerOf } from '../../columns/vector.js';
import type { Expr, Frame, FrameBound, SortKey } from '../../plan/expr.js';
import { comparatorOf } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { NEW_PARTITION } from '../sorting/sort-rows.js';

/** Rows in a window's order. */
export interface Partitions {
  /** Where each partition starts, and then where the last one ends. */
  readonly bounds: Int32Array;
  /** Not zero at each row that starts a group of peers. */
  readonly changes: Uint8Array;
  readonly orderBy: readonly SortKey[];
  evaluate(exprs: readonly Expr[]): readonly Vector[];
}

/** Each row's frame, from `starts[row]` up to `ends[row]`. Neither ever moves back. */
export interface Frames {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export function partitionBounds(changes: Uint8Array): Int32Array {
  const bounds: number[] = [];
  for (let row = changes.indexOf(NEW_PARTITION); row >= 0; row = changes.indexOf(NEW_PARTITION, row + 1))
    bounds.push(row);
  bounds.push(changes.length);
  return Int32Array.from(bounds);
}

/** Fills in one edge for the partition from `start` up to `end`. */
type EdgeFinder = (edges: Int32Array, start: number, end: number, ends?: Int32Array) => void;

function fillOffsets(edges: Int32Array, start: number, end: number, offset: number): void {
  for (let row = start; row < end; row++) edges[row] = Math.min(Math.max(row + offset, start), end);
}

const offsetEdge =
  (offset: number): EdgeFinder =>
  (edges, start, end) =>
    fillOffsets(edges, start, end, Math.min(Math.max(offset, start - end), end - start) | 0);

function peerEdge(changes: Uint8Array, isEnd: boolean): EdgeFinder {
  return (edges, start, end) => {
    if (!isEnd) for (let row = start; row < end; row++) edges[row] = changes[row] === 0 ? edges[row - 1] : row;
    else
      for (let row = end - 1; row >= start; row--)
        edges[row] = row + 1 < end && changes[row + 1] === 0 ? edges[row + 1] : row + 1;
  };
}

function valueEdge(edge: Expr, { orderBy: [key], evaluate }: Partitions, isEnd: boolean): EdgeFinder {
  const [keyAt, edgeAt] = evaluate([key.expr, edge]).map(readerOf);
  const compareValues = comparatorOf(key.expr.type);
  const [direction, nullSide] = [key.descending ? -1 : 1, key.nullsFirst ? -1 : 1];
  const compare = (a: Value, b: Value): number =>
    a === null || b === null ? (Number(a === null) - Number(b === null)) * nullSide : compareValues(a, b) * direction;
  return (edges, start, end, ends) => {
    for (let row = start, at = start; row < end; row++) {
      const value = edgeAt(row);
      // As in Spark, a start stops at the frame's end, so that one which has wrapped around spoils no later row.
      const last = ends ? ends[row] : end;
      while (at < last && (isEnd ? compare(keyAt(at), value) <= 0 : compare(keyAt(at), value) < 0)) at++;
      edges[row] = at;
    }
  };
}

function finderOf(bound: FrameBound, unit: Frame['unit'], partitions: Partitions, isEnd: boolean): EdgeFinder {
  switch (bound.kind) {
    case 'unbounded':
      return (edges, start, end) => edges.fill(isEnd ? end : start, start, end);
    case 'current':
      return unit === 'rows' ? offsetEdge(Number(isEnd)) : peerEdge(partitions.changes, isEnd);
    case 'rows':
      return offsetEdge(bound.offset + Number(isEnd));
    case 'value':
      return valueEdge(bound.edge, partitions, isEnd);
  }
}

const mayEndEarly = ({ start, end }: Frame): boolean =>
  start.kind === 'value' ||
  end.kind === 'value' ||
  (start.kind === 'rows' && start.offset > 0) ||
  (end.kind === 'rows' && end.offset < 0);

/** A frame that would end before it starts is empty. */
function closeBackward(starts: Int32Array, ends: Int32Array): void {
  for (let row = 0; row < ends.length; row++) if (ends[row] < starts[row]) ends[row] = starts[row];
}

export function framesOf(frame: Frame, partitions: Partitions): Frames {
  const { bounds, changes } = partitions;
  const edgesOf = (bound: FrameBound, ends?: Int32Array): Int32Array => {
    const find = finderOf(bound, frame.unit, partitions, !ends);
    const edges = new Int32Array(changes.length);
    for (let i = 1; i < bounds.length; i++) find(edges, bounds[i - 1], bounds[i], ends);
    return edges;
  };
  const ends = edgesOf(frame.end);
  const starts = edgesOf(frame.start, ends);
  if (mayEndEarly(frame)) closeBackward(starts, ends);
  return { starts, ends };
}
