import { AnalysisError } from '../../errors/index.js';
import type { Accumulator } from '../../plan/implementation.js';
import { accumulator, aggregate } from '../definition.js';

const counter = accumulator({
  init: () => 0,
  add: count => count + 1,
  merge: (earlier, later) => earlier + later,
  result: count => count,
});

const countsOneColumn: Accumulator = { ...counter, kernel: 'count' };

export const counts = [
  aggregate({
    names: ['count'],
    signature: '...expr: any -> bigint',
    summary: 'Counts the rows in which no argument is null; `count(*)` counts them all.',
    bind({ args }) {
      if (args.length === 0)
        throw new AnalysisError('WRONG_NUM_ARGS.WITH_SUGGESTION', 'count needs an argument. Write count(*).');
      return { nullable: false, accumulator: args.length === 1 ? countsOneColumn : counter };
    },
  }),
  aggregate({
    names: ['count_if'],
    signature: 'condition: boolean -> bigint',
    summary: 'Counts the rows in which the condition is true.',
    bind: () => ({
      nullable: false,
      accumulator: { ...counter, add: (count: number, holds: boolean) => count + Number(holds) },
    }),
  }),
  aggregate({
    names: ['regr_count'],
    signature: 'y: numeric, x: numeric -> bigint',
    summary: 'Counts the pairs in which neither value is null.',
    bind: () => ({ nullable: false, accumulator: counter }),
  }),
];
