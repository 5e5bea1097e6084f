import { AnalysisError } from '../../errors/index.js';
import { callNode } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { StructType } from '../../types/index.js';
import { aliasNode, asSortKey, columnNodeOf, exactName, listed, type Several } from '../column/arguments.js';
import { columnOf } from '../column/column.js';
import { literalOf } from '../column/literal.js';
import type { AllChecked } from '../typing/check.js';
import type { RowOfItems } from '../typing/data.js';
import type { TypeLike, ValueOfType } from '../typing/ddl.js';
import type { Columns, Framed, Mapped } from '../typing/frames.js';
import type { Shaped } from '../typing/names.js';
import type { Described, Listed } from '../typing/recipe.js';
import type { Selected } from '../typing/resolve.js';
import type { OpenRow, RowFrom } from '../typing/rows.js';
import type { Stored } from '../typing/values.js';
import { concurrencyOf } from '../udf/awaited.js';
import { checkedResult } from '../udf/boundary.js';
import { udf } from '../udf/udf.js';
import { checkedFunction } from '../udf/user-function.js';
import type { DataFrame } from './data-frame.js';
import { Frame } from './frame.js';
import { type Rows, replaced } from './map-awaited.js';

/** What a user's function gives, as a column of the stated type or else of the inferred one gives it back. */
export type Returned<Result, Type> = Type extends TypeLike
  ? ValueOfType<Type> | Extract<Stored<Result>, null>
  : Stored<Result>;

/** The values, as the columns that aggregates and sort keys read. */
type Valued<Value> = Shaped<RowOfItems<Value>>;

type Code = (...args: never[]) => unknown;

/** The key is kept beside the values' own columns, under a name that none of them has. */
const [KEY, VALUE] = ['\0key', 'value'];
const ROW = callNode('struct', { kind: 'star' });
const VALUES = { kind: 'star', except: [[KEY]] } as const;

function applied(code: Code, name: string, argument: ExprNode, type?: TypeLike): ExprNode {
  checkedFunction(code, `The first argument of ${name}`);
  return literalOf(udf(code as (value: unknown) => unknown, type!, { name, callOnNull: true })(columnOf(argument)));
}

/** A frame's rows, grouped by what a user's function gives for each. */
export function groupedByFunction<Made>(frame: Frame, keyOf: Code, type?: TypeLike): Made {
  return groupedByKey(frame, applied(keyOf, 'groupByKey', ROW, type));
}

export function groupedByKey<Made>(frame: Frame, key: ExprNode): Made {
  return new KeyValueGroupedDataset(frame.select([aliasNode(key, KEY), { kind: 'star' }]), true) as Made;
}

/** Values in groups by a key, for JavaScript functions to work on. Keys are equal when SQL finds them so. */
export class KeyValueGroupedDataset<Key = unknown, Value = OpenRow> {
  readonly #frame: Frame;
  readonly #value: ExprNode;

  /** These are made by `df.groupByKey`. A value is a row of the columns beside the key, or else the only one. */
  constructor(frame: Frame, isRow: boolean) {
    this.#frame = frame;
    this.#value = isRow ? callNode('struct', VALUES) : exactName(VALUE);
  }

  #aggregated(aggregates: readonly ExprNode[], frame = this.#frame): Frame {
    return frame.apply({ kind: 'group', keys: [aliasNode(exactName(KEY), 'key')], aggregates });
  }

  /** A row for each key, with its values under `name`. Each is wrapped, since `collect_list` drops nulls. */
  #groups(name: string, order: Several<unknown> = []): Frame {
    const keys = listed(order).map(key => asSortKey(columnNodeOf(key)));
    const values = callNode('collect_list', callNode('array', this.#value));
    return this.#aggregated([aliasNode(callNode('flatten', values), name)], this.#frame.apply({ kind: 'order', keys }));
  }

  #flatMapped<Made>(name: string, order: Several<unknown>, make: Code, schema?: TypeLike, single = false): Made {
    const call = checkedFunction(make, `The function of ${name}`) as (key: unknown, values: unknown) => unknown[];
    const all = ({ key, values }: OpenRow): unknown[] => call(key, values);
    const one = concurrencyOf(make) ? async (group: OpenRow) => [await all(group)] : (group: OpenRow) => [all(group)];
    return replaced(this.#groups('values', order), name, make, single ? one : all, schema).wrap();
  }

  /** Each different key, in the column `key`. */
  keys(): DataFrame<{ key: Key }> {
    return this.#aggregated([]).wrap();
  }

  /** Each key, and how many values it has. */
  count(): DataFrame<{ key: Key; 'count(1)': number }> {
    return this.#aggregated([callNode('count', literalOf(1))]).wrap();
  }

  /** Each key, and aggregates over the columns of its values. */
  agg<const Items extends Several<Described>>(
    ...aggregates: AllChecked<Valued<Value>, Items>
  ): Framed<RowFrom<['key', Key] | Selected<Valued<Value>, Listed<Items>>>, unknown> {
    return this.#aggregated(listed<unknown>(aggregates).map(columnNodeOf)).wrap();
  }

  /** Replaces each value by what a function returns, under the same key. With no type, it is inferred. */
  mapValues<Result, const Type extends TypeLike | undefined = undefined>(
    make: (value: Value) => Result,
    type?: Type,
  ): KeyValueGroupedDataset<Key, Returned<Result, Type>> {
    const pairs = this.#frame.select([exactName(KEY), aliasNode(applied(make, 'mapValues', this.#value, type), VALUE)]);
    if (pairs.fields[1].dataType.kind !== 'struct') return new KeyValueGroupedDataset(pairs, false);
    return new KeyValueGroupedDataset(pairs.select([exactName(KEY), { kind: 'star', qualifier: [VALUE] }]), true);
  }

  /** One row for each group, made by a function of its key and values. With no schema, it is inferred. */
  mapGroups<Item, const Schema extends TypeLike | undefined = undefined>(
    make: (key: Key, values: Value[]) => Item,
    schema?: Schema,
  ): Mapped<Item, Schema> {
    return this.#flatMapped('mapGroups', [], make, schema, true);
  }

  /** The rows that a function returns or yields for each group. With no schema, it is inferred. */
  flatMapGroups<Item, const Schema extends TypeLike | undefined = undefined>(
    make: (key: Key, values: Value[]) => Rows<Item>,
    schema?: Schema,
  ): Mapped<Item, Schema> {
    return this.#flatMapped('flatMapGroups', [], make, schema);
  }

  /** `flatMapGroups` with the values of each group sorted by these columns. */
  flatMapSortedGroups<
    const Order extends Columns<Valued<Value>>,
    Item,
    const Schema extends TypeLike | undefined = undefined,
  >(
    order: AllChecked<Valued<Value>, Order>,
    make: (key: Key, values: Value[]) => Rows<Item>,
    schema?: Schema,
  ): Mapped<Item, Schema> {
    return this.#flatMapped('flatMapSortedGroups', order, make, schema);
  }

  /** Each key, and its values combined two at a time into one. */
  reduceGroups(combine: (a: Value, b: Value) => Value): DataFrame<{ key: Key; value: Value }> {
    checkedFunction(combine, 'The function of reduceGroups');
    const { fields } = this.#frame.select([aliasNode(exactName(KEY), 'key'), aliasNode(this.#value, VALUE)]);
    const reduced = (key: Key, values: Value[]): unknown => [
      key,
      values.reduce((a, b) => checkedResult('given to reduceGroups', combine(a, b))),
    ];
    return this.#flatMapped('reduceGroups', [], reduced, new StructType(fields), true);
  }

  /** The rows that a function makes for each key of either side, from the values that each side has for it. */
  cogroup<Other, Item, const Schema extends TypeLike | undefined = undefined>(
    other: KeyValueGroupedDataset<Key, Other>,
    make: (key: Key, values: Value[], others: Other[]) => Rows<Item>,
    schema?: Schema,
  ): Mapped<Item, Schema> {
    return this.cogroupSorted(other, [] as never, [] as never, make, schema);
  }

  /** `cogroup` with the values of each side sorted by its own columns. */
  cogroupSorted<
    Other,
    const Order extends Columns<Valued<Value>>,
    const OtherOrder extends Columns<Valued<Other>>,
    Item,
    const Schema extends TypeLike | undefined = undefined,
  >(
    other: KeyValueGroupedDataset<Key, Other>,
    order: AllChecked<Valued<Value>, Order>,
    otherOrder: AllChecked<Valued<Other>, OtherOrder>,
    make: (key: Key, values: Value[], others: Other[]) => Rows<Item>,
    schema?: Schema,
  ): Mapped<Item, Schema> {
    checkedFunction(make, 'The function of cogroup');
    if (!(other instanceof KeyValueGroupedDataset)) {
      throw new AnalysisError('NOT_GROUPED_DATA', 'cogroup takes what groupByKey gives for the other frame.');
    }
    const left = this.#groups('values', order).node;
    const right = other.#groups('others', otherOrder).apply({ kind: 'rename', names: [['key', 'other']] }).node;
    const [key, otherKey] = [exactName('key'), exactName('other')];
    const on = callNode('<=>', key, otherKey);
    const both = new Frame(this.#frame.context, { kind: 'join', type: 'full', left, right, on });
    const items = [aliasNode(callNode('coalesce', key, otherKey), 'key'), exactName('values'), exactName('others')];
    const rowsFor = (row: OpenRow): Rows<Item> =>
      make(row.key as Key, (row.values ?? []) as Value[], (row.others ?? []) as Other[]);
    return replaced(both.select(items), 'cogroup', make, rowsFor, schema).wrap();
  }
}
