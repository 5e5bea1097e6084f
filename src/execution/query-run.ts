import type { Pause } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import type { Subquery } from '../plan/expr.js';
import { pickerOf } from '../plan/places.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../values/settings.js';
import type { Long, Value } from '../values/value.js';
import { type Execution, mapBatches, type Stream } from './execution.js';
import { aggregate } from './operators/aggregate.js';
import { join } from './operators/join.js';
import { lateralJoin } from './operators/lateral-join.js';
import { expand, generate, mapRows } from './operators/multiply-rows.js';
import { limit, pipeline } from './operators/pipeline.js';
import { sample } from './operators/sample.js';
import { sessionWindow } from './operators/session-window.js';
import { distinct, setOperation, union } from './operators/sets.js';
import { sort } from './operators/sort.js';
import { range, scan, shared } from './operators/sources.js';
import { window } from './operators/window.js';
import { subqueryEvaluator } from './subquery.js';

type Operator<Node> = (plan: Node, execution: Execution, batchRows: number) => Stream;

const OPERATORS: { [Kind in Plan['kind']]: Operator<Plan & { kind: Kind }> } = {
  scan,
  range,
  shared,
  project: pipeline,
  filter: pipeline,
  limit,
  aggregate,
  expand,
  window,
  sessionWindow,
  sort,
  distinct,
  join,
  lateralJoin,
  union,
  intersect: setOperation,
  except: setOperation,
  generate,
  sample,
  mapRows,
  broadcast: ({ child, output }, execution, batchRows) =>
    mapBatches(execution.run(child, batchRows), pickerOf(child.output, output)),
};

function mustAwait(promise: Promise<unknown>): SparkError {
  promise.catch(() => {});
  return new SparkError(
    'ACTION_MUST_BE_AWAITED',
    'This frame waits for something. Use collectAsync, countAsync or showAsync.',
  );
}

/** One run of an optimised plan. */
export class QueryRun implements Execution {
  readonly kept = new Map<Plan, unknown>();
  private readonly cells = new Map<number, { value: Value }>();
  private readonly subqueries = new Map<Subquery, ReturnType<typeof subqueryEvaluator>>();

  constructor(
    readonly settings: Settings,
    readonly now: Long,
    private readonly maxBatchRows: number,
    readonly read: (rows: number) => void,
    private readonly awaits = false,
  ) {}

  pending: Pause = null;

  pause(pause: Pause): null {
    if (pause && !this.awaits) throw mustAwait(pause);
    this.pending = pause;
    return null;
  }

  *run(plan: Plan, batchRows: number): Stream {
    const operator = OPERATORS[plan.kind] as Operator<Plan>;
    for (const batch of operator(plan, this, Math.min(batchRows, this.maxBatchRows)))
      yield batch?.length ? batch : null;
  }

  outer(id: number): { value: Value } {
    if (!this.cells.has(id)) this.cells.set(id, { value: null });
    return this.cells.get(id)!;
  }

  withOuter<Result>(ids: readonly number[], values: readonly Value[], work: () => Result): Result {
    const cells = ids.map(id => this.outer(id));
    const before = cells.map(cell => cell.value);
    for (const [index, cell] of cells.entries()) cell.value = values[index];
    const result = work();
    for (const [index, cell] of cells.entries()) cell.value = before[index];
    return result;
  }

  subquery(subquery: Subquery): ReturnType<typeof subqueryEvaluator> {
    if (!this.subqueries.has(subquery)) this.subqueries.set(subquery, subqueryEvaluator(subquery, this));
    return this.subqueries.get(subquery)!;
  }
}
