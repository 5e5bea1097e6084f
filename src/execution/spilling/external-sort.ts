import { concatTables } from '../../columns/concat.js';
import { tableBytes } from '../../columns/sizes.js';
import { BATCH_ROWS, type Table, type Vector } from '../../columns/table.js';
import { sliceRows, takeRows } from '../../columns/take.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute } from '../../plan/expr.js';
import { DOUBLE } from '../../types/index.js';
import { drain, type Execution, eachBatch, mapBatches, type Sink, type Stream, type Work } from '../execution.js';
import { sortedRows } from '../operators/sort.js';
import { kept, wholeTable } from '../sinks.js';
import { type Ordering, sortInSteps } from '../sorting/sort-rows.js';
import { type Block, SpillFile } from './file.js';

/** The most runs that are merged at once. */
const FAN_IN = 32;
const MAX_RUN_BYTES = 2 ** 28;

/** Sorted rows on disk, of which `head` has been read and not yet given. */
interface Run {
  readonly blocks: Block[];
  head?: Table;
}

/**
 * Merges runs by sorting their heads together, which serves every type and keeps ties in order. All rows up to the
 * first that ends a head can be given, since no row on disk comes before it.
 */
function* merged(
  runs: readonly Run[],
  file: SpillFile,
  columns: readonly Attribute[],
  keysOf: (table: Table) => Table,
  keys: readonly Ordering[],
): Stream {
  for (const run of runs) run.blocks.reverse();
  for (let open = runs; open.length > 0; open = open.filter(run => run.head!.length + run.blocks.length > 0)) {
    for (const run of open) {
      const next = run.blocks.at(-1);
      if (next && (run.head?.length ?? 0) * 2 < next.rows) {
        const rest = run.head?.length ? [kept(columns, run.head)] : [];
        run.head = concatTables(columns, [...rest, file.read(run.blocks.pop()!)]);
      }
    }
    const all = yield* wholeTable(
      columns,
      open.map(run => run.head!),
    );
    const { rows } = yield* sortInSteps(keys, keysOf(all));
    const [owners, left] = [new Uint8Array(all.length), open.map(run => run.head!.length)];
    for (let [index, start] = [0, 0]; index < left.length; start += left[index++])
      owners.fill(index, start, start + left[index]);
    let count = 0;
    while (count < rows.length) {
      const owner = owners[rows[count++]];
      if (--left[owner] === 0 && open[owner].blocks.length > 0) break;
    }
    for (let start = 0; start < count; start += BATCH_ROWS)
      yield takeRows(all, rows.subarray(start, Math.min(start + BATCH_ROWS, count)));
    for (const [index, run] of open.entries())
      run.head = sliceRows(run.head!, run.head!.length - left[index], run.head!.length);
  }
}

/** Sorts as many rows as the budget allows, writes them as a run, and merges the runs at the end. */
export function externalSort(
  columns: readonly Attribute[],
  places: readonly number[],
  keys: readonly Ordering[],
  execution: Execution,
): Sink {
  const [file, hold] = [new SpillFile(columns, execution), execution.memory.hold()];
  const keysOf = ({ length, vectors }: Table): Table => ({ length, vectors: places.map(place => vectors[place]) });
  const [batches, runs]: [Table[], Run[]] = [[], []];
  let bytes = 0;
  function* sorted(): Stream {
    const table = yield* wholeTable(columns, batches);
    bytes = 0;
    yield* sortedRows(keys, keysOf(table), table, execution);
  }
  function* written(rows: Stream): Work<Run> {
    const blocks: Block[] = [];
    yield* eachBatch(rows, batch => void blocks.push(...file.write(batch)));
    return { blocks };
  }
  return {
    *consume(given) {
      const batch = kept(columns, given);
      batches.push(batch);
      bytes += tableBytes(batch) + batch.length * 10;
      if (!hold.resize(bytes * 3) || bytes > MAX_RUN_BYTES) runs.push(yield* written(sorted()));
    },
    *finish() {
      if (runs.length === 0) yield* sorted();
      else {
        if (batches.length > 0) runs.push(yield* written(sorted()));
        hold.resize(file.blockBytes * Math.min(runs.length, FAN_IN) * 4);
        while (runs.length > FAN_IN) {
          const longer: Run[] = [];
          while (runs.length > 0)
            longer.push(yield* written(merged(runs.splice(0, FAN_IN), file, columns, keysOf, keys)));
          runs.push(...longer);
        }
        yield* merged(runs, file, columns, keysOf, keys);
      }
      hold.release();
      file.close();
    },
  };
}

/** The column by which rows that have been dealt out get their order back. */
export const newOrdinal = (): Attribute => newAttribute('ordinal', DOUBLE, false);

/** Adds a last column to one batch after another, which counts their rows from `first`. */
export function numberer(first = 0): ((batch: Table) => Table) & { next: number } {
  const number = ({ length, vectors }: Table): Table => {
    const data = new Float64Array(length);
    for (let row = 0; row < length; row++) data[row] = number.next + row;
    number.next += length;
    const ordinals: Vector = { layout: 'float64', data, nulls: null };
    return { length, vectors: [...vectors, ordinals] };
  };
  number.next = first;
  return number;
}

/** Rows of these columns and then an ordinal, in the order of that. */
export function byOrdinal(columns: readonly Attribute[], rows: Stream, execution: Execution): Stream {
  const ordinal = newOrdinal();
  return drain(
    rows,
    externalSort(
      [...columns, ordinal],
      [columns.length],
      [{ expr: ordinal, descending: false, nullsFirst: true }],
      execution,
    ),
  );
}

export const withoutLast = ({ length, vectors }: Table): Table => ({ length, vectors: vectors.slice(0, -1) });

export const inFormerOrder = (columns: readonly Attribute[], rows: Stream, execution: Execution): Stream =>
  mapBatches(byOrdinal(columns, rows, execution), withoutLast);
