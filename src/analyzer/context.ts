import { Map as ImmutableMap, Set as ImmutableSet } from 'immutable';
import type { Attribute, Expr } from '../plan/expr.js';
import type { NameNode, WindowNode } from '../syntax/expr.js';
import type { Parameters } from '../syntax/sql.js';
import type { Settings } from '../values/settings.js';
import type { Entry } from './catalog.js';
import type { TimeWindows } from './expression/time-window.js';
import { findColumn } from './names/lookup.js';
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
  /** How many views are being read, one inside another. */
  readonly viewDepth: number;
  /** The view that this query is about to replace, and so must not read. */
  readonly replacedView?: Entry;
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

export function rootContext(state: SessionState, settings = state.settings): Context {
  return { state, settings, ctes: EMPTY.ctes, windows: EMPTY.windows, broadcast: ImmutableSet(), viewDepth: 0 };
}

/** The scope in which names mean the relation's columns. */
export function scopeOver(input: Relation, context: Context): Scope {
  return { context, input, find: node => findColumn(input, node, context.settings) };
}
