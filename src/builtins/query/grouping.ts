import { AnalysisError } from '../../errors/index.js';
import { scalar } from '../definition.js';

/** The analyser replaces these calls with a column of the aggregation, so they are never folded or run. */
const placeholder = {
  nullable: false,
  nondeterministic: true,
  run(): never {
    throw new AnalysisError('UNSUPPORTED_GROUPING_EXPRESSION', 'grouping() needs ROLLUP, CUBE or GROUPING SETS.');
  },
};

export const groupingFunctions = [
  scalar({
    names: ['grouping'],
    signature: 'key: any -> tinyint',
    summary: "1 when the row's grouping set leaves the key out, and 0 when it has it.",
    ...placeholder,
  }),
  scalar({
    names: ['grouping_id'],
    signature: '...keys: any -> bigint',
    summary: "A bit for each key that the row's grouping set leaves out, the first key's highest.",
    ...placeholder,
  }),
];
