import type { SessionState } from '../../analyzer/index.js';
import type { Relation } from '../../analyzer/relation.js';
import { project } from '../../plan/build.js';
import { isDeterministic } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import { expressionsOf } from '../../plan/plan-tree.js';
import { parseExpression } from '../../sql/index.js';
import { callWith } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { FilterNode, FrameNode, GroupNode } from '../../syntax/query.js';
import { sameType } from '../../types/index.js';
import { isOnlySql } from '../translate/only-sql.js';
import { isJavaScript, nodesIn } from '../translate/parts.js';
import { innerFrame } from './inner-frame.js';

/** One step as two: a frame that the cluster can compute, and a plan over it with the step's own output. */
export interface Peeled {
  readonly below: FrameNode;
  readonly plan: Plan;
}

const hasJavaScript = (expr: ExprNode, state: SessionState): boolean =>
  [...nodesIn(expr, state)].some(node => isJavaScript(node, state));

function conjunctsOf(condition: ExprNode, { settings }: SessionState): ExprNode[] {
  const [found, pending]: ExprNode[][] = [[], [condition]];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === 'sql') pending.push(parseExpression(node.text, settings));
    else if (node.kind === 'call' && node.name === 'and') pending.push(...node.args.toReversed());
    else found.push(node);
  }
  return found;
}

/** Only the conditions before the first UDF go ahead, since a later one may fail on rows that the UDF leaves out. */
function peeledFilter({ condition, child }: FilterNode, plan: Plan, state: SessionState): Peeled | undefined {
  const conjuncts = conjunctsOf(condition, state);
  const count = conjuncts.findIndex(expr => hasJavaScript(expr, state) || [...nodesIn(expr, state)].some(isOnlySql));
  if (count < 1 || plan.kind !== 'filter' || plan.child !== (child as FrameNode).analyzed.plan) return undefined;
  const leading = count === 1 ? conjuncts[0] : callWith('and', conjuncts.slice(0, count));
  const below = innerFrame({ kind: 'filter', condition: leading, child }, state);
  // They are tested again here, which must not draw a second random number.
  if (!below || !expressionsOf(below.analyzed.plan).every(isDeterministic)) return undefined;
  return { below, plan: { ...plan, child: below.analyzed.plan } };
}

/** `agg(udf(sum('x')))` aggregates on the cluster, and calls the UDF once for each group. */
function peeledGroup(step: GroupNode, plan: Plan, state: SessionState): Peeled | undefined {
  const inner: ExprNode[] = [];
  const nameOf = (expr: ExprNode): ExprNode => ({ kind: 'name', parts: [`_aggregate${inner.push(expr)}`] });
  let isWhole = !step.pivot && !step.keys.some(key => hasJavaScript(key, state));
  const above = (expr: ExprNode): ExprNode => {
    if (expr.kind === 'alias') return above(expr.child);
    if (expr.kind === 'literal') return expr;
    if (!hasJavaScript(expr, state)) return nameOf(expr);
    if (expr.kind === 'cast') return { ...expr, child: above(expr.child) };
    if (expr.kind === 'call' && (expr.definition || !isJavaScript(expr, state)))
      return { ...expr, args: expr.args.map(above) };
    isWhole = false;
    return expr;
  };
  const items = step.aggregates.map(above);
  const aggregates = inner.map(
    (child, index): ExprNode => ({ kind: 'alias', child, names: [`_aggregate${index + 1}`] }),
  );
  const below = isWhole && inner.length > 0 && innerFrame({ ...step, aggregates }, state);
  // An aggregate that is left over, as in sum(udf(key)), fails here, since it stands beside the star.
  const top =
    below && innerFrame({ kind: 'select', items: [{ kind: 'star' }, ...items], child: below }, state)?.analyzed;
  if (!below || !top) return undefined;
  const made = top.columns.toSpliced(top.columns.length - items.length - inner.length, inner.length);
  const fits = ({ type }: (typeof made)[number], index: number): boolean => sameType(type, plan.output[index].type);
  if (made.length !== plan.output.length || !made.every(fits)) return undefined;
  const bindings = plan.output.map((attribute, index) => ({ attribute, expr: made[index] }));
  return { below, plan: project(top.plan, bindings, plan.output) };
}

/** Parts a step that holds JavaScript, if some of its work lies below that JavaScript and leaves fewer rows. */
export function peeled({ source, analyzed }: FrameNode, state: SessionState): Peeled | undefined {
  // A cached frame keeps the rows that it computes, and must be left whole for that.
  if (analyzed.plan.kind === 'shared') return undefined;
  if (source.kind === 'filter') return peeledFilter(source, analyzed.plan, state);
  if (source.kind === 'group') return peeledGroup(source, analyzed.plan, state);
  if (source.kind !== 'select' || source.child.kind !== 'frame') return undefined;
  const [own, earlier] = [analyzed, source.child.analyzed].map((relation: Relation) => relation.grouping);
  if (own?.keys.length !== 0 || earlier) return undefined;
  return peeledGroup({ kind: 'group', keys: [], aggregates: source.items, child: source.child }, analyzed.plan, state);
}
