import { asSortKey, columnNodeOf, listed, type Several } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { AllChecked, Checked, Unlisted, WholeNames } from '../typing/check.js';
import type { TypeLike } from '../typing/ddl.js';
import type { Reachable } from '../typing/earlier.js';
import type { Keys, Mapped } from '../typing/frames.js';
import type { NameIn, RowOf, Shaped, Viewing } from '../typing/names.js';
import type { Narrowed } from '../typing/operations.js';
import type { Described, NeedsOf, ProvenBy, ValueNeeds } from '../typing/recipe.js';
import type { OpenRow } from '../typing/rows.js';
import { type ConcurrencyOptions, concurrencyOf } from '../udf/awaited.js';
import { checkedFunction } from '../udf/user-function.js';
import { FrameActions } from './actions.js';
import { filtered, randomSeed, type Seed, sampled, sorted, splitRandomly } from './choosing.js';
import { type AnyFrame, FRAME } from './frame.js';
import { groupedByFunction, type KeyValueGroupedDataset, type Returned } from './key-value.js';
import { mappedWholeAsync, type Partition, type Rows, replaced } from './map-awaited.js';
import { mappedWhole, statedSchema } from './map-rows.js';

type CheckedTest<F extends Shaped, Condition, Needs = ValueNeeds<Condition>> = Checked<
  F,
  Condition,
  Unlisted<Needs, Reachable<F, Needs>>
>;

type CheckedKeys<F extends Shaped, Items extends readonly unknown[]> = AllChecked<
  F,
  Items,
  Reachable<F, NeedsOf<Items>>,
  F
>;

type RowTest<F extends AnyFrame> = (row: RowOf<F>) => unknown;

/** The methods of a `DataFrame` that choose, order or replace whole rows. */
export abstract class RowMethods<Row extends object, Aliases> extends FrameActions<Row, Aliases> {
  /** The rows for which a condition is true: a column, SQL text, or a JavaScript function of the row, which may be async. */
  filter<F extends AnyFrame, V extends Shaped, Condition extends Described | string = string>(
    this: F & Viewing<V>,
    condition: CheckedTest<V, Condition> | RowTest<F>,
    options?: ConcurrencyOptions,
  ): Narrowed<F, V, ProvenBy<Condition>> {
    return filtered(this[FRAME], condition, options).wrap();
  }

  /** The same as `filter`. */
  where<F extends AnyFrame, V extends Shaped, Condition extends Described | string = string>(
    this: F & Viewing<V>,
    condition: CheckedTest<V, Condition> | RowTest<F>,
    options?: ConcurrencyOptions,
  ): Narrowed<F, V, ProvenBy<Condition>> {
    return filtered(this[FRAME], condition, options).wrap();
  }

  /** Sorts by the columns, ascending with nulls first unless one says otherwise. Equal rows keep their order. */
  orderBy<F extends AnyFrame, V extends Shaped, const Items extends Keys<V>>(
    this: F & Viewing<V>,
    ...columns: CheckedKeys<V, Items>
  ): F {
    return sorted(this[FRAME], columns).wrap();
  }

  /** The same as `orderBy`. */
  sort<F extends AnyFrame, V extends Shaped, const Items extends Keys<V>>(
    this: F & Viewing<V>,
    ...columns: CheckedKeys<V, Items>
  ): F {
    return sorted(this[FRAME], columns).wrap();
  }

  /** The same as `orderBy`, since a local frame is one partition. */
  sortWithinPartitions<F extends AnyFrame, V extends Shaped, const Items extends Keys<V>>(
    this: F & Viewing<V>,
    ...columns: CheckedKeys<V, Items>
  ): F {
    return sorted(this[FRAME], columns).wrap();
  }

  /** The first `n` rows. */
  limit(n: number): this {
    return this[FRAME].limit(n).wrap();
  }

  /** The rows after the first `n`. */
  offset(n: number): this {
    return this[FRAME].next({ kind: 'limit', offset: literalOf(n) });
  }

  /** Each different row once. */
  distinct(): this {
    return this[FRAME].next({ kind: 'distinct', porous: true });
  }

  /** The first row for each value of the named columns, or of all of them. */
  dropDuplicates<F extends AnyFrame, V extends Shaped, const Names extends Several<NameIn<V>>>(
    this: F & Viewing<V>,
    ...names: WholeNames<V, Names>
  ): F {
    const chosen = names.length > 0 ? [...listed(names as Several<string>)] : undefined;
    return this[FRAME].next({ kind: 'distinct', names: chosen, porous: true });
  }

  /** Keeps each row with the given probability. A seed gives the rows that Spark picks from one partition. */
  sample(fraction: number, seed?: Seed): this;
  /** With replacement, each row comes out `fraction` times on average. */
  sample(withReplacement: boolean, fraction: number, seed?: Seed): this;
  sample(...args: unknown[]): this {
    return sampled(this[FRAME], args).wrap();
  }

  /** Deals the rows at random into frames whose sizes follow the weights. */
  randomSplit(weights: readonly number[], seed: Seed = randomSeed()): this[] {
    return splitRandomly(this[FRAME], weights, seed).map(part => part.wrap());
  }

  /** The same as `randomSplit`. */
  randomSplitAsList(weights: readonly number[], seed?: Seed): this[] {
    return this.randomSplit(weights, seed);
  }

  /** Replaces each row by what a function returns. The schema is inferred from the first results, unless it is async. */
  map<F extends AnyFrame, Item, const Schema extends TypeLike | undefined = undefined>(
    this: F,
    make: (row: RowOf<F>) => Item,
    schema?: Schema,
    options?: ConcurrencyOptions,
  ): Mapped<Item, Schema> {
    const makeOne = checkedFunction(make, 'The first argument of map') as (row: OpenRow) => Item;
    const rowsFor = concurrencyOf(make, options)
      ? async (row: OpenRow) => [await makeOne(row)]
      : (row: OpenRow) => [makeOne(row)];
    return replaced(this[FRAME], 'map', make, rowsFor, schema, options).wrap();
  }

  /** Replaces each row by those that a function returns or yields. The schema is inferred, unless it is async. */
  flatMap<F extends AnyFrame, Item, const Schema extends TypeLike | undefined = undefined>(
    this: F,
    make: (row: RowOf<F>) => Rows<Item>,
    schema?: Schema,
    options?: ConcurrencyOptions,
  ): Mapped<Item, Schema> {
    const rowsFor = checkedFunction(make, 'The first argument of flatMap') as (row: OpenRow) => Rows<Item>;
    return replaced(this[FRAME], 'flatMap', make, rowsFor, schema, options).wrap();
  }

  /**
   * Replaces the rows by those that one call of a function makes of them all, since a local frame is one partition. An
   * async one reads them with `for await`.
   */
  mapPartitions<F extends AnyFrame, Item, const Schema extends TypeLike | undefined = undefined>(
    this: F,
    make: (rows: Partition<RowOf<F>>) => Rows<Item>,
    schema?: Schema,
    options?: ConcurrencyOptions,
  ): Mapped<Item, Schema> {
    const [frame, name] = [this[FRAME], 'mapPartitions'];
    const rowsFor = checkedFunction(make, `The first argument of ${name}`) as () => Iterable<Item>;
    if (!concurrencyOf(make, options)) return mappedWhole(frame, name, rowsFor, schema).wrap();
    return mappedWholeAsync(frame, name, rowsFor, statedSchema(frame, name, schema)).wrap();
  }

  /** Groups the rows by what a function gives for each. With no type for the key, it is inferred as a UDF's is. */
  groupByKey<F extends AnyFrame, Key, const Type extends TypeLike | undefined = undefined>(
    this: F,
    keyOf: (row: RowOf<F>) => Key,
    keyType?: Type,
  ): KeyValueGroupedDataset<Returned<Key, Type>, RowOf<F>> {
    return groupedByFunction(this[FRAME], keyOf, keyType);
  }

  /** Accepted so that Spark code runs. A local frame is one partition, so the rows stay as they are. */
  repartition<F extends AnyFrame, V extends Shaped, const Items extends PartitionArguments<V>>(
    this: F & Viewing<V>,
    ...countAndColumns: CheckedKeys<V, Items>
  ): F {
    return repartitioned(this, 'repartition', countAndColumns);
  }

  /** Accepted so that Spark code runs. A local frame is one partition, so the rows stay as they are. */
  repartitionByRange<F extends AnyFrame, V extends Shaped, const Items extends PartitionArguments<V>>(
    this: F & Viewing<V>,
    ...countAndColumns: CheckedKeys<V, Items>
  ): F {
    return repartitioned(this, 'repartition_by_range', countAndColumns);
  }

  /** Accepted so that Spark code runs. A local frame is one partition, so the rows stay as they are. */
  coalesce(partitions: number): this {
    return repartitioned(this, 'coalesce', [partitions]);
  }

  /** Advises the planner. `broadcast` makes this frame the side of a join that is held in a hash table. */
  hint(name: string, ...parameters: unknown[]): this {
    return this[FRAME].next({ kind: 'hint', name, parameters: listed(parameters).map(each => literalOf(each)) });
  }
}

type PartitionArguments<F extends Shaped> = Keys<F> | readonly [number, readonly (Described | string)[]];

/** Spark's hints of these names mean the same as its methods. */
function repartitioned<F extends AnyFrame>(given: F, name: string, args: readonly unknown[]): F {
  const parameters = args.flat().map(arg => (typeof arg === 'number' ? literalOf(arg) : columnNodeOf(arg)));
  const columns = parameters.filter(node => node.kind !== 'literal');
  if (columns.length > 0) given[FRAME].apply({ kind: 'order', keys: columns.map(asSortKey) });
  return given[FRAME].next({ kind: 'hint', name, parameters });
}
