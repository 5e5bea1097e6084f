import { concatTables, sliceRows } from '../columns/index.js';
import type { Table, TextVector, Vector } from '../columns/table.js';
import type { DataType } from '../types/index.js';
import type { Batches } from './format.js';

/** Work gives the event loop a turn after this long. */
const SLICE_MILLIS = 10;
const MAX_STEP_BYTES = 2 ** 25;

/** Gives a function to await between steps of work. It lets other work run when it is time, and then calls `check`. */
export function pacer(check = (): void => {}): () => Promise<void> {
  let sliceStart = performance.now();
  return async () => {
    if (performance.now() - sliceStart >= SLICE_MILLIS) {
      await new Promise(resolve => (globalThis.setImmediate ?? setTimeout)(resolve));
      sliceStart = performance.now();
    }
    check();
  };
}

function sampledBytes({ data, nulls, dictionary: { starts, ends } }: TextVector): number {
  // An odd step falls in with few patterns of the data.
  const step = (data.length >> 9) | 1;
  let total = 0;
  for (let row = 0; row < data.length; row += step) if (!nulls?.[row]) total += ends[data[row]] - starts[data[row]];
  return total * step;
}

function roughVectorBytes(vector: Vector): number {
  const { length } = vector.data;
  if (vector.layout === 'text' || vector.layout === 'binary') return length * 4 + sampledBytes(vector);
  if (!('children' in vector)) return length * (vector.layout === 'values' ? 48 : 8);
  const entries = vector.offsets ? vector.offsets.length - 1 : (vector.children[0]?.data.length ?? 0);
  return length * 4 + roughBytes({ length, vectors: vector.children }) * Math.min(length / (entries || 1), 1);
}

/** About how many bytes the rows take. */
export const roughBytes = ({ vectors }: Table): number =>
  vectors.reduce((sum, vector) => sum + roughVectorBytes(vector), 0);

/** The same rows in tables of at most `rows` rows. Small batches are joined, and none is empty. */
export async function* inSteps(
  batches: Batches,
  columns: readonly { type: DataType }[],
  rows: number,
): AsyncGenerator<Table> {
  let [parts, length, bytes] = [[] as Table[], 0, 0];
  for await (const batch of batches) {
    for (let start = 0; start < batch.length; start += rows) {
      const slice = sliceRows(batch, start, start + rows);
      if (length + slice.length > rows || length >= rows / 4 || bytes > MAX_STEP_BYTES) {
        yield concatTables(columns, parts);
        [parts, length, bytes] = [[], 0, 0];
      }
      parts.push(slice);
      length += slice.length;
      bytes += roughBytes(slice);
    }
  }
  if (length > 0) yield concatTables(columns, parts);
}

/** The rows in runs of at most `most`. There is always one run, and each must be read to its end before the next. */
export async function* inRuns(batches: Batches, most: number): AsyncGenerator<AsyncIterable<Table>> {
  async function* filled(): AsyncGenerator<Table> {
    for await (const batch of batches) if (batch.length > 0) yield batch;
  }
  const source = filled();
  const pull = async (): Promise<Table | undefined> => (await source.next()).value;
  let next: Table | undefined;
  async function* run(): AsyncGenerator<Table> {
    for (let room = most; next && room > 0; ) {
      const slice = sliceRows(next, 0, room);
      room -= slice.length;
      yield slice;
      next = slice.length < next.length ? sliceRows(next, slice.length, next.length) : await pull();
    }
  }
  try {
    next = await pull();
    do yield run();
    while (next);
  } finally {
    await source.return(undefined);
  }
}
