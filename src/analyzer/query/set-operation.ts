import { implicitCast } from '../../builtins/coercion/cast.js';
import { widerType } from '../../builtins/coercion/common-type.js';
import { AnalysisError } from '../../errors/index.js';
import { bindingOf, newAttribute, project } from '../../plan/build.js';
import type { Plan } from '../../plan/plan.js';
import type { SetOperationNode } from '../../syntax/query.js';
import { asNullable, type DataType, sameType } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import { renamedLineage } from '../names/lineage.js';
import { type Column, type Relation, visiblePlan } from '../relation.js';
import { checkComparableRows } from './rows.js';
import { alignedByName } from './union-by-name.js';

export function setOperation(node: SetOperationNode, first: Relation, second: Relation, settings: Settings): Relation {
  const { operation, all, byName } = node;
  const [left, right] = byName ? alignedByName(first, second, byName.allowMissing, settings) : [first, second];
  const types = commonTypes(operation.toUpperCase(), left.columns, right.columns, settings);
  const [leftPlan, rightPlan] = [castTo(left, types, settings), castTo(right, types, settings)];
  const columns = left.columns.map(({ name, qualifier, metadata }, index): Column => {
    const [a, b] = [leftPlan.output[index].nullable, rightPlan.output[index].nullable];
    const nullable = operation === 'union' ? a || b : operation === 'intersect' ? a && b : a;
    return { ...newAttribute(name, types[index], nullable, metadata), qualifier };
  });
  if (operation !== 'union' || !all) checkComparableRows(columns);
  const lineage = renamedLineage(left.lineage, left.columns, columns);
  if (operation !== 'union') {
    return { plan: { kind: operation, all, left: leftPlan, right: rightPlan, output: columns }, columns, lineage };
  }
  const union: Plan = {
    kind: 'union',
    inputs: unionInputs(leftPlan, all).concat(unionInputs(rightPlan, all)),
    output: columns,
  };
  return { plan: all ? union : { kind: 'distinct', child: union, keys: columns, output: columns }, columns, lineage };
}

/** A union of unions is one union. Where the result is made distinct, an input need not be. */
export function unionInputs(plan: Plan, all: boolean): readonly Plan[] {
  const isWholeDistinct = plan.kind === 'distinct' && plan.keys === plan.output && plan.child.output === plan.output;
  const inner = !all && isWholeDistinct ? plan.child : plan;
  return inner.kind === 'union' ? inner.inputs : [plan];
}

export function commonTypes(
  name: string,
  left: readonly Column[],
  right: readonly Column[],
  settings: Settings,
): DataType[] {
  if (left.length !== right.length) {
    const message = `The sides of ${name} must have as many columns, and have ${left.length} and ${right.length}.`;
    throw new AnalysisError('NUM_COLUMNS_MISMATCH', message);
  }
  return left.map(({ type }, index) => {
    const other = right[index].type;
    const common =
      widerType(type, other, settings.ansi) ?? (sameType(type, other, true) ? asNullable(type) : undefined);
    if (common) return common;
    const message = `Column ${index + 1} of ${name} is ${type.sql} on one side and ${other.sql} on the other.`;
    throw new AnalysisError('INCOMPATIBLE_COLUMN_TYPE', `${message} Cast one of them.`);
  });
}

export function castTo(side: Relation, types: readonly DataType[], settings: Settings): Plan {
  const casts = side.columns.map((column, index) =>
    sameType(column.type, types[index], true)
      ? undefined
      : bindingOf(column.name, implicitCast(column, types[index], settings)),
  );
  const computed = casts.filter(cast => cast !== undefined);
  if (computed.length === 0) return visiblePlan(side);
  return project(
    side.plan,
    computed,
    side.columns.map((column, index) => casts[index]?.attribute ?? column),
  );
}
