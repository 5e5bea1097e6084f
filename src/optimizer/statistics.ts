import { statisticsOfSample } from '../columns/sample-statistics.js';
import { storageOf } from '../columns/vector.js';
import type { Attribute } from '../plan/expr.js';
import type { Plan, Scan } from '../plan/plan.js';
import { RangeSource } from '../plan/range-source.js';
import type { ColumnStatistics, Source } from '../plan/source.js';
import { bare } from './conditions.js';

/** Where a column's values come from, when they are a source's own. */
export interface Origin {
  readonly source: Source;
  readonly place: number;
  /** Its id where it is read. */
  readonly id: number;
  /** The plans that it passes on its way up, whose rows bound its distinct values. */
  readonly passed: readonly Plan[];
}

/** Looking further down would make long chains quadratic. */
const MAX_STEPS = 64;
const MAX_SPLITS = 2000;

const placeOf = (columns: readonly Attribute[], id: number): number => columns.findIndex(column => column.id === id);

/** The inputs that a node has a column from, and its id in each. A computed column has none. */
function below(plan: Plan, id: number): (readonly [Plan, number])[] {
  switch (plan.kind) {
    case 'project':
    case 'aggregate': {
      let own = id;
      for (const { attribute, expr } of (plan.kind === 'project'
        ? plan.computed
        : [...plan.groups, ...plan.aggregates]
      ).toReversed()) {
        if (attribute.id !== own) continue;
        const source = bare(expr);
        if (source.kind !== 'attribute') return [];
        own = source.id;
      }
      return [[plan.child, own]];
    }
    case 'shared':
      return [[plan.source, plan.source.output[placeOf(plan.columns, id)].id]];
    case 'union':
      return plan.inputs.slice(0, 4).map(input => [input, input.output[placeOf(plan.output, id)].id]);
    case 'intersect':
    case 'except':
      return [[plan.left, plan.left.output[placeOf(plan.output, id)].id]];
    case 'join':
    case 'lateralJoin':
      return [[placeOf(plan.left.output, id) >= 0 ? plan.left : plan.right, id]];
    case 'expand': {
      const value = plan.variants
        .map(variant => variant[placeOf(plan.added, id)])
        .find(expr => expr?.kind === 'attribute');
      return [[plan.child, value ? value.id : id]];
    }
    case 'scan':
    case 'range':
    case 'mapRows':
      return [];
    default:
      return [[plan.child, id]];
  }
}

/** The sources that a column of the plan merely passes on. */
export function originsOf(
  plan: Plan,
  id: number,
  passed: readonly Plan[] = [],
  budget = { steps: MAX_STEPS },
): Origin[] {
  if (budget.steps-- < 0 || placeOf(plan.kind === 'shared' ? plan.columns : plan.output, id) < 0) return [];
  if (plan.kind === 'range') return [{ source: new RangeSource(plan), place: 0, id, passed }];
  const source = plan.kind === 'scan' ? plan.source : plan.kind === 'shared' ? plan.store?.rows : undefined;
  if (source) return [{ source, place: placeOf((plan as Scan).columns, id), id, passed }];
  return below(plan, id).flatMap(([input, own]) => originsOf(input, own, [...passed, plan], budget));
}

const estimated = new WeakMap<Source, ColumnStatistics[]>();

function statisticsOfSplits(source: Source, place: number): ColumnStatistics {
  const splits = source.bounds && !source.waits ? source.splits({ columns: [place], filters: [] }) : [];
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let index = 0; index < splits.length; index += Math.ceil(splits.length / MAX_SPLITS)) {
    const bounds = source.bounds!(splits[index], place);
    for (const value of [bounds?.min, bounds?.max, bounds?.constant])
      if (typeof value === 'number') [min, max] = [Math.min(min, value), Math.max(max, value)];
  }
  return min <= max ? { min, max } : {};
}

/** A whole number has no more values than its range. */
export function statisticsOf({ source, place }: Origin, { type }: Attribute): ColumnStatistics {
  let known = source.statistics?.(place);
  if (!known) {
    if (!estimated.has(source)) estimated.set(source, []);
    estimated.get(source)![place] ??= source.sample
      ? statisticsOfSample(source.sample(place), source.rows)
      : statisticsOfSplits(source, place);
    known = estimated.get(source)![place];
  }
  const { min, max, distinct = source.rows } = known;
  const isWhole =
    (storageOf(type) === 'int32' || storageOf(type) === 'long') && typeof min === 'number' && typeof max === 'number';
  return isWhole ? { ...known, distinct: Math.min(distinct, max - min + 1) } : known;
}
