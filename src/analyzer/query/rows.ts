import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { attributeOf, filter } from '../../plan/build.js';
import { copyWith } from '../../plan/copy.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { isFoldable } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { DistinctNode, FilterNode, LimitNode, MapRowsNode, OrderNode, SampleNode } from '../../syntax/query.js';
import { containsType, INT } from '../../types/index.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { checkBoolean, checkClause, checkOrderable } from '../expression/clause.js';
import { constantScope } from '../expression/constant.js';
import { resolve } from '../expression/resolve.js';
import { columnsNamed, unlessAmbiguous } from '../names/lookup.js';
import { type Column, type Relation, relationOf, visiblePlan } from '../relation.js';
import { isAll, ordinalOf } from '../select/group-keys.js';
import { resolveAbove } from '../select/reach.js';
import { selectScope } from '../select/select.js';
import { asCondition } from '../subquery/in-nulls.js';
import { unionInputs } from './set-operation.js';

/** The relation with other rows and the same columns, whatever more the node had to read. */
const withRows = (input: Relation, plan: Plan): Relation =>
  copyWith(input, { plan: copyWith(plan, { output: input.plan.output }) });

/** After `|>`, a name cannot reach a column that an earlier step dropped. */
const reachable = (input: Relation, piped?: boolean): Relation =>
  piped ? { ...input, below: undefined, grouping: undefined } : input;

export function filterRows(node: FilterNode, given: Relation, context: Context): Relation {
  const input = reachable(given, node.piped);
  const scope = selectScope(input, context);
  const { plan, exprs } = resolveAbove(input, [node.condition], scope);
  checkClause('WHERE', exprs[0]);
  checkBoolean(exprs[0], 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN');
  return withRows(input, filter(scope.timeWindows.addTo(plan, context.settings), exprs.map(asCondition)));
}

export function order({ keys: written, piped }: OrderNode, given: Relation, context: Context): Relation {
  const input = reachable(given, piped);
  if (written.length === 0) return input;
  const base = scopeOver(input, context);
  const scope: Scope = { ...base, find: (node, inner) => unlessAmbiguous(() => base.find(node, inner)) };
  const nodes = written.map(({ child }) => child);
  const sorted = (child: Plan, exprs: readonly Expr[]): Relation => {
    const keys = exprs.map((expr, index) => {
      checkOrderable(expr);
      checkClause('ORDER BY', expr);
      const { descending, nullsFirst } = written[index] ?? written[0];
      return { expr, descending, nullsFirst };
    });
    return withRows(input, { kind: 'sort', child, keys, output: child.output });
  };
  const hides = (relation: Relation | undefined): boolean => !!relation && !isAll(nodes, scopeOver(relation, context));
  const groupsByAll = input.grouping?.keys.some(({ attribute }) => attribute.name.toUpperCase() === 'ALL');
  if (!hides(input) && !hides(input.below) && !groupsByAll) return sorted(input.plan, input.columns);
  const { plan, exprs } = resolveAbove(input, nodes, scope);
  const byOrdinal = context.settings.flag('spark.sql.orderByOrdinal');
  return sorted(
    plan,
    exprs.map((expr, index) => (byOrdinal && columnAt(nodes[index], input.columns)) || expr),
  );
}

function columnAt(node: ExprNode, columns: readonly Column[]): Column | undefined {
  const ordinal = ordinalOf(node);
  if (ordinal === undefined || columns[ordinal - 1]) return ordinal === undefined ? undefined : columns[ordinal - 1];
  const message = `ORDER BY ${ordinal} is outside the select list, which has ${columns.length} columns.`;
  throw new AnalysisError('ORDER_BY_POS_OUT_OF_RANGE', message);
}

function rowCount(node: ExprNode, clause: string, scope: Scope): number {
  const expr = resolve(node, scope);
  const fail = (subclass: string, fault: string): Error =>
    new AnalysisError(`INVALID_LIMIT_LIKE_EXPRESSION.${subclass}`, `${clause} ${exprText(expr)} ${fault}.`);
  if (!isFoldable(expr)) throw fail('IS_UNFOLDABLE', 'is not a constant');
  if (expr.type !== INT) throw fail('DATA_TYPE', `is ${expr.type.sql}, and not INT`);
  const count = evaluateConstant(expr) as number | null;
  if (count === null) throw fail('IS_NULL', 'is null');
  if (count < 0) throw fail('IS_NEGATIVE', 'is negative');
  return count;
}

export function limit(node: LimitNode, input: Relation, context: Context): Relation {
  const scope = { ...constantScope(context), input };
  const offset = node.offset ? rowCount(node.offset, 'OFFSET', scope) : 0;
  const count = node.limit ? rowCount(node.limit, 'LIMIT', scope) : Number.POSITIVE_INFINITY;
  if (node.limit && offset + count >= 2 ** 31) {
    throw new AnalysisError('SUM_OF_LIMIT_AND_OFFSET_EXCEEDS_MAX_INT', 'LIMIT and OFFSET together must fit in an INT.');
  }
  return withRows(input, { kind: 'limit', child: input.plan, offset, count, output: [] });
}

/** Maps and variants have no equality that a set operation may use. */
export function checkComparableRows(columns: readonly Column[]): void {
  for (const kind of ['map', 'variant']) {
    const column = columns.find(({ type }) => containsType(type, inner => inner.kind === kind));
    if (!column) continue;
    throw new AnalysisError(
      `UNSUPPORTED_FEATURE.SET_OPERATION_ON_${kind.toUpperCase()}_TYPE`,
      `Rows cannot be compared while the column ${column.name} is ${column.type.sql}. Drop it, or convert it first.`,
    );
  }
}

export function distinct({ names, porous }: DistinctNode, input: Relation, context: Context): Relation {
  const { columns, lineage } = input;
  const named = (name: string): Column[] => {
    const found = columnsNamed(columns, name, context.settings);
    if (found.length > 0) return found;
    const message = `There is no column called ${name} among ${columns.map(column => column.name).join(', ')}.`;
    throw new AnalysisError('UNRESOLVED_COLUMN_AMONG_FIELD_NAMES', message);
  };
  const keys = names?.flatMap(named) ?? columns;
  checkComparableRows(keys);
  let child = visiblePlan(input);
  // So a loop of union and distinct makes one union, and not a plan as deep as the loop is long.
  if (!names && child.kind === 'union')
    child = { ...child, inputs: child.inputs.flatMap(each => unionInputs(each, false)) };
  const plan: Plan = { kind: 'distinct', child, keys, output: columns };
  return { plan, columns, lineage, below: porous && !input.grouping ? input.below : undefined };
}

export function sample({ lower, upper, withReplacement, seed }: SampleNode, input: Relation): Relation {
  return withRows(input, { kind: 'sample', child: input.plan, lower, upper, withReplacement, seed, output: [] });
}

export function mapRows({ schema, mapper, whole, waits }: MapRowsNode, input: Relation): Relation {
  const output = schema?.fields.map(attributeOf);
  const plan: Plan = {
    kind: 'mapRows',
    child: visiblePlan(input),
    mapper,
    whole,
    waits,
    output: output ?? input.columns,
  };
  return { ...relationOf(plan), lineage: input.lineage };
}
