import { AnalysisError } from '../../errors/index.js';
import { callNode, callWith } from '../../sql/nodes.js';
import type { JoinNode, SetOperationNode } from '../../syntax/query.js';
import { aliasNode, checkedText, exactName } from '../column/arguments.js';
import { type Column, columnOf } from '../column/column.js';
import { isColumn } from '../column/node-key.js';
import type { Completions, Faults } from '../typing/check.js';
import type { Framed } from '../typing/frames.js';
import type { BothSides, CheckedJoin, JoinName, Paired, Twins } from '../typing/joins.js';
import type { AliasesOf, NameIn, RowOf, Shaped, Viewing } from '../typing/names.js';
import type { Aliased, AliasesAfter, OwnRow, RowAfter } from '../typing/operations.js';
import type { Described, NeedsOf, ValueNeeds } from '../typing/recipe.js';
import type { IsNone } from '../typing/rows.js';
import { conditionOf } from './choosing.js';
import { ColumnMethods } from './column-methods.js';
import type { DataFrame } from './data-frame.js';
import { type AnyFrame, FRAME, Frame, frameOf, type SessionContext } from './frame.js';
import type { AsOfOptions } from './join-as-of.js';
import { asOf } from './on-request.js';

type JoinOn<F extends Shaped> = Described | NameIn<F> | readonly NameIn<F>[] | readonly Described[] | null | undefined;

type KeysIn<On> = On extends readonly (infer Item)[] ? Extract<Item, string> : Extract<On, string>;

/** A name must be on both sides, and a condition's columns on either. */
type JoinFaults<L extends Shaped, R extends Shaped, On> =
  Faults<BothSides<L, R>, ValueNeeds<On>> | Faults<L, NeedsOf<KeysIn<On>>> | Faults<R, NeedsOf<KeysIn<On>>>;

type CheckedOn<L extends Shaped, R extends Shaped, On> =
  IsNone<JoinFaults<L, R, On>, L> extends true
    ? On
    : NoInfer<Completions<L, On>> | (On extends '' ? never : JoinFaults<L, R, On>);

/** `V` and `W` are the views of `L` and `R`. */
type JoinResult<
  L extends Shaped,
  V extends Shaped,
  R extends Shaped,
  W extends Shaped,
  How extends string,
  Keys = never,
> = Framed<
  RowAfter<L, 'join', How, Keys, OwnRow<R>>,
  AliasesAfter<AliasesOf<L>, 'join', How, Keys, AliasesOf<R>>,
  Twins<V, W, How, Keys>,
  V
>;

/** The left side's aliases still name its columns, whose types may have widened. */
type Appended<F extends Shaped, Other extends Shaped, Step extends 'union' | 'unionByName'> = Framed<
  RowAfter<F, Step, never, never, OwnRow<Other>>,
  AliasesAfter<AliasesOf<F>, 'widen', unknown>,
  never,
  F
>;

const JOIN_TYPES = new Map<string, JoinNode['type']>([
  ['inner', 'inner'],
  ['cross', 'cross'],
  ['outer', 'full'],
  ['full', 'full'],
  ['fullouter', 'full'],
  ['left', 'left'],
  ['leftouter', 'left'],
  ['right', 'right'],
  ['rightouter', 'right'],
  ['semi', 'semi'],
  ['leftsemi', 'semi'],
  ['anti', 'anti'],
  ['leftanti', 'anti'],
]);

function criteriaOf(on: unknown): Pick<JoinNode, 'on' | 'using'> {
  const parts = [on ?? []].flat();
  if (parts.length === 0) return {};
  if (!parts.some(isColumn)) return { using: parts.map(name => checkedText(name, "A join's key")) };
  return { on: parts.length === 1 ? conditionOf(parts[0]) : callWith('and', parts.map(conditionOf)) };
}

/** The left frame's session, unless only the right one is on a cluster. */
function contextOf(left: AnyFrame, right: AnyFrame): SessionContext {
  const [own, other] = [left[FRAME].context, frameOf(right).context];
  return other.backend.isRemote && !own.backend.isRemote ? other : own;
}

function joined<Made>(left: AnyFrame, right: AnyFrame, on: unknown, how: unknown, lateral = false): Made {
  const type = JOIN_TYPES.get(
    String(how ?? 'inner')
      .toLowerCase()
      .replaceAll('_', ''),
  );
  if (!type) {
    const message = `There is no kind of join called '${how}'. Use inner, cross, left, right, full, semi or anti.`;
    throw new AnalysisError('UNSUPPORTED_JOIN_TYPE', message);
  }
  return new Frame(contextOf(left, right), {
    kind: 'join',
    left: left[FRAME].node,
    right: frameOf(right).node,
    type,
    lateral,
    ...criteriaOf(on),
  }).wrap();
}

function combined<Made>(
  left: AnyFrame,
  right: AnyFrame,
  operation: SetOperationNode['operation'],
  all: boolean,
  byName?: SetOperationNode['byName'],
): Made {
  return new Frame(contextOf(left, right), {
    kind: 'setOperation',
    operation,
    all,
    byName,
    left: left[FRAME].node,
    right: frameOf(right).node,
  }).wrap();
}

/** The methods of a `DataFrame` that put it together with another. */
export abstract class CombiningMethods<Row extends object, Aliases> extends ColumnMethods<Row, Aliases> {
  /** Names the frame, so that `col('name.column')` tells its columns from those of another. */
  as<F extends AnyFrame, Alias extends string>(this: F, alias: Alias): DataFrame<RowOf<F>, Aliased<OwnRow<F>, Alias>>;
  /** States the row type, as Scala's `as[T]` does. Nothing is checked or changed. */
  as<Stated extends object>(): DataFrame<Stated, Aliases>;
  as(alias?: string): unknown {
    return alias === undefined ? this : this[FRAME].next({ kind: 'alias', name: checkedText(alias, 'An alias') });
  }

  /** Names the frame, so that `col('name.column')` tells its columns from those of another. */
  alias<F extends AnyFrame, Alias extends string>(
    this: F,
    alias: Alias,
  ): DataFrame<RowOf<F>, Aliased<OwnRow<F>, Alias>> {
    return this[FRAME].next({ kind: 'alias', name: checkedText(alias, 'An alias') });
  }

  /**
   * Joins another frame, on a condition or on columns that both have, which then come out once. `how` is `inner`
   * (the default), `left`, `right`, `full`, `semi`, `anti` or `cross`, or one of Spark's other spellings.
   */
  join<
    F extends AnyFrame,
    V extends Shaped,
    Other extends AnyFrame,
    W extends Shaped,
    const On extends JoinOn<V> = undefined,
    How extends JoinName | (string & {}) = 'inner',
  >(
    this: F & Viewing<V>,
    other: Other & Viewing<W>,
    on?: CheckedOn<V, W, On>,
    how?: CheckedJoin<How>,
  ): JoinResult<F, V, Other, W, How, KeysIn<On>> {
    return joined(this, other, on, how);
  }

  /** Joins another frame, and gives each pair of rows as two structs. An outer side with no match is null. */
  joinWith<
    F extends AnyFrame,
    Other extends AnyFrame,
    const On extends Described,
    How extends JoinName | (string & {}) = 'inner',
  >(
    this: F,
    other: Other,
    on: CheckedOn<F, Other, On>,
    how?: CheckedJoin<How>,
  ): Framed<Paired<F, Other, How>, unknown> {
    if (/semi|anti/i.test(how ?? '')) {
      throw new AnalysisError('INVALID_JOIN_TYPE_FOR_JOINWITH', `A ${how} join has no right side to give. Use join().`);
    }
    // Each side keeps its own columns for the condition, beside a struct under a name that none of them has.
    const packed = (side: AnyFrame, name: string): AnyFrame =>
      frameOf(side).next({ kind: 'withColumns', columns: [[`\0${name}`, callNode('struct', { kind: 'star' })]] });
    const both = joined<AnyFrame>(packed(this, '_1'), packed(other, '_2'), columnOf(conditionOf(on)), how);
    return both[FRAME].select(['_1', '_2'].map(name => aliasNode(exactName(`\0${name}`), name))).wrap();
  }

  /**
   * Gives each row the nearest one of another frame, such as the last price before a trade. The columns of `on` and `by`
   * come out once, with this side's values. A null in one of them matches nothing.
   */
  joinAsOf<
    F extends AnyFrame,
    V extends Shaped,
    Other extends AnyFrame,
    W extends Shaped,
    const On extends NameIn<V>,
    const By extends NameIn<V> | readonly NameIn<V>[] = never,
    How extends 'left' | 'inner' = 'left',
  >(
    this: F & Viewing<V>,
    other: Other & Viewing<W>,
    options: AsOfOptions<CheckedOn<V, W, On>, CheckedOn<V, W, By>, How>,
  ): Framed<RowAfter<F, 'joinAsOf', How, On | KeysIn<By>, OwnRow<Other>>, unknown, never, V> {
    return asOf()(contextOf(this, other), this[FRAME], frameOf(other), options as AsOfOptions).wrap();
  }

  /** Pairs each row with each row of another frame. */
  crossJoin<F extends AnyFrame, V extends Shaped, Other extends AnyFrame, W extends Shaped>(
    this: F & Viewing<V>,
    other: Other & Viewing<W>,
  ): JoinResult<F, V, Other, W, 'cross'> {
    return joined(this, other, undefined, 'cross');
  }

  /** Joins a frame that reads this one's columns through `col(name).outer()`, and is computed for each row. */
  lateralJoin<
    F extends AnyFrame,
    V extends Shaped,
    Other extends AnyFrame,
    W extends Shaped,
    const On extends Described | null | undefined = undefined,
    How extends JoinName | (string & {}) = 'inner',
  >(
    this: F & Viewing<V>,
    other: Other & Viewing<W>,
    on?: CheckedOn<V, W, On>,
    how?: CheckedJoin<How>,
  ): JoinResult<F, V, Other, W, How>;
  lateralJoin<F extends AnyFrame, V extends Shaped, Other extends AnyFrame, W extends Shaped, How extends JoinName>(
    this: F & Viewing<V>,
    other: Other & Viewing<W>,
    how: How,
  ): JoinResult<F, V, Other, W, How>;
  lateralJoin(other: AnyFrame, on?: unknown, how?: unknown): unknown {
    return typeof on === 'string' ? joined(this, other, undefined, on, true) : joined(this, other, on, how, true);
  }

  /** This frame's rows and then another's, duplicates kept. Columns pair up by position, and not by name. */
  union<F extends AnyFrame, Other extends AnyFrame>(this: F, other: Other): Appended<F, Other, 'union'> {
    return combined(this, other, 'union', true);
  }

  /** The same as `union`. */
  unionAll<F extends AnyFrame, Other extends AnyFrame>(this: F, other: Other): Appended<F, Other, 'union'> {
    return combined(this, other, 'union', true);
  }

  /** `union` that pairs columns by name. With `allowMissingColumns`, one that a side lacks is null there. */
  unionByName<F extends AnyFrame, Other extends AnyFrame>(
    this: F,
    other: Other,
    allowMissingColumns: boolean | { readonly allowMissingColumns?: boolean } = false,
  ): Appended<F, Other, 'unionByName'> {
    const allowMissing =
      typeof allowMissingColumns === 'object' ? allowMissingColumns.allowMissingColumns : allowMissingColumns;
    return combined(this, other, 'union', true, { allowMissing: allowMissing ?? false });
  }

  /** The different rows that are in both frames. */
  intersect(other: AnyFrame): this {
    return combined(this, other, 'intersect', false);
  }

  /** The rows that are in both frames, each as often as it is in the one that has fewer of it. */
  intersectAll(other: AnyFrame): this {
    return combined(this, other, 'intersect', true);
  }

  /** The different rows that are not in the other frame. */
  except(other: AnyFrame): this {
    return combined(this, other, 'except', false);
  }

  /** The same as `except`. */
  subtract(other: AnyFrame): this {
    return this.except(other);
  }

  /** The rows that are left when each row of the other frame cancels one equal row. */
  exceptAll(other: AnyFrame): this {
    return combined(this, other, 'except', true);
  }

  /** The one value of this frame as a column for another, or null if it has no row. */
  scalar<F extends AnyFrame>(this: F): Column<RowOf<F>[keyof RowOf<F>] | null, string, never> {
    return columnOf({ kind: 'subquery', mode: 'scalar', query: this[FRAME].node, values: [] });
  }

  /** Whether this frame has a row, as a column for another. */
  exists(): Column<boolean, string, never> {
    return columnOf({ kind: 'subquery', mode: 'exists', query: this[FRAME].node, values: [] });
  }
}
