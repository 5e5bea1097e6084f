import type { Expr } from '../plan/expr.js';
import { exprText, frameText, sortKeysText } from '../plan/expr-text.js';
import { someExpr } from '../plan/expr-tree.js';
import type { Binding, JoinType, Plan } from '../plan/plan.js';
import { expressionsOf, inputsOf } from '../plan/plan-tree.js';
import type { Settings } from '../values/settings.js';
import { type Join, type Physical, physicalInputs, rowExpressions } from './plan.js';
import { physicalOf } from './planner.js';

/** What `explain('analyze')` has found of an operator. Its time includes that of its inputs. */
export interface Measure {
  rows: number;
  millis: number;
  skipped: number;
}

const JOIN_NAMES: Record<JoinType, string> = {
  inner: 'Inner',
  left: 'LeftOuter',
  right: 'RightOuter',
  full: 'FullOuter',
  semi: 'LeftSemi',
  anti: 'LeftAnti',
};

const text = (expr: Expr): string => exprText(expr, 'plan');
/** As in Spark, a longer list is cut short. */
const MAX_LISTED = 25;

function list(exprs: readonly Expr[]): string {
  const more = exprs.length > MAX_LISTED ? `, ... ${exprs.length - MAX_LISTED} more fields` : '';
  return `[${exprs.slice(0, MAX_LISTED).map(text).join(', ')}${more}]`;
}

const named = ({ expr, attribute }: Binding): string => `${text(expr)} AS ${text(attribute)}`;
const bindings = (all: readonly Binding[]): string => `[${all.map(named).join(', ')}]`;

function logicalLine(plan: Plan): string {
  switch (plan.kind) {
    case 'scan':
      return `${plan.source.label.replace('LocalTableScan', 'LocalRelation')} ${list(plan.output)}`;
    case 'range':
      return `Range (${plan.start}, ${plan.end}, step=${plan.step})`;
    case 'shared':
      return `${plan.store ? 'InMemoryRelation' : 'CommonTable'} ${list(plan.output)}`;
    case 'project':
      return `Project ${list(plan.output)}${plan.computed.length ? `, ${bindings(plan.computed)}` : ''}`;
    case 'filter':
      return `Filter ${text(plan.condition)}`;
    case 'aggregate':
      return `Aggregate ${bindings(plan.groups)}, ${bindings(plan.aggregates)}`;
    case 'expand':
      return `Expand [${plan.variants.map(list).join(', ')}], ${list(plan.added)}`;
    case 'window': {
      const columns = plan.columns.map(column => `${named(column)} ${frameText(column.frame, 'plan')}`);
      return `Window [${columns.join(', ')}], ${list(plan.partitionBy)}, [${sortKeysText(plan.orderBy, 'plan')}]`;
    }
    case 'sessionWindow':
      return `SessionWindow ${list(plan.keys)}, ${list([plan.start, plan.end])}`;
    case 'sort':
      return `Sort [${sortKeysText(plan.keys, 'plan')}]${plan.top === undefined ? '' : `, top=${plan.top}`}`;
    case 'limit':
      return `Limit ${plan.count}${plan.offset ? `, offset=${plan.offset}` : ''}`;
    case 'distinct':
      return `Deduplicate ${list(plan.keys)}`;
    case 'join':
    case 'lateralJoin':
      return `${plan.kind === 'join' ? 'Join' : 'LateralJoin'} ${JOIN_NAMES[plan.type]}${plan.condition ? `, ${text(plan.condition)}` : ''}`;
    case 'union':
      return 'Union';
    case 'intersect':
    case 'except':
      return `${plan.kind === 'except' ? 'Except' : 'Intersect'}${plan.all ? ' All' : ''}`;
    case 'generate':
      return `Generate ${text(plan.generator)}, ${list(plan.added)}`;
    case 'sample':
      return `Sample ${plan.lower}, ${plan.upper}, ${plan.withReplacement}, ${plan.seed}`;
    case 'mapRows':
      return `MapElements ${list(plan.output)}`;
    case 'broadcast':
      return 'ResolvedHint (strategy=broadcast)';
  }
}

function joinLine({ keys, residual, bounds, alternatives, buildSide, broadcast, type, sentKeys }: Join): string {
  const method = keys.length
    ? 'HashJoin'
    : alternatives.length
      ? 'HashJoinOnAlternatives'
      : bounds.length
        ? 'RangeJoin'
        : 'NestedLoopJoin';
  const ends = buildSide === 'left' ? (['build', 'probe'] as const) : (['probe', 'build'] as const);
  const details = [
    ...(keys.length ? ends.map(end => list(keys.map(key => key[end]))) : []),
    JOIN_NAMES[type],
    buildSide === 'left' ? 'BuildLeft' : 'BuildRight',
    ...residual.map(text),
    ...(bounds.length ? [`sorted by ${list(bounds.map(bound => bound.build))}`] : []),
    ...(sentKeys.length ? [`filters ${list(sentKeys.map(({ key }) => keys[key].probe))}`] : []),
  ];
  return `${broadcast ? 'Broadcast' : ''}${method} ${details.join(', ')}`;
}

function physicalLine(node: Physical): string {
  switch (node.kind) {
    case 'scan': {
      const pushed = node.conditions.length ? `, PushedFilters: ${list(node.conditions)}` : '';
      return `${node.source.label} ${list(node.output)}${pushed}${node.limit === undefined ? '' : `, limit=${node.limit}`}`;
    }
    case 'loop': {
      const parts = node.steps.map(step => (step.kind === 'filter' ? `Filter ${text(step.expr)}` : named(step)));
      return `${parts.length ? 'RowLoop ' : ''}${[...parts, `Project ${list(node.picked)}`].join(' -> ')}`;
    }
    case 'join':
      return joinLine(node);
    case 'partialAggregate':
      return `PartialAggregate ${list(node.keys)}, ${list(node.calls)}, runs=${node.runs || 'partitions'}`;
    case 'aggregate':
      return `HashAggregate ${list(node.keys)}, ${list(node.calls)} AS ${list(node.columns)}`;
    case 'topRows':
      return `TopRows ${node.top}, ${list(node.partitionBy)}, [${sortKeysText([node.key], 'plan')}]`;
    default:
      // The others read as their logical nodes do.
      return logicalLine(node as unknown as Plan);
  }
}

/** A node's line and the nodes below it. */
type Describe<Node> = (node: Node) => readonly [line: string, inputs: readonly Node[]];

function subqueriesOf(exprs: readonly Expr[]): Plan[] {
  const plans: Plan[] = [];
  for (const expr of exprs) someExpr(expr, node => node.kind === 'subquery' && plans.push(node.plan) < 0);
  return plans;
}

const logical: Describe<Plan> = plan => [
  logicalLine(plan),
  plan.kind === 'shared' ? [plan.source] : [...subqueriesOf(expressionsOf(plan)), ...inputsOf(plan)],
];

/** Deeper lines are not indented further, so the text stays linear in the size of the plan. */
const MAX_INDENT = 240;

function treeText<Node>(root: Node, describe: Describe<Node>): string {
  const lines: string[] = [];
  const pending = [{ plan: root, lead: '', indent: '' }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [line, inputs] = describe(next.plan);
    const indent = next.indent.slice(0, MAX_INDENT);
    lines.push(next.lead + line);
    for (const [index, plan] of inputs.toReversed().entries()) {
      pending.push({ plan, lead: `${indent}${index ? ':- ' : '+- '}`, indent: `${indent}${index ? ':  ' : '   '}` });
    }
  }
  return lines.join('\n');
}

export const logicalText = (plan: Plan): string => treeText(plan, logical);

export function physicalText(root: Physical, settings: Settings, measures?: ReadonlyMap<Physical, Measure>): string {
  return treeText(root, node => {
    const plans = [...subqueriesOf(rowExpressions(node)), ...(node.kind === 'lateralJoin' ? [node.right] : [])];
    const inputs = [...plans.map(plan => physicalOf(plan, settings)), ...physicalInputs(node)];
    const own = measures?.get(node);
    if (!own) return [physicalLine(node), inputs];
    const millis = physicalInputs(node).reduce((left, input) => left - (measures!.get(input)?.millis ?? 0), own.millis);
    const skipped = node.kind === 'scan' ? `, skipped splits=${own.skipped}` : '';
    return [`${physicalLine(node)} (rows=${own.rows}, time=${Math.max(millis, 0).toFixed(1)} ms${skipped})`, inputs];
  });
}
