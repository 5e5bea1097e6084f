import type { Steps } from '../../columns/steps.js';
import type { Table } from '../../columns/table.js';
import type { Context } from '../execution.js';
import { fast } from '../fast-paths.js';
import { evaluator } from '../loop/row-loop.js';
import type { ProbePlan } from '../stages.js';
import { finderOf, type JoinIndex } from './join-index.js';

/** The build rows that may match each row of a batch. */
export interface Candidates {
  /** Each row's code in the index, when that alone decides. */
  readonly codes?: Int32Array;
  /** Writes up to `room` of a row's, after the first `skip`, from `into[at]` on, and gives their number. */
  fill(row: number, skip: number, room: number, into: Int32Array, at: number): number;
}

export function indexed({ starts, rows }: Pick<JoinIndex, 'starts' | 'rows'>, codes: Int32Array): Candidates {
  return {
    codes,
    fill(row, skip, room, into, at) {
      const code = codes[row];
      if (code < 0) return 0;
      const first = (starts ? starts[code] : code) + skip;
      const count = Math.max(Math.min((starts ? starts[code + 1] : code + +(rows[code] >= 0)) - first, room), 0);
      for (let i = 0; i < count; i++) into[at + i] = rows[first + i];
      return count;
    },
  };
}

export function candidatesFor(
  plan: ProbePlan,
  context: Context,
  inOrder: boolean,
): (batch: Table) => Steps<Candidates> {
  const [{ keys }, { indexes, sorted }] = [plan.method, plan.built];
  if (sorted || indexes.length > 1) return fast.searchedCandidates!(plan, context, inOrder);
  const [evaluate, find] = [
    evaluator(
      keys.map(key => key.probe),
      plan.input,
      context,
    ),
    finderOf(keys, indexes[0]),
  ];
  return function* (batch) {
    return indexed(indexes[0], yield* find(evaluate(batch)));
  };
}
