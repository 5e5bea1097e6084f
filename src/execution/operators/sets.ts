import { withRoom } from '../../columns/arrays.js';
import type { Steps } from '../../columns/steps.js';
import { isTable, type Table } from '../../columns/table.js';
import { rowsWhere, takeRows } from '../../columns/take.js';
import type { Distinct, SetOperation, Union } from '../../physical/plan.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute } from '../../plan/expr.js';
import { pickerOf } from '../../plan/places.js';
import { BOOLEAN } from '../../types/index.js';
import { type Demand, drain, type Execution, mapBatches, type Sink, type Stream } from '../execution.js';
import { renamedFilters } from '../joining/key-filter.js';
import { keyCoderOf } from '../keys/key-coder.js';
import { boundedSink, type KeyedSink } from '../sinks.js';

export function* union(node: Union, execution: Execution, demand: Demand): Stream {
  for (const input of node.inputs)
    yield* execution.run(input, { ...demand, filters: renamedFilters(demand.filters, node.output, input.output) });
}

/** A sink that gives some of each batch's rows at once, chosen by their keys' codes. */
function choosingSink(
  input: readonly Attribute[],
  keys: readonly Attribute[],
  output: readonly Attribute[],
  expected: number,
  choose: (batch: Table, codes: Int32Array, firsts: Int32Array, size: number) => Int32Array,
): KeyedSink {
  const [table, keysOf, pick] = [keyCoderOf(keys, expected), pickerOf(input, keys), pickerOf(input, output)];
  return {
    get bytes() {
      return table.byteLength;
    },
    find: (batch): Steps<Int32Array> => table.find(keysOf(batch)),
    *consume(batch) {
      const { codes, firsts } = yield* table.add(keysOf(batch));
      const rows = choose(batch, codes, firsts, table.size);
      yield rows.length === batch.length ? pick(batch) : takeRows(pick(batch), rows);
    },
    *finish() {},
  };
}

/** Gives the first row with each value of the keys. */
export function distinctSink(
  input: readonly Attribute[],
  keys: readonly Attribute[],
  output: readonly Attribute[],
  expected: number,
  execution: Execution,
): Sink {
  const make = (carried: readonly Attribute[]): KeyedSink =>
    choosingSink(
      [...input, ...carried],
      keys,
      [...output, ...carried],
      carried.length ? 0 : expected,
      (_batch, _codes, firsts) => firsts,
    );
  return boundedSink({ name: 'DISTINCT', input, keys, output, make }, execution);
}

export function* distinct({ child, keys, output, groups }: Distinct, execution: Execution, demand: Demand): Stream {
  const input = execution.run(child, {
    above: [],
    filters: renamedFilters(demand.filters, keys, keys),
    few: demand.few,
  });
  for (const step of drain(input, distinctSink(child.output, keys, output, groups, execution))) {
    yield step;
    if (keys.length === 0 && isTable(step)) return;
  }
}

/** INTERSECT and EXCEPT. Each row of the right side matches one of the left under ALL, and all of them otherwise. */
export function setOperation({ kind, all, child, right, output }: SetOperation, execution: Execution): Stream {
  const input = [...output, newAttribute('isLeft', BOOLEAN, false)];
  const make = (carried: readonly Attribute[]): KeyedSink => {
    // Each key has its rows on the right that are still unmatched, and -1 once it has been given.
    let unmatched: Int32Array = new Int32Array(0);
    return choosingSink([...input, ...carried], output, [...output, ...carried], 0, ({ vectors }, codes, _, size) => {
      unmatched = withRoom(unmatched, size);
      const [isLeft, chosen] = [vectors[output.length].data, new Uint8Array(codes.length)];
      for (let row = 0; row < codes.length; row++) {
        const code = codes[row];
        if (!isLeft[row]) unmatched[code]++;
        else if (unmatched[code] >= 0) {
          const matches = unmatched[code] > 0;
          chosen[row] = +(matches === (kind === 'intersect'));
          if (all) unmatched[code] -= +matches;
          else if (chosen[row]) unmatched[code] = -1;
        }
      }
      return rowsWhere(chosen, 1);
    });
  };
  function* bothSides(): Stream {
    for (const [isLeft, side] of [right, child].entries()) {
      yield* mapBatches(execution.run(side), ({ length, vectors }) => ({
        length,
        vectors: [...vectors, { layout: 'boolean', data: new Uint8Array(length).fill(isLeft), nulls: null }],
      }));
    }
  }
  return drain(bothSides(), boundedSink({ name: kind.toUpperCase(), input, keys: output, output, make }, execution));
}
