import { newAttribute } from '../../plan/build.js';
import { copyWith } from '../../plan/copy.js';
import type { Plan, Shared, Store } from '../../plan/plan.js';
import type { Analyzed, FrameNode } from '../../syntax/query.js';
import type { Context } from '../context.js';
import { renamedLineage } from '../names/lineage.js';
import { type Relation, visiblePlan, withFreshIds } from '../relation.js';
import { analyzeQuery } from './analyze-query.js';

/** A frame that reads an outer query's columns. It has no plan of its own, and is analysed wherever it is used. */
export class Deferred implements Analyzed {
  constructor(private readonly reason: Error) {}

  get plan(): never {
    throw this.reason;
  }

  get columns(): never {
    throw this.reason;
  }
}

export function frameRelation({ id, source, analyzed }: FrameNode, context: Context): Relation {
  const relation: Relation = analyzed instanceof Deferred ? analyzeQuery(source, context) : analyzed;
  const frame: Relation = copyWith(relation, { lineage: { kind: 'frame', id, relation } });
  // The outer query may be made from this very frame.
  return context.outer && relation === analyzed ? withFreshIds(frame) : frame;
}

/** One reading of a plan that is computed once. `source` is the relation's visible plan. */
export function sharedReading(relation: Relation, source: Plan, store?: Store): Relation {
  const columns = relation.columns.map(column => ({ ...column, id: newAttribute(column.name, column.type, true).id }));
  const plan: Shared = { kind: 'shared', source, columns, output: columns, store };
  return { plan, columns, lineage: renamedLineage(relation.lineage, relation.columns, columns) };
}

export const cache = (input: Relation): Relation => sharedReading(input, visiblePlan(input), {});
