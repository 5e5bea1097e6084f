import { joinStrategyOf, stepsOf } from '../optimizer/index.js';
import type { Expr } from '../plan/expr.js';
import { exprText, frameText, sortKeysText } from '../plan/expr-text.js';
import { someExpr } from '../plan/expr-tree.js';
import type { Binding, Join, JoinType, Plan } from '../plan/plan.js';
import { expressionsOf, inputsOf } from '../plan/plan-tree.js';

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
      return `LocalRelation ${list(plan.output)}`;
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

function joinLine(plan: Join): string {
  const { keys, residual, build, broadcast } = joinStrategyOf(plan);
  const method = `${broadcast ? 'Broadcast' : ''}${keys.length ? 'HashJoin' : 'NestedLoopJoin'}`;
  const sides = keys.length ? [list(keys.map(key => key.left)), list(keys.map(key => key.right))] : [];
  const details = [
    ...sides,
    JOIN_NAMES[plan.type],
    build === 'left' ? 'BuildLeft' : 'BuildRight',
    ...residual.map(text),
  ];
  return `${method} ${details.join(', ')}`;
}

/** A node's line and the plans below it. */
type Describe = (plan: Plan) => readonly [line: string, inputs: readonly Plan[]];

function subqueriesOf(exprs: readonly Expr[]): Plan[] {
  const plans: Plan[] = [];
  for (const expr of exprs) someExpr(expr, node => node.kind === 'subquery' && plans.push(node.plan) < 0);
  return plans;
}

const logical: Describe = plan => [
  logicalLine(plan),
  plan.kind === 'shared' ? [plan.source] : [...subqueriesOf(expressionsOf(plan)), ...inputsOf(plan)],
];

const physical: Describe = plan => {
  if (plan.kind === 'project' || plan.kind === 'filter') {
    const { source, steps, output } = stepsOf(plan);
    const parts = steps.map(step => (step.kind === 'filter' ? `Filter ${text(step.expr)}` : named(step)));
    const line = [...parts, `Project ${list(output)}`].join(' -> ');
    return [steps.length ? `RowLoop ${line}` : line, [...subqueriesOf(steps.map(step => step.expr)), source]];
  }
  const [line, inputs] = logical(plan);
  if (plan.kind === 'join') return [joinLine(plan), inputs];
  if (plan.kind === 'broadcast') return ['BroadcastExchange', inputs];
  return [line.replace(/^LocalRelation/, 'LocalTableScan').replace(/^Aggregate/, 'HashAggregate'), inputs];
};

/** Deeper lines are not indented further, so the text stays linear in the size of the plan. */
const MAX_INDENT = 240;

function treeText(root: Plan, describe: Describe): string {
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

export const physicalText = (plan: Plan): string => treeText(plan, physical);
