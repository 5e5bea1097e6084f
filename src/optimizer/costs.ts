import type { Plan } from '../plan/plan.js';
import type * as All from './all-costs.js';
import type { JoinTree } from './join-order.js';
import { mostRows } from './sizes.js';

const unchanged = (plan: Plan): Plan => plan;

/**
 * What the planners ask of statistics. These plain answers look at no data. The real ones replace them along with the
 * engine's fast paths: at once in Node, and in a browser when a large query first runs.
 */
export const costs: typeof All = {
  areKnown: false,
  estimatedRows: mostRows,
  estimatedDistinct: mostRows,
  estimatedGroups: () => 0,
  commonConditions: () => [],
  inferredAcross: () => [],
  limitRanks: unchanged,
  shareRepeats: unchanged,
  rollUpFromFinest: unchanged,
  aggregateBeforeJoins: unchanged,
  /** The order written, except that each join takes the first input that gives it a key. */
  joinTreeOf({ rows, classes }) {
    const [first, ...rest] = rows.map((count, input): JoinTree => ({ inputs: [input], rows: count }));
    let tree = first;
    while (rest.length > 0) {
      const isLinked = (other: JoinTree): boolean =>
        classes.some(members =>
          [tree, other].every(({ inputs }) => members.some(({ input }) => inputs.includes(input))),
        );
      const [next] = rest.splice(Math.max(rest.findIndex(isLinked), 0), 1);
      tree = { inputs: [...tree.inputs, ...next.inputs], rows: Math.max(tree.rows, next.rows), sides: [tree, next] };
    }
    return tree;
  },
};
