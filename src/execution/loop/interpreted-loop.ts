import { VectorBuilder } from '../../columns/builder.js';
import { readerOf } from '../../columns/vector.js';
import { evaluatorOf, type Runtime, Slots } from '../../interpreter/evaluate.js';
import { referencesOf } from '../../plan/expr-tree.js';
import { missingColumn, placesOf } from '../../plan/places.js';
import { hasFilter, type Loop, type Program } from './program.js';

const FILTER = -1;

/** The row loop made of closures. It needs no code generation, and starts faster. */
export function interpretedLoop(program: Program, runtime: Runtime): Loop {
  const slots = new Slots();
  const evaluators = program.steps.map(step => evaluatorOf(step.expr, slots, runtime));
  const targets = program.steps.map(step => (step.kind === 'filter' ? FILTER : slots.of(step.attribute.id)));
  const outputs = program.written.map(({ id }) => slots.of(id));
  const loaded = inputsRead(program);
  const inputs = loaded.map(place => slots.of(program.input[place].id));
  const filters = hasFilter(program);

  return (table, limit) => {
    const capacity = Math.min(table.length, limit);
    const readers = loaded.map(place => readerOf(table.vectors[place]));
    const builders = program.written.map(({ type }) => new VectorBuilder(type, capacity));
    const rows = filters ? new Int32Array(capacity) : null;
    const values = slots.newRow();
    let length = 0;
    eachRow: for (let row = 0; row < table.length && length < capacity; row++) {
      for (let i = 0; i < inputs.length; i++) values[inputs[i]] = readers[i](row);
      for (let i = 0; i < targets.length; i++) {
        const value = evaluators[i](values);
        if (targets[i] !== FILTER) values[targets[i]] = value;
        else if (value !== true) continue eachRow;
      }
      for (let i = 0; i < outputs.length; i++) builders[i].push(values[outputs[i]]);
      if (rows) rows[length] = row;
      length++;
    }
    return { length, rows: rows?.subarray(0, length) ?? null, written: builders.map(builder => builder.finish()) };
  };
}

/** The places of the input columns that some step reads. */
function inputsRead({ input, steps }: Program): number[] {
  const read = new Map();
  for (let i = steps.length - 1; i >= 0; i--) {
    const step = steps[i];
    if (step.kind === 'compute') read.delete(step.attribute.id);
    referencesOf(step.expr, read);
  }
  const places = placesOf(input);
  return [...read.values()].map(column => places.get(column.id) ?? missingColumn(column));
}
