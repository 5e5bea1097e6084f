import type { FunctionDefinition } from '../../builtins/definition.js';
import { AnalysisError } from '../../errors/index.js';
import { listed, operandOf } from '../column/arguments.js';
import { type Column, columnOf } from '../column/column.js';
import { describeValue } from '../values/shapes.js';

/** The key under which a user's function keeps the maker of its definition, out of its users' way. */
export const DEFINE = Symbol('define');

/** A function made by `udf`, `udaf` or `udtf`. */
export interface UserDefined {
  /** Gives the definition under a name. */
  readonly [DEFINE]: (name: string) => FunctionDefinition;
}

/** The parts that the definitions of all users' functions share. */
export const describedAs = (name: string) => ({
  names: [name],
  signature: '...args: any -> any',
  summary: "A user's function.",
  display: (args: readonly string[]): string => `${name}(${args.join(', ')})`,
});

export function checkedFunction<Given>(value: Given, what: string): Given {
  if (typeof value === 'function') return value;
  throw new AnalysisError('NOT_CALLABLE', `${what} must be a function, and is ${describeValue(value)}.`);
}

/** The function that applies a definition to columns. */
export function callable<Made extends UserDefined>(name: string, define: UserDefined[typeof DEFINE]): Made {
  const definition = define(name);
  const call = (...args: unknown[]): Column =>
    columnOf({ kind: 'call', name, args: listed(args).map(operandOf), definition });
  return Object.assign(call, { [DEFINE]: define }) as UserDefined as Made;
}
