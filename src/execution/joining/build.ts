import { joinTables } from '../../columns/concat.js';
import { sharedBytes } from '../../columns/shared-memory.js';
import { retained } from '../../columns/sizes.js';
import type { Steps } from '../../columns/steps.js';
import { BATCH_ROWS, type Table } from '../../columns/table.js';
import { slicesOf, takeRows } from '../../columns/take.js';
import { SparkError } from '../../errors/index.js';
import { groupsLoosely } from '../../optimizer/conditions.js';
import { type JoinMethod, rolesOf } from '../../physical/plan.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { isDeterministic } from '../../plan/expr-tree.js';
import type { Context } from '../execution.js';
import { fast } from '../fast-paths.js';
import { keyCoderOf } from '../keys/key-coder.js';
import { evaluator } from '../loop/row-loop.js';
import { type JoinIndex, joinIndexOf } from './join-index.js';
import type { SortedIndex } from './sorted-index.js';

/** A join's build side, ready to be looked up by any thread. */
export interface Built {
  readonly table: Table;
  /** The values of the keys. */
  readonly keys: Table;
  /** The index of the keys, or one for each alternative. */
  readonly indexes: readonly JoinIndex[];
  readonly sorted?: SortedIndex;
  /** The conditions that a pair which the indexes give must still meet. */
  readonly residual: readonly Expr[];
  /** 1 at each row that has found a partner, where the join needs to know. All threads write to it. */
  readonly marks: Uint8Array | null;
}

/** So few rows under one key are quicker to try than to search or thin out. */
const FEW = 16;

/** The values of expressions for a table of any length. */
export function* evaluateAll(
  exprs: readonly Expr[],
  input: readonly Attribute[],
  table: Table,
  context: Context,
): Steps<Table> {
  const evaluate = evaluator(exprs, input, context);
  if (table.length <= BATCH_ROWS || exprs.every(expr => expr.kind === 'attribute')) return evaluate(table);
  const parts: Table[] = [];
  for (const batch of slicesOf(table, BATCH_ROWS / 4)) {
    parts.push(retained(exprs, evaluate(batch)));
    yield null;
  }
  return yield* joinTables(exprs, parts);
}

/** Bounds and alternatives only speed a join up. If one fails for some row, the conditions alone decide whether that matters. */
export function* unlessFailing<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof SparkError && !error.errorClass.startsWith('LIMIT_EXCEEDED')) return undefined;
    throw error;
  }
}

function* distinctRows(columns: readonly Attribute[], table: Table): Steps<Table> {
  const [seen, parts] = [keyCoderOf(columns), [] as Table[]];
  for (const batch of slicesOf(table, BATCH_ROWS)) {
    parts.push(takeRows(batch, (yield* seen.add(batch)).firsts));
    yield null;
  }
  return yield* joinTables(columns, parts);
}

export function* buildJoin(method: JoinMethod, table: Table, context: Context, isThinned = false): Steps<Built> {
  const { keys, alternatives, bounds, buildColumns } = method;
  const { filters, keepsBuild } = rolesOf(method);
  const valuesOf = (exprs: readonly { build: Expr }[]): Steps<Table> =>
    evaluateAll(
      exprs.map(each => each.build),
      buildColumns,
      table,
      context,
    );
  const values = yield* valuesOf(keys);
  const indexes: JoinIndex[] = [];
  const branches =
    alternatives.length > 0 && fast.searchedCandidates && (yield* unlessFailing(valuesOf(alternatives.flat())));
  for (let [place, at] = [0, 0]; branches && place < alternatives.length; at += alternatives[place++].length) {
    const vectors = branches.vectors.slice(at, at + alternatives[place].length);
    indexes.push(yield* joinIndexOf(alternatives[place], { length: table.length, vectors }, false));
  }
  if (indexes.length === 0) indexes.push(yield* joinIndexOf(keys, values, true));
  const [{ coder, longest }] = indexes;

  // Equal rows settle a semi join no better than one of them, and without them `<>` fails at most once.
  const isThinnable = filters === 'probe' && method.residual.length > 0 && !isThinned && longest > FEW;
  if (isThinnable && method.residual.every(isDeterministic) && !buildColumns.some(groupsLoosely))
    return yield* buildJoin(method, yield* distinctRows(buildColumns, table), context, true);

  const unsettled = coder.kind === 'dense' ? keys.filter((_, place) => place !== coder.key) : [];
  const limits = bounds.length > 0 && fast.sortedIndexOf && longest > FEW && (yield* unlessFailing(valuesOf(bounds)));
  return {
    table,
    keys: values,
    indexes,
    sorted: limits ? yield* fast.sortedIndexOf!(bounds, indexes[0], limits) : undefined,
    residual: [...unsettled.map(key => key.condition), ...method.residual],
    marks: keepsBuild || filters === 'build' ? sharedBytes(table.length) : null,
  };
}
