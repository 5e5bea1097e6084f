import { host } from '#engine-host';
import { BATCH_ROWS, isTable } from '../columns/table.js';
import type { Measure } from '../physical/explain.js';
import { type Physical, physicalInputs } from '../physical/plan.js';
import { physicalOf } from '../physical/planner.js';
import type { Subquery } from '../plan/expr.js';
import type { Settings } from '../values/settings.js';
import type { Long, Value } from '../values/value.js';
import { ALL_ROWS, type Demand, type Execution, type Stream, type Work } from './execution.js';
import { Memory } from './memory.js';
import { aggregate } from './operators/aggregate.js';
import { join } from './operators/join.js';
import { mapRows } from './operators/map-rows.js';
import { lateralJoin } from './operators/multiply-rows.js';
import { sample } from './operators/sample.js';
import { scan } from './operators/scan.js';
import { distinct, setOperation, union } from './operators/sets.js';
import { shared } from './operators/shared.js';
import { sort } from './operators/sort.js';
import { limit, loop, stage } from './operators/streaming.js';
import { window } from './operators/window.js';
import { through } from './stages.js';
import { subqueriesOf, subqueryEvaluator, withSubqueries } from './subquery.js';

type Operator<Node> = (node: Node, execution: Execution, demand: Demand) => Stream;

/** An operator whose rows come from this thread alone, so that the stages above it run here. */
const here =
  <Node>(operator: Operator<Node>): Operator<Node> =>
  (node, execution, demand) =>
    through(demand.above, operator(node, execution, demand), execution);

const operators = (): { [Kind in Physical['kind']]: Operator<Physical & { kind: Kind }> } => ({
  scan,
  shared,
  loop,
  join,
  union,
  expand: stage,
  generate: stage,
  partialAggregate: stage,
  topRows: stage,
  aggregate: here(aggregate),
  distinct: here(distinct),
  intersect: here(setOperation),
  except: here(setOperation),
  sort: here(sort),
  window: here(window),
  limit: here(limit),
  lateralJoin: here(lateralJoin),
  sample: here(sample),
  mapRows: here(mapRows),
});

let OPERATORS: ReturnType<typeof operators> | undefined;

export interface DriverOptions {
  /** Whether the caller lets other work run at the pauses, and awaits the promises among them. */
  readonly pauses?: boolean;
  /** Hears of rows that the sources have given. */
  readonly onRows?: (rows: number) => void;
  /** Gets each operator's rows and time. The operators then run one by one, on this thread. */
  readonly measures?: Map<Physical, Measure>;
}

/** One run of a physical plan, and of every subquery in it. */
export class Driver implements Execution {
  readonly kept = new Map<object, unknown>();
  readonly memory: Memory;
  readonly splitRows: number;
  readonly isMetered: boolean;
  private depth = 0;
  private readonly cells = new Map<number, { value: Value }>();
  private readonly subqueries = new Map<Subquery, ReturnType<typeof subqueryEvaluator>>();
  private readonly cleanUps: (() => void)[] = [];

  constructor(
    readonly settings: Settings,
    readonly now: Long,
    private readonly options: DriverOptions,
  ) {
    this.memory = new Memory(settings);
    this.splitRows = settings.splitRows ?? BATCH_ROWS;
    this.isMetered = options.measures !== undefined;
    host.tidy?.(settings);
  }

  get isRepeated(): boolean {
    return this.depth > 0;
  }

  get pauses(): boolean {
    return this.options.pauses === true && this.depth === 0;
  }

  run(node: Physical, demand: Demand = ALL_ROWS): Stream {
    if (!this.isMetered) return this.operate(node, demand);
    return through(demand.above, this.metered(node, demand), this);
  }

  resolved(node: Physical): Work<Physical> {
    return withSubqueries(node, this);
  }

  waits(root: Physical): boolean {
    for (const pending = [root]; pending.length > 0; ) {
      const node = pending.pop()!;
      if ((node.kind === 'scan' && node.source.waits) || (node.kind === 'mapRows' && node.waits)) return true;
      if (node.kind === 'shared' && node.store?.rows) continue;
      const plans = [
        ...subqueriesOf(node).map(({ plan }) => plan),
        ...(node.kind === 'lateralJoin' ? [node.right] : []),
      ];
      pending.push(...physicalInputs(node), ...plans.map(plan => physicalOf(plan, this.settings)));
    }
    return false;
  }

  read(node: Physical, rows: number, skipped = 0): void {
    if (rows > 0 && node.kind === 'scan') this.options.onRows?.(rows);
    if (this.isMetered) this.measureOf(node).skipped += skipped;
  }

  outer(id: number): { value: Value } {
    if (!this.cells.has(id)) this.cells.set(id, { value: null });
    return this.cells.get(id)!;
  }

  withOuter<Result>(ids: readonly number[], values: readonly Value[], work: () => Result): Result {
    const cells = ids.map(id => this.outer(id));
    const before = cells.map(cell => cell.value);
    for (const [index, cell] of cells.entries()) cell.value = values[index];
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
      for (const [index, cell] of cells.entries()) cell.value = before[index];
    }
  }

  subquery(subquery: Subquery): ReturnType<typeof subqueryEvaluator> {
    if (!this.subqueries.has(subquery)) this.subqueries.set(subquery, subqueryEvaluator(subquery, this));
    return this.subqueries.get(subquery)!;
  }

  atEnd(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  close(): void {
    this.memory.close();
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  private operate(node: Physical, demand: Demand): Stream {
    OPERATORS ??= operators();
    const operator = OPERATORS[node.kind] as Operator<Physical>;
    if (this.isRepeated || (node.kind !== 'lateralJoin' && subqueriesOf(node).length === 0))
      return operator(node, this, demand);
    return (function* (execution: Execution): Stream {
      yield* operator(yield* execution.resolved(node), execution, demand);
    })(this);
  }

  private measureOf(node: Physical): Measure {
    const { measures } = this.options;
    if (!measures!.has(node)) measures!.set(node, { rows: 0, millis: 0, skipped: 0 });
    return measures!.get(node)!;
  }

  private *metered(node: Physical, demand: Demand): Stream {
    const measure = this.measureOf(node);
    let since = performance.now();
    for (const step of this.operate(node, { ...demand, above: [] })) {
      measure.millis += performance.now() - since;
      if (isTable(step)) measure.rows += step.length;
      yield step;
      since = performance.now();
    }
    measure.millis += performance.now() - since;
  }
}
