import { AnalysisError } from '../../errors/index.js';
import type { Attribute } from '../../plan/expr.js';
import { callNode, callWith } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import { type DataType, isFloating, isNumeric } from '../../types/index.js';
import { castNode, exactName, nameNode } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { Checked } from '../typing/check.js';
import type { EarlierOf } from '../typing/earlier.js';
import type { ColumnsOf, Framed } from '../typing/frames.js';
import type { AliasesOf, NameIn, SHAPE, Shaped, Viewing } from '../typing/names.js';
import type { Extended, Narrowed } from '../typing/operations.js';
import type { RowFrom, Spelt, Widened } from '../typing/rows.js';
import { describeValue, isObject, mapEntries } from '../values/shapes.js';
import type { Frame } from './frame.js';

type Plain = string | number | bigint | boolean;

type Subset<F extends Shaped> = NameIn<F> | readonly NameIn<F>[];

/** The columns that a subset is sure to name. */
type NamesIn<Names> = Names extends readonly unknown[]
  ? number extends Names['length']
    ? never
    : Spelt<Names[number]>
  : Spelt<Names>;

/** The functions of the frame `F`, whose view is `V`. */
type Of<F, V> = DataFrameNaFunctions<F & Viewing<V>>;

type Replaced<F extends Shaped, To> = null extends To
  ? Framed<RowFrom<Widened<ColumnsOf<F>, null>>, AliasesOf<F>, EarlierOf<F>>
  : F;

interface DropOptions {
  readonly how?: 'any' | 'all';
  readonly thresh?: number;
  readonly subset?: string | readonly string[];
}

/** The types of column that a value can stand in. */
function suits(value: unknown): (type: DataType) => boolean {
  if (typeof value === 'number' || typeof value === 'bigint') return isNumeric;
  if (typeof value === 'string' || typeof value === 'boolean') return type => type.kind === typeof value;
  throw new AnalysisError(
    'NOT_BOOL_OR_FLOAT_OR_INT_OR_STR',
    `Expected a number, a string or a boolean, and got ${describeValue(value)}.`,
  );
}

const entriesOf = (given: object): (readonly [unknown, unknown])[] => [...(mapEntries(given) ?? Object.entries(given))];

/** A column in which NaN is null too. */
const nanAsNull = (column: ExprNode, type: DataType): ExprNode =>
  isFloating(type) ? callNode('nanvl', column, castNode(literalOf(null), type)) : column;

function atLeast(count: number, conditions: readonly ExprNode[]): ExprNode {
  if (count === conditions.length && count > 0) return count === 1 ? conditions[0] : callWith('and', conditions);
  const holding = callNode('array_remove', callWith('array', [literalOf(false), ...conditions]), literalOf(false));
  return callNode('>=', callNode('size', holding), literalOf(count));
}

function columnsIn(frame: Frame, subset: unknown): [ExprNode, Attribute][] {
  if (subset === undefined || subset === null || subset === '*') {
    return frame.node.analyzed.columns.map(column => [exactName(column.name), column]);
  }
  const nodes = [subset as string].flat().map(name => nameNode(name));
  return frame.select(nodes).node.analyzed.columns.map((column, i) => [nodes[i], column]);
}

/** Gives a column's new value, or false to leave it alone. */
type Change = (column: ExprNode, type: DataType, index: number) => ExprNode | false;

/** Rewrites the top-level columns among those named, under the names that they have. */
function rewritten(frame: Frame, subset: unknown, change: Change): Frame {
  const names = new Map(frame.node.analyzed.columns.map(({ id, name }) => [id, name]));
  const columns = columnsIn(frame, subset).flatMap(([node, { id, type }], index) => {
    const changed = names.has(id) && change(node, type, index);
    return changed ? [[names.get(id)!, changed] as const] : [];
  });
  // A name that two columns share is reported as ambiguous, and not as given twice.
  frame.select(columns.map(([, value]) => value));
  return frame.apply({ kind: 'withColumns', columns });
}

/** The ways to deal with missing values, which are null and NaN. */
export class DataFrameNaFunctions<out Owner = Shaped> {
  declare readonly [SHAPE]: Owner;
  readonly #frame: Frame;

  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /** Leaves out the rows with any missing value. */
  drop<F extends Shaped, V extends Shaped>(this: Of<F, V>, how?: 'any'): Extended<F, V, 'dropNulls'>;
  /** Leaves out the rows with any missing value in these columns. */
  drop<F extends Shaped, V extends Shaped, const Names extends readonly NameIn<V>[]>(
    this: Of<F, V>,
    subset: Checked<V, Names>,
  ): Narrowed<F, V, NamesIn<Names>>;
  /** Leaves out the rows with any missing value in these columns. */
  drop<F extends Shaped, V extends Shaped, const Names extends Subset<V>>(
    this: Of<F, V>,
    ...args: [how: 'any', subset: Checked<V, Names>] | [{ how?: 'any'; thresh?: undefined; subset: Checked<V, Names> }]
  ): Narrowed<F, V, NamesIn<Names>>;
  /** Leaves out the rows in which `any` or `all` are missing, or that have fewer than so many values. */
  drop<F extends Shaped, V extends Shaped, const Names extends Subset<V> = string>(
    this: Of<F, V>,
    how: 'any' | 'all' | number,
    subset?: Checked<V, Names>,
  ): F;
  /** Takes PySpark's arguments by name. */
  drop<F extends Shaped>(this: DataFrameNaFunctions<F>, options: DropOptions): F;
  drop(first?: unknown, second?: unknown): unknown {
    const byPosition = Array.isArray(first)
      ? { subset: first }
      : { [typeof first === 'number' ? 'thresh' : 'how']: first, subset: second };
    const {
      how = 'any',
      thresh,
      subset,
    } = (isObject(first) && !Array.isArray(first) ? first : byPosition) as DropOptions;
    if (how !== 'any' && how !== 'all') {
      throw new AnalysisError(
        'VALUE_NOT_ANY_OR_ALL',
        `na.drop takes 'any' or 'all', and got '${how}'. Pass columns in an array.`,
      );
    }
    const present = columnsIn(this.#frame, subset).map(([node, { type }]) =>
      callNode('isnotnull', nanAsNull(node, type)),
    );
    return this.#frame.next({
      kind: 'filter',
      condition: atLeast(thresh ?? (how === 'any' ? present.length : 1), present),
    });
  }

  /** Replaces missing values in the columns of the value's kind, among those named or all. */
  fill<F extends Shaped, V extends Shaped, Value extends Plain, const Names extends Subset<V> = never>(
    this: Of<F, V>,
    value: Value,
    subset?: Checked<V, Names>,
  ): Extended<F, V, [Names] extends [never] ? 'fillAll' : 'fill', Value, NamesIn<Names>>;
  /** Replaces missing values in each named column by its own value, which is cast to the column's type. */
  fill<F extends Shaped, V extends Shaped, const Values extends Readonly<Record<string, Plain>>>(
    this: Of<F, V>,
    values: Values & NoInfer<Checked<V, unknown, Spelt<keyof Values>>>,
  ): Narrowed<F, V, Spelt<keyof Values>>;
  fill<F extends Shaped>(this: DataFrameNaFunctions<F>, values: ReadonlyMap<string, Plain>): F;
  fill(value: unknown, subset?: unknown): unknown {
    const filled = (column: ExprNode, type: DataType, filler: unknown): ExprNode =>
      callNode('coalesce', nanAsNull(column, type), castNode(literalOf(filler), type));
    if (isObject(value)) {
      const entries = entriesOf(value);
      return rewritten(
        this.#frame,
        entries.map(([name]) => name),
        (column, type, i) => filled(column, type, entries[i][1]),
      ).wrap();
    }
    const isSuited = suits(value);
    return rewritten(this.#frame, subset, (column, type) => isSuited(type) && filled(column, type, value)).wrap();
  }

  /** Replaces values in the named columns, or in `*`, as Scala's `replace` does. */
  replace<F extends Shaped, const Names extends Subset<F>, To extends Plain | null>(
    this: DataFrameNaFunctions<F>,
    subset: Checked<F, Names>,
    replacements: ReadonlyMap<Plain, To> | Readonly<Record<string, To>>,
  ): Replaced<F, To>;
  /** Replaces values in the columns of their kind, among those named or all. */
  replace<F extends Shaped, To extends Plain | null, const Names extends Subset<F> = string>(
    this: DataFrameNaFunctions<F>,
    replacements: ReadonlyMap<Plain, To> | Readonly<Record<string, To>>,
    subset?: Checked<F, Names>,
  ): Replaced<F, To>;
  /** Replaces a value by another, or each of a list by its partner, as PySpark's `replace` does. */
  replace<F extends Shaped, To extends Plain | null, const Names extends Subset<F> = string>(
    this: DataFrameNaFunctions<F>,
    from: Plain | readonly Plain[],
    to: To | readonly To[],
    subset?: Checked<F, Names>,
  ): Replaced<F, To>;
  replace(first: unknown, second?: unknown, third?: unknown): unknown {
    const [pairs, subset] = replacementsOf(first, second, third);
    const change = (column: ExprNode, type: DataType): ExprNode | false => {
      const branches = pairs
        .filter(([from]) => suits(from)(type))
        .map(([from, to]) => [callNode('=', column, literalOf(from)), castNode(literalOf(to), type)] as const);
      return branches.length > 0 && { kind: 'case', branches, otherwise: column };
    };
    return rewritten(this.#frame, subset, change).wrap();
  }
}

function replacementsOf(first: unknown, second: unknown, third: unknown): [(readonly [unknown, unknown])[], unknown] {
  const isMapping = (value: unknown): value is object => isObject(value) && !Array.isArray(value);
  // An object's keys are always text, so beside a number a numeric key stands for its number.
  const pairsOf = (mapping: object): (readonly [unknown, unknown])[] =>
    entriesOf(mapping).map(([from, to]) => [
      typeof to === 'number' && typeof from === 'string' ? Number(from) : from,
      to,
    ]);
  if (isMapping(first)) return [pairsOf(first), second ?? third];
  if (isMapping(second)) return [pairsOf(second), first];
  const sources = [first].flat();
  if (Array.isArray(second) && second.length !== sources.length) {
    throw new AnalysisError(
      'LENGTH_SHOULD_BE_THE_SAME',
      `There are ${second.length} replacements for ${sources.length} values.`,
    );
  }
  return [sources.map((from, i) => [from, Array.isArray(second) ? second[i] : second]), third];
}
