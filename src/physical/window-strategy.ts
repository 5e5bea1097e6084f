import { storageOf } from '../columns/vector.js';
import { costs } from '../optimizer/costs.js';
import { isSmall } from '../optimizer/sizes.js';
import { prefix } from '../plan/build.js';
import type { Attribute, SortKey, WindowCall } from '../plan/expr.js';
import { mapFrame, mapSame } from '../plan/expr-tree.js';
import type { WindowImplementation } from '../plan/implementation.js';
import type * as Logical from '../plan/plan.js';
import { DEFAULT_COLLATION } from '../types/index.js';
import type { Long } from '../values/value.js';
import { Computed } from './computed.js';
import type { ColumnOrder, Physical, Sort, Window } from './plan.js';

/** The most rows of a partition that are picked out before a sort. */
const MAX_TOP = 2 ** 15;

const ordersOf = (keys: readonly SortKey[], computed: Computed): ColumnOrder[] =>
  keys.map(({ expr, descending, nullsFirst }) => ({ expr: computed.column(expr), descending, nullsFirst }));

function withTopRows(
  plan: Logical.Sort | Logical.Window,
  child: Physical,
  partitionBy: readonly Attribute[],
  key?: ColumnOrder,
): Physical {
  const [{ top }, type] = [plan, key?.expr.type];
  if (
    !key ||
    !type ||
    !top ||
    top > (partitionBy.length ? 256 : MAX_TOP) ||
    isSmall(plan.child) ||
    costs.estimatedRows(plan.child) < 4 * top
  )
    return child;
  if (!costs.areKnown) return child;
  const isScored = storageOf(type) !== 'values' || (type.kind === 'string' && type.collation === DEFAULT_COLLATION);
  return isScored ? { kind: 'topRows', child, partitionBy, key, top, output: child.output } : child;
}

export function sortStrategy(plan: Logical.Sort, input: Physical): Sort {
  const computed = new Computed();
  const keys = ordersOf(plan.keys, computed);
  return {
    kind: 'sort',
    child: withTopRows(plan, computed.over(input), [], keys[0]),
    keys,
    top: plan.top,
    output: plan.output,
  };
}

export function windowStrategy(plan: Logical.Window, input: Physical): Window {
  const computed = new Computed();
  const partitionBy = plan.partitionBy.map(expr => computed.column(expr));
  const orderBy = ordersOf(plan.orderBy, computed);
  const columns = plan.columns.map(({ attribute, expr, frame }) => ({
    attribute,
    expr: { ...expr, args: mapSame(expr.args, arg => computed.value(arg)) },
    frame: mapFrame(frame, edge => computed.value(edge)),
  }));
  const child = withTopRows(plan, computed.over(input), partitionBy, orderBy[0]);
  const isBounded = columns.every(({ expr }) => storageOf(expr.type) !== 'values' || expr.kind === 'windowFunction');
  const mayKeepOrder = partitionBy.length > 0 && isBounded && child.kind !== 'topRows';
  return { kind: 'window', child, partitionBy, orderBy, columns, mayKeepOrder, output: plan.output };
}

/** Gives each row its session: the union of the spans that overlap, in the order of their starts. */
const sessionOfRow: WindowImplementation = ({ start, end, args: [startAt, endAt] }) => {
  let [session, next]: [Long[], number] = [[], start];
  return row => {
    if (row < next) return session;
    session = [startAt(row), endAt(row)] as Long[];
    for (next++; next < end && (startAt(next) as Long) <= session[1]; next++)
      if ((endAt(next) as Long) > session[1]) session[1] = endAt(next) as Long;
    return session;
  };
};

/** A session window is a window function of the rows in the order of their starts. */
export function sessionStrategy(
  { child, keys, start, end, session, output }: Logical.SessionWindow,
  input: Physical,
): Window {
  const name = 'session_window';
  const expr: WindowCall = {
    kind: 'windowFunction',
    name,
    args: [start, end],
    type: session.type,
    nullable: false,
    display: prefix(name),
    usesFrame: false,
    implementation: sessionOfRow,
  };
  const frame = { unit: 'rows', start: { kind: 'unbounded' }, end: { kind: 'unbounded' } } as const;
  const orderBy = [{ expr: start, descending: false, nullsFirst: true }];
  const plan: Logical.Window = {
    kind: 'window',
    child,
    partitionBy: keys,
    orderBy,
    columns: [{ attribute: session, expr, frame }],
    output,
  };
  return { ...windowStrategy(plan, input), mayKeepOrder: false };
}
