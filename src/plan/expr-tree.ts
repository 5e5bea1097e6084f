import { sameType } from '../types/index.js';
import { equalityKeyOf } from '../values/ordering.js';
import { copyWith, withFields } from './copy.js';
import type { AggregateCall, Attribute, Expr, Frame, FrameBound, Literal, SortKey, WindowCall } from './expr.js';

export type ExprRewrite = (expr: Expr) => Expr;

/** Maps a list, and returns the same list when no item changed. */
export function mapSame<Item>(items: readonly Item[], change: (item: Item) => Item): readonly Item[] {
  let changed: Item[] | undefined;
  for (let i = 0; i < items.length; i++) {
    const item = change(items[i]);
    if (item === items[i]) continue;
    changed ??= items.slice();
    changed[i] = item;
  }
  return changed ?? items;
}

export function mapSortKeys(keys: readonly SortKey[], change: ExprRewrite): readonly SortKey[] {
  return mapSame(keys, key => withFields(key, { expr: change(key.expr) }));
}

export function mapFrame(frame: Frame, change: ExprRewrite): Frame {
  const mapBound = (bound: FrameBound): FrameBound =>
    bound.kind === 'value' ? withFields(bound, { edge: change(bound.edge) }) : bound;
  return withFields(frame, { start: mapBound(frame.start), end: mapBound(frame.end) });
}

/**
 * Changes the expressions directly inside one, and returns the same node when none changed. Those of `over` include
 * its call's arguments but not the call. Those of a subquery are its IN values, not what is in its plan.
 */
export function mapChildren(expr: Expr, change: ExprRewrite): Expr {
  switch (expr.kind) {
    case 'attribute':
    case 'outer':
    case 'literal':
      return expr;
    case 'aggregate':
      return withFields(expr, { args: mapSame(expr.args, change), filter: expr.filter && change(expr.filter) });
    case 'over':
      return withFields(expr, {
        call: mapChildren(expr.call, change) as AggregateCall | WindowCall,
        partitionBy: mapSame(expr.partitionBy, change),
        orderBy: mapSortKeys(expr.orderBy, change),
        frame: mapFrame(expr.frame, change),
      });
    default: {
      const args = mapSame(expr.args, change);
      return args === expr.args ? expr : (copyWith(expr, { args }) as Expr);
    }
  }
}

export function childrenOf(expr: Expr): readonly Expr[] {
  if (expr.kind !== 'aggregate' && expr.kind !== 'over') return 'args' in expr ? expr.args : [];
  const children: Expr[] = [];
  mapChildren(expr, child => {
    children.push(child);
    return child;
  });
  return children;
}

/** Rewrites from the leaves up. */
export function rewriteExpr(expr: Expr, rule: ExprRewrite): Expr {
  return rule(mapChildren(expr, child => rewriteExpr(child, rule)));
}

/** Rewrites from the top down, and does not look inside what `replace` returns. */
export function replaceExpr(expr: Expr, replace: (expr: Expr) => Expr | undefined): Expr {
  return replace(expr) ?? mapChildren(expr, child => replaceExpr(child, replace));
}

/** Whether the expression, or one inside it, passes the test. */
export function someExpr(expr: Expr, test: (expr: Expr) => boolean): boolean {
  return test(expr) || childrenOf(expr).some(child => someExpr(child, test));
}

/** The columns of its input that an expression reads, by id. */
export function referencesOf(expr: Expr, found = new Map<number, Attribute>()): Map<number, Attribute> {
  if (expr.kind === 'attribute') return found.set(expr.id, expr);
  if (expr.kind === 'subquery') for (const attribute of expr.correlated) found.set(attribute.id, attribute);
  for (const child of childrenOf(expr)) referencesOf(child, found);
  if (expr.kind === 'lambda') for (const { id } of expr.parameters) found.delete(id);
  return found;
}

export function isDeterministic(expr: Expr): boolean {
  return !someExpr(expr, node => node.kind === 'call' && node.implementation.nondeterministic === true);
}

/** Whether the expression has one value for a whole query, and can be computed with no input. */
export function isFoldable(expr: Expr, parameters: readonly Attribute[] = []): boolean {
  switch (expr.kind) {
    case 'literal':
      return true;
    case 'attribute':
      return parameters.some(({ id }) => id === expr.id);
    case 'lambda':
      return isFoldable(expr.args[0], [...parameters, ...expr.parameters]);
    case 'call':
    case 'and':
    case 'or':
    case 'case':
    case 'coalesce':
      if (expr.kind === 'call' && (expr.implementation.nondeterministic || expr.implementation.userCode)) return false;
      return expr.args.every(arg => isFoldable(arg, parameters));
    default:
      return false;
  }
}

function sameLiteral(a: Literal, b: Literal): boolean {
  if (typeof a.value !== 'object' || a.value === null || b.value === null) return Object.is(a.value, b.value);
  const keyOf = equalityKeyOf(a.type);
  return keyOf(a.value) === keyOf(b.value);
}

/** Whether two expressions compute the same thing, whatever they are called. */
export function sameExpr(a: Expr, b: Expr, paired: ReadonlyMap<number, number> = new Map()): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || !sameType(a.type, b.type)) return false;
  let inner = paired;
  switch (a.kind) {
    case 'attribute':
    case 'outer':
      return (paired.get(a.id) ?? a.id) === (b as typeof a).id;
    case 'literal':
      return sameLiteral(a, b as Literal);
    case 'over':
      return false;
    case 'lambda': {
      const { parameters } = b as typeof a;
      if (a.parameters.length !== parameters.length) return false;
      inner = new Map([...paired, ...a.parameters.map(({ id }, i) => [id, parameters[i].id] as const)]);
      break;
    }
    case 'subquery':
      if (a.plan !== (b as typeof a).plan || a.mode !== (b as typeof a).mode) return false;
      break;
    case 'call':
      if (a.implementation.userCode !== (b as typeof a).implementation.userCode) return false;
      break;
    case 'aggregate': {
      const other = b as AggregateCall;
      if (a.distinct !== other.distinct || a.args.length !== other.args.length) return false;
      if (a.accumulator.userCode !== other.accumulator.userCode) return false;
    }
  }
  if ('name' in a && a.name !== (b as typeof a).name) return false;
  const [left, right] = [childrenOf(a), childrenOf(b)];
  return left.length === right.length && left.every((child, i) => sameExpr(child, right[i], inner));
}
