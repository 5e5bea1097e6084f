import { keepShape } from '../../columns/shapes.js';
import type { Steps } from '../../columns/steps.js';
import { isTable, type Table, type Vector } from '../../columns/table.js';
import { slicesOf } from '../../columns/take.js';
import type { Grouping } from '../../physical/plan.js';
import { conjuncts, newAttribute } from '../../plan/build.js';
import type { AggregateCall, Attribute } from '../../plan/expr.js';
import type { Context, Sink, Stream } from '../execution.js';
import { fast } from '../fast-paths.js';
import { evaluator } from '../loop/row-loop.js';
import type { KeyedSink } from '../sinks.js';
import { GroupKeys } from './group-keys.js';
import type { Counts } from './totals.js';
import { GROUP, statesFor, type Target, type Update, updateOf, withGroups } from './update.js';

/** Gives a sink that passes on the first row with each value of these columns. */
export type Deduplicate = (columns: readonly Attribute[]) => Sink;

/** The results of an aggregate that keeps its inputs may be large, so fewer groups are finished at a time. */
const GROWING_GROUPS = 1024;

const countsEveryRow = ({ call, states }: Target): boolean =>
  'addAll' in states &&
  !call.merges &&
  !call.filter &&
  call.args.every(arg => arg.kind === 'literal' && arg.value !== null);

/** Feeds a DISTINCT aggregate each combination of a group and its arguments once. */
class DistinctFeed {
  private readonly evaluate: (batch: Table) => Table;
  private readonly seen: Sink;
  private readonly update: Update;

  constructor(
    private readonly target: Target,
    input: readonly Attribute[],
    context: Context,
    deduplicate: Deduplicate,
  ) {
    const { call, states } = target;
    const args = call.args.map(({ type, nullable }) => newAttribute('', type, nullable));
    this.evaluate = evaluator([GROUP, ...call.args], [...input, GROUP], context, conjuncts(call.filter));
    this.seen = deduplicate([GROUP, ...args]);
    this.update = updateOf([{ call: { ...call, args, filter: undefined }, states }], [GROUP, ...args], true, context);
  }

  consume(batch: Table): Stream {
    return this.added(this.seen.consume(this.evaluate(batch)));
  }

  finish(): Stream {
    return this.added(this.seen.finish());
  }

  private *added(firsts: Stream): Stream {
    for (const step of firsts) {
      if (!isTable(step)) yield step;
      else {
        yield* this.target.states.reach(0, step.length) ?? [];
        yield* this.update(step, step.vectors[0].data as Int32Array);
      }
    }
  }
}

/** A hash aggregation in memory. It gives the keys, the results, and last the first row's value of `carried`. */
export class Groups implements KeyedSink {
  private readonly keys?: GroupKeys;
  private readonly targets: readonly Target[];
  private readonly counters: readonly Counts[];
  private readonly feeds: readonly DistinctFeed[];
  private readonly update: Update;

  constructor(
    private readonly grouping: Grouping,
    input: readonly Attribute[],
    context: Context,
    deduplicate?: Deduplicate,
    carried: readonly Attribute[] = [],
  ) {
    const { keys, calls, groups } = grouping;
    this.keys = keys.length ? new GroupKeys(input, keys, [...keys, ...carried], groups) : undefined;
    this.targets = calls.map((call: AggregateCall) => ({ call, states: statesFor(call) }));
    const plain = this.targets.filter(({ call }) => !call.distinct);
    const isCounter = (target: Target): boolean => !this.keys && countsEveryRow(target);
    this.counters = plain.filter(isCounter).map(({ states }) => states as Counts);
    const [updated, hasKeys] = [plain.filter(target => !isCounter(target)), !!this.keys];
    const usual = (targets: readonly Target[], columns: readonly Attribute[]): Update =>
      updateOf(targets, columns, hasKeys, context);
    this.update = fast.updateWithShortcuts?.(updated, input, hasKeys, usual) ?? usual(updated, input);
    this.feeds = this.targets
      .filter(({ call }) => call.distinct)
      .map(target => new DistinctFeed(target, input, context, deduplicate!));
  }

  get size(): number {
    return this.keys?.table.size ?? 1;
  }

  get bytes(): number {
    return this.targets.reduce((sum, { states }) => sum + states.bytes, this.keys?.bytes ?? 0);
  }

  get heapBytes(): number {
    return this.targets.reduce((sum, { states }) => sum + (states.heapBytes ?? 0), 0);
  }

  find(batch: Table): Steps<Int32Array> {
    return this.keys!.find(batch);
  }

  /** Adds rows, or for calls that `merge` combines the states that they hold with these. */
  *consume(batch: Table): Stream {
    const groups = this.keys ? yield* this.keys.add(batch) : null;
    yield* this.reach(batch.length);
    for (const counts of this.counters) counts.addAll(batch.length);
    yield* this.update(batch, groups);
    for (const feed of this.feeds) yield* feed.consume(withGroups(batch, groups));
  }

  *finish(): Stream {
    yield* this.reach(0);
    for (const feed of this.feeds) yield* feed.finish();
    const width = this.grouping.keys.length;
    const grows = this.grouping.calls.some(call => call.accumulator.grows);
    let start = 0;
    for (const all of this.keyBatches()) {
      for (const { length, vectors } of grows ? slicesOf(all, GROWING_GROUPS) : [all]) {
        const results: Vector[] = [];
        for (const { states } of this.targets) results.push(yield* states.finish(start, start + length));
        start += length;
        yield { length, vectors: [...vectors.slice(0, width), ...results, ...vectors.slice(width)] };
      }
    }
  }

  /** The keys and the partial states. */
  *partials(): Generator<Table, void, void> {
    let start = 0;
    for (const { length, vectors } of this.keyBatches()) {
      yield {
        length,
        vectors: [...vectors, ...this.targets.flatMap(({ states }) => states.partial(start, start + length))],
      };
      start += length;
    }
  }

  private keyBatches(): Iterable<Table> {
    return this.keys?.batches() ?? [{ length: 1, vectors: [] }];
  }

  private *reach(rows: number): Steps {
    for (const { states } of this.targets) yield* states.reach(this.size, rows) ?? [];
  }
}

keepShape(new Groups({ keys: [], calls: [], groups: 0 }, [], undefined as never));
