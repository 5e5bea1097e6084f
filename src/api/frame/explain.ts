import { AnalysisError } from '../../errors/index.js';
import type { Frame } from './frame.js';

/** How much `explain` prints. `true` is `extended`. `analyze` runs the query, and shows each operator's rows and time. */
export type ExplainMode = boolean | 'simple' | 'extended' | 'formatted' | 'cost' | 'codegen' | 'analyze';

const SECTIONS = new Map([
  ['simple', 1],
  ['formatted', 1],
  ['codegen', 1],
  ['analyze', 1],
  ['cost', 2],
  ['extended', 3],
]);

export function explainText(frame: Frame, mode: ExplainMode): string {
  const count = SECTIONS.get(typeof mode === 'string' ? mode.toLowerCase() : mode ? 'extended' : 'simple');
  if (!count) {
    const message = `explain has no mode '${mode}'. Use one of: ${[...SECTIONS.keys()].join(', ')}.`;
    throw new AnalysisError('INVALID_PARAMETER_VALUE.OPTION', message);
  }
  const { analyzed, optimized, physical } = frame.context.backend.explain(
    frame.job('explain'),
    `${mode}`.toLowerCase() === 'analyze',
  );
  const columns = frame.fields.map(({ name, dataType }) => `${name}: ${dataType.catalogString}`).join(', ');
  const sections = [
    `== Analyzed Logical Plan ==\n${columns}\n${analyzed}`,
    `== Optimized Logical Plan ==\n${optimized}`,
    `== Physical Plan ==\n${physical}`,
  ];
  return sections
    .slice(-count)
    .map(section => `${section.trimEnd()}\n`)
    .join('\n');
}
