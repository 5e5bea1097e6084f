import { placeByName } from '../../builtins/binding/arguments.js';
import { implicitCast } from '../../builtins/coercion/cast.js';
import { AnalysisError } from '../../errors/index.js';
import { newAttribute, ONE_ROW } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { CallNode } from '../../syntax/expr.js';
import type { Routine } from '../catalog.js';
import { type Context, checkLasting, contextInside, type Scope, scopeOver } from '../context.js';
import { constantScope } from '../expression/constant.js';
import { resolve } from '../expression/resolve.js';

export interface Arguments {
  /** As the call has them, in the parameters' order. */
  readonly given: readonly Expr[];
  /** One for each parameter, of its type. */
  readonly values: readonly Expr[];
  /** The scope of the body, whose columns are the parameters. */
  readonly inside: Scope;
}

/** The scope of a function's body. Its parameters may be named through the function. */
export function bodyScope({ name, parameters }: Routine, context: Context, values?: readonly Expr[]): Scope {
  const columns = parameters.map((parameter, index) => ({
    ...newAttribute(parameter.name, parameter.dataType, values?.[index].nullable ?? true),
    qualifier: name.slice(-1),
  }));
  return scopeOver({ plan: ONE_ROW, columns }, context);
}

export function bindArguments(routine: Routine, node: CallNode, scope: Scope): Arguments {
  const { parameters } = routine;
  checkLasting(routine.name, scope.context);
  const context = contextInside(routine, scope.context);
  const fewest = parameters.filter(({ fallback }) => !fallback).length;
  if (node.args.length > parameters.length || (node.args.length < fewest && !node.argumentNames)) {
    const counts = fewest === parameters.length ? fewest : `${fewest} to ${parameters.length}`;
    const message = `${node.name} takes ${counts} arguments, and was given ${node.args.length}.`;
    throw new AnalysisError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', message);
  }
  const declared = parameters.map(({ name, fallback }) => ({ name, optional: !!fallback }));
  const written = node.args.map(arg => resolve(arg, scope));
  const placed = placeByName(node.name, { parameters: declared }, written, node.argumentNames ?? []);
  const values = parameters.map(({ fallback, dataType }, index) =>
    implicitCast(placed[index] ?? resolve(fallback!, constantScope(context)), dataType, context.settings),
  );
  return { given: placed.filter(arg => arg !== undefined), values, inside: bodyScope(routine, context, values) };
}
