import { concatTables } from '../../columns/concat.js';
import type { Table, Vector } from '../../columns/table.js';
import { takeRows } from '../../columns/take.js';
import { int32Vector } from '../../columns/vector.js';
import { expectsManyGroups } from '../../optimizer/index.js';
import { conjuncts, newAttribute } from '../../plan/build.js';
import type { AggregateCall, Attribute } from '../../plan/expr.js';
import { pickerOf } from '../../plan/places.js';
import type { Aggregate } from '../../plan/plan.js';
import { INT } from '../../types/index.js';
import type { GroupStates } from '../aggregation/group-states.js';
import { statesFor } from '../aggregation/kernels.js';
import { batchesOf, drain, type Execution, gather, STREAMING_ROWS, type Stream } from '../execution.js';
import { codeAllAtOnce } from '../keys/all-at-once.js';
import type { Coded } from '../keys/column-coder.js';
import { KeyCoder } from '../keys/key-coder.js';
import { columnsOf } from '../loop/row-loop.js';

/** Feeds one aggregate the rows that pass its FILTER and DISTINCT. Its input's last column is each row's group. */
class Feeder {
  private readonly evaluate: (table: Table) => Table;
  private readonly seen?: KeyCoder;
  private states?: GroupStates;

  constructor(
    private readonly call: AggregateCall,
    input: readonly Attribute[],
    execution: Execution,
  ) {
    const columns = [input[input.length - 1], ...call.args];
    this.evaluate = columnsOf(columns, input, execution, conjuncts(call.filter));
    if (call.distinct) this.seen = new KeyCoder(columns);
  }

  add(batch: Table, groupCount: number): void {
    const evaluated = this.evaluate(batch);
    const [groups, ...args] = (this.seen ? takeRows(evaluated, this.seen.addNew(evaluated).firsts) : evaluated).vectors;
    this.states ??= statesFor(this.call, args);
    this.states.add(groups.data as Int32Array, args, groupCount);
  }

  finish(groupCount: number): Vector {
    return (this.states ?? statesFor(this.call, [])).finish(groupCount);
  }
}

export function* aggregate(plan: Aggregate, execution: Execution, batchRows: number): Stream {
  const keys = plan.groups.map(group => group.expr);
  const keysOf = columnsOf(keys, plan.child.output, execution);
  const input = [...plan.child.output, newAttribute('group', INT, false)];
  const feeders = plan.aggregates.map(({ expr }) => new Feeder(expr, input, execution));
  const newKeys: Table[] = [];
  let size = keys.length ? 0 : 1;

  const addBatch = (batch: Table, code: (keys: Table) => Coded): void => {
    const batchKeys = keysOf(batch);
    const { codes, firsts } = code(batchKeys);
    size += firsts.length;
    if (firsts.length > 0) newKeys.push(firsts.length === batch.length ? batchKeys : takeRows(batchKeys, firsts));
    const grouped = { length: batch.length, vectors: [...batch.vectors, int32Vector(codes)] };
    for (const feeder of feeders) feeder.add(grouped, size);
  };
  if (expectsManyGroups(plan.child, keys)) {
    addBatch(yield* gather(plan.child, execution), table => codeAllAtOnce(keys, table));
  } else {
    const coder = new KeyCoder(keys);
    yield* drain(execution.run(plan.child, STREAMING_ROWS), batch => addBatch(batch, table => coder.addNew(table)));
  }

  const vectors = [...concatTables(keys, newKeys).vectors, ...feeders.map(feeder => feeder.finish(size))];
  const columns = [...plan.groups, ...plan.aggregates].map(binding => binding.attribute);
  yield* batchesOf(pickerOf(columns, plan.output)({ length: size, vectors }), batchRows);
}
