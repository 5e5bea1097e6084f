import { withRoom } from '../../columns/arrays.js';
import { concatTables } from '../../columns/concat.js';
import { tableBytes } from '../../columns/sizes.js';
import { isTable, type Table, type Vector } from '../../columns/table.js';
import { sliceRows } from '../../columns/take.js';
import { readerOf } from '../../columns/vector.js';
import type { Window } from '../../physical/plan.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { pickerOf, placesOf } from '../../plan/places.js';
import { type Execution, mapBatches, type Sink, type Stream } from '../execution.js';
import { MAX_REORDERED_ROWS, sortKeysOf } from '../operators/window.js';
import { kept, wholeTable } from '../sinks.js';
import { NEW_PARTITION, sortInSteps } from '../sorting/sort-rows.js';
import { windowBatches } from '../windowing/columns.js';
import { externalSort, inFormerOrder, newOrdinal, numberer } from './external-sort.js';
import { SpilledRows } from './rows.js';

/** Sorted rows that start a partition and wait for its end, on disk if they must. */
class OpenRows {
  private readonly batches: Table[] = [];
  private disk?: SpilledRows;
  private changes: Uint8Array = new Uint8Array(0);
  private length = 0;
  private bytes = 0;

  constructor(
    private readonly columns: readonly Attribute[],
    private readonly execution: Execution,
    private readonly hold = execution.memory.hold(),
  ) {}

  add(batch: Table, changes: Uint8Array): void {
    this.changes = withRoom(this.changes, this.length + batch.length);
    this.changes.set(changes, this.length);
    this.length += batch.length;
    if (batch.length === 0) return;
    this.batches.push(kept(this.columns, batch));
    this.bytes += tableBytes(this.batches.at(-1)!);
    if (!this.disk && (this.hold.resize(this.bytes * 3) || this.batches.length < 3)) return;
    this.disk ??= new SpilledRows(this.columns, this.execution);
    for (const own of this.batches.splice(0)) this.disk.add(own);
    this.hold.release();
  }

  /** The rows with the window's columns after their own. */
  *finish({ columns, orderBy }: Window): Stream {
    const { disk } = this;
    const table = disk ? undefined : yield* wholeTable(this.columns, this.batches);
    const placeOf = (expr: Expr): number => placesOf(this.columns).get((expr as Attribute).id)!;
    const vector = (expr: Expr): Vector | undefined =>
      expr.kind === 'attribute' ? table?.vectors[placeOf(expr)] : undefined;
    const reader = (expr: Expr) =>
      expr.kind === 'literal' ? () => expr.value : (disk?.reader(placeOf(expr)) ?? readerOf(vector(expr)!));
    const own = disk?.all() ?? [table!].values();
    let [rows, used] = [concatTables(this.columns, []), 0];
    for (const added of windowBatches(columns, {
      changes: this.changes.subarray(0, this.length),
      orderBy,
      vector,
      reader,
    })) {
      if (!added) yield null;
      for (let done = 0; added && done < added.length; ) {
        if (used === rows.length) [rows, used] = [own.next().value!, 0];
        const length = Math.min(rows.length - used, added.length - done);
        yield {
          length,
          vectors: [...sliceRows(rows, used, used + length).vectors, ...sliceRows(added, done, done + length).vectors],
        };
        [used, done] = [used + length, done + length];
      }
    }
    disk?.close();
    this.hold.release();
  }
}

/** A window over rows that do not fit: they are sorted on disk, and then taken some partitions at a time. */
export function spilledWindow(node: Window, execution: Execution): Sink {
  const ordinal = node.mayKeepOrder ? [newOrdinal()] : [];
  const [columns, keys, number] = [[...node.child.output, ...ordinal], sortKeysOf(node), numberer()];
  const keysOf = pickerOf(
    columns,
    keys.map(key => key.expr),
  );
  const sorter = externalSort(
    columns,
    keys.map(key => placesOf(columns).get(key.expr.id)!),
    keys,
    execution,
  );

  function* computed(): Stream {
    let [open, last]: [OpenRows, Table[]] = [new OpenRows(columns, execution), []];
    for (const step of sorter.finish()) {
      if (!isTable(step) || step.length === 0) {
        yield null;
        continue;
      }
      // Sorting rows that are in order shows where they differ, here also from the last row of the batch before.
      const values = concatTables(
        keys.map(key => key.expr),
        [...last, keysOf(step)],
      );
      const changes = (yield* sortInSteps(keys, values, { partitionKeys: node.partitionBy.length })).changes.subarray(
        last.length,
      );
      last = [sliceRows(keysOf(step), step.length - 1, step.length)];
      const cut = changes.lastIndexOf(NEW_PARTITION);
      if (cut >= 0) {
        open.add(sliceRows(step, 0, cut), changes.subarray(0, cut));
        yield* open.finish(node);
        open = new OpenRows(columns, execution);
      }
      open.add(sliceRows(step, Math.max(cut, 0), step.length), changes.subarray(Math.max(cut, 0)));
    }
    yield* open.finish(node);
  }

  return {
    consume: batch => sorter.consume(node.mayKeepOrder ? number(batch) : batch),
    finish() {
      const all = [...columns, ...node.columns.map(column => column.attribute)];
      if (number.next <= MAX_REORDERED_ROWS) return mapBatches(computed(), pickerOf(all, node.output));
      return inFormerOrder(node.output, mapBatches(computed(), pickerOf(all, [...node.output, ...ordinal])), execution);
    },
  };
}
