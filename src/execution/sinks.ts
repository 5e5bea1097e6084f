import { joinTables } from '../columns/concat.js';
import { retained, tableBytes } from '../columns/sizes.js';
import type { Steps } from '../columns/steps.js';
import type { Table } from '../columns/table.js';
import type { Attribute } from '../plan/expr.js';
import type { Execution, Sink, Stream } from './execution.js';

/** A sink whose state is kept by key, so that the rows of different keys may go to different ones. */
export interface KeyedSink extends Sink {
  readonly bytes: number;
  readonly heapBytes?: number;
  /** Each row's code, or -1 if the sink does not have its key. */
  find(batch: Table): Steps<Int32Array>;
}

/** How to make such sinks. */
export interface Keyed {
  /** What the operator is called in an error. */
  readonly name: string;
  readonly input: readonly Attribute[];
  readonly keys: readonly Attribute[];
  readonly output: readonly Attribute[];
  /** Whether the state of one key grows with its rows, so that they must be counted before it is made. */
  readonly grows?: boolean;
  /** `carried` follows the input's columns, and its value in the row that caused an output row follows that row's. */
  make(carried: readonly Attribute[]): KeyedSink;
}

/** So few rows are kept as they come. */
const SMALL = 1024;

/** A batch in the form in which an operator keeps it. */
export const kept = (columns: readonly { type: Attribute['type'] }[], batch: Table): Table =>
  batch.length < SMALL && tableBytes(batch) < 2 ** 16 ? batch : retained(columns, batch);

export interface Holding {
  readonly columns: readonly Attribute[];
  /** What the operator will need, as a multiple of the rows' size and then for each row. */
  readonly factor: number;
  readonly perRow: number;
  /** How much of that lies on the heap, as a multiple of the rows' size. */
  readonly heapFactor?: number;
  inMemory(batches: Table[]): Stream;
  /** Called once the rows do not fit. The sink then gets all of them. */
  onDisk(): Sink;
}

/** One table holds no more than this, whatever the budget, since a column's bytes must fit one buffer. */
const MAX_TABLE_BYTES = 1.5 * 2 ** 30;

/** The sink of an operator that keeps all its input, in memory for as long as the budget allows. */
export function holdingSink(
  { columns, factor, perRow, heapFactor = 0, inMemory, onDisk }: Holding,
  execution: Execution,
): Sink {
  const [hold, batches] = [execution.memory.hold(), [] as Table[]];
  let [bytes, rows, disk]: [number, number, Sink?] = [0, 0];
  return {
    *consume(given) {
      if (disk) return yield* disk.consume(given);
      const batch = kept(columns, given);
      batches.push(batch);
      bytes += tableBytes(batch);
      rows += batch.length;
      if (hold.resize(bytes * factor + rows * perRow, bytes * heapFactor) && (bytes < MAX_TABLE_BYTES || factor === 1))
        return;
      hold.release();
      disk = onDisk();
      batches.reverse();
      while (batches.length > 0) {
        yield* disk.consume(batches.pop()!);
        yield null;
      }
    },
    *finish() {
      yield* disk ? disk.finish() : inMemory(batches);
      hold.release();
    },
  };
}

/** Makes one table of the batches, and lets go of them. */
export const wholeTable = (columns: readonly Attribute[], batches: Table[]): Steps<Table> =>
  joinTables(columns, batches.splice(0));

/** Tables grow by doubling, and the old one lives for a while beside the new. */
const GROWTH = 2;

/** A keyed sink that stays within the budget: past it, the rows of new keys wait on disk. */
export function boundedSink(keyed: Keyed, execution: Execution, carried: readonly Attribute[] = [], depth = 0): Sink {
  const spill = (resident?: KeyedSink): Sink =>
    execution.memory.spilling(keyed.name).overflow(keyed, resident, execution, carried, depth);
  if (keyed.grows) {
    const inMemory = function* (batches: Table[]): Stream {
      const sink = keyed.make(carried);
      batches.reverse();
      while (batches.length > 0) {
        yield* sink.consume(batches.pop()!);
        yield null;
      }
      yield* sink.finish();
    };
    return holdingSink(
      { columns: [...keyed.input, ...carried], factor: 3, perRow: 16, heapFactor: 3, inMemory, onDisk: spill },
      execution,
    );
  }
  const hold = execution.memory.hold();
  let resident: KeyedSink | undefined = keyed.make(carried);
  if (keyed.keys.length === 0) return resident;
  let sink: Sink = resident;
  return {
    *consume(batch) {
      yield* sink.consume(batch);
      if (!resident || hold.resize(resident.bytes * GROWTH, resident.heapBytes)) return;
      sink = spill(resident);
      // The sink grows no more, and the disk's own sink now answers for it.
      resident = undefined;
      hold.release();
    },
    *finish() {
      yield* sink.finish();
      hold.release();
    },
  };
}
