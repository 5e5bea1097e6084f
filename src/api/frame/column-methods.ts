import type { ExprNode } from '../../syntax/expr.js';
import type { Metadata } from '../../types/index.js';
import {
  type ColumnOrLiteral,
  checkedText,
  columnNodeOf,
  listed,
  nameNode,
  type Several,
} from '../column/arguments.js';
import { type Column, columnOf } from '../column/column.js';
import { literalOf } from '../column/literal.js';
import { aliased } from '../column/nodes.js';
import { copiedMetadata } from '../schema/metadata.js';
import { rowSchemaOf } from '../schema/schema.js';
import type { Aggregates } from '../typing/aggregates.js';
import type { AllChecked, Checked, LateralNames } from '../typing/check.js';
import type { RowOfSchema, TypeLike } from '../typing/ddl.js';
import type { EarlierOf, GroupedAway, LeftBehind } from '../typing/earlier.js';
import type { Columns, Framed, Keys, RowNamed } from '../typing/frames.js';
import type { AliasesOf, Lookup, NameIn, OrUnknown, RowOf, Shaped, Viewing } from '../typing/names.js';
import type { AliasesAfter, Extended, OwnRow, Reshaped, RowAfter } from '../typing/operations.js';
import type { Described, Listed, NameFor, RecipeOf, Taken, ValueNeeds, ValueRecipe } from '../typing/recipe.js';
import type { Resolve, Selected } from '../typing/resolve.js';
import type { KnownNames, OpenEntry, OpenRow, RowFrom, Unaliased } from '../typing/rows.js';
import { keyOf } from './choosing.js';
import type { DataFrame } from './data-frame.js';
import { type AnyFrame, FRAME, type Frame } from './frame.js';
import { aggregatesOf, type Grouping, RelationalGroupedDataset } from './grouped.js';
import { RowMethods } from './row-methods.js';
import { transposed } from './transpose.js';

type OwnColumn<F extends Shaped, Name> = Column<
  Taken<Name, OrUnknown<Lookup<F, Name>>, Unaliased<keyof RowOf<F>>>,
  Name extends `${string}*` ? string : NameFor<Name>,
  never
>;

/** In subtotals a key is null. */
type Subtotalled<F extends Shaped, V extends Shaped, Items extends readonly unknown[]> = [V] extends [unknown]
  ? RelationalGroupedDataset<
      Shaped<OwnRow<F>, AliasesAfter<AliasesOf<F>, 'widen', null>>,
      RowAfter<F, 'subtotals', Listed<Items>>,
      false,
      V
    >
  : never;

type Item<F extends Shaped> = Described | NameIn<F>;

type OneOrMore<F extends Shaped> = Item<F> | readonly Item<F>[];

type AsList<Items> = Items extends readonly unknown[] ? Items : [Items];

type Unpivoted<F extends Shaped, Ids, Values, Variable, Value> = Framed<
  RowFrom<
    | Selected<F, AsList<Ids>>
    | [Variable, string]
    | [Value, [Values] extends [never] ? unknown : Resolve<F, RecipeOf<Values>>]
  >,
  AliasesOf<F>
>;

const entriesOf = <Value>(given: Readonly<Record<string, Value>> | ReadonlyMap<string, Value>): [string, Value][] =>
  given instanceof Map ? [...given] : Object.entries(given);

function grouped<Made>(frame: Frame, keys: Several<unknown>, sets?: Grouping['sets']): Made {
  return new RelationalGroupedDataset(frame, { keys: listed(keys).map(key => keyOf(frame, key)), sets }) as Made;
}

function ownColumn(frame: Frame, name: string): Column<never, never, never> {
  frame.select([nameNode(name)]);
  return columnOf(nameNode(name, frame.node.id));
}

function unpivoted<Made>(frame: Frame, ids: unknown, rest: readonly unknown[]): Made {
  const [values, variableName, valueName] = (rest.length === 2 ? [null, ...rest] : rest) as [unknown, string, string];
  const nodesOf = (columns: unknown): ExprNode[] => [columns].flat().map(columnNodeOf);
  return frame.next({
    kind: 'unpivot',
    ids: nodesOf(ids),
    values: values ? nodesOf(values) : undefined,
    variableName,
    valueName,
  });
}

/** The methods of a `DataFrame` that make, name, group or reshape columns. */
export abstract class ColumnMethods<Row extends object, Aliases> extends RowMethods<Row, Aliases> {
  /** A column of this very frame, which tells the two sides of a join apart. */
  col<F extends AnyFrame, V extends Shaped, Name extends NameIn<V>>(
    this: F & Viewing<V>,
    name: Checked<V, Name>,
  ): OwnColumn<V, Name> {
    return ownColumn(this[FRAME], name);
  }

  /** The same as `col`. */
  apply<F extends AnyFrame, V extends Shaped, Name extends NameIn<V>>(
    this: F & Viewing<V>,
    name: Checked<V, Name>,
  ): OwnColumn<V, Name> {
    return ownColumn(this[FRAME], name);
  }

  /** The hidden struct that describes each row's file: its `file_path`, `file_name`, `file_size` and more. */
  metadataColumn(name: '_metadata'): Column<unknown, string, never> {
    this[FRAME].select([nameNode(name)]);
    return columnOf(nameNode(name));
  }

  /** The columns whose names match a regular expression, which is written in backticks: ``colRegex('`a.*`')``. */
  colRegex(pattern: string): Column<unknown, string, never> {
    const [, qualifier, regex] = /^(?:(.+)\.)?`(.+)`$/s.exec(pattern) ?? [];
    if (regex === undefined) return ownColumn(this[FRAME], pattern);
    return columnOf({
      kind: 'star',
      pattern: regex,
      qualifier: qualifier ? [qualifier] : undefined,
      frame: this[FRAME].node.id,
    });
  }

  /** A frame of these columns. `*` is all of them, and `name.*` those of a struct or an alias. */
  select<F extends AnyFrame, V extends Shaped, const Items extends Columns<V>>(
    this: F & Viewing<V>,
    ...columns: AllChecked<V, Items, LateralNames<Items>, V>
  ): Reshaped<F, V, 'select', Listed<Items>> {
    return this[FRAME].select(listed<unknown>(columns).map(columnNodeOf)).wrap();
  }

  /** `select` for SQL expressions, whose names and types the compiler reads from the text as far as it can. */
  selectExpr<F extends AnyFrame, V extends Shaped, const Texts extends Several<string>>(
    this: F & Viewing<V>,
    ...expressions: Texts
  ): Reshaped<F, V, 'selectExpr', Texts>;
  /** `select` for SQL expressions, with the row that you state. */
  selectExpr<Result extends object = OpenRow>(...expressions: Several<string>): DataFrame<NoInfer<Result>>;
  selectExpr(...expressions: Several<string>): unknown {
    const items = listed(expressions).map(
      (text): ExprNode => ({ kind: 'sql', text: checkedText(text, 'An expression') }),
    );
    return this[FRAME].select(items).wrap();
  }

  /** Adds a column, or replaces the one with that name in its place. A plain value is a literal. */
  withColumn<F extends AnyFrame, V extends Shaped, Name extends NameIn<V>, const Value extends ColumnOrLiteral>(
    this: F & Viewing<V>,
    name: Name,
    column: Checked<V, Value, ValueNeeds<Value>>,
  ): Extended<F, V, 'withColumn', Name, ValueRecipe<Value>> {
    return this[FRAME].next({
      kind: 'withColumns',
      columns: [[checkedText(name, "A column's name"), literalOf(column)]],
    });
  }

  /** Adds or replaces several columns at once. */
  withColumns<F extends AnyFrame, V extends Shaped, const Added extends Readonly<Record<string, ColumnOrLiteral>>>(
    this: F & Viewing<V>,
    columns: {
      [Name in keyof Added]: Checked<V, Added[Name], Exclude<ValueNeeds<Added[Name]>, Exclude<keyof Added, Name>>>;
    },
  ): Extended<F, V, 'withColumns', Added>;
  withColumns(columns: ReadonlyMap<string, ColumnOrLiteral>): DataFrame<OpenRow>;
  withColumns(columns: Readonly<Record<string, unknown>> | ReadonlyMap<string, unknown>): unknown {
    return this[FRAME].next({
      kind: 'withColumns',
      columns: entriesOf(columns).map(([name, value]) => [name, literalOf(value)]),
    });
  }

  /** Replaces a column's metadata, which `schema` shows. As in Spark, an empty object changes nothing. */
  withMetadata<F extends AnyFrame, Name extends NameIn<F>>(this: F, name: Checked<F, Name>, metadata: Metadata): F {
    const column = aliased(nameNode(name), [name, copiedMetadata(metadata)]);
    return this[FRAME].next({ kind: 'withColumns', columns: [[name, column]] });
  }

  /** Renames a column. As in Spark, nothing happens if there is none of that name. */
  withColumnRenamed<F extends AnyFrame, V extends Shaped, From extends NameIn<V>, To extends string>(
    this: F & Viewing<V>,
    name: From,
    newName: To,
  ): Reshaped<F, V, 'rename', From, To> {
    return this[FRAME].next({
      kind: 'rename',
      names: [[checkedText(name, 'A name'), checkedText(newName, 'A new name')]],
    });
  }

  /** Renames several columns, one after another. */
  withColumnsRenamed<F extends AnyFrame, V extends Shaped, const Names extends Readonly<Record<string, string>>>(
    this: F & Viewing<V>,
    names: Names & { [Name in KnownNames<RowOf<V>>]?: string },
  ): Reshaped<F, V, 'renameAll', Names>;
  withColumnsRenamed(names: ReadonlyMap<string, string>): DataFrame<OpenRow>;
  withColumnsRenamed(names: Readonly<Record<string, string>> | ReadonlyMap<string, string>): unknown {
    return this[FRAME].next({ kind: 'rename', names: entriesOf(names) });
  }

  /** Leaves columns out. As in Spark, a name that matches none is ignored. */
  drop<F extends AnyFrame, V extends Shaped, const Items extends Columns<V>>(
    this: F & Viewing<V>,
    ...columns: Items | NoInfer<KnownNames<RowOf<V>>>[]
  ): Reshaped<F, V, 'drop', Listed<Items>, Exclude<EarlierOf<V>, string>> {
    const dropped = listed<unknown>(columns).map(each => (typeof each === 'string' ? each : columnNodeOf(each)));
    return this[FRAME].next({ kind: 'drop', columns: dropped });
  }

  /** The same frame. */
  toDF(): this;
  /** Gives all the columns new names, in order. */
  toDF<F extends AnyFrame, V extends Shaped, const Names extends Several<string>>(
    this: F & Viewing<V>,
    ...names: Names
  ): Framed<RowNamed<Listed<Names>[number]>, AliasesOf<F>, LeftBehind<V>>;
  toDF(...names: Several<string>): unknown {
    return names.length === 0 ? this : this[FRAME].next({ kind: 'toDF', shape: [...listed(names)] });
  }

  /** Picks, orders and casts the columns to fit a schema. A nullable field that is absent becomes null. */
  to<F extends AnyFrame, V extends Shaped, const Schema extends TypeLike>(
    this: F & Viewing<V>,
    schema: Schema,
  ): Framed<RowOfSchema<Schema>, AliasesOf<F>, LeftBehind<V>> {
    return this[FRAME].next({ kind: 'toDF', shape: rowSchemaOf(schema, this[FRAME].settings) });
  }

  /** Groups the rows by the columns, for `agg`, `count` or `pivot`. */
  groupBy<F extends AnyFrame, V extends Shaped, const Items extends Keys<V>>(
    this: F & Viewing<V>,
    ...columns: AllChecked<V, Items, never, V>
  ): RelationalGroupedDataset<F, RowAfter<F, 'select', Listed<Items>>, false, V> {
    return grouped(this[FRAME], columns);
  }

  /** `groupBy` with a subtotal for each leading part of the columns, and a grand total. */
  rollup<F extends AnyFrame, V extends Shaped, const Items extends Keys<V>>(
    this: F & Viewing<V>,
    ...columns: AllChecked<V, Items, never, V>
  ): Subtotalled<F, V, Items> {
    return grouped(this[FRAME], columns, 'rollup');
  }

  /** `groupBy` with a subtotal for each subset of the columns. */
  cube<F extends AnyFrame, V extends Shaped, const Items extends Keys<V>>(
    this: F & Viewing<V>,
    ...columns: AllChecked<V, Items, never, V>
  ): Subtotalled<F, V, Items> {
    return grouped(this[FRAME], columns, 'cube');
  }

  /** `groupBy` with a subtotal for each of the given subsets of the columns. */
  groupingSets<
    F extends AnyFrame,
    V extends Shaped,
    const Sets extends readonly (readonly Item<V>[])[],
    const Items extends Columns<V>,
  >(
    this: F & Viewing<V>,
    sets: Checked<V, Sets>,
    ...columns: AllChecked<V, Items, never, V>
  ): Subtotalled<F, V, Items> {
    return grouped(
      this[FRAME],
      columns,
      (sets as Sets).map(set => set.map(columnNodeOf)),
    );
  }

  /** Computes aggregates over all the rows, as one row. */
  agg<F extends AnyFrame, V extends Shaped, const Items extends Aggregates>(
    this: F & Viewing<V>,
    ...aggregates: AllChecked<V, Items, LateralNames<Items>, V>
  ): Framed<RowAfter<F, 'aggregate', Items, false>, unknown, GroupedAway<V>, V> {
    return this[FRAME].next({ kind: 'group', keys: [], aggregates: aggregatesOf(aggregates) });
  }

  /** Turns columns into rows: one for each of `values`, with its name and its value beside the `ids`. */
  unpivot<
    F extends AnyFrame,
    const Ids extends OneOrMore<F>,
    Variable extends string,
    Value extends string,
    const Values extends OneOrMore<F> = never,
  >(
    this: F,
    ids: Checked<F, Ids>,
    values: Checked<F, Values> | null,
    variableName: Variable,
    valueName: Value,
  ): Unpivoted<F, Ids, Values, Variable, Value>;
  /** Without `values`, it takes every column that is not an id. */
  unpivot<F extends AnyFrame, const Ids extends OneOrMore<F>, Variable extends string, Value extends string>(
    this: F,
    ids: Checked<F, Ids>,
    variableName: Variable,
    valueName: Value,
  ): Unpivoted<F, Ids, never, Variable, Value>;
  unpivot(ids: unknown, ...rest: unknown[]): unknown {
    return unpivoted(this[FRAME], ids, rest);
  }

  /** The same as `unpivot`. */
  melt<
    F extends AnyFrame,
    const Ids extends OneOrMore<F>,
    Variable extends string,
    Value extends string,
    const Values extends OneOrMore<F> = never,
  >(
    this: F,
    ids: Checked<F, Ids>,
    values: Checked<F, Values> | null,
    variableName: Variable,
    valueName: Value,
  ): Unpivoted<F, Ids, Values, Variable, Value>;
  /** Without `values`, it takes every column that is not an id. */
  melt<F extends AnyFrame, const Ids extends OneOrMore<F>, Variable extends string, Value extends string>(
    this: F,
    ids: Checked<F, Ids>,
    variableName: Variable,
    valueName: Value,
  ): Unpivoted<F, Ids, never, Variable, Value>;
  melt(ids: unknown, ...rest: unknown[]): unknown {
    return unpivoted(this[FRAME], ids, rest);
  }

  /** Turns rows into columns, named by the index column or else the first. The frame is run now. */
  transpose<F extends AnyFrame, const Index extends Item<F> = string>(
    this: F,
    index?: Checked<F, Index>,
  ): DataFrame<RowFrom<['key', string] | OpenEntry>> {
    return transposed(this[FRAME], index === undefined ? undefined : columnNodeOf(index)).wrap();
  }
}
