import { implicitCast } from '../../builtins/coercion/cast.js';
import { widerType } from '../../builtins/coercion/common-type.js';
import { AnalysisError } from '../../errors/index.js';
import { anyNullable } from '../../plan/build.js';
import type { Expr, Subquery } from '../../plan/expr.js';
import type { SubqueryNode } from '../../plan/syntax-expr.js';
import { BOOLEAN, sameType } from '../../types/index.js';
import type { Scope } from '../context.js';
import { checkOrderable } from '../expression/clause.js';
import { resolve, shownAs } from '../expression/resolve.js';
import { type Relation, recomputed, visiblePlan } from '../relation.js';
import { analyzeSubquery, distinctColumns } from './correlate.js';

export function resolveSubquery(node: SubqueryNode, scope: Scope): Expr {
  const known = node.spelling && !scope.insideAggregate && scope.subqueries?.get(node.spelling);
  if (known) return known;
  const { relation, reads } = analyzeSubquery(node.query, scope);
  const base: Subquery = {
    kind: 'subquery',
    mode: node.mode,
    plan: visiblePlan(relation),
    args: [],
    correlated: distinctColumns(reads),
    type: BOOLEAN,
    nullable: false,
  };
  if (node.mode === 'exists') return shownAs(base, reads, texts => `exists(${texts.join(', ')})`);
  if (node.mode === 'in') return inSubquery(node, base, relation, reads, scope);
  if (relation.columns.length !== 1) {
    throw new AnalysisError(
      'INVALID_SUBQUERY_EXPRESSION.SCALAR_SUBQUERY_RETURN_MORE_THAN_ONE_OUTPUT_COLUMN',
      `A scalar subquery must have one column, and this one has ${relation.columns.length}.`,
    );
  }
  const typed = { ...base, type: relation.columns[0].type, nullable: true };
  const scalar = shownAs(typed, reads, texts => `scalarsubquery(${texts.join(', ')})`);
  if (node.spelling) scope.subqueries?.set(node.spelling, scalar);
  return scalar;
}

function inSubquery(node: SubqueryNode, base: Subquery, query: Relation, reads: readonly Expr[], scope: Scope): Expr {
  const { settings } = scope.context;
  const values = node.values.map(value => resolve(value, scope));
  if (values.length !== query.columns.length) {
    throw new AnalysisError(
      'DATATYPE_MISMATCH.IN_SUBQUERY_LENGTH_MISMATCH',
      `IN has ${values.length} values on its left, and its subquery has ${query.columns.length} columns.`,
    );
  }
  const types = values.map(({ type }, index) => {
    const other = query.columns[index].type;
    const common = widerType(type, other, settings.ansi) ?? (sameType(type, other, true) ? type : undefined);
    if (common) return common;
    throw new AnalysisError(
      'DATATYPE_MISMATCH.IN_SUBQUERY_DATA_TYPE_MISMATCH',
      `Value ${index + 1} on the left of IN is ${type.sql}, and the subquery's column is ${other.sql}.`,
    );
  });
  const fitted = (expr: Expr, index: number): Expr =>
    sameType(expr.type, types[index], true) ? expr : implicitCast(expr, types[index], settings);
  const args = values.map(fitted);
  for (const arg of args) checkOrderable(arg);
  const { plan } = recomputed(query, (column, index) => [column.name, fitted(column, index)]);
  const subquery = { ...base, plan, args, nullable: anyNullable(args) || anyNullable(plan.output) };
  return shownAs(subquery, [...values, ...reads], texts => {
    const named = values.map((value, i) => `${value.kind === 'attribute' ? value.name : `_${i}`}, ${texts[i]}`);
    const left = values.length === 1 ? texts[0] : `named_struct(${named.join(', ')})`;
    return `(${left} IN (listquery(${texts.slice(values.length).join(', ')})))`;
  });
}
