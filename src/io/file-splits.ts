import { inOrder } from '../columns/arrays.js';
import { type Batches, isTable, type NestedVector, type Vector } from '../columns/table.js';
import { take } from '../columns/take.js';
import type { ColumnFilter, ScanRequest, SplitReader } from '../plan/source.js';
import { type FileSplit, ROW_INDEX } from './format.js';

/** Where a column's values come from: a column that the files store, or a vector with a row for each file. */
export type Origin = number | { readonly perFile: Vector; readonly countsRows?: boolean };

/** The request in terms of the stored columns. */
export function storedRequest(origins: readonly Origin[], request: ScanRequest): ScanRequest {
  const storedOf = (origin: Origin): number[] =>
    typeof origin === 'number' ? [origin] : origin.countsRows ? [ROW_INDEX] : [];
  const filters = request.filters.flatMap((filter): ColumnFilter[] => {
    const column = origins[filter.column];
    return typeof column === 'number' ? [{ ...filter, column }] : [];
  });
  return { ...request, columns: [...new Set(request.columns.flatMap(column => storedOf(origins[column])))], filters };
}

/** Reads the stored columns with `read`, and adds the others. */
export function withOrigins(origins: readonly Origin[], read: SplitReader<FileSplit>): SplitReader<FileSplit> {
  return function* (split, request): Batches {
    const stored = storedRequest(origins, request);
    for (const step of read(split, stored)) {
      if (!isTable(step)) {
        yield step;
        continue;
      }
      const { length } = step;
      const vectorOf = (origin: Origin): Vector => {
        if (typeof origin === 'number') return step.vectors[stored.columns.indexOf(origin)];
        const rows = new Int32Array(length).fill(split.file);
        if (!origin.countsRows) return take(origin.perFile, rows);
        const known = (origin.perFile as NestedVector).children.slice(0, -1).map(child => take(child, rows));
        return {
          layout: 'struct',
          data: inOrder(length),
          nulls: null,
          offsets: null,
          children: [...known, vectorOf(ROW_INDEX)],
        };
      };
      yield { length, vectors: request.columns.map(column => vectorOf(origins[column])) };
    }
  };
}
