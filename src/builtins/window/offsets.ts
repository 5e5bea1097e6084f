import type { WindowImplementation, WindowPartition } from '../../plan/implementation.js';
import { castAsArgument } from '../collection/extract.js';
import { type WindowDefinition, windowFunction } from '../definition.js';

/**
 * Walks over the rows of a partition whose value is not null. `before(row)` counts those before a row, and `at(index)`
 * finds one of them, or the partition's end. Neither's argument may ever fall.
 */
function presentRows({ start, end, args: [valueAt] }: WindowPartition): {
  before(row: number): number;
  at(index: number): number;
} {
  let [counted, count, found, foundIndex] = [start, 0, start - 1, -1];
  return {
    before(row) {
      for (; counted < row; counted++) if (valueAt(counted) !== null) count++;
      return count;
    },
    at(index) {
      while (foundIndex < index && found < end) if (++found < end && valueAt(found) !== null) foundIndex++;
      return index < 0 ? end : found;
    },
  };
}

const shifted =
  (offset: number): WindowImplementation =>
  ({ start, end, args: [valueAt, , defaultAt] }) =>
  row =>
    row + offset >= start && row + offset < end ? valueAt(row + offset) : defaultAt(row);

function shiftedPastNulls(offset: number): WindowImplementation {
  return partition => {
    const [{ end, args }, { before, at }] = [partition, presentRows(partition)];
    return row => {
      const found = at(offset < 0 ? before(row) + offset : before(row + 1) + offset - 1);
      return found < end ? args[0](found) : args[2](row);
    };
  };
}

function offsetFunction(name: string, sign: number, summary: string): WindowDefinition {
  return windowFunction({
    names: [name],
    signature: 'input: any, offset?: const int = 1, default?: any = null -> input',
    summary,
    acceptsIgnoreNulls: true,
    bind(call) {
      const [input, distance, fallback] = call.args;
      const cast = castAsArgument(fallback, input.type, call.settings);
      if (!cast) throw call.unexpectedType(2, input.type.sql);
      const offset = sign * ((call.constant(1) ?? 0) as number);
      return {
        args: [input, distance, cast],
        nullable: input.nullable || cast.nullable,
        compute: call.ignoreNulls && offset !== 0 ? shiftedPastNulls(offset) : shifted(offset),
      };
    },
  });
}

const nthValue = windowFunction({
  names: ['nth_value'],
  signature: 'input: any, offset: const int -> input',
  summary: 'Gives the value in the nth row of the frame, counted from 1.',
  acceptsIgnoreNulls: true,
  usesFrame: true,
  display: (args, call) => `nth_value(${args.join(', ')})${call.ignoreNulls ? ' ignore nulls' : ''}`,
  bind(call) {
    const skipped = ((call.constant(1) ?? 0) as number) - 1;
    if (skipped < 0) throw call.mismatch('VALUE_OUT_OF_RANGE', 'the offset must be positive');
    const compute: WindowImplementation = partition => {
      const present = call.ignoreNulls ? presentRows(partition) : undefined;
      return row => {
        const first = partition.frameStart(row);
        const found = present ? present.at(present.before(first) + skipped) : first + skipped;
        return found < partition.frameEnd(row) ? partition.args[0](found) : null;
      };
    };
    return { compute };
  },
});

export const offsets = [
  offsetFunction('lag', -1, 'Gives the value so many rows before this one, or the default when there is no such row.'),
  offsetFunction('lead', 1, 'Gives the value so many rows after this one, or the default when there is no such row.'),
  nthValue,
];
