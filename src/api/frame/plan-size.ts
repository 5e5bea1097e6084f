import { AnalysisError } from '../../errors/index.js';
import type { Analyzed, FrameNode, QueryNode } from '../../syntax/query.js';

/** A frame that is joined or unioned with itself doubles its plan, though that takes no more memory. */
const MAX_STEPS = 200_000;

const steps = new WeakMap<Analyzed, number>();

function inputsOf(source: QueryNode): QueryNode[] {
  // What is cached is computed once, however often it is read.
  if (source.kind === 'cache') return [];
  return 'left' in source ? [source.left, source.right] : 'child' in source ? [source.child] : [];
}

/** Counts the steps of a new frame, each as often as it is read, and refuses too many. */
export function checkPlanSize({ source, analyzed }: FrameNode): void {
  const stepsOf = (input: QueryNode): number => (input.kind === 'frame' && steps.get(input.analyzed)) || 1;
  const count = inputsOf(source).reduce((sum, input) => sum + stepsOf(input), 1);
  steps.set(analyzed, count);
  if (count <= MAX_STEPS) return;
  throw new AnalysisError(
    'LIMIT_EXCEEDED.PLAN_SIZE',
    `The frame would take more than the limit of ${MAX_STEPS} steps. Call localCheckpoint() or cache() on a frame that is read twice.`,
  );
}
