import type { Table } from '../../columns/table.js';
import { int32Vector, readerOf } from '../../columns/vector.js';
import { kernelOf } from '../../plan/aggregate-state.js';
import { conjuncts, newAttribute } from '../../plan/build.js';
import type { AggregateCall, Attribute } from '../../plan/expr.js';
import { INT } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { Context } from '../execution.js';
import { fast } from '../fast-paths.js';
import { adaptive, evaluator, started } from '../loop/row-loop.js';
import { DefinedStates, type GroupStates } from './states.js';

/** An aggregate and where its states are. */
export interface Target {
  readonly call: AggregateCall;
  readonly states: GroupStates;
}

/** Adds each row of a batch to the states of its group. Without `groups`, all rows are in group 0. */
export type Update = (batch: Table, groups: Int32Array | null) => Iterable<null>;

export const GROUP = newAttribute('group', INT, false);

export const statesFor = (call: AggregateCall): GroupStates => fast.kernelStates?.(call) ?? new DefinedStates(call);

export const withGroups = (batch: Table, groups: Int32Array | null): Table => ({
  length: batch.length,
  vectors: [...batch.vectors, int32Vector(groups ?? new Int32Array(batch.length))],
});

/** A kernel's partial state is null when it is empty. A definition's may be null for reasons of its own. */
export const skipsNulls = (call: AggregateCall): boolean =>
  call.merges ? !!kernelOf(call) : !call.accumulator.acceptsNull;

function plainUpdate(targets: readonly Target[], input: readonly Attribute[], context: Context): Update {
  const columns = [...input, GROUP];
  const evaluators = targets.map(({ call }) =>
    evaluator([GROUP, ...call.args], columns, context, conjuncts(call.filter)),
  );
  return function* (batch, groups) {
    const grouped = withGroups(batch, groups);
    for (const [index, { call, states }] of targets.entries()) {
      const { length, vectors } = evaluators[index](grouped);
      const [codes, readers, skips] = [vectors[0].data as Int32Array, vectors.slice(1).map(readerOf), skipsNulls(call)];
      const values = new Array<Value>(readers.length);
      eachRow: for (let row = 0; row < length; row++) {
        if ((row & 8191) === 8191) yield null;
        for (let i = 0; i < readers.length; i++) {
          values[i] = readers[i](row);
          if (values[i] === null && skips) continue eachRow;
        }
        states.add(codes[row], ...(values as never[]));
      }
    }
  };
}

/** More aggregates than this in one loop leave too few registers. */
const MOST_FUSED = 16;

/** Loops that compute the aggregates' arguments for a row, and add them to their states at once. */
export function updateOf(
  given: readonly Target[],
  input: readonly Attribute[],
  hasKeys: boolean,
  context: Context,
): Update {
  const updates: ((batch: Table) => Update)[] = [];
  for (let start = 0; start < given.length; start += MOST_FUSED) {
    const targets = given
      .slice(start, start + MOST_FUSED)
      .map(({ call, states }) => ({ call: started(call, context) as AggregateCall, states }));
    const generate = (sample: Table): Update | undefined =>
      fast.generatedUpdate!(targets, input, sample, hasKeys, context);
    updates.push(
      adaptive(
        context,
        () => targets.map(({ call }) => call),
        generate,
        () => plainUpdate(targets, input, context),
      ),
    );
  }
  return function* (batch, groups) {
    for (const updateFor of updates) yield* updateFor(batch)(batch, groups);
  };
}
