import { valuesOf } from '../../columns/index.js';
import { AnalysisError, notImplemented } from '../../errors/index.js';
import { callNode, callWith, literalNode } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { GroupNode } from '../../syntax/query.js';
import { isNumeric } from '../../types/index.js';
import {
  aliasNode,
  type ColumnOrLiteral,
  columnNodeOf,
  exactName,
  listed,
  nameNode,
  type Several,
  sortNode,
} from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { Aggregates } from '../typing/aggregates.js';
import type { AllChecked, Checked, LateralNames } from '../typing/check.js';
import type { GroupedAway } from '../typing/earlier.js';
import type { Framed } from '../typing/frames.js';
import type { AliasesOf, NameIn, RowOf, Shaped } from '../typing/names.js';
import type { RowAfter } from '../typing/operations.js';
import type { Described, NeedsOf } from '../typing/recipe.js';
import type { OpenRow } from '../typing/rows.js';
import { isPlainObject } from '../values/shapes.js';
import type { Frame } from './frame.js';
import { groupedByKey, type KeyValueGroupedDataset } from './key-value.js';

export type Grouping = Pick<GroupNode, 'keys' | 'sets' | 'pivot'>;

/** The frame of a grouping's keys and of what one of its methods was given. */
type Result<F extends Shaped, Keys, Pivot, V extends Shaped, Given> = Framed<
  RowAfter<F, 'aggregate', Given, Pivot, Keys>,
  AliasesOf<F>,
  GroupedAway<V>,
  V | Given
>;

const MAX_PIVOT_VALUES = 10_000;
const RENAMED = new Map([
  ['mean', 'avg'],
  ['average', 'avg'],
  ['std', 'stddev'],
  ['size', 'count'],
]);

export function aggregatesOf(given: readonly unknown[]): ExprNode[] {
  if (given.length !== 1 || !isPlainObject(given[0])) return listed(given).map(columnNodeOf);
  return Object.entries(given[0]).map(([name, word]) => {
    const lower = String(word).toLowerCase();
    return callNode(RENAMED.get(lower) ?? lower, name === '*' ? literalOf(1) : nameNode(name));
  });
}

/** A column's different values in order, which takes a run of the frame. */
function pivotValues(frame: Frame, column: ExprNode): ExprNode[] {
  const different = frame.select([aliasNode(column, 'value')]).apply({ kind: 'distinct' });
  const ordered = different.apply({ kind: 'order', keys: [sortNode(exactName('value'))] }).limit(MAX_PIVOT_VALUES + 1);
  const values = valuesOf(ordered.execute('pivot without values').vectors[0]);
  if (values.length > MAX_PIVOT_VALUES) {
    const message = `The pivot column has more than ${MAX_PIVOT_VALUES} values. Pass those that you want to pivot().`;
    throw new AnalysisError('LIMIT_EXCEEDED.PIVOT_VALUES', message);
  }
  const [{ dataType }] = ordered.fields;
  return values.map(value => literalNode(value, dataType));
}

/** A frame's rows in groups, waiting for aggregates. The result has the keys, then the aggregates. */
export class RelationalGroupedDataset<
  F extends Shaped = Shaped,
  Keys = OpenRow,
  Pivoted = boolean,
  V extends Shaped = F,
> {
  readonly #frame: Frame;
  readonly #grouping: Grouping;

  constructor(frame: Frame, grouping: Grouping) {
    this.#frame = frame;
    this.#grouping = grouping;
  }

  #aggregated<Made>(aggregates: readonly ExprNode[]): Made {
    return this.#frame.next({ kind: 'group', ...this.#grouping, aggregates });
  }

  #each<Made>(call: string, given: readonly unknown[]): Made {
    const named = listed(given as Several<string>).map(name => nameNode(name));
    const fields = named.length > 0 ? this.#frame.select(named).fields : this.#frame.fields;
    const odd = named.length > 0 && fields.find(field => !isNumeric(field.dataType));
    if (odd)
      throw new AnalysisError(
        'NOT_NUMERIC_COLUMN',
        `${call}() takes numeric columns, and '${odd.name}' is ${odd.dataType.sql}.`,
      );
    const columns =
      named.length > 0 ? named : fields.filter(field => isNumeric(field.dataType)).map(field => exactName(field.name));
    return this.#aggregated(columns.map(column => callNode(call, column)));
  }

  /** Computes aggregates for each group: `agg(sum('qty').as('total'))`, or `agg({ qty: 'sum' })`. */
  agg<const Items extends Aggregates>(
    ...aggregates: AllChecked<V, Items, LateralNames<Items>>
  ): Result<F, Keys, Pivoted, V, Items> {
    return this.#aggregated(aggregatesOf(aggregates));
  }

  /** The number of rows in each group, as the column `count`. */
  count(): Result<F, Keys, Pivoted, V, 'count'> {
    return this.#aggregated([aliasNode(callNode('count', literalOf(1)), 'count')]);
  }

  /** The total of each named numeric column, or of all of them. */
  sum<const Names extends Several<NameIn<V>>>(
    ...names: AllChecked<V, Names>
  ): Result<F, Keys, Pivoted, V, { each: 'sum'; of: Names }> {
    return this.#each('sum', names);
  }

  /** The mean of each named numeric column, or of all of them. */
  avg<const Names extends Several<NameIn<V>>>(
    ...names: AllChecked<V, Names>
  ): Result<F, Keys, Pivoted, V, { each: 'avg'; of: Names }> {
    return this.#each('avg', names);
  }

  /** The mean of each named numeric column, or of all of them. */
  mean<const Names extends Several<NameIn<V>>>(
    ...names: AllChecked<V, Names>
  ): Result<F, Keys, Pivoted, V, { each: 'avg'; of: Names }> {
    return this.#each('avg', names);
  }

  /** The least value of each named numeric column, or of all of them. */
  min<const Names extends Several<NameIn<V>>>(
    ...names: AllChecked<V, Names>
  ): Result<F, Keys, Pivoted, V, { each: 'min'; of: Names }> {
    return this.#each('min', names);
  }

  /** The greatest value of each named numeric column, or of all of them. */
  max<const Names extends Several<NameIn<V>>>(
    ...names: AllChecked<V, Names>
  ): Result<F, Keys, Pivoted, V, { each: 'max'; of: Names }> {
    return this.#each('max', names);
  }

  /** The same groups, for JavaScript functions to work on. A key is an object of the grouping columns. */
  as(): KeyValueGroupedDataset<Keys, RowOf<F>> {
    const { keys, sets, pivot } = this.#grouping;
    if (sets || pivot) throw notImplemented('as() after a rollup, a cube, grouping sets or a pivot');
    const names = this.#frame.select(keys).fields.map(({ name }) => name);
    const members = keys.flatMap((key, index) => [literalOf(names[index]), key]);
    return groupedByKey(this.#frame, callWith('named_struct', members));
  }

  /**
   * Gives each aggregate a column for each value of another column. Without `values`, the frame is run now to find
   * them.
   */
  pivot<
    const Key extends Described | NameIn<V>,
    const Values extends readonly ColumnOrLiteral[] = readonly ColumnOrLiteral[],
  >(
    column: Checked<V, Key, NeedsOf<Key>, Values>,
    values?: Values,
  ): RelationalGroupedDataset<F, Keys, number extends Values['length'] ? true : Values, V> {
    if (this.#grouping.pivot) throw new AnalysisError('REPEATED_CLAUSE', 'A grouping can be pivoted only once.');
    if (this.#grouping.sets) {
      throw new AnalysisError(
        'UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY',
        'pivot() can follow groupBy(), and not a rollup, a cube or grouping sets.',
      );
    }
    const node = columnNodeOf(column);
    const pivot = { column: node, values: values?.map(value => literalOf(value)) ?? pivotValues(this.#frame, node) };
    return new RelationalGroupedDataset(this.#frame, { ...this.#grouping, pivot });
  }
}
