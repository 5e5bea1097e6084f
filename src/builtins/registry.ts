import { Map as ImmutableMap } from 'immutable';
import { internalError } from '../errors/index.js';
import type { Expr } from '../plan/expr.js';
import type { Settings } from '../values/settings.js';
import { aggregates } from './aggregate/index.js';
import { bindCall } from './binding/bind-call.js';
import { collections } from './collection/index.js';
import { conditionals } from './conditional/index.js';
import { conversions } from './conversion/index.js';
import { datetimes } from './datetime/index.js';
import type { FunctionDefinition } from './definition.js';
import { formats } from './format/index.js';
import { generators } from './generator/index.js';
import { hashes } from './hash/index.js';
import { maths } from './math/index.js';
import { miscellany } from './misc/index.js';
import { operators } from './operator/index.js';
import { queryFunctions } from './query/index.js';
import { strings } from './string/index.js';
import { windows } from './window/index.js';

/** Every built-in function, under its heading on the reference page. */
export const FAMILIES: Readonly<Record<string, readonly FunctionDefinition[]>> = {
  Operators: operators,
  Conditionals: conditionals,
  Conversions: conversions,
  Mathematics: maths,
  Strings: strings,
  'Dates, times and intervals': datetimes,
  'Arrays, maps and structs': collections,
  Generators: generators,
  Aggregates: aggregates,
  'Window functions': windows,
  'Hashes and encryption': hashes,
  'JSON, CSV, XML, VARIANT, Avro and Protobuf': formats,
  'Grouping, time windows and tables': queryFunctions,
  Miscellany: miscellany,
};

/** Functions by their lower-case names. */
export type Registry = ImmutableMap<string, FunctionDefinition>;

export const BUILTINS: Registry = ImmutableMap(
  Object.values(FAMILIES)
    .flat()
    .flatMap(definition => definition.names.map(name => [name, definition] as [string, FunctionDefinition])),
);

export function builtin(name: string): FunctionDefinition {
  const definition = BUILTINS.get(name);
  if (!definition) throw internalError(`There is no built-in function called ${name}`);
  return definition;
}

/** Binds a plain call of a built-in function, for the rules that write expressions of their own. */
export function callBuiltin(name: string, args: readonly Expr[], settings: Settings): Expr {
  return bindCall(builtin(name), name, args, { settings, builtin });
}
