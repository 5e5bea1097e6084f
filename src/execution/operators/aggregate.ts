import type { Aggregate } from '../../physical/plan.js';
import type { Attribute } from '../../plan/expr.js';
import { pickerOf } from '../../plan/places.js';
import { Groups } from '../aggregation/groups.js';
import { type Demand, drain, type Execution, mapBatches, type Sink, type Stream } from '../execution.js';
import { renamedFilters } from '../joining/key-filter.js';
import { boundedSink, type Keyed } from '../sinks.js';
import { distinctSink } from './sets.js';

export function aggregate(node: Aggregate, execution: Execution, demand: Demand): Stream {
  const { child, keys, calls, columns, output } = node;
  const deduplicate = (values: readonly Attribute[]): Sink =>
    distinctSink(values, values, values, node.rows / 2, execution);
  const keyed: Keyed = {
    name: 'An aggregation',
    input: child.output,
    keys,
    output: columns,
    grows: calls.some(call => call.accumulator.grows),
    make: carried =>
      new Groups(
        carried.length ? { ...node, groups: 0 } : node,
        [...child.output, ...carried],
        execution,
        deduplicate,
        carried,
      ),
  };
  const input = execution.run(child, { above: [], filters: renamedFilters(demand.filters, columns, keys) });
  return mapBatches(drain(input, boundedSink(keyed, execution)), pickerOf(columns, output));
}
