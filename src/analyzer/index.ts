import { asLimitError } from '../errors/limits.js';
import type { Analyzed, QueryNode } from '../syntax/query.js';
import { rootContext } from './context.js';
import { analyzeQuery } from './query/analyze-query.js';
import { Deferred } from './query/frame.js';
import type { SessionState } from './session-state.js';
import { AwaitsOuterQuery } from './subquery/outer.js';

export { fullName, lifetimeOf } from './catalog.js';
export { SessionState } from './session-state.js';

/** Resolves a query's names and types. One that reads an outer query's columns fails only when its plan is read. */
export function analyze(query: QueryNode, state: SessionState): Analyzed {
  try {
    return analyzeQuery(query, rootContext(state));
  } catch (error) {
    if (error instanceof AwaitsOuterQuery) return new Deferred(error);
    throw asLimitError(error);
  }
}
