import { hasSubquery } from '../optimizer/conditions.js';
import { costs } from '../optimizer/costs.js';
import { isSmall } from '../optimizer/sizes.js';
import { type Step, stepsOf } from '../optimizer/steps.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { isDeterministic, referencesOf } from '../plan/expr-tree.js';
import { placesOf } from '../plan/places.js';
import type { Plan } from '../plan/plan.js';
import { type Descent, foldPlan, inputsOf } from '../plan/plan-tree.js';
import { RangeSource } from '../plan/range-source.js';
import type { Source } from '../plan/source.js';
import type { Settings } from '../values/settings.js';
import { aggregateStrategy } from './aggregate-strategy.js';
import { joinStrategy } from './join-strategy.js';
import type { Physical } from './plan.js';
import { sessionStrategy, sortStrategy, windowStrategy } from './window-strategy.js';

const sameColumns = (a: readonly Attribute[], b: readonly Attribute[]): boolean =>
  a === b || (a.length === b.length && a.every((column, place) => column.id === b[place].id));

/** The node with these of its columns. */
const picking = (child: Physical, output: readonly Attribute[]): Physical =>
  sameColumns(child.output, output) ? child : { kind: 'loop', child, steps: [], picked: output, output };

/** Those of some columns that are wanted, each once, and their places. */
function among(
  columns: readonly Attribute[],
  wanted: readonly Attribute[],
): { places: number[]; output: readonly Attribute[] } {
  const all = placesOf(columns);
  const places = [...new Set(wanted.map(({ id }) => all.get(id)!))];
  return { places, output: places.length === wanted.length ? wanted : places.map(place => columns[place]) };
}

function scanOf(source: Source, columns: readonly Attribute[], output: readonly Attribute[]): Physical {
  return picking({ kind: 'scan', source, conditions: [], ...among(columns, output) }, output);
}

/** The filters that a row of the source meets before anything that would notice its absence. */
function conditionsOf(steps: readonly Step[], { output }: Physical): Expr[] {
  const [places, conditions] = [placesOf(output), [] as Expr[]];
  for (const { kind, expr } of steps) {
    if (!isDeterministic(expr)) break;
    if (kind === 'filter' && !hasSubquery(expr) && [...referencesOf(expr).keys()].every(id => places.has(id)))
      conditions.push(expr);
  }
  return conditions;
}

function limitedScan(node: Physical, limit: number): Physical {
  if (node.kind === 'scan') return { ...node, limit };
  return node.kind === 'loop' && node.steps.every(step => step.kind === 'compute')
    ? { ...node, child: limitedScan(node.child, limit) }
    : node;
}

function lowered(
  plan: Plan,
  [child, other]: readonly Physical[],
  inputs: readonly Physical[],
  settings: Settings,
): Physical {
  const { output } = plan;
  switch (plan.kind) {
    case 'scan':
      return scanOf(plan.source, plan.columns, output);
    case 'range':
      return scanOf(new RangeSource(plan), output.slice(0, 1), output);
    case 'shared': {
      if (plan.store?.rows) return scanOf(plan.store.rows, plan.columns, output);
      const own = {
        child: physicalOf(plan.source, settings),
        store: plan.store,
        rows: costs.estimatedRows(plan),
        conditions: [],
      };
      return picking({ kind: 'shared', ...own, ...among(plan.columns, output) }, output);
    }
    case 'join':
      return joinStrategy(plan, child, other);
    case 'aggregate':
      return aggregateStrategy(plan, child, settings);
    case 'sort':
      return sortStrategy(plan, child);
    case 'window':
      return windowStrategy(plan, child);
    case 'sessionWindow':
      return sessionStrategy(plan, child);
    case 'distinct':
      return { ...plan, child, groups: isSmall(plan.child) ? 0 : costs.estimatedGroups(plan.child, plan.keys) };
    case 'limit': {
      const end = plan.offset + plan.count;
      return picking(
        { ...plan, child: Number.isFinite(end) ? limitedScan(child, end) : child, output: child.output },
        output,
      );
    }
    case 'union':
      return { kind: 'union', inputs, output };
    case 'intersect':
    case 'except':
      return { kind: plan.kind, all: plan.all, child, right: other, output };
    case 'lateralJoin':
      return { kind: 'lateralJoin', type: plan.type, child, right: plan.right, correlated: plan.correlated, output };
    case 'broadcast':
    case 'project':
    case 'filter':
      return picking(child, output);
    default:
      return { ...plan, child };
  }
}

function enter(plan: Plan, settings: Settings): Descent<null, Physical> {
  if (plan.kind !== 'project' && plan.kind !== 'filter') {
    const inputs = plan.kind === 'lateralJoin' ? [plan.left] : inputsOf(plan);
    return { visits: inputs.map(input => [input, null]), build: built => lowered(plan, built, built, settings) };
  }
  const { source, steps, output: picked } = stepsOf(plan);
  const build = ([below]: Physical[]): Physical => {
    if (steps.length === 0 && sameColumns(picked, plan.output)) return picking(below, picked);
    const isRead =
      (below.kind === 'scan' || below.kind === 'shared') &&
      (settings.splitRows !== undefined || !isSmall(source) || (below.kind === 'scan' && !below.source.prepare));
    const child = isRead ? { ...below, conditions: conditionsOf(steps, below) } : below;
    return { kind: 'loop', child, steps, picked, output: plan.output };
  };
  return { visits: [[source, null]], build };
}

const planned = new WeakMap<Plan, Physical>();

/** Chooses how each step of an optimised plan runs. A subquery or a common table gets the same nodes each time. */
export function physicalOf(plan: Plan, settings: Settings): Physical {
  if (!planned.has(plan)) planned.set(plan, planOnce(plan, settings));
  return planned.get(plan)!;
}

export const planOnce = (plan: Plan, settings: Settings): Physical =>
  foldPlan<null, Physical>(plan, null, node => enter(node, settings));
