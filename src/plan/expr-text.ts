import { literalText } from '../values/cast/literal-text.js';
import type { Expr, Frame, FrameBound, SortKey } from './expr.js';

/** `name` is Spark's generated column name. `plan` shows column ids, implicit casts and what rewrites made. */
export type TextStyle = 'name' | 'plan';

export function exprText(expr: Expr, style: TextStyle = 'name'): string {
  const all = (list: readonly Expr[]): string[] => list.map(item => exprText(item, style));
  if (expr.origin && style === 'name') return expr.origin.display(all(expr.origin.args));
  switch (expr.kind) {
    case 'attribute':
      return style === 'name' ? expr.name : `${expr.name}#${expr.id}`;
    case 'outer':
      return style === 'name' ? `outer(${expr.name})` : `outer(${expr.name}#${expr.id})`;
    case 'literal':
      return literalText(expr.value, expr.type);
    case 'and':
    case 'or': {
      const [first, ...rest] = all(expr.args);
      return '('.repeat(rest.length) + first + rest.map(text => ` ${expr.kind.toUpperCase()} ${text})`).join('');
    }
    case 'case':
      return caseText(all(expr.args));
    case 'coalesce':
      return `coalesce(${all(expr.args).join(', ')})`;
    case 'lambda':
      if (expr.parameters.length === 0) return exprText(expr.args[0], style);
      return `lambdafunction(${all([expr.args[0], ...expr.parameters]).join(', ')})`;
    case 'subquery': {
      const correlated = all(expr.correlated).join(', ');
      if (expr.mode === 'in') return `(${all(expr.args).join(', ')} IN (listquery(${correlated})))`;
      return `${expr.mode === 'scalar' ? 'scalarsubquery' : 'exists'}(${correlated})`;
    }
    case 'aggregate': {
      const args = all(expr.args);
      if (expr.distinct) args[0] = `DISTINCT ${args[0]}`;
      return expr.display(args) + (expr.filter ? ` FILTER (WHERE ${exprText(expr.filter, style)})` : '');
    }
    case 'over': {
      const partition = expr.partitionBy.length ? [`PARTITION BY ${all(expr.partitionBy).join(', ')}`] : [];
      const order = expr.orderBy.length ? [`ORDER BY ${sortKeysText(expr.orderBy, style)}`] : [];
      return `${exprText(expr.call, style)} OVER (${[...partition, ...order, frameText(expr.frame, style)].join(' ')})`;
    }
    default:
      return expr.display(all(expr.args));
  }
}

/** Conditions and results in turn. An odd last one is the ELSE value. */
export function caseText(args: readonly string[]): string {
  const word = (index: number): string => (index % 2 ? 'THEN' : index === args.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${args.map((text, index) => `${word(index)} ${text}`).join(' ')} END`;
}

export function sortKeysText(keys: readonly SortKey[], style: TextStyle = 'name'): string {
  const text = ({ expr, descending, nullsFirst }: SortKey): string =>
    `${exprText(expr, style)} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
  return keys.map(text).join(', ');
}

export function frameText({ unit, start, end }: Frame, style: TextStyle = 'name'): string {
  const text = (bound: FrameBound, side: string): string => {
    if (bound.kind === 'value') return exprText(bound.edge, style);
    if (bound.kind === 'rows') return `${Math.abs(bound.offset)} ${bound.offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
    return bound.kind === 'current' ? 'CURRENT ROW' : `UNBOUNDED ${side}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${text(start, 'PRECEDING')} AND ${text(end, 'FOLLOWING')}`;
}
