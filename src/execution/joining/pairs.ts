import type { Table, Vector } from '../../columns/table.js';
import { NO_ROW, take, takeOrNull } from '../../columns/take.js';
import { int32Vector } from '../../columns/vector.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { referencesOf } from '../../plan/expr-tree.js';
import { columnsAmong, pickerOf } from '../../plan/places.js';
import { INT } from '../../types/index.js';
import type { Execution } from '../execution.js';
import { columnsOf } from '../loop/row-loop.js';
import { type Matches, type Pairs, probeRows } from './join-index.js';

/** The columns of the probing side and of the build side. */
export interface Sides {
  readonly probe: readonly Attribute[];
  readonly build: readonly Attribute[];
}

function isEveryRow(rows: Int32Array, length: number): boolean {
  if (rows.length !== length) return false;
  for (let row = 0; row < length; row++) if (rows[row] !== row) return false;
  return true;
}

/** Makes a table of the wanted columns from pairs of rows. A probing side whose every row appears once is shared. */
export function pairJoiner(
  sides: Sides,
  wanted: readonly Attribute[],
): (probe: Table, build: Table, pairs: Pairs) => Table {
  const [fromProbe, fromBuild] = [columnsAmong(sides.probe, wanted), columnsAmong(sides.build, wanted)];
  const [probeColumns, buildColumns] = [pickerOf(sides.probe, fromProbe), pickerOf(sides.build, fromBuild)];
  const pick = pickerOf([...fromProbe, ...fromBuild], wanted);
  return (probe, build, pairs) => {
    const { vectors } = probeColumns(probe);
    const taken = (columns: readonly Vector[], rows: Int32Array): Vector[] =>
      pairs.isOuter ? takeOrNull(columns, rows) : columns.map(vector => take(vector, rows));
    const probed = !pairs.probe || isEveryRow(pairs.probe, probe.length) ? vectors : taken(vectors, pairs.probe);
    return pick({
      length: pairs.build.length,
      vectors: [...probed, ...taken(buildColumns(build).vectors, pairs.build)],
    });
  };
}

/** Keeps the pairs that meet the conditions. */
export function pairFilter(
  sides: Sides,
  conditions: readonly Expr[],
  execution: Execution,
): (probe: Table, build: Table, matches: Matches) => Matches {
  if (conditions.length === 0) return (_probe, _build, matches) => matches;
  const references = new Map<number, Attribute>();
  for (const condition of conditions) referencesOf(condition, references);
  const read = [...references.values()];
  const rows = [newAttribute('probe', INT, false), newAttribute('build', INT, false)];
  const [join, passing] = [pairJoiner(sides, read), columnsOf(rows, [...read, ...rows], execution, conditions)];
  return (probe, build, matches) => {
    const { length, vectors } = join(probe, build, matches);
    const passed = passing({
      length,
      vectors: [...vectors, int32Vector(probeRows(matches)), int32Vector(matches.build)],
    });
    return { ...matches, probe: passed.vectors[0].data as Int32Array, build: passed.vectors[1].data as Int32Array };
  };
}

/** Adds a pair with no build row for each probing row that has none, in its place. */
export function withUnmatched({ start, end, probe, build }: Matches): Pairs {
  if (!probe) return { probe, build };
  const allProbe = new Int32Array(probe.length + end - start);
  const allBuild = new Int32Array(allProbe.length);
  let made = 0;
  for (let row = start, at = 0; row < end; row++) {
    const before = made;
    for (; at < probe.length && probe[at] === row; at++) {
      allProbe[made] = row;
      allBuild[made++] = build[at];
    }
    if (made > before) continue;
    allProbe[made] = row;
    allBuild[made++] = NO_ROW;
  }
  return { probe: allProbe.subarray(0, made), build: allBuild.subarray(0, made), isOuter: true };
}
