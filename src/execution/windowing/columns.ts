import { VectorBuilder } from '../../columns/builder.js';
import { vectorBytes } from '../../columns/sizes.js';
import type { Steps } from '../../columns/steps.js';
import { BATCH_BYTES, BATCH_ROWS, type Table, type Vector } from '../../columns/table.js';
import { storageOf } from '../../columns/vector.js';
import type { WindowCall } from '../../plan/expr.js';
import type { WindowColumn } from '../../plan/plan.js';
import type { Value } from '../../values/value.js';
import { fast } from '../fast-paths.js';
import { type Frames, framerOf, type Partitions, walkOf } from './frames.js';
import { sliderOf } from './sliding.js';

/** Gives a window column's values for one range of rows after another. */
type ColumnMaker = (from: number, to: number) => Steps<Vector> | Vector;

function functionColumn(call: WindowCall, { frame }: WindowColumn, partitions: Partitions): ColumnMaker {
  const { changes } = partitions;
  const [walk, framer, args] = [
    walkOf(changes),
    call.usesFrame && framerOf(frame, partitions),
    call.args.map(partitions.reader),
  ];
  let [frames, valueAt]: [Frames?, ((row: number) => Value)?] = [];
  const startsPeers = (row: number): boolean => changes[row] !== 0;
  const frameStart = (row: number): number => frames!.starts[row - frames!.first];
  const frameEnd = (row: number): number => frames!.ends[row - frames!.first];
  return (from, to) => {
    const builder = new VectorBuilder(call.type, to - from);
    if (framer) frames = framer(from, to);
    walk(from, to, (first, last, start, end) => {
      if (first === start) valueAt = call.implementation({ start, end, args, startsPeers, frameStart, frameEnd });
      const own = valueAt!;
      for (let row = first; row < last; row++) builder.push(own(row));
    });
    return builder.finish();
  };
}

function* makerOf(column: WindowColumn, partitions: Partitions): Steps<ColumnMaker> {
  const call = column.expr;
  if (call.kind === 'windowFunction') return functionColumn(call, column, partitions);
  const framer = framerOf(column.frame, partitions);
  const totals =
    call.args.length > 0 && fast.totalsSliderOf && (yield* fast.totalsSliderOf(call, partitions.vector(call.args[0])));
  const slide = totals || sliderOf(call, call.args.map(partitions.reader));
  return (from, to) => slide(framer(from, to));
}

/** The window columns' values, in batches that are bounded in bytes too. */
export function* windowBatches(
  columns: readonly WindowColumn[],
  partitions: Partitions,
): Generator<Table | null, void, void> {
  const makers: ColumnMaker[] = [];
  for (const column of columns) makers.push(yield* makerOf(column, partitions));
  const mayBeLarge = columns.some(
    ({ expr }) => storageOf(expr.type) === 'values' || (expr.kind === 'aggregate' && !expr.accumulator.kernel),
  );
  const { length } = partitions.changes;
  for (let [from, rows] = [0, mayBeLarge ? 64 : BATCH_ROWS]; from < length; ) {
    const to = Math.min(from + rows, length);
    const vectors: Vector[] = [];
    for (const make of makers) {
      const made = make(from, to);
      vectors.push('layout' in made ? made : yield* made);
      yield null;
    }
    yield { length: to - from, vectors };
    if (mayBeLarge && to < length) {
      const bytes = vectors.reduce((sum, vector) => sum + vectorBytes(vector), 1);
      rows = Math.ceil(Math.min((rows * BATCH_BYTES) / 2 / bytes, rows * 2, BATCH_ROWS / 8));
    }
    from = to;
  }
}
