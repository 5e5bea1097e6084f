import type { HintNode } from '../../syntax/query.js';
import { type Context, scopeOver } from '../context.js';
import { nameKey } from '../names/same-name.js';
import type { Relation } from '../relation.js';
import { resolveAbove } from '../select/reach.js';
import { analyzeQuery } from './analyze-query.js';

const BROADCAST = /^(?:broadcast|broadcastjoin|mapjoin)$/i;
const PARTITIONING = /^(?:repartition|repartition_by_range|rebalance)$/i;

function broadcast(input: Relation): Relation {
  return { ...input, plan: { kind: 'broadcast', child: input.plan, output: input.plan.output } };
}

/** Only a broadcast changes the plan. The columns of a partitioning are checked, and other hints are ignored. */
export function hint({ name, parameters, child }: HintNode, context: Context): Relation {
  if (BROADCAST.test(name)) {
    if (parameters.length === 0) return broadcast(analyzeQuery(child, context));
    const tables = parameters.flatMap(node =>
      node.kind === 'name' ? node.parts.at(-1)! : node.kind === 'literal' ? `${node.value}` : [],
    );
    const hinted = context.broadcast.union(tables.map(table => nameKey(table, context.settings)));
    return analyzeQuery(child, { ...context, broadcast: hinted });
  }
  const input = analyzeQuery(child, context);
  const keys = parameters.map(node => (node.kind === 'sort' ? node.child : node));
  if (PARTITIONING.test(name)) resolveAbove(input, keys, scopeOver(input, context));
  return input;
}

export function broadcastIfHinted(input: Relation, name: string, context: Context): Relation {
  return context.broadcast.has(nameKey(name, context.settings)) ? broadcast(input) : input;
}
