import { AnalysisError } from '../../errors/index.js';
import type { Attribute } from '../../plan/expr.js';
import type { NameNode } from '../../syntax/expr.js';
import type { Settings } from '../../values/settings.js';
import type { Found } from '../context.js';
import type { Column, Relation } from '../relation.js';
import { findByName, partsText, unresolvedColumn } from './lookup.js';

/** The frames that a relation was made from, by which `df.col(name)` finds its column after joins and renamings. */
export type Lineage =
  | { readonly kind: 'frame'; readonly id: number; readonly relation: Relation }
  | { readonly kind: 'join'; readonly sides: readonly Lineage[] }
  | {
      readonly kind: 'renamed';
      readonly input: Lineage;
      readonly from: readonly Attribute[];
      readonly to: readonly Attribute[];
    };

export function renamedLineage(
  input: Lineage | undefined,
  from: readonly Attribute[],
  to: readonly Attribute[],
): Lineage | undefined {
  return input && { kind: 'renamed', input, from, to };
}

export function joinedLineage(left: Relation, right: Relation): Lineage | undefined {
  const sides = [left.lineage, right.lineage].filter(side => side !== undefined);
  return sides.length > 0 ? { kind: 'join', sides } : undefined;
}

/** One place where a frame occurs in a lineage. */
interface Occurrence {
  readonly frame: Relation;
  /** Whether the frame is itself a side of a join, and not only an ancestor of one. */
  readonly joined: boolean;
  /** What became of one of the frame's columns. */
  follow(id: number): number;
}

/** The renamings above a place, the nearest first. */
interface Path {
  readonly step: Extract<Lineage, { kind: 'renamed' }>;
  readonly above?: Path;
}

function followed(id: number, path: Path | undefined): number {
  let current = id;
  for (let at = path; at; at = at.above) {
    const wanted = current;
    current = at.step.to[at.step.from.findIndex(column => column.id === wanted)]?.id ?? current;
  }
  return current;
}

function occurrences(root: Lineage | undefined, frameId: number): Occurrence[] {
  const found: Occurrence[] = [];
  const pending: [Lineage | undefined, Path | undefined, joined: boolean][] = [[root, undefined, false]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [lineage, path, joined] = next;
    if (lineage?.kind === 'renamed') pending.push([lineage.input, { step: lineage, above: path }, joined]);
    else if (lineage?.kind === 'join') for (const side of lineage.sides.toReversed()) pending.push([side, path, true]);
    else if (lineage?.id === frameId) found.push({ frame: lineage.relation, joined, follow: id => followed(id, path) });
    else if (lineage) pending.push([lineage.relation.lineage, path, false]);
  }
  return found;
}

function present({ columns, hidden }: Relation, id: number): Column | undefined {
  return columns.find(column => column.id === id) ?? hidden?.find(column => column.id === id);
}

/** Of several readings of a frame, those in which it is itself a side of a join win. */
function preferJoined<Reading extends { joined: boolean }>(readings: Reading[]): Reading[] {
  return readings.some(({ joined }) => joined) ? readings.filter(({ joined }) => joined) : readings;
}

/** Every column that `df.col(name)` could mean, from left to right. */
export function frameColumnReadings(
  relation: Relation,
  node: NameNode,
  settings: Settings,
): (Found & { expr: Column; joined: boolean })[] {
  return occurrences(relation.lineage, node.frame!).flatMap(({ frame, joined, follow }) => {
    const found = findByName(frame, node.parts, settings);
    if (!found) throw unresolvedColumn(node.parts, frame.columns);
    const column = present(relation, follow(found.expr.id));
    return column ? [{ expr: { ...column, name: found.expr.name }, fields: found.fields, joined }] : [];
  });
}

export function findFrameColumn(relation: Relation, node: NameNode, settings: Settings): Found | undefined {
  const readings = preferJoined(frameColumnReadings(relation, node, settings));
  if (readings.length > 1) throw ambiguous(partsText(node.parts));
  return readings[0];
}

/** What `df.col('*')` stands for, or `undefined` when the relation was not made from that frame. */
export function frameColumns(relation: Relation, frameId: number): Column[] | undefined {
  const byId = new Map([...relation.columns, ...(relation.hidden ?? [])].map(column => [column.id, column]));
  const readings = occurrences(relation.lineage, frameId)
    .map(({ frame, joined, follow }) => ({ joined, columns: frame.columns.map(({ id }) => byId.get(follow(id))) }))
    .filter(({ columns }) => !columns.includes(undefined));
  const chosen = preferJoined(readings);
  if (chosen.length > 1) throw ambiguous('*');
  return chosen[0]?.columns as Column[] | undefined;
}

function ambiguous(name: string): Error {
  return new AnalysisError(
    'AMBIGUOUS_COLUMN_REFERENCE',
    `The frame that ${name} was taken from is on both sides of a join. Give the sides aliases with as('a'), and write col('a.name').`,
  );
}

export function foreignColumn(name: string): Error {
  return new AnalysisError(
    'MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_MISSING_FROM_INPUT',
    `${name} was taken from another frame, and this one does not have that column. Name it with col(...) instead.`,
  );
}
