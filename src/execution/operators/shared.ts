import { host } from '#engine-host';
import { tableBytes } from '../../columns/sizes.js';
import type { Table } from '../../columns/table.js';
import type { Physical, Shared } from '../../physical/plan.js';
import type { Attribute } from '../../plan/expr.js';
import { MemorySource } from '../../plan/memory-source.js';
import type { Source } from '../../plan/source.js';
import { type Demand, drain, type Execution, eachBatch, type Sink, type Stream, type Work } from '../execution.js';
import { memoryError } from '../memory.js';
import { holdingSink, kept } from '../sinks.js';
import { scan } from './scan.js';

/** The process's free memory is asked for each time that a result has grown by this much. */
const CHECKED_BYTES = 2 ** 26;

/** All the batches of a result that outlives its query, and so cannot spill. Small ones stay on the heap. */
export function* resultBatches(columns: readonly Attribute[], rows: Stream): Work<Table[]> {
  const batches: Table[] = [];
  let [bytes, checked] = [0, CHECKED_BYTES];
  yield* eachBatch(rows, batch => {
    batches.push(
      bytes < CHECKED_BYTES && batch.vectors.every(({ layout }) => layout !== 'text' && layout !== 'binary')
        ? batch
        : kept(columns, batch),
    );
    bytes += tableBytes(batches.at(-1)!);
    if (bytes < checked) return;
    checked = bytes + CHECKED_BYTES;
    if (host.freeMemory() > 4 * CHECKED_BYTES) return;
    throw memoryError(
      'The result does not fit in memory.',
      'Read the rows one at a time with `for (const row of df)`, or write them to a file.',
    );
  });
  return batches;
}

/** A node's rows, kept until the query ends: in memory if they fit, and else on disk. */
export function* keptRows(node: Physical, execution: Execution): Work<Source> {
  let source: Source | undefined;
  const columns = node.output;
  // biome-ignore lint/correctness/useYield: the rows are kept, not given
  function* inMemory(batches: Table[]): Stream {
    source = new MemorySource(batches);
  }
  const onDisk = (): Sink => {
    const store = execution.memory.spilling('A common table').store(columns, execution);
    source = store;
    return {
      *consume(batch) {
        store.add(batch);
        yield null;
      },
      *finish() {},
    };
  };
  yield* drain(
    execution.run(node),
    holdingSink({ columns, factor: 1, perRow: 0, inMemory, onDisk }, execution),
  ) as Work;
  if (source instanceof MemorySource)
    execution.memory.hold().resize(source.batches.reduce((sum, batch) => sum + tableBytes(batch), 0));
  return source!;
}

export function* sharedSource({ child, store }: Shared, execution: Execution): Work<Source> {
  if (store) {
    store.rows ??= new MemorySource(yield* resultBatches(child.output, execution.run(child)));
    return store.rows;
  }
  if (!execution.kept.has(child)) execution.kept.set(child, yield* keptRows(child, execution));
  return execution.kept.get(child) as Source;
}

export function* shared(node: Shared, execution: Execution, demand: Demand): Stream {
  const { places, conditions, output } = node;
  yield* scan(
    { kind: 'scan', source: yield* sharedSource(node, execution), places, conditions, output },
    execution,
    demand,
    node,
  );
}
