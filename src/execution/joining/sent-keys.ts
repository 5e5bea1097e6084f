import { packed } from '../../columns/pack.js';
import type { Steps } from '../../columns/steps.js';
import type { Join, Scan } from '../../physical/plan.js';
import { mayPass } from '../../physical/pruning.js';
import type { Attribute } from '../../plan/expr.js';
import type { Bounds, Split } from '../../plan/source.js';
import { isFusable } from '../loop/probe-writer.js';
import type { LoopPlan, ProbePlan } from '../stages.js';
import { keyFilterOf, passesAny } from './key-bitmap.js';
import type { KeyFilter } from './key-filter.js';

// How a join's keys reach the scans below it, and what those do with them.

/** A key filter that more rows than this pass is not worth its test. */
const MAX_SHARE = 0.5;
/** Such a filter may still skip splits, so it is made if the build side has no more rows than this. */
const MAX_SKIPPING_ROWS = 2 ** 19;

export function* sentFilters(node: Join, plan: ProbePlan): Steps<KeyFilter[]> {
  const filters: KeyFilter[] = [];
  const { keys: values, indexes } = plan.built;
  for (const { key, distinct } of node.sentKeys) {
    const { probe, type } = node.keys[key];
    const [{ coder }] = indexes;
    const share =
      Math.min(values.length, coder.kind === 'dense' && coder.key === key ? coder.size : values.length) / distinct;
    const filter =
      (share <= MAX_SHARE || values.length <= MAX_SKIPPING_ROWS) &&
      (yield* keyFilterOf((probe as Attribute).id, packed(type, values.vectors[key]), share));
    if (filter) filters.push({ ...filter, isNext: node.keys.length === 1 && isFusable(plan) });
  }
  return filters;
}

export function keyStage({ output }: Scan, all: readonly KeyFilter[]): LoopPlan[] {
  const filters = all.filter(({ share }) => share <= MAX_SHARE);
  if (filters.length === 0 || (filters.length === 1 && filters[0].isNext)) return [];
  const steps = filters
    .toSorted((a, b) => a.share - b.share)
    .map(filter => ({ kind: 'keys', expr: output.find(({ id }) => id === filter.id)!, filter }) as const);
  return [{ kind: 'loop', input: output, steps, output }];
}

/** Whether some row of the split may be of use. */
export function isNeeded(
  { source, places, output, conditions }: Scan,
  split: Split,
  filters: readonly KeyFilter[],
): boolean {
  if (!source.bounds) return true;
  const boundsOf = (id: number): Bounds | undefined =>
    source.bounds!(split, places[output.findIndex(column => column.id === id)]);
  const hasKeys = (filter: KeyFilter): boolean => {
    const bounds = boundsOf(filter.id);
    const [min, max] =
      bounds && bounds.constant !== undefined ? [bounds.constant, bounds.constant] : [bounds?.min, bounds?.max];
    return (
      bounds?.constant !== null && (typeof min !== 'number' || typeof max !== 'number' || passesAny(filter, min, max))
    );
  };
  return conditions.every(condition => mayPass(condition, boundsOf, split.rows)) && filters.every(hasKeys);
}
