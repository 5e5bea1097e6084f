import { Map as ImmutableMap } from 'immutable';
import type { Registry } from '../builtins/registry.js';
import type { Batches } from '../columns/table.js';
import type { Plan } from '../plan/plan.js';
import type { ExprNode } from '../syntax/expr.js';
import type { DataType } from '../types/index.js';
import { Settings } from '../values/settings.js';
import type { Value } from '../values/value.js';
import { Catalog } from './catalog.js';

/** What DECLARE makes. */
export interface Variable {
  readonly name: string;
  readonly type: DataType;
  readonly value: Value;
  readonly fallback: ExprNode;
}

/** All that a session can change. A query is analysed against it once, so later changes leave that query alone. */
export class SessionState {
  settings = new Settings();
  /** The functions that the user registered, by their lower-case names. */
  functions: Registry = ImmutableMap();
  /** By their lower-case names. */
  variables = ImmutableMap<string, Variable>();
  readonly catalog: Catalog;

  /** A session made from another shares its global temporary views. */
  constructor(
    /** Runs a plan. A recursive CTE needs that for each step, and the engine lies in a later layer. */
    readonly stream: (plan: Plan, settings: Settings) => Batches,
    parent?: SessionState,
    /** Whether the settings go to a cluster, which honours them all. */
    readonly isRemote = false,
  ) {
    this.catalog = new Catalog(parent?.catalog);
  }
}
