import { Map as ImmutableMap, Set as ImmutableSet } from 'immutable';
import { AnalysisError } from '../errors/index.js';
import type { Attribute, Expr } from '../plan/expr.js';
import type { NameNode, WindowNode } from '../syntax/expr.js';
import type { FrameNode } from '../syntax/query.js';
import type { Parameters } from '../syntax/sql.js';
import type { Settings } from '../values/settings.js';
import type { Entry, Namespace, Routine, Surroundings } from './catalog.js';
import type { TimeWindows } from './expression/time-window.js';
import { findColumn, partsText } from './names/lookup.js';
import type { Column, Relation } from './relation.js';
import type { SessionState } from './session-state.js';
import type { Correlated } from './subquery/correlate.js';

/** What a query inherits from the queries around it. */
export interface Context {
  readonly state: SessionState;
  /** The session's, or inside a view those that it was made under. */
  readonly settings: Settings;
  /** Each call gives one more reading of the CTE. */
  readonly ctes: ImmutableMap<string, () => Relation>;
  readonly windows: ImmutableMap<string, WindowNode>;
  /** The tables that a hint asks to broadcast. */
  readonly broadcast: ImmutableSet<string>;
  readonly parameters?: Parameters;
  readonly outer?: Outer;
  /** The session's current schema, or inside a view the one that it was made in. */
  readonly namespace: Namespace;
  /** The files that have been loaded for this statement. */
  readonly files?: ReadonlyMap<string, FrameNode>;
  /** How many views and SQL functions are being read, one inside another. */
  readonly viewDepth: number;
  /** The view or function that this query is about to replace, and so must not read. */
  readonly replaced?: Entry | Routine;
  /** The name of the permanent function that this query is to be the body of. It may read nothing temporary. */
  readonly permanent?: readonly string[];
  /** Collects the tables and views that are read, at any depth. */
  readonly reads?: Set<Entry>;
}

/** The query directly around a subquery. Spark lets a subquery see no further. */
export interface Outer {
  readonly scope: Scope;
  /** The columns that the subquery has read, by id. */
  readonly read: Map<number, Attribute>;
}

/** What a name's first parts stand for, and the struct fields that the rest pick out of it. */
export interface Found {
  readonly expr: Expr | Column;
  readonly fields: readonly string[];
}

/** What the names in an expression can mean. */
export interface Scope {
  readonly context: Context;
  /** What `*` stands for, and where suggestions come from. */
  readonly input: Relation;
  find(node: NameNode, scope: Scope): Found | undefined;
  /** Tried after the functions that need no parentheses, such as `current_date`. */
  readonly fallback?: (node: NameNode) => Found | undefined;
  /** The parameters of the lambdas around the expression. */
  readonly variables?: ImmutableMap<string, Attribute>;
  readonly insideAggregate?: boolean;
  /** Set in a HAVING, a filter or a sort that may add aggregates to the aggregation below it. */
  readonly aboveAggregation?: boolean;
  /** Present where `window(...)` may be called. */
  readonly timeWindows?: TimeWindows;
  /** The subqueries of a grouped SELECT so far, by their spelling. */
  readonly subqueries?: Map<string, Correlated>;
}

const EMPTY = { ctes: ImmutableMap<string, never>(), windows: ImmutableMap<string, never>() };

/** Spark's own limit. */
const MAX_VIEW_DEPTH = 100;

export function rootContext(state: SessionState, settings = state.settings): Context {
  const namespace = state.catalog.current;
  return {
    state,
    settings,
    namespace,
    ctes: EMPTY.ctes,
    windows: EMPTY.windows,
    broadcast: ImmutableSet(),
    viewDepth: 0,
  };
}

/** What a view or a function keeps of the place where it was made. */
export const surroundingsOf = ({ settings, namespace, files }: Context): Surroundings => ({
  settings,
  namespace,
  files,
});

/** The context of the body of a view or a function, which sees nothing of the query that reads it. */
export function contextInside(owner: (Entry | Routine) & Surroundings, outside: Context): Context {
  const { state, viewDepth, replaced, reads } = outside;
  const name = partsText(owner.name);
  if (owner === replaced) {
    throw new AnalysisError(
      'kind' in owner ? 'RECURSIVE_VIEW' : 'CYCLIC_FUNCTION_REFERENCE',
      `${name} would use itself.`,
    );
  }
  if (viewDepth >= MAX_VIEW_DEPTH) {
    const message = `${name} lies under more than ${MAX_VIEW_DEPTH} views and functions.`;
    throw new AnalysisError('VIEW_EXCEED_MAX_NESTED_DEPTH', message);
  }
  const { settings, namespace = outside.namespace, files } = owner;
  return { ...rootContext(state, settings), namespace, files, viewDepth: viewDepth + 1, replaced, reads };
}

/** Refuses a temporary view, function or variable in the body of a permanent function. */
export function checkLasting(name: readonly string[], { permanent }: Context): void {
  if (!permanent || name.length === 3) return;
  const message = `${partsText(permanent)} is permanent, so it cannot use the temporary ${partsText(name)}.`;
  throw new AnalysisError('INVALID_TEMP_OBJ_REFERENCE', `${message} Write CREATE TEMPORARY FUNCTION.`);
}

/** The scope in which names mean the relation's columns. */
export function scopeOver(input: Relation, context: Context): Scope {
  return { context, input, find: node => findColumn(input, node, context.settings) };
}
