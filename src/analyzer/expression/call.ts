import { Map as ImmutableMap } from 'immutable';
import type { Argument, PendingLambda } from '../../builtins/binding/arguments.js';
import { bindCall } from '../../builtins/binding/bind-call.js';
import type { FunctionDefinition } from '../../builtins/definition.js';
import { BUILTINS, builtin, callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import { lambda, literal, newAttribute } from '../../plan/build.js';
import type { Attribute, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { CallNode, ExprNode, LambdaNode, UserFunction } from '../../syntax/expr.js';
import { INT } from '../../types/index.js';
import type { Context, Scope } from '../context.js';
import { nameKey, repeatedName } from '../names/same-name.js';
import { expandStar } from '../names/star.js';
import { findRoutine } from '../routine/find.js';
import { checkAggregate, resolveFilter } from './aggregate-call.js';
import { enterPart, leavePart } from './budget.js';
import { checkClause } from './clause.js';
import { resolve, resolveSortKey, unwrapped } from './resolve.js';
import { SPECIAL_CALLS } from './special-calls.js';

/** The calls that are written as operators, which take no `*`. */
const OPERATOR = /^(?:\W+|and|or|not|div|negative|positive|between|r?like|ilike|isnull|isnotnull)$/;

const ARITHMETIC = new Set(['+', '-', '*', '/']);

const TABLE_ONLY = new Set(['range', 'sql_keywords', 'collations', 'variant_explode', 'variant_explode_outer']);

/** A user's function hides a built-in one of the same name. */
export function findFunction(node: CallNode, { state }: Context): FunctionDefinition | undefined {
  const name = node.name.toLowerCase();
  return (node.definition as FunctionDefinition | undefined) ?? state.functions.get(name) ?? BUILTINS.get(name);
}

export function functionOf(node: CallNode, context: Context): FunctionDefinition {
  const definition = findFunction(node, context);
  if (definition && definition === BUILTINS.get(node.name.toLowerCase()) && TABLE_ONLY.has(definition.names[0])) {
    throw new AnalysisError('UNRESOLVED_ROUTINE', `${node.name} is a table function, so it can stand only after FROM.`);
  }
  if (definition) return definition;
  const listed = [...BUILTINS].filter(([, { internal }]) => !internal).map(([name]) => name);
  const { functions, catalog } = context.state;
  const own = [...functions.keys(), ...catalog.routines.list().map(({ name }) => name.slice(-2).join('.'))];
  const nearest = nearestNames(node.name, [...own, ...listed], 3).join(', ');
  throw new AnalysisError(
    'UNRESOLVED_ROUTINE',
    `There is no function called ${node.name}. The nearest are ${nearest}.`,
  );
}

const isArithmetic = (node: ExprNode): node is CallNode =>
  node.kind === 'call' && node.args.length === 2 && ARITHMETIC.has(node.name) && !node.definition;

/** A sum of many terms leans left, and is resolved with a loop so that it cannot fill the stack. */
function resolveTerms(top: CallNode, scope: Scope): Expr {
  const chain = [top];
  try {
    for (let [left] = top.args; isArithmetic(left); [left] = left.args) {
      enterPart(left);
      chain.push(left);
    }
    const step = (left: Expr, { name, args }: CallNode): Expr => {
      const operands = [left, resolve(args[1], scope)];
      for (const operand of operands) if (operand.kind === 'generator') checkClause('An expression', operand);
      return callBuiltin(name, operands, scope.context.settings);
    };
    return chain.reduceRight(step, resolve(chain.at(-1)!.args[0], scope));
  } finally {
    for (let entered = 1; entered < chain.length; entered++) leavePart();
  }
}

export function resolveCall(node: CallNode, scope: Scope): Expr {
  if (isArithmetic(node) && isArithmetic(node.args[0])) return resolveTerms(node, scope);
  const special = !node.definition && SPECIAL_CALLS.get(node.name.toLowerCase());
  if (special) return special(node, scope);
  const routine = !node.definition && findRoutine(node.name, scope.context);
  if (routine) return routine.callScalar(routine, node, scope);
  const call = bindNode(node, scope);
  if (call.kind === 'aggregate') checkAggregate(call);
  if (call.kind !== 'windowFunction') return call;
  throw new AnalysisError('WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE', `${exprText(call)} needs a window: add OVER (...).`);
}

/** Binds a call to its definition. An aggregate that OVER applies reads its arguments as any expression would. */
export function bindNode(
  node: CallNode,
  outer: Scope,
  windowed = false,
  found = functionOf(node, outer.context),
): Expr {
  const { context } = outer;
  const definition = ((found as UserFunction).forInput?.(outer.input.plan) as FunctionDefinition | undefined) ?? found;
  const written = found === node.definition ? node.name : node.name.toLowerCase();
  // Spark forgets that first_value and last_value are aliases once IGNORE NULLS follows them.
  const name = node.ignoreNulls ? written.replace(/^(first|last)_value$/, '$1') : written;
  const scope = definition.kind === 'aggregate' && !windowed ? { ...outer, insideAggregate: true } : outer;
  const args = resolveArguments(name, node, scope);
  for (const arg of args) if (arg.kind === 'generator') checkClause('An expression', arg);
  return bindCall(
    definition,
    name,
    args,
    { settings: context.settings, builtin },
    {
      argumentNames: node.argumentNames,
      distinct: node.distinct,
      filter: node.filter && resolveFilter(node.filter, scope),
      ignoreNulls: node.ignoreNulls,
      withinGroup: node.withinGroup?.map(key => resolveSortKey(key, scope)),
    },
  );
}

function resolveArguments(name: string, node: CallNode, scope: Scope): Argument[] {
  const args: Argument[] = [];
  for (const written of node.args) {
    const arg = unwrapped(written, scope);
    if (arg.kind === 'lambda') args.push(pendingLambda(arg, scope));
    else if (arg.kind !== 'star' || OPERATOR.test(name)) args.push(resolve(arg, scope));
    else if (name === 'count' && node.args.length === 1 && countsRows(arg, scope) && !node.distinct)
      return [literal(1, INT)];
    else for (const { expr } of expandStar(arg, scope)) args.push(expr);
  }
  return args;
}

function countsRows(star: Extract<ExprNode, { kind: 'star' }>, scope: Scope): boolean {
  if (!star.qualifier) return !star.except;
  if (star.qualifier.length > 1 || expandStar(star, scope).some(({ expr }) => expr.kind !== 'attribute')) return false;
  const message = `count(${star.qualifier[0]}.*) is not allowed. Write count(*), or list the columns.`;
  throw new AnalysisError('_LEGACY_ERROR_TEMP_1021', message);
}

function pendingLambda({ parameters: names, body }: LambdaNode, scope: Scope): PendingLambda {
  const { settings } = scope.context;
  return {
    kind: 'pendingLambda',
    arity: names.length,
    resolve(declared) {
      const repeated = repeatedName(names, settings);
      if (repeated !== undefined) {
        const message = `A lambda has two parameters called ${repeated}.`;
        throw new AnalysisError('INVALID_LAMBDA_FUNCTION_CALL.DUPLICATE_ARG_NAMES', message);
      }
      const parameters = declared.map(({ type, nullable }, i) => ({
        ...newAttribute(names[i], type, nullable),
        origin: { args: [], display: () => 'namedlambdavariable()' },
      }));
      const own = parameters.map(parameter => [nameKey(parameter.name, settings), parameter] as [string, Attribute]);
      const variables = (scope.variables ?? ImmutableMap<string, Attribute>()).merge(own);
      return lambda(parameters, resolve(body, { ...scope, variables }));
    },
  };
}
