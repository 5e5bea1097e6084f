import { Map as ImmutableMap } from 'immutable';
import type { Registry } from '../builtins/registry.js';
import { Settings } from '../values/settings.js';
import { Catalog } from './catalog.js';

/** All that a session can change. A query is analysed against it once, so later changes leave that query alone. */
export class SessionState {
  settings = new Settings();
  /** The functions that the user registered, by their lower-case names. */
  functions: Registry = ImmutableMap();
  readonly catalog: Catalog;

  /** A session made from another shares its global temporary views. */
  constructor(parent?: SessionState) {
    this.catalog = new Catalog(parent?.catalog);
  }
}
