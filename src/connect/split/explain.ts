import { visiblePlan } from '../../analyzer/relation.js';
import { logicalText, physicalText } from '../../execution/explain.js';
import type { Plan } from '../../plan/plan.js';
import type { FrameNode } from '../../syntax/query.js';
import type { Survey } from '../translate/survey.js';
import type { Split } from './split.js';

type Describe = (plan: Plan) => string;

/** A plan's text, in which the first word of each of these leaves is its label. */
function labelled(root: Plan, describe: Describe, labels: Iterable<readonly [leaf: Plan, label: string]>): string {
  let text = describe(root);
  for (const [leaf, label] of labels) {
    const line = describe(leaf);
    text = text.replaceAll(line, () => line.replace(/^\w+/, () => label));
  }
  return text;
}

/** The texts of a cluster frame's plan. They say which parts run there, and which here. */
export function planTexts(
  root: FrameNode,
  survey: Survey,
  target: string,
  split?: Split,
): { analyzed: string; optimized: string; physical: string } {
  const leaves = [...survey].flatMap(([{ source }, { remote }]) =>
    remote && source.kind === 'source' && source.plan.kind === 'scan'
      ? [[source.plan, source.plan.source.label] as const]
      : [],
  );
  const textOf = (plan: Plan): string => labelled(plan, logicalText, leaves);
  const analyzed = textOf(visiblePlan(root.analyzed));
  if (!split) {
    const whole = `On the cluster at ${target}:\n${analyzed}`;
    return { analyzed, optimized: whole, physical: whole };
  }
  const standIns = split.cuts.flatMap(({ readings, source }) =>
    readings.map(({ scan }) => [scan, source.label] as const),
  );
  const parts = split.cuts.map(
    ({ plan, source }) =>
      `On the cluster at ${target}, ${source.label.replace('FromCluster', 'part')}:\n${textOf(plan)}`,
  );
  const both = (describe: Describe): string =>
    [`Locally, in JavaScript:\n${labelled(split.optimized, describe, standIns)}`, ...parts].join('\n\n');
  return { analyzed, optimized: both(logicalText), physical: both(physicalText) };
}
