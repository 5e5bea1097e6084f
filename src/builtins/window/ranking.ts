import type { WindowImplementation } from '../../plan/implementation.js';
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

export const rankings = [
  ranking('row_number', 'int', 'Numbers the rows of each partition from 1.', ({ start, end }, emit) => {
    for (let row = start; row < end; row++) emit(row - start + 1);
  }),
  ranking(
    'rank',
    'int',
    'Gives tied rows the same rank, and leaves a gap after them.',
    ({ start, end, startsPeers }, emit) => {
      for (let row = start, rank = 0; row < end; row++) {
        if (startsPeers(row)) rank = row - start + 1;
        emit(rank);
      }
    },
  ),
  ranking(
    'dense_rank',
    'int',
    'Gives tied rows the same rank, and leaves no gap.',
    ({ start, end, startsPeers }, emit) => {
      for (let row = start, rank = 0; row < end; row++) {
        if (startsPeers(row)) rank++;
        emit(rank);
      }
    },
  ),
  ranking('percent_rank', 'double', 'Scales the rank to run from 0 to 1.', ({ start, end, startsPeers }, emit) => {
    for (let row = start, before = 0; row < end; row++) {
      if (startsPeers(row)) before = row - start;
      emit(before / Math.max(end - start - 1, 1));
    }
  }),
  ranking(
    'cume_dist',
    'double',
    'Gives the share of rows that come before this one or tie with it.',
    ({ start, end, startsPeers }, emit) => {
      for (let row = start, peersEnd = start; row < end; row++) {
        while (peersEnd <= row || (peersEnd < end && !startsPeers(peersEnd))) peersEnd++;
        emit((peersEnd - start) / (end - start));
      }
    },
  ),
  windowFunction({
    names: ['ntile'],
    signature: 'buckets?: const strict int = 1 -> int',
    summary: 'Splits each partition into numbered buckets of nearly equal size, the larger ones first.',
    bind(call) {
      const buckets = (call.constant(0) ?? 0) as number;
      if (buckets <= 0) throw call.mismatch('VALUE_OUT_OF_RANGE', 'the number of buckets must be positive');
      const compute: WindowImplementation = ({ start, end }, emit) => {
        const [size, larger] = [Math.floor((end - start) / buckets), (end - start) % buckets];
        for (let index = 0; index < end - start; index++) {
          emit(1 + Math.floor(index < larger * (size + 1) ? index / (size + 1) : (index - larger) / size));
        }
      };
      return { nullable: false, compute };
    },
  }),
];
