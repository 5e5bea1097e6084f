import { conjuncts, filter, project } from '../plan/build.js';
import type { Call, Expr } from '../plan/expr.js';
import { referencesOf } from '../plan/expr-tree.js';
import type { Join, Plan } from '../plan/plan.js';
import { sameType } from '../types/index.js';
import {
  bare,
  type Condition,
  columnTestOf,
  conditionOf,
  exprsOf,
  hasSubquery,
  idsOf,
  impliedBy,
  isEquality,
  readsOnly,
  substituted,
} from './conditions.js';
import { costs } from './costs.js';
import type { JoinTree } from './join-order.js';
import { isSmall } from './sizes.js';

/** Finding an order takes cubic time. */
const MAX_INPUTS = 64;

/** Inner joins as a list of their inputs and conditions, in the order written. */
interface Flat {
  readonly inputs: Plan[];
  readonly conditions: Condition[];
  /** Whether some join was written without a condition, as in `FROM a, b`. */
  hasComma: boolean;
}

const isOpen = (plan: Plan): plan is Join => plan.kind === 'join' && plan.type === 'inner' && plan.rows === undefined;

/** With `deep`, it also looks into the right sides, and through filters and choices of columns. */
function flatten(plan: Plan, flat: Flat, deep: boolean, depth = 0): Flat {
  const steps: Plan[] = [];
  let own = plan;
  for (; deep && (own.kind === 'filter' || (own.kind === 'project' && own.computed.length === 0)); own = own.child)
    steps.push(own);
  const isWhole = isOpen(own) && own.output.length === own.left.output.length + own.right.output.length;
  if (!isOpen(own) || !(deep || isWhole) || depth + flat.inputs.length >= MAX_INPUTS) {
    flat.inputs.push(plan);
    return flat;
  }
  flatten(own.left, flat, deep, depth + 1);
  if (deep) flatten(own.right, flat, deep, depth + 1);
  else flat.inputs.push(own.right);
  flat.hasComma ||= !own.condition;
  for (const step of [own, ...steps.reverse()])
    if ('condition' in step) flat.conditions.push(...conjuncts(step.condition).map(conditionOf));
  return flat;
}

/** Columns that a choice had hidden may share their ids with another input's. */
function hasDistinctIds({ inputs }: Flat): boolean {
  const sets = inputs.map(input => idsOf(input.output));
  return new Set(sets.flatMap(ids => [...ids])).size === sets.reduce((sum, ids) => sum + ids.size, 0);
}

/** Values of different inputs that must be equal. */
interface Class {
  readonly members: { readonly input: number; readonly expr: Expr }[];
  /** One of the equalities. If it is between plain columns, it is the model for those that follow from them. */
  readonly model: Call;
  readonly isPlain: boolean;
}

function classesOf(
  conditions: readonly Condition[],
  inputOf: (expr: Expr) => number,
): { classes: Class[]; others: Condition[] } {
  let classes: Class[] = [];
  const others: Condition[] = [];
  for (const condition of conditions) {
    const { expr: model } = condition;
    const members =
      isEquality(model) && !hasSubquery(model) ? model.args.map(expr => ({ input: inputOf(expr), expr })) : [];
    const [a, b] = members;
    const isLink = b && a.input >= 0 && b.input >= 0 && a.input !== b.input;
    const isPlain =
      !!isLink &&
      (model as Call).name === '=' &&
      members.every(({ expr }) => expr.kind === 'attribute') &&
      sameType(a.expr.type, b.expr.type);
    if (!isPlain) others.push(condition);
    if (!isLink) continue;
    const idOf = ({ expr }: { expr: Expr }): number => (expr.kind === 'attribute' ? expr.id : -1);
    const met = classes.filter(
      own => isPlain && own.isPlain && own.members.some(member => members.map(idOf).includes(idOf(member))),
    );
    const all = [...met.flatMap(own => own.members), ...members];
    const distinct = isPlain
      ? all.filter((member, place) => all.findIndex(other => idOf(other) === idOf(member)) === place)
      : all;
    classes = [...classes.filter(own => !met.includes(own)), { members: distinct, model: model as Call, isPlain }];
  }
  return { classes, others };
}

const equality = ({ model }: Class, a: Expr, b: Expr): Condition =>
  conditionOf({ ...model, args: [a, b], origin: undefined });

/** What a comparison of one member with constants says of the others. */
function inferred(classes: readonly Class[], conditions: readonly Condition[]): Condition[] {
  return conditions.flatMap(({ expr, harmless }) => {
    const id = harmless ? columnTestOf(expr)?.column.id : undefined;
    const isOwn = (member: { expr: Expr }): boolean => member.expr.kind === 'attribute' && member.expr.id === id;
    const own = id === undefined ? undefined : classes.find(({ isPlain, members }) => isPlain && members.some(isOwn));
    return (
      own?.members
        .filter(member => !isOwn(member))
        .map(member => conditionOf(substituted(expr, new Map([[id!, member.expr]])))) ?? []
    );
  });
}

/** The joins of a tree, and the equalities that give each of them its keys. */
function joined(tree: JoinTree, inputs: readonly Plan[], classes: readonly Class[], keys: Condition[]): Plan {
  if (!tree.sides) return inputs[tree.inputs[0]];
  const [left, right] = tree.sides.map(side => joined(side, inputs, classes, keys));
  for (const own of classes) {
    const [a, b] = tree.sides.map(side => own.members.find(({ input }) => side.inputs.includes(input)));
    if (a && b && own.isPlain) keys.push(equality(own, a.expr, b.expr));
  }
  return { kind: 'join', type: 'inner', left, right, rows: tree.rows, output: [...left.output, ...right.output] };
}

function baseRowsOf(plan: Plan): number {
  let own = plan;
  while (own.kind === 'filter' || own.kind === 'project') own = own.child;
  return costs.estimatedRows(own);
}

/**
 * Orders inner joins by cost. Small tables keep the order written, unless that leaves a join without a key. The
 * conditions are left for the caller to push down.
 */
export function reorderJoins(
  root: Join,
  above: readonly Condition[],
  prepare: (input: Plan) => Plan,
): { plan: Plan; conditions: Condition[] } | undefined {
  if (!isOpen(root)) return undefined;
  const asWritten = isSmall(root);
  let flat = flatten(root, { inputs: [], conditions: [], hasComma: false }, !asWritten);
  if (!hasDistinctIds(flat)) flat = flatten(root, { inputs: [], conditions: [], hasComma: false }, false);
  if (flat.inputs.length < (asWritten ? 3 : 2) || (asWritten && !flat.hasComma)) return undefined;
  const conditions = [...flat.conditions, ...above];
  if (!conditions.every(condition => condition.deterministic)) return undefined;
  // A key is computed for all of a side's rows, and an earlier join may be what keeps it from those on which it fails.
  const mayFail = ({ expr, harmless, columns }: Condition): boolean =>
    !harmless && isEquality(expr) && columns.length > 1 && !hasSubquery(expr);
  if (!flat.hasComma && conditions.some(mayFail)) return undefined;

  const ids = flat.inputs.map(input => idsOf(input.output));
  const inputsOf = (expr: Expr): number[] => [
    ...new Set([...referencesOf(expr).keys()].map(id => ids.findIndex(own => own.has(id)))),
  ];
  const { classes, others } = classesOf(conditions, expr => (inputsOf(expr).length === 1 ? inputsOf(expr)[0] : -1));
  const implied = ids.flatMap(own => others.flatMap(condition => impliedBy(condition, own)));
  const filtered = flat.inputs.map((input, place) =>
    prepare(filter(input, exprsOf([...others, ...implied].filter(condition => readsOnly(condition, ids[place]))))),
  );
  const isLink = (expr: Expr): boolean => classes.some(own => own.model === expr);
  const tree = costs.joinTreeOf(
    {
      rows: filtered.map(input => Math.max(costs.estimatedRows(input), 1)),
      baseRows: flat.inputs.map(baseRowsOf),
      classes: classes.map(own =>
        own.members.map(({ input, expr }) => ({
          input,
          distinct: costs.estimatedDistinct(filtered[input], bare(expr)),
        })),
      ),
      filters: others
        .filter(({ expr, harmless }) => harmless && !isLink(expr) && inputsOf(expr).length > 1)
        .map(({ expr }) => ({ inputs: inputsOf(expr), share: 0.5 })),
    },
    asWritten,
  );
  // Two members of a class in one input are equal too.
  const keys = classes.flatMap(own =>
    own.members.flatMap((member, place) => {
      const first = own.members.findIndex(({ input }) => input === member.input);
      return first < place ? [equality(own, own.members[first].expr, member.expr)] : [];
    }),
  );
  const plan = joined(tree, flat.inputs, classes, keys);
  return {
    plan: project(plan, [], root.output),
    conditions: [...keys, ...others, ...implied, ...inferred(classes, others)],
  };
}
