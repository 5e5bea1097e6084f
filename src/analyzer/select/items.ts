import { AnalysisError } from '../../errors/index.js';
import { metadataOf, newAttribute, project } from '../../plan/build.js';
import { copyWith } from '../../plan/copy.js';
import type { Attribute, Expr, GeneratorCall } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { Binding, Plan } from '../../plan/plan.js';
import type { ExprNode, NameNode } from '../../syntax/expr.js';
import type { Metadata } from '../../types/index.js';
import type { Found, Scope } from '../context.js';
import { checkClause } from '../expression/clause.js';
import { featuresOf, Has, type Marked } from '../expression/features.js';
import { resolve, unwrapped } from '../expression/resolve.js';
import { findAmong } from '../names/lookup.js';
import { nameKey } from '../names/same-name.js';
import { expandStar } from '../names/star.js';
import type { Column } from '../relation.js';
import { generate, generatorColumns } from './generators.js';
import { checkTypeSize } from './type-size.js';
import { WindowPlanner } from './windows.js';

/** One entry of a select list, after its stars are expanded. */
export interface Item {
  readonly expr: Expr;
  /** A generator has several. A column that is only passed on is its own `expr`. */
  readonly columns: readonly Column[];
  readonly features: number;
  /** Whether it was given its name, which later items and GROUP BY may then use. */
  readonly isAlias: boolean;
}

export const isPassedOn = ({ expr, columns }: Item): boolean => expr.kind === 'attribute' && expr.id === columns[0].id;

export const columnsOf = (items: readonly Item[]): Column[] => items.flatMap(item => item.columns);

export function itemOf(expr: Expr, name: string, isAlias: boolean, metadata = metadataOf(expr)): Item {
  const passed = expr.kind === 'attribute' && !expr.origin && !isAlias;
  const limit = expr.kind === 'attribute' ? expr.limit : undefined;
  const own = passed ? expr : newAttribute(name, expr.type, expr.nullable, metadata);
  const column = limit && !passed ? { ...own, limit } : own;
  return { expr, columns: [column], features: featuresOf(expr), isAlias };
}

/** The name of a column that has no alias. A field, and a cast of a column, keep the name that they had. */
function generatedName(node: ExprNode, expr: Expr): string {
  const isColumn = (inner: Expr): inner is Attribute => inner.kind === 'attribute' || inner.kind === 'outer';
  if (node.kind === 'name' && (node.parts.length > 1 || isColumn(expr) || expr.kind === 'literal'))
    return node.parts.at(-1)!;
  if (expr.kind === 'call' && (expr.name === 'cast' || expr.name === 'try_cast') && isColumn(expr.args[0])) {
    if (node.kind === 'cast' || (node.kind === 'call' && isTypeName(node.name))) return expr.args[0].name;
  }
  return exprText(expr);
}

const isTypeName = (name: string): boolean =>
  /^(?:boolean|tinyint|smallint|int|bigint|float|double|decimal|date|timestamp|binary|string)$/i.test(name);

function resolveItem(node: ExprNode, scope: Scope): Item {
  const names = node.kind === 'alias' ? node.names : undefined;
  let inner = node;
  let metadata: Metadata | undefined;
  for (; inner.kind === 'alias'; inner = unwrapped(inner.child, scope)) metadata ??= inner.metadata;
  const expr = resolve(inner, scope);
  if (expr.kind === 'generator') {
    checkClause('A generator', expr);
    return { expr, columns: generatorColumns(expr, names), features: featuresOf(expr), isAlias: false };
  }
  if (names && names.length !== 1) {
    const message = `${exprText(expr)} is one column, so it cannot be called (${names.join(', ')}).`;
    throw new AnalysisError('MULTI_ALIAS_WITHOUT_GENERATOR', message);
  }
  checkTypeSize(expr.type);
  const item = itemOf(expr, names?.[0] ?? generatedName(inner, expr), names !== undefined, metadata);
  checkClause('An expression', expr, item.features);
  return item;
}

/** Resolves a select list. An item may read the aliases before it, where no input column has the name. */
export function resolveItems(nodes: readonly ExprNode[], base: Scope): Item[] {
  const items: Item[] = [];
  const aliases = new Map<string, Item[]>();
  let generated: readonly Column[] = [];
  const { settings } = base.context;
  const fallback = ({ parts, frame }: NameNode): Found | undefined => {
    const matches = frame === undefined && aliases.get(nameKey(parts[0], settings));
    if (matches) return { expr: lateralReference(matches, parts[0]), fields: parts.slice(1) };
    return frame === undefined ? findAmong(generated, parts, settings) : undefined;
  };
  const scope = copyWith(base, { fallback });
  for (const written of nodes) {
    const node = unwrapped(written, scope);
    if (node.kind === 'star') {
      for (const { name, expr } of expandStar(node, scope)) items.push(itemOf(expr, name, false));
      continue;
    }
    const item = resolveItem(node, scope);
    items.push(item);
    if (item.expr.kind === 'generator') generated = [...generated, ...item.columns];
    if (!item.isAlias) continue;
    const key = nameKey(item.columns[0].name, settings);
    if (!aliases.get(key)?.push(item)) aliases.set(key, [item]);
  }
  return items;
}

export function lateralReference(matches: readonly Item[], name: string): Marked {
  if (matches.length > 1) {
    throw new AnalysisError(
      'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
      `The select list has ${matches.length} aliases called ${name}.`,
    );
  }
  const [{ columns }] = matches;
  return { ...columns[0], name, aliased: true, origin: { args: [], display: () => `lateralAliasReference(${name})` } };
}

/** Runs the items over a plan: first the generators, then the windows, then the rest. */
export function computeItems(input: Plan, items: readonly Item[], output: readonly Column[]): Plan {
  let plan = input;
  let windows: WindowPlanner | undefined;
  const computed: Binding[] = [];
  for (const item of items) {
    const { expr, columns, features } = item;
    if (expr.kind === 'generator') {
      const planner = new WindowPlanner();
      const call = planner.extract(expr) as GeneratorCall;
      plan = generate(planner.addTo(plan), call, columns);
    } else if (features & Has.window) {
      windows ??= new WindowPlanner();
      computed.push({ attribute: columns[0], expr: windows.extract(expr) });
    } else if (!isPassedOn(item)) {
      computed.push({ attribute: columns[0], expr });
    }
  }
  return project(windows?.addTo(plan) ?? plan, computed, output);
}
