import { storageOf } from '../columns/vector.js';
import { conjuncts, logical } from '../plan/build.js';
import type { Attribute, Call, Expr } from '../plan/expr.js';
import { isDeterministic, referencesOf, replaceExpr, someExpr } from '../plan/expr-tree.js';
import type { ColumnFilter } from '../plan/source.js';
import { containsType, type DataType, DEFAULT_COLLATION, isFloating } from '../types/index.js';
import type { Value } from '../values/value.js';

/** One of the conditions of a filter or a join, with what the rules need to know of it. */
export interface Condition {
  readonly expr: Expr;
  readonly columns: readonly number[];
  readonly deterministic: boolean;
  /** It can run on rows that would never have reached it, and no one can tell. */
  readonly harmless: boolean;
}

function mayBeNoticed(expr: Expr): boolean {
  if (expr.kind === 'subquery') return expr.mode === 'scalar' || expr.correlated.length > 0;
  return expr.kind === 'call' && !expr.implementation.neverFails && !expr.implementation.inline;
}

export function conditionOf(expr: Expr): Condition {
  const deterministic = isDeterministic(expr);
  return {
    expr,
    columns: [...referencesOf(expr).keys()],
    deterministic,
    harmless: deterministic && !someExpr(expr, mayBeNoticed),
  };
}

export const exprsOf = (conditions: readonly Condition[]): Expr[] => conditions.map(({ expr }) => expr);

export const idsOf = (columns: readonly Attribute[]): Set<number> => new Set(columns.map(({ id }) => id));

export const readsOnly = ({ columns }: Condition, ids: { has(id: number): boolean }): boolean =>
  columns.every(id => ids.has(id));

export const hasSubquery = (expr: Expr): boolean => someExpr(expr, node => node.kind === 'subquery');

export const isEquality = (expr: Expr): expr is Call =>
  expr.kind === 'call' && (expr.name === '=' || expr.name === '<=>');

/** What an OR over several inputs asks of one of them alone: `(a AND x) OR (b AND y)` implies `a OR b`. */
export function impliedBy(condition: Condition, ids: ReadonlySet<number>): Condition[] {
  if (condition.expr.kind !== 'or' || readsOnly(condition, ids)) return [];
  const isOwn = (term: Condition): boolean => term.harmless && readsOnly(term, ids) && !hasSubquery(term.expr);
  const branches = condition.expr.args.map(branch => exprsOf(conjuncts(branch).map(conditionOf).filter(isOwn)));
  if (branches.some(terms => terms.length === 0)) return [];
  return [
    conditionOf(
      logical(
        'or',
        branches.map(terms => logical('and', terms)),
      ),
    ),
  ];
}

/** The expression with these columns replaced. It must hold no subquery that reads them. */
export function substituted(expr: Expr, replacements: ReadonlyMap<number, Expr>): Expr {
  return replaceExpr(expr, node => (node.kind === 'attribute' ? replacements.get(node.id) : undefined));
}

/**
 * Sorts conditions into those that stay and those that move to one of `count` places. An earlier condition may be
 * guarding a later one, so only a harmless one overtakes it, and none overtakes one that is nondeterministic.
 */
export function dispatch(
  conditions: readonly Condition[],
  count: number,
  placeOf: (condition: Condition) => number | undefined,
  { guarded = true } = {},
): { staying: Condition[]; moved: Condition[][] } {
  const staying: Condition[] = [];
  const moved = Array.from({ length: count }, (): Condition[] => []);
  let blocked = false;
  for (const condition of conditions) {
    blocked ||= !condition.deterministic;
    const mayMove = !blocked && (condition.harmless || !guarded || staying.length === 0);
    const place = mayMove ? placeOf(condition) : undefined;
    (place === undefined ? staying : moved[place]).push(condition);
  }
  return { staying, moved };
}

/** Whether values that group together can still be told apart, as -0.0 and 0.0 can. */
export const groupsLoosely = ({ type }: Expr): boolean =>
  containsType(type, inner => isFloating(inner) || (inner.kind === 'string' && inner.collation !== DEFAULT_COLLATION));

/** The expression without the casts that leave a number as it is. */
export const bare = (expr: Expr): Expr =>
  expr.kind === 'call' && expr.implementation.inline === 'identity' && storageOf(expr.type) === 'long'
    ? bare(expr.args[0])
    : expr;

/** The operands of a comparison, if it has one of each side: the first side's, then the second's. */
export function sidesOf(
  comparison: Call,
  firstIds: ReadonlySet<number>,
  secondIds: ReadonlySet<number>,
): readonly [Expr, Expr] | undefined {
  const within = (expr: Expr, ids: ReadonlySet<number>): boolean =>
    expr.kind !== 'literal' && [...referencesOf(expr).keys()].every(id => ids.has(id));
  const [a, b] = comparison.args;
  if (!b || !isDeterministic(comparison)) return undefined;
  if (within(a, firstIds) && within(b, secondIds)) return [a, b];
  return within(b, firstIds) && within(a, secondIds) ? [b, a] : undefined;
}

/** The key that a condition is, if it equates something of each side. */
export function joinKeyOf(
  condition: Expr,
  leftIds: ReadonlySet<number>,
  rightIds: ReadonlySet<number>,
): { left: Expr; right: Expr; type: DataType; nullSafe: boolean } | undefined {
  const sides = isEquality(condition) && sidesOf(condition, leftIds, rightIds);
  return sides
    ? { left: sides[0], right: sides[1], type: sides[0].type, nullSafe: condition.name === '<=>' }
    : undefined;
}

/** A condition that compares a column with constants. */
export interface ColumnTest {
  readonly column: Attribute;
  readonly test: ColumnFilter['test'] | 'in';
  /** For `in`, an array. */
  readonly value?: Value;
}

const TURNED = new Map([
  ['=', '='],
  ['<', '>'],
  ['<=', '>='],
  ['>', '<'],
  ['>=', '<='],
]);

export function columnTestOf(expr: Expr): ColumnTest | undefined {
  if (expr.kind !== 'call' || expr.implementation.userCode || expr.args.length === 0) return undefined;
  const [{ name }, [a, b]] = [expr, expr.args.map(bare)];
  if (name === 'isnull' || name === 'isnotnull')
    return a.kind === 'attribute' ? { column: a, test: name === 'isnull' ? 'null' : 'notNull' } : undefined;
  if (!b || expr.implementation.acceptsNull || (name !== 'in' && !TURNED.has(name))) return undefined;
  const [column, constant, test] = a.kind === 'literal' ? [b, a, TURNED.get(name)] : [a, b, name];
  if (column.kind !== 'attribute' || constant.kind !== 'literal' || constant.value === null || !test) return undefined;
  // Bounds are in the order of bytes, and a collation that the comparison alone has would not show in the column.
  if (containsType(expr.args[0].type, type => type.kind === 'string' && type.collation !== DEFAULT_COLLATION))
    return undefined;
  return { column, test: test as ColumnTest['test'], value: constant.value };
}

/** Whether the expression is null whenever all these columns are. */
export function isNullWith(expr: Expr, ids: ReadonlySet<number>): boolean {
  if (expr.kind === 'attribute') return ids.has(expr.id);
  return expr.kind === 'call' && !expr.implementation.acceptsNull && expr.args.some(arg => isNullWith(arg, ids));
}

/** Whether no row in which all these columns are null meets the condition. */
export function rejectsNulls(expr: Expr, ids: ReadonlySet<number>): boolean {
  if (expr.kind === 'and') return expr.args.some(arg => rejectsNulls(arg, ids));
  if (expr.kind === 'or') return expr.args.every(arg => rejectsNulls(arg, ids));
  const test = columnTestOf(expr);
  return test?.test === 'notNull' ? ids.has(test.column.id) : isNullWith(expr, ids);
}
