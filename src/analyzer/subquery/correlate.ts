import type { Attribute } from '../../plan/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Outer, Scope } from '../context.js';
import { analyzeQuery } from '../query/analyze-query.js';
import { type Relation, visiblePlan } from '../relation.js';
import { outerReferencesOf } from './outer.js';
import { checkCorrelation } from './shapes.js';

export interface Correlated {
  readonly relation: Relation;
  /** The scope's columns that the subquery reads, once for each time that it does. */
  readonly reads: readonly Attribute[];
}

/** Analyses a query that may read the columns of `scope`. */
export function analyzeSubquery(query: QueryNode, scope: Scope): Correlated {
  const outer: Outer = { scope, read: new Map() };
  const whole = analyzeQuery(query, { ...scope.context, outer });
  const relation = { plan: visiblePlan(whole), columns: whole.columns, lineage: whole.lineage };
  if (outer.read.size === 0) return { relation, reads: [] };
  checkCorrelation(relation.plan);
  return { relation, reads: outerReferencesOf(relation.plan).flatMap(({ id }) => outer.read.get(id) ?? []) };
}

export const distinctColumns = (columns: readonly Attribute[]): Attribute[] => [
  ...new Map(columns.map(column => [column.id, column])).values(),
];
