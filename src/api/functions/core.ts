import {
  type ColumnOrLiteral,
  type ColumnOrName,
  checkedText,
  columnNodeOf,
  listed,
  nameNode,
  type Several,
  sortNode,
} from '../column/arguments.js';
import { type Column, columnOf } from '../column/column.js';
import { literalOf } from '../column/literal.js';
import { branchOf } from '../column/nodes.js';
import { type AnyFrame, frameOf } from '../frame/frame.js';
import type { ColumnOr, ColumnsOrNames, Nullable } from '../typing/calls.js';
import type {
  Described,
  Fields,
  Generated,
  Listed,
  NameFor,
  NeedsOf,
  RecipeOf,
  Ref,
  Sql,
  Unmatched,
  ValueNeeds,
  ValueRecipe,
} from '../typing/recipe.js';
import type { Spelt } from '../typing/rows.js';
import { callOf, wrapper } from './wrapper.js';

/** The column with this name, in any case. `a.b` is a struct's field or an alias's column; backticks quote a dot. */
export function col<Name extends string>(
  name: Name,
): Column<string extends Name ? unknown : Ref<Name>, NameFor<Name>, Spelt<Name>> {
  return columnOf(nameNode(name));
}

/** The same as `col`. */
export const column: typeof col = col;

/** A constant. A whole number is INT if it fits and else BIGINT, any other number DOUBLE, and a `Date` TIMESTAMP. */
export function lit<const Value extends ColumnOrLiteral>(
  value: Value,
): Column<ValueRecipe<Value>, string, ValueNeeds<Value>> {
  return columnOf(literalOf(value));
}

/** The same as `lit`, which also takes arrays, maps and objects. */
export const typedLit: typeof lit = lit;

/** The same as `lit`. */
export const typedlit: typeof lit = lit;

type SqlColumn<Text> = [Spelt<Text>] extends [never]
  ? Column<unknown, string, never>
  : Column<Sql<Text>, string & Sql<Text>, never>;

/** A SQL expression, whose name and type the compiler reads from the text. What it cannot read is `unknown`. */
export function expr<Text extends string, _Read>(text: Text): SqlColumn<Text>;
/** A SQL expression of the type that you state: `expr<number>('my_function(a)')`. */
export function expr<T = unknown>(text: string): Column<NoInfer<T>, string, never>;
export function expr(text: string): Column {
  return columnOf({ kind: 'sql', text: checkedText(text, 'A SQL expression') });
}

/** The value where the condition is true. Go on with `.when(...)`, and end with `.otherwise(...)` or get null. */
export function when<Condition extends Described | boolean, const Value extends ColumnOrLiteral>(
  condition: Condition,
  value: Value,
): Column<ValueRecipe<Value> | Unmatched, string, ValueNeeds<Condition | Value>> {
  return columnOf({ kind: 'case', branches: [branchOf(condition, value)] });
}

/** A struct with a field for each column, under the column's name. */
export function struct<const Items extends Several<Described | string>>(
  ...columns: Items
): Column<Fields<Listed<Items>>, string, NeedsOf<Items>> {
  return columnOf(callOf('struct', listed<unknown>(columns)));
}

/** Marks a frame as the side of a join that is held in a hash table. */
export function broadcast<F extends AnyFrame>(frame: F): F {
  return frameOf(frame).next({ kind: 'hint', name: 'broadcast', parameters: [] });
}

/** Calls any built-in or registered function by its SQL name. */
export const call_function: Nullable<[name: string, ...args: ColumnsOrNames[]], unknown> = ((
  name: string,
  ...args: unknown[]
) => columnOf(callOf(checkedText(name, "A function's name"), args, { rest: 0 }))) as never;

/** The same as `call_function`. */
export const call_udf: typeof call_function = call_function;

/** The same as `call_function`. */
export const callUDF: typeof call_function = call_function;

/** The natural logarithm of one argument, or with two the logarithm of the second to the base of the first. */
export const log: Nullable<[baseOrValue: ColumnOrName, value?: ColumnOrName], number> = ((...args: unknown[]) =>
  columnOf(callOf(args[1] === undefined ? 'ln' : 'log', args))) as never;

type Sorting = <const Key extends Described | string>(column: Key) => Column<RecipeOf<Key>, string, NeedsOf<Key>>;

const sorting =
  (descending: boolean, nullsFirst: boolean): Sorting =>
  key =>
    columnOf(sortNode(columnNodeOf(key), descending, nullsFirst));

/** A sort key: ascending, nulls first. */
export const asc: Sorting = sorting(false, true);

/** A sort key: ascending, nulls first. */
export const asc_nulls_first: Sorting = asc;

/** A sort key: ascending, nulls last. */
export const asc_nulls_last: Sorting = sorting(false, false);

/** A sort key: descending, nulls last. */
export const desc: Sorting = sorting(true, false);

/** A sort key: descending, nulls first. */
export const desc_nulls_first: Sorting = sorting(true, true);

/** A sort key: descending, nulls last. */
export const desc_nulls_last: Sorting = desc;

type Span<Name, Needs> = Column<{ start: Date; end: Date }, Generated<Name>, Needs>;

/**
 * The time windows that a timestamp falls in, as the struct `window` of `start` and `end`. They last `duration`,
 * such as `'10 minutes'`, begin every `slide`, and are shifted from 1970-01-01 UTC by `offset`.
 */
export const window: <const Time extends ColumnOrName>(
  time: Time,
  duration: string,
  slide?: string,
  offset?: string,
) => Span<'window', NeedsOf<Time>> = (time, duration, slide = duration, offset = '0 second') =>
  columnOf(callOf('window', [time, duration, slide, offset], { text: [1, 2, 3] }));

/** A key for `groupBy` that joins rows into a session until there is a gap this long, as the struct `session_window`. */
export const session_window: <const Time extends ColumnOrName, Gap extends ColumnOr<string>>(
  time: Time,
  gap: Gap,
) => Span<'session_window', NeedsOf<Time> | ValueNeeds<Gap>> = wrapper('session_window', { text: [1] });
