import type { WindowImplementation, WindowPartition } from '../../plan/implementation.js';
import { type WindowDefinition, windowFunction } from '../definition.js';

function ranking(
  name: string,
  type: 'int' | 'double',
  summary: string,
  compute: WindowImplementation,
): WindowDefinition {
  const ranks = name.endsWith('rank');
  const written = ranks ? name.toUpperCase() : name;
  return windowFunction({
    names: [name],
    signature: `${ranks ? '...ignored: any ' : ''}-> ${type}`,
    summary,
    display: () => `${written}()`,
    bind: () => ({ args: [], nullable: false, compute }),
  });
}

/** Gives each row the place of its first peer in the partition, from 0. */
function peersBefore({ start, startsPeers }: WindowPartition): (row: number) => number {
  let before = 0;
  return row => {
    if (startsPeers(row)) before = row - start;
    return before;
  };
}

export const rankings = [
  ranking(
    'row_number',
    'int',
    'Numbers the rows of each partition from 1.',
    ({ start }) =>
      row =>
        row - start + 1,
  ),
  ranking('rank', 'int', 'Gives tied rows the same rank, and leaves a gap after them.', partition => {
    const before = peersBefore(partition);
    return row => before(row) + 1;
  }),
  ranking('dense_rank', 'int', 'Gives tied rows the same rank, and leaves no gap.', ({ startsPeers }) => {
    let rank = 0;
    return row => (startsPeers(row) ? ++rank : rank);
  }),
  ranking('percent_rank', 'double', 'Scales the rank to run from 0 to 1.', partition => {
    const [before, others] = [peersBefore(partition), Math.max(partition.end - partition.start - 1, 1)];
    return row => before(row) / others;
  }),
  ranking(
    'cume_dist',
    'double',
    'Gives the share of rows that come before this one or tie with it.',
    ({ start, end, startsPeers }) => {
      let peersEnd = start;
      return row => {
        while (peersEnd <= row || (peersEnd < end && !startsPeers(peersEnd))) peersEnd++;
        return (peersEnd - start) / (end - start);
      };
    },
  ),
  windowFunction({
    names: ['ntile'],
    signature: 'buckets?: const strict int = 1 -> int',
    summary: 'Splits each partition into numbered buckets of nearly equal size, the larger ones first.',
    bind(call) {
      const buckets = (call.constant(0) ?? 0) as number;
      if (buckets <= 0) throw call.mismatch('VALUE_OUT_OF_RANGE', 'the number of buckets must be positive');
      const compute: WindowImplementation = ({ start, end }) => {
        const [size, larger] = [Math.floor((end - start) / buckets), (end - start) % buckets];
        return row => {
          const index = row - start;
          return 1 + Math.floor(index < larger * (size + 1) ? index / (size + 1) : (index - larger) / size);
        };
      };
      return { nullable: false, compute };
    },
  }),
];
