import { AnalysisError } from '../../errors/index.js';
import { callNode, callWith } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { DOUBLE, isNumeric, STRING, type StructField } from '../../types/index.js';
import { aliasNode, castNode, exactName } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { Frame } from './frame.js';

export const DESCRIBED = ['count', 'mean', 'stddev', 'min', 'max'];
export const SUMMARISED = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

function statisticOf(statistic: string, { name, dataType }: StructField): ExprNode {
  const column = exactName(name);
  const number = dataType.kind === 'string' ? castNode(column, DOUBLE, true) : column;
  const word = statistic.toLowerCase();
  if (word.endsWith('%')) return callNode('percentile_approx', number, literalOf(Number(word.slice(0, -1)) / 100));
  if (word === 'mean' || word === 'stddev') return callNode(word, number);
  if (word === 'count_distinct') return { ...callNode('count', column), distinct: true };
  if (['count', 'min', 'max', 'approx_count_distinct'].includes(word)) return callNode(word, column);
  throw new AnalysisError(
    'UNRECOGNIZED_STATISTIC',
    `There is no statistic called '${statistic}'. Use ${DESCRIBED.join(', ')}, count_distinct, approx_count_distinct or a percentage such as 75%.`,
  );
}

/** A row of text for each statistic, with a column for each numeric or string column. */
export function summarised(frame: Frame, statistics: readonly string[]): Frame {
  const fields = frame.fields.filter(({ dataType }) => isNumeric(dataType) || dataType.kind === 'string');
  const rows = statistics.map(statistic => [
    literalOf(statistic),
    ...fields.map(field => castNode(statisticOf(statistic, field), STRING)),
  ]);
  const cells = rows.flat().map((cell, i) => aliasNode(cell, `${i}`));
  const stack = callWith('stack', [literalOf(rows.length), ...cells.map((_, i) => exactName(`${i}`))]);
  return frame
    .apply({ kind: 'group', keys: [], aggregates: cells })
    .select([stack])
    .apply({ kind: 'toDF', shape: ['summary', ...fields.map(({ name }) => name)] });
}
