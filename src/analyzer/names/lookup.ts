import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import type { NameNode } from '../../syntax/expr.js';
import { quoteName } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Found } from '../context.js';
import type { Column, Relation } from '../relation.js';
import { findFrameColumn } from './lineage.js';
import { nameKey, sameName } from './same-name.js';

/** A list is indexed once this many names have been compared in it, so that a wide select is not quadratic. */
const SCANS_BEFORE_INDEX = 8;
const WIDE = 64;

interface Index {
  scans: number;
  byName?: Map<string, Column[]>;
}

const indexes = new WeakMap<readonly Column[], Index>();

function likelyColumns(columns: readonly Column[], name: string): readonly Column[] {
  if (columns.length < WIDE) return columns;
  const index = indexes.get(columns) ?? { scans: 0 };
  indexes.set(columns, index);
  if (++index.scans < SCANS_BEFORE_INDEX) return columns;
  index.byName ??= groupedBy(columns, column => column.name.toLowerCase());
  return index.byName.get(name.toLowerCase()) ?? [];
}

function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The columns with that whole name. */
export function columnsNamed(columns: readonly Column[], name: string, settings: Settings): Column[] {
  return likelyColumns(columns, name).filter(column => sameName(column.name, name, settings));
}

/** Whether the column's qualifier ends in these parts. */
export function hasQualifier({ qualifier = [] }: Column, parts: readonly string[], settings: Settings): boolean {
  const skipped = qualifier.length - parts.length;
  return (
    skipped >= 0 && parts.every((part, i) => nameKey(part, settings) === nameKey(qualifier[skipped + i], settings))
  );
}

export const partsText = (parts: readonly string[]): string => parts.map(quoteName).join('.');

type Listed = Pick<Column, 'name' | 'qualifier'>;

export const columnText = ({ qualifier = [], name }: Listed): string => partsText([...qualifier.slice(-1), name]);

/** The column that a name starts with. The longest qualifier that fits wins, so `a.b` is a column before a field. */
export function findAmong(
  columns: readonly Column[],
  parts: readonly string[],
  settings: Settings,
  shortestQualifier = 0,
): (Found & { expr: Column }) | undefined {
  for (let length = Math.min(parts.length - 1, 3); length >= shortestQualifier; length--) {
    let matches = columnsNamed(columns, parts[length], settings);
    if (length > 0) matches = matches.filter(column => hasQualifier(column, parts.slice(0, length), settings));
    if (matches.length === 0) continue;
    const [first] = matches;
    if (matches.some(({ id }) => id !== first.id)) {
      const message = `${partsText(parts)} could be ${matches.map(columnText).join(' or ')}.`;
      throw new AnalysisError('AMBIGUOUS_REFERENCE', `${message} Qualify it, or rename one of them.`);
    }
    // A column takes the spelling that it was asked for under.
    const expr = first.name === parts[length] ? first : { ...first, name: parts[length] };
    return { expr, fields: parts.slice(length + 1) };
  }
  return undefined;
}

export function findColumn(relation: Relation, node: NameNode, settings: Settings): Found | undefined {
  if (node.frame !== undefined) return findFrameColumn(relation, node, settings);
  return findByName(relation, node.parts, settings);
}

export function findByName(
  { columns, hidden }: Relation,
  parts: readonly string[],
  settings: Settings,
): ReturnType<typeof findAmong> {
  return findAmong(columns, parts, settings) ?? (hidden && findAmong(hidden, parts, settings, 1));
}

/** Where Spark only tries a name, in a sort or an outer query, an ambiguous one counts as missing. */
export function unlessAmbiguous(find: () => Found | undefined): Found | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof AnalysisError && error.errorClass === 'AMBIGUOUS_REFERENCE') return undefined;
    throw error;
  }
}

export function unresolvedColumn(parts: readonly string[], columns: readonly Listed[]): AnalysisError {
  const isRepeated = columns.filter(({ name }) => name === parts.join('.')).length > 1;
  const missing = `There is ${isRepeated ? 'more than one' : 'no'} column called ${partsText(parts)}.`;
  if (columns.length === 0) return new AnalysisError('UNRESOLVED_COLUMN.WITHOUT_SUGGESTION', missing);
  const known = columns.map(column => (parts.length > 1 || isRepeated ? columnText(column) : quoteName(column.name)));
  const advice = `Did you mean one of ${nearestNames(partsText(parts), known).join(', ')}?`;
  return new AnalysisError('UNRESOLVED_COLUMN.WITH_SUGGESTION', `${missing} ${advice}`);
}
