import { VectorBuilder } from '../../columns/builder.js';
import type { Vector } from '../../columns/table.js';
import { readerOf } from '../../columns/vector.js';
import type { AggregateCall } from '../../plan/expr.js';
import type { Accumulator } from '../../plan/implementation.js';
import type { Value } from '../../values/value.js';

/** One aggregate's state in every group. */
export interface GroupStates {
  /** Adds each row of the arguments to its group. There are `groupCount` groups so far. */
  add(groups: Int32Array, args: readonly Vector[], groupCount: number): void;
  finish(groupCount: number): Vector;
}

/** Adds a row of the arguments to a state, or skips it for a null that the aggregate does not accept. */
export function rowAdder(accumulator: Accumulator, args: readonly Vector[]): (state: unknown, row: number) => unknown {
  const add = accumulator.add as (state: unknown, ...args: Value[]) => unknown;
  const skipsNull = !accumulator.acceptsNull;
  const readers = args.map(readerOf);
  if (readers.length === 1) {
    const [read] = readers;
    return (state, row) => {
      const value = read(row);
      return value === null && skipsNull ? state : add(state, value);
    };
  }
  const values = new Array<Value>(readers.length);
  return (state, row) => {
    for (let i = 0; i < readers.length; i++) {
      values[i] = readers[i](row);
      if (values[i] === null && skipsNull) return state;
    }
    return add(state, ...values);
  };
}

/** Runs any aggregate by its definition. */
export function definedStates({ accumulator, type }: AggregateCall): GroupStates {
  const states: unknown[] = [];
  const reach = (groupCount: number): void => {
    while (states.length < groupCount) states.push(accumulator.init());
  };
  return {
    add(groups, args, groupCount) {
      reach(groupCount);
      const addRow = rowAdder(accumulator, args);
      for (let row = 0; row < groups.length; row++) states[groups[row]] = addRow(states[groups[row]], row);
    },
    finish(groupCount) {
      reach(groupCount);
      const builder = new VectorBuilder(type, groupCount);
      for (const state of states) builder.push(accumulator.result(state));
      return builder.finish();
    },
  };
}
