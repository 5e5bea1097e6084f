import { callWith } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { type ColumnOrLiteral, type ColumnOrName, exactName, operandOf } from '../column/arguments.js';
import { type Column, columnOf } from '../column/column.js';
import { literalOf } from '../column/literal.js';
import type { ArrayOf, ElementOf } from '../typing/calls.js';
import type { NeedsOf, RecipeOf, Step, Strict, ValueNeeds, ValueRecipe } from '../typing/recipe.js';
import { checkedFunction } from '../udf/user-function.js';

type Given<Recipe> = Column<Recipe, string, never>;
type Element<Source> = Given<ElementOf<RecipeOf<Source>>>;
type Key<Source> = Step<'key', RecipeOf<Source>>;
type Value<Source> = Step<'value', RecipeOf<Source>>;

/** The result is null when one of the collections is. */
type Made<Recipe, Sources, Body> = Column<
  Strict<Recipe, RecipeOf<Sources>>,
  string,
  NeedsOf<Sources> | ValueNeeds<Body>
>;

let lastId = 0;

/** Calls an arrow once, with a column for each parameter: as many as it declares, within what the function gives. */
function lambdaOf(arrow: unknown, fewest: number, most: number): ExprNode {
  const body = checkedFunction(arrow, 'A lambda') as (...parameters: Column[]) => unknown;
  const id = ++lastId;
  const parameters = ['x', 'y', 'z']
    .slice(0, Math.min(Math.max(body.length, fewest), most))
    .map(name => `${name}_${id}`);
  return { kind: 'lambda', parameters, body: literalOf(body(...parameters.map(name => columnOf(exactName(name))))) };
}

/** A function of so many operands and then lambdas, each with its fewest and most parameters. */
function higherOrder<Typed>(name: string, operands: number, ...lambdas: [fewest: number, most: number][]): Typed {
  const call = (...args: unknown[]): Column => {
    const arrows = lambdas.flatMap(([fewest, most], i) =>
      args[operands + i] === undefined ? [] : [lambdaOf(args[operands + i], fewest, most)],
    );
    return columnOf(callWith(name, [...args.slice(0, operands).map(operandOf), ...arrows]));
  };
  return call as Typed;
}

/** An array with the lambda's result for each element. A second parameter gets the position, from 0. */
export const transform: <const Source extends ColumnOrName, Body extends ColumnOrLiteral>(
  array: Source,
  change: (element: Element<Source>, index: Given<number>) => Body,
) => Made<ArrayOf<ValueRecipe<Body>>, Source, Body> = higherOrder('transform', 1, [1, 2]);

/** The elements that pass a test. A second parameter gets the position, from 0. */
export const filter: <const Source extends ColumnOrName, Body extends ColumnOrLiteral>(
  array: Source,
  test: (element: Element<Source>, index: Given<number>) => Body,
) => Made<RecipeOf<Source>, Source, Body> = higherOrder('filter', 1, [1, 2]);

/** Whether any element passes a test. */
export const exists: <const Source extends ColumnOrName, Body extends ColumnOrLiteral>(
  array: Source,
  test: (element: Element<Source>) => Body,
) => Made<Strict<boolean, ValueRecipe<Body>>, Source, Body> = higherOrder('exists', 1, [1, 1]);

/** Whether every element passes a test. */
export const forall: typeof exists = higherOrder('forall', 1, [1, 1]);

/** Folds an array into one value, starting from `initial`, and then applies `finish` to it. */
export const aggregate: <
  const Source extends ColumnOrName,
  const Initial extends ColumnOrName,
  Body extends ColumnOrLiteral,
  Final extends ColumnOrLiteral = Given<RecipeOf<Initial> | ValueRecipe<Body>>,
>(
  array: Source,
  initial: Initial,
  merge: (total: Given<RecipeOf<Initial> | null>, element: Element<Source>) => Body,
  finish?: (total: Given<RecipeOf<Initial> | null>) => Final,
) => Column<ValueRecipe<Final> | null, string, NeedsOf<Source | Initial> | ValueNeeds<Body | Final>> = higherOrder(
  'aggregate',
  2,
  [2, 2],
  [1, 1],
);

/** The same as `aggregate`. */
export const reduce: typeof aggregate = higherOrder('reduce', 2, [2, 2], [1, 1]);

/** The array in order, nulls last; or by a comparator that gives a negative, zero or positive INT. */
export const array_sort: <const Source extends ColumnOrName, Body extends ColumnOrLiteral = never>(
  array: Source,
  compare?: (left: Element<Source>, right: Element<Source>) => Body,
) => Made<RecipeOf<Source>, Source, Body> = higherOrder('array_sort', 1, [2, 2]);

/** An array with the lambda's result for each pair of elements. The shorter array is padded with nulls. */
export const zip_with: <
  const Left extends ColumnOrName,
  const Right extends ColumnOrName,
  Body extends ColumnOrLiteral,
>(
  left: Left,
  right: Right,
  combine: (left: Given<ElementOf<RecipeOf<Left>> | null>, right: Given<ElementOf<RecipeOf<Right>> | null>) => Body,
) => Made<ArrayOf<ValueRecipe<Body>>, Left | Right, Body> = higherOrder('zip_with', 2, [2, 2]);

type OfEntry<Source, Body> = (key: Given<Key<Source>>, value: Given<Value<Source>>) => Body;

/** The map with each key replaced by the lambda's result. */
export const transform_keys: <const Source extends ColumnOrName, Body extends ColumnOrLiteral>(
  map: Source,
  change: OfEntry<Source, Body>,
) => Made<Step<'mapOf', ValueRecipe<Body>, Value<Source>>, Source, Body> = higherOrder('transform_keys', 1, [2, 2]);

/** The map with each value replaced by the lambda's result. */
export const transform_values: <const Source extends ColumnOrName, Body extends ColumnOrLiteral>(
  map: Source,
  change: OfEntry<Source, Body>,
) => Made<Step<'mapOf', Key<Source>, ValueRecipe<Body>>, Source, Body> = higherOrder('transform_values', 1, [2, 2]);

/** The entries that pass a test. */
export const map_filter: <const Source extends ColumnOrName, Body extends ColumnOrLiteral>(
  map: Source,
  test: OfEntry<Source, Body>,
) => Made<RecipeOf<Source>, Source, Body> = higherOrder('map_filter', 1, [2, 2]);

/** A map with the lambda's result for each key of either map. A value that one lacks is null. */
export const map_zip_with: <
  const Left extends ColumnOrName,
  const Right extends ColumnOrName,
  Body extends ColumnOrLiteral,
>(
  left: Left,
  right: Right,
  combine: (key: Given<Key<Left | Right>>, left: Given<Value<Left> | null>, right: Given<Value<Right> | null>) => Body,
) => Made<Step<'mapOf', Key<Left | Right>, ValueRecipe<Body>>, Left | Right, Body> = higherOrder(
  'map_zip_with',
  2,
  [3, 3],
);
