import { concatTables } from '../../columns/concat.js';
import type { Table } from '../../columns/table.js';
import { sliceRows } from '../../columns/take.js';
import { SparkError } from '../../errors/index.js';
import { runOf } from '../../interpreter/evaluate.js';
import type { Step } from '../../optimizer/steps.js';
import { bindingOf } from '../../plan/build.js';
import { withFields } from '../../plan/copy.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { childrenOf, rewriteExpr } from '../../plan/expr-tree.js';
import { pickerOf } from '../../plan/places.js';
import type { Context } from '../execution.js';
import { fast } from '../fast-paths.js';
import type { LoopPlan } from '../stages.js';
import { compileFunction } from './compile-function.js';
import { interpretedLoop } from './interpreted-loop.js';
import type { Loop } from './pace.js';

/** Below this many rows, writing and compiling a loop takes longer than closures do. */
const MIN_GENERATED_ROWS = 512;
/** JavaScript engines do not optimise a function much larger than this many expression nodes. */
export const MAX_GENERATED_NODES = 2000;

export const sizeOf = (expr: Expr): number => childrenOf(expr).reduce((size, child) => size + sizeOf(child), 1);

/** Starts the functions that keep state between rows, so that every batch goes through the same one. */
export function started(expr: Expr, context: Context): Expr {
  return rewriteExpr(expr, node =>
    node.kind === 'call' && node.implementation.start && !node.implementation.run
      ? { ...node, implementation: { ...node.implementation, run: runOf(node, context) } }
      : node,
  );
}

export const startedPlan = (plan: LoopPlan, context: Context): LoopPlan =>
  withFields(plan, { steps: plan.steps.map(step => withFields(step, { expr: started(step.expr, context) })) });

/**
 * Chooses between generated code and closures for each batch. `generate` is called once for each shape of batch, and
 * gives nothing where the runtime forbids it.
 */
export function adaptive<Run>(
  context: Context,
  exprs: () => readonly Expr[],
  generate: (sample: Table) => Run | undefined,
  interpret: () => Run,
): (batch: Table) => Run {
  const mode = context.settings.choice('spark.sql.codegen.factoryMode');
  let unseen = { FALLBACK: MIN_GENERATED_ROWS, CODEGEN_ONLY: 0 }[mode] ?? Number.POSITIVE_INFINITY;
  let [plain, generated]: [Run?, Map<string, Run | undefined>?] = [];
  if (mode === 'CODEGEN_ONLY' && !compileFunction([], ''))
    throw new SparkError(
      'CODEGEN_FORBIDDEN',
      'This runtime forbids generated code. Unset spark.sql.codegen.factoryMode.',
    );
  const generatedFor = (batch: Table): Run | undefined =>
    exprs().reduce((size, expr) => size + sizeOf(expr), 0) > MAX_GENERATED_NODES ? undefined : generate(batch);
  return batch => {
    unseen -= batch.length;
    if (unseen <= 0 && fast.shapeOf) {
      const shape = batch.vectors.map(fast.shapeOf).join();
      generated ??= new Map();
      if (!generated.has(shape)) generated.set(shape, generatedFor(batch));
      const run = generated.get(shape);
      if (run) return run;
    }
    plain ??= interpret();
    return plain;
  };
}

/** A loop of closures, or none when there are no steps. Untouched columns are shared. */
export function plainLoop(plan: LoopPlan, context: Context): Loop {
  if (plan.steps.length > 0) return interpretedLoop(plan, context);
  const pick = pickerOf(plan.input, plan.output);
  return (batch, limit) => [sliceRows(pick(batch), 0, limit)];
}

export function rowLoop(given: LoopPlan, context: Context, reuses = false): Loop {
  if (given.steps.length === 0) return plainLoop(given, context);
  const plan = startedPlan(given, context);
  const loopFor = adaptive(
    context,
    () => plan.steps.map(step => step.expr),
    sample => fast.generatedLoop!([plan], sample, context, reuses),
    () => interpretedLoop(plan, context),
  );
  return (batch, limit) => loopFor(batch)(batch, limit);
}

/** The loop that gives the expressions' values, for the rows that meet the conditions. */
export function loopPlanOf(
  exprs: readonly Expr[],
  input: readonly Attribute[],
  conditions: readonly Expr[] = [],
): LoopPlan {
  const steps: Step[] = conditions.map(expr => ({ kind: 'filter', expr }));
  const output = exprs.map(expr => {
    if (expr.kind === 'attribute') return expr;
    const binding = bindingOf('', expr);
    steps.push({ kind: 'compute', ...binding });
    return binding.attribute;
  });
  return { kind: 'loop', input, steps, output };
}

/** Gives one table of the expressions' values for a batch, without a pause. */
export function evaluator(
  exprs: readonly Expr[],
  input: readonly Attribute[],
  context: Context,
  conditions?: readonly Expr[],
): (batch: Table) => Table {
  const plan = loopPlanOf(exprs, input, conditions);
  if (plan.steps.length === 0) return pickerOf(input, plan.output);
  const loop = rowLoop(plan, context);
  return batch =>
    concatTables(
      exprs,
      [...loop(batch, Number.POSITIVE_INFINITY)].filter(step => step !== null),
    );
}
