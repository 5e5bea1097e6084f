import type { Table } from '../../columns/table.js';
import { sliceVector, take } from '../../columns/take.js';
import { SparkError } from '../../errors/index.js';
import { runOf } from '../../interpreter/evaluate.js';
import type { Step } from '../../optimizer/index.js';
import { bindingOf } from '../../plan/build.js';
import { withFields } from '../../plan/copy.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { childrenOf, rewriteExpr } from '../../plan/expr-tree.js';
import { missingColumn, placesOf } from '../../plan/places.js';
import type { Execution } from '../execution.js';
import { generatedLoop, shapeOf } from './generated-loop.js';
import { interpretedLoop } from './interpreted-loop.js';
import type { Loop, Program } from './program.js';

/** Below this many rows, writing and compiling a loop takes longer than closures do. */
const MIN_GENERATED_ROWS = 512;
/** JavaScript engines do not optimise a function much larger than this many expression nodes. */
const MAX_GENERATED_NODES = 2000;

const sizeOf = (expr: Expr): number => childrenOf(expr).reduce((size, child) => size + sizeOf(child), 1);

/** Starts the functions that keep state between rows, so that every batch goes through the same one. */
function started(step: Step, execution: Execution): Step {
  const expr = rewriteExpr(step.expr, node =>
    node.kind === 'call' && node.implementation.start
      ? { ...node, implementation: { ...node.implementation, run: runOf(node, execution) } }
      : node,
  );
  return withFields(step, { expr });
}

/** Chooses between the generated loop and closures for each batch. */
function adaptiveLoop(program: Program, execution: Execution): Loop {
  const mode = execution.settings.choice('spark.sql.codegen.factoryMode');
  const fewestRows = { FALLBACK: MIN_GENERATED_ROWS, CODEGEN_ONLY: 0 }[mode] ?? Number.POSITIVE_INFINITY;
  const loops = new Map<string, Loop>();
  const generate = (table: Table): Loop | undefined => {
    if (program.steps.reduce((size, step) => size + sizeOf(step.expr), 0) > MAX_GENERATED_NODES) return undefined;
    const loop = generatedLoop(program, table, execution);
    if (loop || mode !== 'CODEGEN_ONLY') return loop;
    throw new SparkError(
      'CODEGEN_FORBIDDEN',
      'This runtime forbids generated code. Unset spark.sql.codegen.factoryMode.',
    );
  };
  return (table, limit) => {
    const shape = table.length < fewestRows ? undefined : shapeOf(table);
    const key = shape ?? 'closures';
    if (!loops.has(key)) {
      loops.set(key, (shape !== undefined && generate(table)) || interpretedLoop(program, execution));
    }
    return loops.get(key)!(table, limit);
  };
}

/** Gives the `output` columns of the first `limit` rows that pass the steps. Untouched columns are shared. */
export function rowLoop(
  input: readonly Attribute[],
  steps: readonly Step[],
  output: readonly Attribute[],
  execution: Execution,
): (table: Table, limit?: number) => Table {
  const computed = new Set<number>();
  for (const step of steps) if (step.kind === 'compute') computed.add(step.attribute.id);
  const written = output.filter(({ id }) => computed.has(id));
  const [inputPlaces, writtenPlaces] = [placesOf(input), placesOf(written)];
  const placeOf = (column: Attribute): number => inputPlaces.get(column.id) ?? missingColumn(column);
  const passed = output.filter(({ id }) => !computed.has(id)).map(placeOf);
  const loop: Loop = steps.length
    ? adaptiveLoop({ input, steps: steps.map(step => started(step, execution)), written, passed }, execution)
    : (table, limit) => ({ length: Math.min(table.length, limit), rows: null, written: [] });

  return (table, limit = table.length) => {
    const result = loop(table, limit);
    const vectors = output.map(column => {
      if (computed.has(column.id)) return result.written[writtenPlaces.get(column.id)!];
      const vector = table.vectors[placeOf(column)];
      if (result.length === table.length) return vector;
      if (result.carried) return result.carried.get(placeOf(column))!;
      return result.rows ? take(vector, result.rows) : sliceVector(vector, 0, result.length);
    });
    return { length: result.length, vectors };
  };
}

/** Gives a table of the expressions' values, for the rows that meet the conditions. */
export function columnsOf(
  exprs: readonly Expr[],
  input: readonly Attribute[],
  execution: Execution,
  conditions: readonly Expr[] = [],
): (table: Table) => Table {
  const steps: Step[] = conditions.map(expr => ({ kind: 'filter', expr }));
  const output = exprs.map(expr => {
    if (expr.kind === 'attribute') return expr;
    const binding = bindingOf('', expr);
    steps.push({ kind: 'compute', ...binding });
    return binding.attribute;
  });
  return rowLoop(input, steps, output, execution);
}
