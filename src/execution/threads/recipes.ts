import type { Argument } from '../../builtins/binding/arguments.js';
import { bindCall } from '../../builtins/binding/bind-call.js';
import type { CallOptions } from '../../builtins/binding/call-site.js';
import { castCall } from '../../builtins/coercion/cast.js';
import { extractValue, structField } from '../../builtins/collection/extract.js';
import type { FunctionDefinition } from '../../builtins/definition.js';
import { BUILTINS, builtin } from '../../builtins/registry.js';
import type { Expr } from '../../plan/expr.js';
import type { Recipe } from '../../plan/recipe.js';
import type { DataType } from '../../types/index.js';
import type { CastMode } from '../../values/cast/rules.js';

/** What `bindCall` notes. The first `count` of the given are the arguments, then the WITHIN GROUP keys and the filter. */
interface CallDetails<Definition> {
  readonly name: string;
  readonly definition: Definition;
  readonly options: CallOptions;
  readonly count: number;
}

/** A recipe's details without closures, or nothing if it names a function that workers do not have. */
export function portableDetails({ maker, details }: Recipe): unknown {
  if (maker !== 'call') return details;
  const { name, definition, options, count } = details as CallDetails<FunctionDefinition>;
  if (BUILTINS.get(definition.names[0]) !== definition) return undefined;
  const withinGroup = options.withinGroup?.map(key => ({ ...key, expr: undefined }));
  return { name, definition: definition.names[0], count, options: { ...options, withinGroup, filter: undefined } };
}

function remadeCall({ given, details, settings }: Recipe): Expr {
  const { name, definition, options, count } = details as CallDetails<string>;
  const args = given
    .slice(0, count)
    .map(
      (arg): Argument =>
        arg.kind === 'lambda' ? { kind: 'pendingLambda', arity: arg.parameters.length, resolve: () => arg } : arg,
    );
  const withinGroup = options.withinGroup?.map((key, index) => ({ ...key, expr: given[count + index] }));
  const filter = given[count + (withinGroup?.length ?? 0)];
  return bindCall(
    builtin(definition),
    name,
    args,
    { settings: settings!, builtin },
    { ...options, withinGroup, filter },
  );
}

/** Makes an expression again. */
export function remake(recipe: Recipe): Expr {
  const { maker, given, details, settings } = recipe;
  if (maker === 'call') return remadeCall(recipe);
  if (maker === 'field') return structField(given[0], details as number);
  if (maker === 'item') return extractValue(given[0], given[1], settings!);
  const { type, mode } = details as { type: DataType; mode: CastMode };
  return castCall(given[0], type, mode, settings!);
}
