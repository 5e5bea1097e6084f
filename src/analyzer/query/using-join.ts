import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import { bindingOf, logical, project } from '../../plan/build.js';
import type { JoinType } from '../../plan/plan.js';
import type { Settings } from '../../values/settings.js';
import { columnsNamed } from '../names/lookup.js';
import { type Column, type Relation, withHidden } from '../relation.js';
import { joined } from './join.js';

function keyColumn({ columns }: Relation, name: string, side: string, settings: Settings): Column {
  const [column] = columnsNamed(columns, name, settings);
  if (column) return column;
  const nearest = nearestNames(
    name,
    columns.map(other => other.name),
  ).join(', ');
  const message = `The ${side} side of the join has no column called ${name}. The nearest are ${nearest}.`;
  throw new AnalysisError('UNRESOLVED_USING_COLUMN_FOR_JOIN', message);
}

/** A join on equal names. Each pair of keys becomes one column, which comes first; the originals stay, hidden. */
export function usingJoin(
  using: readonly string[] | 'natural',
  type: JoinType,
  left: Relation,
  right: Relation,
  settings: Settings,
): Relation {
  // NATURAL pairs only names that match in case too.
  const isShared = (name: string): boolean =>
    columnsNamed(right.columns, name, settings).some(other => other.name === name);
  const names = using === 'natural' ? [...new Set(left.columns.map(({ name }) => name))].filter(isShared) : using;
  const pairs = names.map(name => [keyColumn(left, name, 'left', settings), keyColumn(right, name, 'right', settings)]);
  const equalities = pairs.map(pair => callBuiltin('=', pair, settings));
  const all = joined(type, left, right, pairs.length ? logical('and', equalities) : undefined);
  const byId = new Map(all.columns.map(column => [column.id, column]));
  const keysOf = (side: number): Column[] => pairs.flatMap(pair => byId.get(pair[side].id) ?? []);
  const [leftKeys, rightKeys] = [keysOf(0), keysOf(1)];
  const computed =
    type === 'full'
      ? leftKeys.map((key, i) => bindingOf(key.name, callBuiltin('coalesce', [key, rightKeys[i]], settings)))
      : [];
  const shown = type === 'full' ? computed.map(({ attribute }) => attribute) : type === 'right' ? rightKeys : leftKeys;
  const merged = [...leftKeys, ...rightKeys];
  const mergedIds = new Set(merged.map(({ id }) => id));
  const columns = [...shown, ...all.columns.filter(({ id }) => !mergedIds.has(id))];
  const hidden = [...merged.filter(key => !shown.includes(key)), ...(all.hidden ?? [])];
  return { plan: project(all.plan, computed, withHidden({ columns, hidden })), columns, hidden, lineage: all.lineage };
}
