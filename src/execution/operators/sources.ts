import { isTable, type Table, type Vector } from '../../columns/table.js';
import { valuesOf, valueVector } from '../../columns/vector.js';
import { pickerOf, placesOf } from '../../plan/places.js';
import type { Range, Scan, Shared } from '../../plan/plan.js';
import { add, multiply, quotient, subtract } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { batchesOf, type Execution, gather, MAX_MADE_ROWS, type Stream } from '../execution.js';

const HEAP_LAYOUTS = ['int32', 'float64', 'boolean', 'dictionary', 'values'];

export const unpacked = ({ length, vectors }: Table): Table => ({
  length,
  vectors: vectors.map(vector => (HEAP_LAYOUTS.includes(vector.layout) ? vector : valueVector(valuesOf(vector)))),
});

export function* scan(plan: Scan, execution: Execution, batchRows: number): Stream {
  const places = placesOf(plan.columns);
  const columns = [...new Set(plan.output.map(({ id }) => places.get(id)!))];
  const pick = pickerOf(
    columns.map(place => plan.columns[place]),
    plan.output,
  );
  const request = { columns, filters: [] };
  const { source } = plan;
  for (const split of source.splits(request)) {
    for (const step of source.read(split, request)) {
      if (!isTable(step)) {
        yield execution.pause(step);
        continue;
      }
      for (const batch of batchesOf(pick(unpacked(step)), batchRows)) {
        execution.read(batch.length);
        yield batch;
      }
    }
  }
}

function progression(first: Long, step: Long, length: number): Vector {
  const span = multiply(step, length);
  if (typeof first !== 'number' || typeof span !== 'number' || typeof add(first, span) !== 'number') {
    return valueVector(Array.from({ length }, (_, i) => add(first, multiply(step, i))));
  }
  const data = new Float64Array(length);
  for (let i = 0; i < length; i++) data[i] = first + i * (step as number);
  return { layout: 'float64', data, nulls: null };
}

export function* range({ start, end, step, output }: Range, execution: Execution, batchRows: number): Stream {
  let left = quotient(add(subtract(end, start), add(step, step > 0 ? -1 : 1)), step);
  for (let first = start; left > 0; ) {
    const length = Math.min(Number(left), batchRows, MAX_MADE_ROWS);
    execution.read(length);
    yield { length, vectors: output.map(() => progression(first, step, length)) };
    first = add(first, multiply(step, length));
    left = subtract(left, length);
  }
}

export function* shared(plan: Shared, execution: Execution, batchRows: number): Stream {
  const table =
    plan.store?.table ??
    (execution.kept.get(plan.source) as Table | undefined) ??
    (yield* gather(plan.source, execution));
  if (plan.store) plan.store.table = table;
  else execution.kept.set(plan.source, table);
  yield* batchesOf(pickerOf(plan.columns, plan.output)(table), batchRows);
}
