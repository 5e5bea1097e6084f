import { visiblePlan } from '../../analyzer/relation.js';
import { logicalText, physicalText } from '../../physical/explain.js';
import { physicalOf } from '../../physical/planner.js';
import type { FrameNode } from '../../syntax/query.js';
import type { Settings } from '../../values/settings.js';
import type { Split } from './split.js';

/** The texts of a cluster frame's plan. They say which parts run there, and which here. */
export function planTexts(
  root: FrameNode,
  target: string,
  settings: Settings,
  split?: Split,
): { analyzed: string; optimized: string; physical: string } {
  const analyzed = logicalText(visiblePlan(root.analyzed));
  if (!split) {
    const whole = `On the cluster at ${target}:\n${analyzed}`;
    return { analyzed, optimized: whole, physical: whole };
  }
  const parts = split.cuts.map(
    ({ plan, source }) =>
      `On the cluster at ${target}, ${source.label.replace('FromCluster', 'part')}:\n${logicalText(plan)}`,
  );
  const both = (local: string): string => [`Locally, in JavaScript:\n${local}`, ...parts].join('\n\n');
  const physical = physicalText(physicalOf(split.optimized, settings), settings);
  return { analyzed, optimized: both(logicalText(split.optimized)), physical: both(physical) };
}
