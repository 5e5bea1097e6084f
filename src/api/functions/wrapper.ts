import { callWith } from '../../sql/nodes.js';
import type { CallNode, ExprNode } from '../../syntax/expr.js';
import { operandOf } from '../column/arguments.js';
import { columnOf } from '../column/column.js';
import { literalOf } from '../column/literal.js';
import { mapEntries } from '../values/shapes.js';

/** How a function's arguments become those of its SQL call. */
export interface Calling {
  /** The positions at which a string is text. Anywhere else it names a column. */
  readonly text?: readonly number[];
  /** The position from which any number of arguments may follow, or one array of them. */
  readonly rest?: number;
  /** Values for the arguments that are left out, by position. */
  readonly defaults?: Readonly<Record<number, unknown>>;
  /** The position of the options of a format. */
  readonly options?: number;
  /** The position of a flag that the SQL call takes as IGNORE NULLS. */
  readonly ignoreNulls?: number;
  /** Whether the SQL call takes the arguments in reverse. */
  readonly reversed?: boolean;
  readonly distinct?: boolean;
}

/** The options of JSON, CSV or XML, under Spark's names. */
export type FormatOptions =
  Readonly<Record<string, string | number | boolean>> | ReadonlyMap<string, string | number | boolean>;

function optionsNode(options: unknown): ExprNode {
  const entries = [...(mapEntries(options) ?? Object.entries(options as object))];
  return callWith(
    'map',
    entries.flat().map(part => literalOf(String(part))),
  );
}

export function callOf(name: string, given: readonly unknown[], calling: Calling = {}): CallNode {
  const { text, rest, defaults, options, ignoreNulls, reversed, distinct } = calling;
  const spread = rest !== undefined && given.length === rest + 1 && Array.isArray(given[rest]);
  const values = spread ? [...given.slice(0, rest), ...(given[rest] as unknown[])] : [...given];
  const ignoring = ignoreNulls !== undefined && values.splice(ignoreNulls, 1)[0] === true;
  for (const [position, value] of Object.entries(defaults ?? {})) {
    if (values[Number(position)] === undefined) values[Number(position)] = value;
  }
  while (values.length > 0 && values.at(-1) === undefined) values.pop();
  const args = Array.from(values, (value, i) => {
    if (i === options) return optionsNode(value);
    return text?.includes(Math.min(i, rest ?? i)) ? literalOf(value) : operandOf(value);
  });
  return { ...callWith(name, reversed ? args.reverse() : args), distinct, ignoreNulls: ignoring || undefined };
}

/** The typed function that builds a call of a SQL function. */
export function wrapper<Typed>(name: string, calling?: Calling): Typed {
  return ((...args: unknown[]) => columnOf(callOf(name, args, calling))) as Typed;
}
