import { sameType } from '../types/index.js';
import { type Condition, columnTestOf, conditionOf, substituted } from './conditions.js';

/**
 * What the tests of a left join's left keys say of its right side, whose other rows could find no partner. `on` is the
 * join's own conditions, and `ids` the right side's columns.
 */
export function inferredAcross(
  on: readonly Condition[],
  tests: readonly Condition[],
  ids: ReadonlySet<number>,
): Condition[] {
  return on.flatMap(({ expr: equality }) => {
    if (equality.kind !== 'call' || equality.name !== '=') return [];
    const [a, b] = equality.args;
    if (
      a.kind !== 'attribute' ||
      b.kind !== 'attribute' ||
      !sameType(a.type, b.type) ||
      ids.has(a.id) === ids.has(b.id)
    )
      return [];
    const [left, right] = ids.has(a.id) ? [b, a] : [a, b];
    return tests
      .filter(({ expr, harmless }) => harmless && columnTestOf(expr)?.column.id === left.id)
      .map(({ expr }) => conditionOf(substituted(expr, new Map([[left.id, right]]))));
  });
}
