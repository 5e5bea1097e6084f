import { AnalysisError } from '../errors/index.js';

/** The most grouping sets in one aggregation: a cube of 16 keys. */
const MAX_GROUPING_SETS = 2 ** 16;

function checkGroupingSetCount(count: number): void {
  if (count <= MAX_GROUPING_SETS) return;
  const message = `This grouping makes ${count} grouping sets; the limit is ${MAX_GROUPING_SETS}.`;
  throw new AnalysisError('LIMIT_EXCEEDED.GROUPING_SETS', message);
}

/** The sets of ROLLUP: every prefix of the elements, the longest first. */
export function rollupSets<Key>(elements: readonly (readonly Key[])[]): Key[][] {
  return Array.from({ length: elements.length + 1 }, (_, dropped) =>
    elements.slice(0, elements.length - dropped).flat(),
  );
}

/** The sets of CUBE: every subset of the elements. */
export function cubeSets<Key>(elements: readonly (readonly Key[])[]): Key[][] {
  return crossSets(elements.map(element => [element, []]));
}

/** One set for each way to pick a set from every list. */
export function crossSets<Key>(lists: readonly (readonly (readonly Key[])[])[]): Key[][] {
  checkGroupingSetCount(lists.reduce((count, list) => count * list.length, 1));
  return lists.reduce<Key[][]>((sets, list) => sets.flatMap(set => list.map(more => [...set, ...more])), [[]]);
}
