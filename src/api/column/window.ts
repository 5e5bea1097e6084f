import { AnalysisError } from '../../errors/index.js';
import type { FrameBoundNode, WindowNode } from '../../syntax/expr.js';
import type { Described, NeedsOf, TRAITS } from '../typing/recipe.js';
import type { DayTimeInterval, Decimal, YearMonthInterval } from '../values/classes.js';
import { describeValue } from '../values/shapes.js';
import { asSortKey, columnNodeOf, listed, type Several } from './arguments.js';
import { literalOf } from './literal.js';

/** The key under which a `WindowSpec` keeps its definition, out of its users' way. */
const WINDOW = Symbol('window');

type Keys = Several<Described | string>;

/** How far a RANGE frame reaches from the current row's order key. It is negative for earlier rows. */
export type RangeOffset = number | bigint | Decimal | DayTimeInterval | YearMonthInterval | Described;

function boundOf(offset: RangeOffset): FrameBoundNode {
  if (typeof offset === 'number' || typeof offset === 'bigint') {
    if (offset <= Number.MIN_SAFE_INTEGER) return { kind: 'unboundedPreceding' };
    if (offset >= Number.MAX_SAFE_INTEGER) return { kind: 'unboundedFollowing' };
    if (Number(offset) === 0) return { kind: 'currentRow' };
  }
  return { kind: 'following', offset: literalOf(offset) };
}

function rowOffset(offset: number | bigint): number {
  const rows = typeof offset === 'bigint' ? Number(offset) : offset;
  if (typeof rows === 'number' && ((rows | 0) === rows || Math.abs(rows) >= Number.MAX_SAFE_INTEGER)) return rows;
  throw new AnalysisError(
    'INVALID_BOUNDARY',
    `A frame cannot reach ${describeValue(offset)} rows. Use a 32-bit integer, Window.unboundedPreceding or Window.unboundedFollowing.`,
  );
}

/** Says which rows a window function sees. Start one from `Window`. */
export class WindowSpec<out Needs = unknown> {
  declare readonly [TRAITS]: { readonly needs: Needs };
  readonly [WINDOW]: WindowNode;

  constructor(node: WindowNode = { partitionBy: [], orderBy: [] }) {
    this[WINDOW] = node;
  }

  /** Splits the rows into groups that are each computed alone. */
  partitionBy<const Items extends Keys>(...columns: Items): WindowSpec<Needs | NeedsOf<Items>> {
    return new WindowSpec({ ...this[WINDOW], partitionBy: listed(columns).map(columnNodeOf) });
  }

  /** Orders each partition. With no frame, an aggregate then covers the rows up to the current one and its ties. */
  orderBy<const Items extends Keys>(...columns: Items): WindowSpec<Needs | NeedsOf<Items>> {
    return new WindowSpec({ ...this[WINDOW], orderBy: listed(columns).map(key => asSortKey(columnNodeOf(key))) });
  }

  /** A frame of rows counted from the current one, both ends included: `rowsBetween(-6, 0)` is seven rows. */
  rowsBetween(start: number | bigint, end: number | bigint): WindowSpec<Needs> {
    const frame = { unit: 'rows', start: boundOf(rowOffset(start)), end: boundOf(rowOffset(end)) } as const;
    return new WindowSpec({ ...this[WINDOW], frame });
  }

  /** A frame of the rows whose order key lies within these offsets of the current row's, both ends included. */
  rangeBetween(start: RangeOffset, end: RangeOffset): WindowSpec<Needs> {
    return new WindowSpec({ ...this[WINDOW], frame: { unit: 'range', start: boundOf(start), end: boundOf(end) } });
  }
}

export function windowNodeOf(window: WindowSpec = whole): WindowNode {
  if (window instanceof WindowSpec) return window[WINDOW];
  throw new AnalysisError(
    'NOT_WINDOWSPEC',
    `over() takes a window that starts from Window, and got ${describeValue(window)}.`,
  );
}

/** Where a window's definition starts. */
export interface WindowStart
  extends Pick<WindowSpec<never>, 'partitionBy' | 'orderBy' | 'rowsBetween' | 'rangeBetween'> {
  /** The first row of the partition, as the start of a frame. */
  readonly unboundedPreceding: number;
  /** The last row of the partition, as the end of a frame. */
  readonly unboundedFollowing: number;
  /** The current row, as either end of a frame. In a RANGE frame it takes in its ties. */
  readonly currentRow: number;
}

const whole = new WindowSpec<never>();

/** Starts a window: `Window.partitionBy('shop').orderBy('day').rowsBetween(-6, Window.currentRow)`. */
export const Window: WindowStart = Object.freeze({
  unboundedPreceding: -(2 ** 63),
  unboundedFollowing: 2 ** 63,
  currentRow: 0,
  partitionBy: whole.partitionBy.bind(whole),
  orderBy: whole.orderBy.bind(whole),
  rowsBetween: whole.rowsBetween.bind(whole),
  rangeBetween: whole.rangeBetween.bind(whole),
});
