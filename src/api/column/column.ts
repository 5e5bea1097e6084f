import { parseName } from '../../sql/index.js';
import { callNode, callWith } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { Metadata } from '../../types/index.js';
import type { TypeLike, ValueOfType } from '../typing/ddl.js';
import type { Memory } from '../typing/earlier.js';
import type {
  Constant,
  Described,
  Fields,
  Grown,
  HasField,
  Listed,
  NameBehind,
  PROVEN,
  ProvenBy,
  Renamed,
  Step,
  Strict,
  TRAITS,
  Unmatched,
  ValueNeeds,
  ValueRecipe,
} from '../typing/recipe.js';
import { listElements } from '../values/shapes.js';
import { type ColumnOrLiteral, listed, type Several, sortNode } from './arguments.js';
import { literalOf } from './literal.js';
import { NODE } from './node-key.js';
import { nodeText } from './node-text.js';
import { aliased, branchOf, cast, openCase } from './nodes.js';
import { type WindowSpec, windowNodeOf } from './window.js';

type Combined<Rule, Recipe, Needs, Other> = Column<
  Step<Rule, Recipe, ValueRecipe<Other>>,
  string,
  Needs | ValueNeeds<Other>
>;

type Test<Recipe, Needs, Other> = Column<
  Strict<boolean, Recipe | ValueRecipe<Other>>,
  string,
  Needs | ValueNeeds<Other>
>;

type Operands<Recipe> = Recipe extends Strict<boolean, infer Args> ? Args : Recipe;

type Both<Recipe, Other> =
  Operands<Recipe | ValueRecipe<Other>> extends infer Args
    ? [Args] extends [boolean]
      ? boolean
      : Strict<boolean, Args>
    : never;

type Regrown<Recipe, Other> =
  Recipe extends Grown<infer Actual, infer Needs>
    ? Grown<Both<Actual, Other>, Needs | ValueNeeds<Other>>
    : Grown<Both<boolean, Other>, ValueNeeds<Other>>;

/**
 * Conditions of one type give that type again, so that `conditions.reduce((a, b) => a.or(b))` compiles. So does a
 * constant with any condition, for `let all = lit(true); all = all.and(...)`.
 */
type Connected<Recipe, Needs, Other, Proven = never> = Column<
  Joint<Recipe, Other>,
  string,
  Needs | AddedNeeds<Recipe, Other>,
  Proven
>;

type Joint<Recipe, Other> = [Recipe] extends [Constant<infer Value extends boolean>]
  ? Constant<Value> & Regrown<Recipe, Other>
  : Both<Recipe, Other>;

type AddedNeeds<Recipe, Other> = [Recipe] extends [Constant<boolean>] ? never : ValueNeeds<Other>;

type KeptName<Name> = Name extends string ? Name : string;

/**
 * An expression over a frame's columns. It belongs to no frame until one receives it, so its type carries a recipe
 * for its result, its name and the names that it needs. A bare `Column` is any column, and fits any frame.
 * `Proven` has the columns that are not null where a condition holds, and plays no part in assignment.
 *
 * In its methods a plain value is a literal, a string too: compare two columns with `col('a').gt(col('b'))`.
 */
export class Column<out Recipe = unknown, out Name = unknown, out Needs = unknown, Proven = never> {
  declare readonly [TRAITS]: { readonly recipe: Recipe; readonly name: Name; readonly needs: Needs };
  declare readonly [PROVEN]: Memory<Proven>;
  readonly [NODE]: ExprNode;

  /** Columns are made by `col`, `lit`, `expr` and the other functions. @internal */
  constructor(node: ExprNode) {
    this[NODE] = node;
  }

  #call(name: string, ...others: unknown[]): Column<never, never, never> {
    return columnOf(callNode(name, this[NODE], ...others.map(other => literalOf(other))));
  }

  /** The sum. */
  plus<const Other extends ColumnOrLiteral>(other: Other): Combined<'+', Recipe, Needs, Other> {
    return this.#call('+', other);
  }

  /** The difference. */
  minus<const Other extends ColumnOrLiteral>(other: Other): Combined<'-', Recipe, Needs, Other> {
    return this.#call('-', other);
  }

  /** The product. */
  multiply<const Other extends ColumnOrLiteral>(other: Other): Combined<'*', Recipe, Needs, Other> {
    return this.#call('*', other);
  }

  /** The quotient, which is fractional even for two integers. */
  divide<const Other extends ColumnOrLiteral>(other: Other): Combined<'/', Recipe, Needs, Other> {
    return this.#call('/', other);
  }

  /** The remainder, with the sign of this column. */
  mod<const Other extends ColumnOrLiteral>(other: Other): Combined<'%', Recipe, Needs, Other> {
    return this.#call('%', other);
  }

  /** The bits that are set in both integers. */
  bitwiseAND<const Other extends ColumnOrLiteral>(other: Other): Combined<'+', Recipe, Needs, Other> {
    return this.#call('&', other);
  }

  /** The bits that are set in either integer. */
  bitwiseOR<const Other extends ColumnOrLiteral>(other: Other): Combined<'+', Recipe, Needs, Other> {
    return this.#call('|', other);
  }

  /** The bits that are set in only one of the integers. */
  bitwiseXOR<const Other extends ColumnOrLiteral>(other: Other): Combined<'+', Recipe, Needs, Other> {
    return this.#call('^', other);
  }

  /** Whether the two are equal. It is null when either is null. */
  equalTo<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('=', other);
  }

  /** Whether the two differ. It is null when either is null. */
  notEqual<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('=', other).#call('not');
  }

  /** Whether the two are equal, where null equals null and nothing else. */
  eqNullSafe<const Other extends ColumnOrLiteral>(other: Other): Column<boolean, string, Needs | ValueNeeds<Other>> {
    return this.#call('<=>', other);
  }

  /** Whether this is greater. */
  gt<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('>', other);
  }

  /** Whether this is greater or equal. */
  geq<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('>=', other);
  }

  /** Whether this is less. */
  lt<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('<', other);
  }

  /** Whether this is less or equal. */
  leq<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('<=', other);
  }

  /** Whether both conditions hold. False wins over null. */
  and<const Other extends ColumnOrLiteral>(other: Other): Connected<Recipe, Needs, Other, Proven | ProvenBy<Other>> {
    return this.#call('and', other);
  }

  /** Whether either condition holds. True wins over null. */
  or<const Other extends ColumnOrLiteral>(other: Other): Connected<Recipe, Needs, Other> {
    return this.#call('or', other);
  }

  /** Whether the text matches a pattern in which `%` is any text and `_` any one character. */
  like<const Other extends ColumnOrLiteral>(pattern: Other): Test<Recipe, Needs, Other> {
    return this.#call('like', pattern);
  }

  /** `like`, in any case. */
  ilike<const Other extends ColumnOrLiteral>(pattern: Other): Test<Recipe, Needs, Other> {
    return this.#call('ilike', pattern);
  }

  /** Whether a Java regular expression matches anywhere in the text. */
  rlike<const Other extends ColumnOrLiteral>(pattern: Other): Test<Recipe, Needs, Other> {
    return this.#call('rlike', pattern);
  }

  /** Whether the text has the other in it. */
  contains<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('contains', other);
  }

  /** Whether the text starts with the other. */
  startsWith<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('startswith', other);
  }

  /** Whether the text ends with the other. */
  endsWith<const Other extends ColumnOrLiteral>(other: Other): Test<Recipe, Needs, Other> {
    return this.#call('endswith', other);
  }

  /** Whether the value lies between the two, both included. */
  between<const Lower extends ColumnOrLiteral, const Upper extends ColumnOrLiteral>(
    lower: Lower,
    upper: Upper,
  ): Test<Recipe, Needs, Lower | Upper> {
    return this.#call('>=', lower).#call('and', this.#call('<=', upper));
  }

  /** Whether the value is one of these. It is null, and not false, when one of them is null. */
  isin<const Values extends readonly (ColumnOrLiteral | ReadonlySet<unknown>)[]>(
    ...values: Values
  ): Test<Recipe, Needs, Listed<Values>[number]> {
    const only = values.length === 1 && !(values[0] instanceof Uint8Array) && listElements(values[0]);
    return this.isInCollection(Array.from(only || values)) as Column<never, never, never>;
  }

  /** `isin` for any collection. */
  isInCollection<Value>(values: Iterable<Value>): Test<Recipe, Needs, Value> {
    return columnOf(callWith('in', [this[NODE], ...Array.from(values, value => literalOf(value))]));
  }

  /** Whether the value is null. */
  isNull(): Column<boolean, string, Needs> {
    return this.#call('isnull');
  }

  /** Whether the value is not null. */
  isNotNull(): Column<boolean, string, Needs, NameBehind<Recipe>> {
    return this.#call('isnotnull');
  }

  /** Whether the value is NaN. It is false for null. */
  isNaN(): Column<boolean, string, Needs> {
    return this.#call('isnan');
  }

  /** So many characters or bytes from a position, which counts from 1. */
  substr<const Start extends number | Described, const Length extends number | Described>(
    start: Start,
    length: Length,
  ): Column<Strict<Step<'sequence', Recipe>, ValueRecipe<Start | Length>>, string, Needs | ValueNeeds<Start | Length>> {
    return this.#call('substr', start, length);
  }

  /** Adds a branch to a column that was started with `when`. */
  when<Condition extends Described | boolean, const Value extends ColumnOrLiteral>(
    condition: Condition,
    value: Value,
  ): Column<Recipe | ValueRecipe<Value>, string, Needs | ValueNeeds<Condition | Value>> {
    const { branches } = openCase(this[NODE], 'when');
    return columnOf({ kind: 'case', branches: [...branches, branchOf(condition, value)] });
  }

  /** The value for the rows that no `when` matched. Without it they are null. */
  otherwise<const Value extends ColumnOrLiteral>(
    value: Value,
  ): Column<Exclude<Recipe, Unmatched> | ValueRecipe<Value>, string, Needs | ValueNeeds<Value>> {
    return columnOf({ ...openCase(this[NODE], 'otherwise'), otherwise: literalOf(value) });
  }

  /** An array's element at a position from 0, a map's value for a key, or a struct's field. */
  getItem<const Key extends ColumnOrLiteral>(key: Key): Combined<'item', Recipe, Needs, Key> {
    return columnOf({ kind: 'extract', child: this[NODE], key: literalOf(key) });
  }

  /** The same as `getItem`. */
  apply<const Key extends ColumnOrLiteral>(key: Key): Combined<'item', Recipe, Needs, Key> {
    return this.getItem(key);
  }

  /** A struct's field, or that field of each struct in an array. */
  getField<Field extends string>(
    name: Field,
  ): Column<Step<'item', Recipe, Constant<Field>>, string, Needs | HasField<Recipe, Field>> {
    return columnOf({ kind: 'extract', child: this[NODE], key: literalOf(name) });
  }

  /** The struct with a field added or replaced. A dotted name reaches into nested structs. */
  withField<Field extends string, const Value extends ColumnOrLiteral>(
    name: Field,
    value: Value,
  ): Column<
    Step<'withField', Recipe, Fields<[Described<ValueRecipe<Value>, Field>]>>,
    string,
    Needs | ValueNeeds<Value>
  > {
    return columnOf({ kind: 'updateField', child: this[NODE], path: parseName(name), value: literalOf(value) });
  }

  /** The struct without these fields. A dotted name reaches into nested structs. */
  dropFields<const Names extends Several<string>>(
    ...names: Names
  ): Column<Step<'dropFields', Recipe, Listed<Names>[number]>, string, Needs> {
    const drop = (child: ExprNode, name: string): ExprNode => ({ kind: 'updateField', child, path: parseName(name) });
    return columnOf(listed(names).reduce(drop, this[NODE]));
  }

  /** Names the column, and may give it metadata. */
  as<Alias extends string>(name: Alias, metadata?: Metadata): Column<Recipe, Alias, Needs>;
  /** Names the several columns of a generator such as `posexplode`. */
  as<const Names extends Several<string>>(...names: Names): Column<Recipe, Renamed<Name, Listed<Names>>, Needs>;
  as(...names: readonly unknown[]): Column {
    return columnOf(aliased(this[NODE], names));
  }

  /** Names the column, and may give it metadata. */
  alias<Alias extends string>(name: Alias, metadata?: Metadata): Column<Recipe, Alias, Needs>;
  /** Names the several columns of a generator such as `posexplode`. */
  alias<const Names extends Several<string>>(...names: Names): Column<Recipe, Renamed<Name, Listed<Names>>, Needs>;
  alias(...names: readonly unknown[]): Column {
    return columnOf(aliased(this[NODE], names));
  }

  /** The same as `as`. */
  name<Alias extends string>(name: Alias): Column<Recipe, Alias, Needs> {
    return this.as(name);
  }

  /** Converts to a type, given as DDL text or from `types`. In ANSI mode a value that does not fit is an error. */
  cast<const Type extends TypeLike>(
    type: Type,
  ): Column<Step<'cast', Recipe, ValueOfType<Type>>, KeptName<Name>, Needs> {
    return columnOf(cast(this[NODE], type, false));
  }

  /** The same as `cast`. */
  astype<const Type extends TypeLike>(
    type: Type,
  ): Column<Step<'cast', Recipe, ValueOfType<Type>>, KeptName<Name>, Needs> {
    return this.cast(type);
  }

  /** `cast` that gives null for a value that does not fit. */
  try_cast<const Type extends TypeLike>(
    type: Type,
  ): Column<Step<'tryCast', Recipe, ValueOfType<Type>>, KeptName<Name>, Needs> {
    return columnOf(cast(this[NODE], type, true));
  }

  /** A sort key: ascending, nulls first. */
  asc(): Column<Recipe, string, Needs> {
    return columnOf(sortNode(this[NODE], false));
  }

  /** A sort key: ascending, nulls first. */
  asc_nulls_first(): Column<Recipe, string, Needs> {
    return columnOf(sortNode(this[NODE], false, true));
  }

  /** A sort key: ascending, nulls last. */
  asc_nulls_last(): Column<Recipe, string, Needs> {
    return columnOf(sortNode(this[NODE], false, false));
  }

  /** A sort key: descending, nulls last. */
  desc(): Column<Recipe, string, Needs> {
    return columnOf(sortNode(this[NODE], true));
  }

  /** A sort key: descending, nulls first. */
  desc_nulls_first(): Column<Recipe, string, Needs> {
    return columnOf(sortNode(this[NODE], true, true));
  }

  /** A sort key: descending, nulls last. */
  desc_nulls_last(): Column<Recipe, string, Needs> {
    return columnOf(sortNode(this[NODE], true, false));
  }

  /** Computes this aggregate or window function for each row over a window, or over the whole frame. */
  over<Spec extends WindowSpec = WindowSpec<never>>(
    window?: Spec,
  ): Column<Recipe, string, Needs | Spec[typeof TRAITS]['needs']> {
    return columnOf({ kind: 'over', child: this[NODE], window: windowNodeOf(window) });
  }

  /** In a subquery or a lateral join, marks a column as one of the frame around it. */
  outer(): Column<unknown, Name, never> {
    const node = this[NODE];
    return columnOf(node.kind === 'name' ? { ...node, outer: true } : node);
  }

  /** Prints the expression. */
  explain(): void {
    console.log(this.toString());
  }

  /** The expression as text. */
  toString(): string {
    return nodeText(this[NODE]);
  }
}

Object.defineProperty(Column.prototype, Symbol.for('nodejs.util.inspect.custom'), {
  value(this: Column): string {
    return `Column<'${this}'>`;
  },
});

/** A column that fits whatever type its maker declares. */
export const columnOf = (node: ExprNode): Column<never, never, never> => new Column(node);
