import { implicitCast } from '../../builtins/coercion/cast.js';
import { widerType } from '../../builtins/coercion/common-type.js';
import { AnalysisError } from '../../errors/index.js';
import { anyNullable } from '../../plan/build.js';
import type { Expr, Subquery } from '../../plan/expr.js';
import type { SubqueryNode } from '../../syntax/expr.js';
import { BOOLEAN, sameType } from '../../types/index.js';
import type { Scope } from '../context.js';
import { checkOrderable } from '../expression/clause.js';
import { resolve, shownAs } from '../expression/resolve.js';
import { type Relation, recomputed } from '../relation.js';
import { analyzeSubquery, type Correlated, distinctColumns } from './correlate.js';
import { twoValued } from './in-nulls.js';

export function resolveSubquery(node: SubqueryNode, scope: Scope): Expr {
  if (scope.variables) {
    throw new AnalysisError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.HIGHER_ORDER_FUNCTION',
      'A lambda cannot hold a subquery. Compute it as a column first.',
    );
  }
  const { relation, reads } = remembered(scope, node.spelling, () => analyzeSubquery(node.query, scope));
  const base: Subquery = {
    kind: 'subquery',
    mode: node.mode,
    plan: relation.plan,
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
  return shownAs(typed, reads, texts => `scalarsubquery(${texts.join(', ')})`);
}

/** A subquery that is written twice has one plan, by which it is known as a grouping key. */
function remembered({ subqueries }: Scope, key: string | undefined, analyze: () => Correlated): Correlated {
  if (!subqueries || key === undefined) return analyze();
  if (!subqueries.has(key)) subqueries.set(key, analyze());
  return subqueries.get(key)!;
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
  const { plan } = remembered(scope, node.spelling && `${types} ${node.spelling}`, () => ({
    relation: recomputed(query, (column, index) => [column.name, fitted(column, index)]),
    reads: base.correlated,
  })).relation;
  const subquery = { ...base, plan, args, nullable: anyNullable(args) || anyNullable(plan.output) };
  const named = shownAs(subquery, [...values, ...reads], texts => {
    const fields = values.map(
      (value, i) =>
        `'${value.kind === 'attribute' ? value.name : value.kind === 'literal' ? texts[i] : `_${i}`}', ${texts[i]}`,
    );
    const left = values.length === 1 ? texts[0] : `named_struct(${fields.join(', ')})`;
    return `(${left} IN (listquery(${texts.slice(values.length).join(', ')})))`;
  });
  return twoValued(named);
}
