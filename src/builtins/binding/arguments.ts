import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import { literal } from '../../plan/build.js';
import type { Expr, Lambda } from '../../plan/expr.js';
import { BOOLEAN, DOUBLE, INT, NULL, STRING } from '../../types/index.js';
import type { FunctionDefinition, LambdaParameter } from '../definition.js';
import { type Parameter, type Signature, signaturesOf } from './signature.js';

/** A lambda as it was written. Its body can be analysed only once the function has given its parameters' types. */
export interface PendingLambda {
  readonly kind: 'pendingLambda';
  readonly arity: number;
  resolve(parameters: readonly LambdaParameter[]): Lambda;
}

export type Argument = Expr | PendingLambda;

/** Picks the signature for a call, and puts the arguments in its order with their defaults. */
export function arrangeArguments(
  definition: FunctionDefinition,
  name: string,
  given: readonly Argument[],
  names: readonly (string | undefined)[] = [],
): { signature: Signature; args: Argument[] } {
  const signatures = signaturesOf(definition);
  const named = names.some(argumentName => argumentName !== undefined);
  if (named && !definition.namedArguments) {
    throw new AnalysisError('NAMED_PARAMETERS_NOT_SUPPORTED', `${name} takes its arguments by position only.`);
  }
  const fitting = signatures.find(({ fewest, most }) => given.length >= fewest && given.length <= most);
  const signature = fitting ?? (definition.namedArguments ? signatures.at(-1) : undefined);
  if (!signature || (given.length > signature.most && !named)) throw wrongCount(name, signatures, given.length);
  const placed = definition.namedArguments ? placeByName(name, signature, given, names) : given;
  const count = Math.max(placed.length, signature.parameters.findLastIndex(({ fallback }) => fallback) + 1);
  const args = Array.from({ length: count }, (_, index) => placed[index] ?? defaultOf(signature.parameters[index]));
  return { signature, args };
}

function wrongCount(name: string, signatures: readonly Signature[], count: number): Error {
  const counts = signatures.map(({ fewest, most }) => {
    if (most === Number.POSITIVE_INFINITY) return `${fewest} or more`;
    return fewest === most ? `${fewest}` : `${fewest} to ${most}`;
  });
  return new AnalysisError(
    'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
    `${name} takes ${counts.join(' or ')} arguments, and was given ${count}.`,
  );
}

/** Puts each argument in its parameter's place, and checks that none that is needed is missing. */
export function placeByName<Given extends Argument>(
  name: string,
  { parameters }: { readonly parameters: readonly (Pick<Parameter, 'name'> & Partial<Parameter>)[] },
  given: readonly Given[],
  names: readonly (string | undefined)[],
): (Given | undefined)[] {
  const placed: (Given | undefined)[] = [];
  let positional = 0;
  for (const [index, argument] of given.entries()) {
    const key = names[index];
    if (key === undefined) {
      if (positional < index) {
        throw new AnalysisError('UNEXPECTED_POSITIONAL_ARGUMENT', `In ${name}, put the named arguments last.`);
      }
      placed[positional++] = argument;
      continue;
    }
    const place = parameters.findIndex(parameter => parameter.name.toLowerCase() === key.toLowerCase());
    if (place < 0) {
      const known = parameters.map(parameter => parameter.name);
      const advice = `Did you mean ${nearestNames(key, known, 3).join(' or ')}?`;
      throw new AnalysisError('UNRECOGNIZED_PARAMETER_NAME', `${name} has no parameter called ${key}. ${advice}`);
    }
    if (placed[place]) {
      const subclass = place < positional ? 'BOTH_POSITIONAL_AND_NAMED' : 'DOUBLE_NAMED_ARGUMENT_REFERENCE';
      throw new AnalysisError(`DUPLICATE_ROUTINE_PARAMETER_ASSIGNMENT.${subclass}`, `${name} was given ${key} twice.`);
    }
    placed[place] = argument;
  }
  const missing = parameters.find((parameter, index) => !parameter.optional && !parameter.variadic && !placed[index]);
  if (missing) throw new AnalysisError('REQUIRED_PARAMETER_NOT_FOUND', `${name} needs a value for ${missing.name}.`);
  return placed;
}

function defaultOf({ fallback }: Parameter): Expr {
  if (fallback === undefined || fallback === 'null') return literal(null, NULL);
  if (fallback.startsWith("'")) return literal(fallback.slice(1, -1), STRING);
  if (fallback === 'true' || fallback === 'false') return literal(fallback === 'true', BOOLEAN);
  return literal(Number(fallback), fallback.includes('.') ? DOUBLE : INT);
}
