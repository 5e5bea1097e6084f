import type { Table, Vector } from '../../columns/table.js';
import { NO_ROW, take, takeOrNull } from '../../columns/take.js';
import { int32Vector } from '../../columns/vector.js';
import type { JoinMethod } from '../../physical/plan.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { referencesOf } from '../../plan/expr-tree.js';
import { columnsAmong, pickerOf } from '../../plan/places.js';
import { INT } from '../../types/index.js';
import type { Context } from '../execution.js';
import { evaluator } from '../loop/row-loop.js';

/** Rows of the two sides that go together, in the order of the probing side. */
export interface Pairs {
  /** Null when each probing row of the batch is in exactly one pair. */
  readonly probe: Int32Array | null;
  readonly build: Int32Array;
  /** Whether a side may have `NO_ROW`. */
  readonly isOuter?: boolean;
}

export interface ListedPairs extends Pairs {
  readonly probe: Int32Array;
}

/** Makes a table of the wanted columns from pairs of rows. */
export function pairJoiner(
  { probeColumns, buildColumns }: JoinMethod,
  wanted: readonly Attribute[],
): (probe: Table, build: Table, pairs: Pairs) => Table {
  const [fromProbe, fromBuild] = [columnsAmong(probeColumns, wanted), columnsAmong(buildColumns, wanted)];
  const [ofProbe, ofBuild] = [pickerOf(probeColumns, fromProbe), pickerOf(buildColumns, fromBuild)];
  const pick = pickerOf([...fromProbe, ...fromBuild], wanted);
  return (probe, build, pairs) => {
    const taken = ({ vectors }: Table, rows: Int32Array | null): readonly Vector[] =>
      !rows ? vectors : pairs.isOuter ? takeOrNull(vectors, rows) : vectors.map(vector => take(vector, rows));
    return pick({
      length: pairs.build.length,
      vectors: [...taken(ofProbe(probe), pairs.probe), ...taken(ofBuild(build), pairs.build)],
    });
  };
}

/** Keeps the pairs that meet the conditions. */
export function pairFilter(
  method: JoinMethod,
  conditions: readonly Expr[],
  context: Context,
): (probe: Table, build: Table, pairs: ListedPairs) => ListedPairs {
  if (conditions.length === 0) return (_probe, _build, pairs) => pairs;
  const references = new Map<number, Attribute>();
  for (const condition of conditions) referencesOf(condition, references);
  const read = [...references.values()];
  const rows = [newAttribute('probe', INT, false), newAttribute('build', INT, false)];
  const [join, passing] = [pairJoiner(method, read), evaluator(rows, [...read, ...rows], context, conditions)];
  return (probe, build, pairs) => {
    const { length, vectors } = join(probe, build, pairs);
    const passed = passing({ length, vectors: [...vectors, int32Vector(pairs.probe), int32Vector(pairs.build)] });
    return { probe: passed.vectors[0].data as Int32Array, build: passed.vectors[1].data as Int32Array };
  };
}

/** Adds a pair with no build row, in its place, for each probing row from `start` up to `end` that is not `matched`. */
export function withUnmatched({ probe, build }: ListedPairs, start: number, end: number, matched: Uint8Array): Pairs {
  const allProbe = new Int32Array(probe.length + end - start);
  const allBuild = new Int32Array(allProbe.length);
  let made = 0;
  for (let row = start, at = 0; row <= end; row++) {
    for (; at < probe.length && probe[at] === row; at++) {
      allProbe[made] = row;
      allBuild[made++] = build[at];
    }
    if (row === end || matched[row] === 1) continue;
    allProbe[made] = row;
    allBuild[made++] = NO_ROW;
  }
  return { probe: allProbe.subarray(0, made), build: allBuild.subarray(0, made), isOuter: true };
}
