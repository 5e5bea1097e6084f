import { analyze, type SessionState } from '../../analyzer/index.js';
import { AnalysisError } from '../../errors/index.js';
import type { FrameNode, QueryNode } from '../../syntax/query.js';

/** Far above the id of any frame of a user's. */
let lastId = 2 ** 48;

/** A frame for a part of a user's step, or `undefined` if that part has no meaning alone. */
export function innerFrame(source: QueryNode, state: SessionState): FrameNode | undefined {
  try {
    const analyzed = analyze(source, state);
    // This throws for a part that reads an outer query's columns.
    return analyzed.plan && { kind: 'frame', id: ++lastId, source, analyzed };
  } catch (error) {
    if (error instanceof AnalysisError) return undefined;
    throw error;
  }
}
