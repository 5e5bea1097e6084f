import type { WindowImplementation, WindowPartition } from '../../plan/implementation.js';
import type { Value } from '../../values/value.js';
import { castAsArgument } from '../collection/extract.js';
import { type WindowDefinition, windowFunction } from '../definition.js';

/** The rows of a partition whose value is not null, and for each row how many of those come before it. */
function presentRows({ start, end, args: [valueAt] }: WindowPartition): {
  rows: number[];
  before(row: number): number;
} {
  const rows: number[] = [];
  const counts = [0];
  for (let row = start; row < end; row++) counts.push(valueAt(row) === null ? rows.length : rows.push(row));
  return { rows, before: row => counts[row - start] };
}

function shifted(offset: number): WindowImplementation {
  return ({ start, end, args: [valueAt, , defaultAt] }, emit) => {
    for (let row = start; row < end; row++)
      emit(row + offset >= start && row + offset < end ? valueAt(row + offset) : defaultAt(row));
  };
}

function shiftedPastNulls(offset: number): WindowImplementation {
  return (partition, emit) => {
    const [valueAt, , defaultAt] = partition.args;
    const { rows, before } = presentRows(partition);
    for (let row = partition.start; row < partition.end; row++) {
      const found = rows[offset < 0 ? before(row) + offset : before(row + 1) + offset - 1];
      emit(found === undefined ? defaultAt(row) : valueAt(found));
    }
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
    const compute: WindowImplementation = (partition, emit) => {
      const present = call.ignoreNulls ? presentRows(partition) : undefined;
      const nth = (row: number): Value => {
        const first = partition.frameStart(row);
        const found = present ? present.rows[present.before(first) + skipped] : first + skipped;
        return found < partition.frameEnd(row) ? partition.args[0](found) : null;
      };
      for (let row = partition.start; row < partition.end; row++) emit(nth(row));
    };
    return { compute };
  },
});

export const offsets = [
  offsetFunction('lag', -1, 'Gives the value so many rows before this one, or the default when there is no such row.'),
  offsetFunction('lead', 1, 'Gives the value so many rows after this one, or the default when there is no such row.'),
  nthValue,
];
