import { rowsByCode, takeRows } from '../../columns/take.js';
import type { Attribute } from '../../plan/expr.js';
import { pickerOf } from '../../plan/places.js';
import { drain, type Execution, type Sink, type Stream } from '../execution.js';
import { hashesOf } from '../keys/lanes.js';
import { memoryError } from '../memory.js';
import { boundedSink, type Keyed, type KeyedSink } from '../sinks.js';
import { inFormerOrder, newOrdinal, numberer } from './external-sort.js';
import { PARTITIONS, Partitions } from './partitions.js';

/** However small the budget, the rows of one key may take this much. */
const ONE_KEY_BYTES = 2 ** 23;

/**
 * The keys that are in memory stay there, and still get their rows. The other rows are dealt out on disk, each
 * partition is taken by a sink of its own, and the results follow in the order in which they would have come.
 */
export function overflow(
  keyed: Keyed,
  given: KeyedSink | undefined,
  execution: Execution,
  carried: readonly Attribute[],
  depth: number,
): Sink {
  const ordinal = depth === 0 ? [newOrdinal()] : carried;
  const [partitions, number] = [new Partitions([...keyed.input, ...ordinal], execution), numberer()];
  const [keysOf, hold] = [pickerOf(keyed.input, keyed.keys), execution.memory.hold()];
  let [resident, rows] = [given, 0];
  hold.resize(resident?.bytes ?? 0);

  /** Dealing out has not parted these rows, so they are very likely those of one key. */
  function oneKey(index: number): Sink {
    const { limit } = execution.memory;
    if (partitions.bytesIn(index) * 4 <= Math.max(limit, ONE_KEY_BYTES * 4)) return keyed.make(ordinal);
    throw memoryError(
      `${keyed.name} keeps every value of a group, and one group needs more than the limit of ${limit} bytes.`,
      'Raise flintframe.memory.limit, or make the groups smaller.',
    );
  }

  function* results(): Stream {
    for (let index = 0; index < PARTITIONS; index++) {
      const own = partitions.rowsIn(index);
      if (own > 0)
        yield* drain(
          partitions.read(index),
          keyed.grows && own === rows ? oneKey(index) : boundedSink(keyed, execution, ordinal, depth + 1),
        );
    }
    partitions.close();
  }

  return {
    *consume(batch) {
      let others = batch;
      if (resident) {
        const codes = yield* resident.find(batch);
        const [known, unknown] = [rowsByCode(codes, true), rowsByCode(codes, false)];
        if (known.length > 0) yield* resident.consume(takeRows(batch, known));
        if (known.length > 0) others = takeRows(batch, unknown);
      }
      rows += others.length;
      if (others.length > 0)
        yield* partitions.add(depth === 0 ? number(others) : others, hashesOf(keyed.keys, keysOf(others), depth));
    },
    *finish() {
      yield* partitions.flush();
      if (resident) yield* resident.finish();
      resident = undefined;
      hold.release();
      if (keyed.keys.length === 0) return yield* drain(partitions.read(0), oneKey(0));
      yield* depth === 0 ? inFormerOrder(keyed.output, results(), execution) : results();
    },
  };
}
