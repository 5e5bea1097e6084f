import { VectorBuilder } from '../../columns/builder.js';
import { valueBytes } from '../../columns/sizes.js';
import { BATCH_BYTES } from '../../columns/table.js';
import { sliceVector, take } from '../../columns/take.js';
import { readerOf, storageOf } from '../../columns/vector.js';
import { type Evaluator, evaluatorOf, Slots } from '../../interpreter/evaluate.js';
import { referencesOf } from '../../plan/expr-tree.js';
import { missingColumn, placesOf } from '../../plan/places.js';
import type { Context } from '../execution.js';
import { passes } from '../joining/key-filter.js';
import type { LoopPlan } from '../stages.js';
import { type Loop, Pace } from './pace.js';

const FILTER = -1;

/** The places of the input columns that some step reads. */
function inputsRead({ input, steps }: LoopPlan): number[] {
  const read = new Map();
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i];
    if (step.kind === 'compute') read.delete(step.attribute.id);
    referencesOf(step.expr, read);
  }
  const places = placesOf(input);
  return [...read.values()].map(column => places.get(column.id) ?? missingColumn(column));
}

/** The row loop made of closures. It needs no code generation, and starts faster. */
export function interpretedLoop(plan: LoopPlan, context: Context): Loop {
  const { input, steps, output } = plan;
  const slots = new Slots();
  const evaluators = steps.map((step): Evaluator => {
    const evaluate = evaluatorOf(step.expr, slots, context);
    return step.kind === 'keys' ? row => passes(step.filter, evaluate(row)) : evaluate;
  });
  const targets = steps.map(step => (step.kind === 'compute' ? slots.of(step.attribute.id) : FILTER));
  const computed = new Set<number>();
  for (const step of steps) if (step.kind === 'compute') computed.add(step.attribute.id);
  const written = output.filter(({ id }) => computed.has(id));
  const outputs = written.map(({ id }) => slots.of(id));
  const sized = outputs.filter((_, index) => storageOf(written[index].type) === 'values');
  const loaded = inputsRead(plan);
  const inputs = loaded.map(place => slots.of(input[place].id));
  const [inputPlaces, writtenPlaces, pace] = [placesOf(input), placesOf(written), new Pace(context)];

  return function* (batch, limit) {
    const readers = loaded.map(place => readerOf(batch.vectors[place]));
    const values = slots.newRow();
    for (let row = 0, left = limit; row < batch.length && left > 0; ) {
      const first = row;
      const capacity = Math.min(batch.length - row, left);
      const builders = written.map(({ type }) => new VectorBuilder(type, capacity));
      const rows: number[] = [];
      let size = 0;
      for (;;) {
        eachRow: for (
          const end = pace.until(row, batch.length);
          row < end && rows.length < capacity && size < BATCH_BYTES;
          row++
        ) {
          for (let i = 0; i < inputs.length; i++) values[inputs[i]] = readers[i](row);
          for (let i = 0; i < targets.length; i++) {
            const value = evaluators[i](values);
            if (targets[i] !== FILTER) values[targets[i]] = value;
            else if (value !== true) continue eachRow;
          }
          for (let i = 0; i < outputs.length; i++) builders[i].push(values[outputs[i]]);
          for (let i = 0; i < sized.length; i++) size += valueBytes(values[sized[i]]);
          rows.push(row);
        }
        pace.stop();
        if (row === batch.length || rows.length === capacity || size >= BATCH_BYTES) break;
        yield null;
      }
      const { length } = rows;
      if (length === 0) continue;
      left -= length;
      const made = builders.map(builder => builder.finish());
      const chosen = length < row - first && new Int32Array(rows);
      const vectors = output.map(column => {
        if (computed.has(column.id)) return made[writtenPlaces.get(column.id)!];
        const vector = batch.vectors[inputPlaces.get(column.id) ?? missingColumn(column)];
        return chosen ? take(vector, chosen) : sliceVector(vector, first, row);
      });
      yield { length, vectors };
    }
  };
}
