import { joinTables } from '../columns/concat.js';
import { complete } from '../columns/steps.js';
import type { Table } from '../columns/table.js';
import { readerOf } from '../columns/vector.js';
import { SparkError } from '../errors/index.js';
import { outerReferencesOf } from '../optimizer/index.js';
import { type Physical, physicalInputs, rowExpressions } from '../physical/plan.js';
import { physicalOf } from '../physical/planner.js';
import { literal } from '../plan/build.js';
import type { Attribute, Expr, Subquery } from '../plan/expr.js';
import { rewriteExpr, someExpr } from '../plan/expr-tree.js';
import type { Plan } from '../plan/plan.js';
import { exactKeyOf } from '../values/ordering.js';
import type { Value } from '../values/value.js';
import type { Execution, Work } from './execution.js';
import { membership } from './joining/membership.js';
import { resultBatches, sharedSource } from './operators/shared.js';

const MAX_REMEMBERED = 2 ** 20;

type Answer = (values: Value[]) => Value;

function* tableOf(plan: Plan, execution: Execution): Work<Table> {
  return yield* joinTables(
    plan.output,
    yield* resultBatches(plan.output, execution.run(physicalOf(plan, execution.settings))),
  );
}

/** Runs a plan for the values of its outer columns, once for each distinct set of them. */
export function perOuterRow<Result>(
  plan: Plan,
  correlated: readonly Attribute[],
  execution: Execution,
  summarise: (table: Table) => Result,
): (outer: Value[]) => Result {
  const ids = correlated.map(({ id }) => id);
  // The plan may also read the columns of queries further out.
  const cells = [...outerReferencesOf(plan).keys()].filter(id => !ids.includes(id)).map(id => execution.outer(id));
  const results = new Map<string, Result>();
  return outer => {
    const key = exactKeyOf([...outer, ...cells.map(cell => cell.value)]);
    if (!results.has(key)) {
      if (results.size === MAX_REMEMBERED) results.clear();
      results.set(key, summarise(execution.withOuter(ids, outer, () => complete(tableOf(plan, execution)))));
    }
    return results.get(key)!;
  };
}

function onlyValue(table: Table): Value {
  if (table.length <= 1) return table.length === 0 ? null : readerOf(table.vectors[0])(0);
  throw new SparkError(
    'SCALAR_SUBQUERY_TOO_MANY_ROWS',
    'A subquery that is used as a value gave more than one row. Aggregate it, or add LIMIT 1.',
  );
}

function* answerOf({ mode, plan }: Subquery, table: Table): Work<Answer> {
  if (mode === 'in') return yield* membership(plan.output, table);
  const value = mode === 'scalar' ? onlyValue(table) : table.length > 0;
  return () => value;
}

/** Evaluates a subquery that the optimiser has not turned into a join. */
export function subqueryEvaluator(
  subquery: Subquery,
  execution: Execution,
): (values: Value[], outer: Value[]) => Value {
  const known = execution.kept.get(subquery.plan) as Answer | undefined;
  if (known) return known;
  const answerFor = perOuterRow(subquery.plan, subquery.correlated, execution, table =>
    complete(answerOf(subquery, table)),
  );
  return (values, outer) => answerFor(outer)(values);
}

/** The subqueries in a node's own expressions. */
export function subqueriesOf(node: Physical): Subquery[] {
  const found: Subquery[] = [];
  for (const expr of rowExpressions(node)) someExpr(expr, part => part.kind === 'subquery' && found.push(part) < 0);
  return found;
}

/** Computes the parts of a correlated plan that do not depend on the outer row, while the query can still pause. */
function* computeShared(plan: Plan, execution: Execution): Work {
  for (const pending = [physicalOf(plan, execution.settings)]; pending.length > 0; ) {
    const node = pending.pop()!;
    if (node.kind === 'shared') yield* sharedSource(node, execution);
    else {
      pending.push(...physicalInputs(node));
      yield* prepareSubqueries(node, execution);
    }
  }
}

/** An error waits for a row to need the subquery, since none may. */
function* prepareSubqueries(node: Physical, execution: Execution): Work {
  for (const subquery of subqueriesOf(node)) {
    const { plan } = subquery;
    if (execution.kept.has(plan)) continue;
    try {
      if (outerReferencesOf(plan).size > 0) yield* computeShared(plan, execution);
      else execution.kept.set(plan, yield* answerOf(subquery, yield* tableOf(plan, execution)));
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      execution.kept.set(plan, () => {
        throw error;
      });
    }
  }
  if (node.kind === 'lateralJoin') yield* computeShared(node.right, execution);
}

/** The node with the values of its uncorrelated subqueries in their places, so that any thread can run it. */
export function* withSubqueries(node: Physical, execution: Execution): Work<Physical> {
  if (execution.isRepeated) return node;
  yield* prepareSubqueries(node, execution);
  const valued = (root: Expr): Expr =>
    rewriteExpr(root, expr => {
      const answer =
        expr.kind === 'subquery' && expr.mode !== 'in' && (execution.kept.get(expr.plan) as Answer | undefined);
      try {
        return answer ? literal(answer([]), expr.type) : expr;
      } catch {
        return expr;
      }
    });
  if (node.kind === 'loop') return { ...node, steps: node.steps.map(step => ({ ...step, expr: valued(step.expr) })) };
  if (node.kind !== 'join') return node;
  const keys = node.keys.map(key => ({
    ...key,
    probe: valued(key.probe),
    build: valued(key.build),
    condition: valued(key.condition),
  }));
  return { ...node, keys, residual: node.residual.map(valued) };
}
