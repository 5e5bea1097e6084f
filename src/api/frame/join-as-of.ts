import { AnalysisError } from '../../errors/index.js';
import { callNode, callWith } from '../../sql/nodes.js';
import type { ExprNode, WindowNode } from '../../syntax/expr.js';
import { type DataType, isIntegral, LONG } from '../../types/index.js';
import { aliasNode, castNode, checkedText, exactName, sortNode } from '../column/arguments.js';
import { literalOf } from '../column/literal.js';
import type { Described } from '../typing/recipe.js';
import type { DayTimeInterval, Decimal, YearMonthInterval } from '../values/classes.js';
import { describeValue, isPlainObject } from '../values/shapes.js';
import { Frame, type SessionContext } from './frame.js';

/** The options of `joinAsOf`. */
export interface AsOfOptions<On = string, By = string | readonly string[], How = 'left' | 'inner'> {
  /** The column of both sides, such as a time, by which the nearest row is found. */
  readonly on: On;
  /** Columns of both sides that must be equal. */
  readonly by?: By;
  /** `left`, the default, keeps a row that has no match. */
  readonly how?: How;
  /** `backward`, the default, takes the last row at or before; `forward` the first at or after; `nearest` the closer. */
  readonly direction?: 'backward' | 'forward' | 'nearest';
  /** The greatest distance of a match: a number, which for dates counts days, or an interval such as `'5 minutes'`. */
  readonly tolerance?: number | bigint | string | Decimal | DayTimeInterval | YearMonthInterval | Described;
  /** With `false`, a row with the very same value is no match. */
  readonly allowExactMatches?: boolean;
}

const CHOICES: Record<string, readonly unknown[] | undefined> = {
  on: undefined,
  by: undefined,
  tolerance: undefined,
  how: ['left', 'inner'],
  direction: ['backward', 'forward', 'nearest'],
  allowExactMatches: [true, false],
};

const badOption = (message: string): AnalysisError => new AnalysisError('INVALID_PARAMETER_VALUE.OPTION', message);

function checkOptions(options: unknown): void {
  if (!isPlainObject(options)) throw badOption("joinAsOf takes an object, such as { on: 'time', by: 'id' }.");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHOICES, name))
      throw badOption(`joinAsOf has no option ${name}. It has: ${Object.keys(CHOICES).join(', ')}.`);
    if (value === undefined || (CHOICES[name]?.includes(value) ?? true)) continue;
    throw badOption(`The option ${name} cannot be ${describeValue(value)}. Use one of: ${CHOICES[name]!.join(', ')}.`);
  }
}

function toleranceOf(given: unknown, { kind }: DataType): ExprNode {
  const isText = typeof given === 'string';
  if (typeof given === 'number' && kind.startsWith('timestamp')) {
    throw badOption(`A tolerance for timestamps needs a unit, as in '5 minutes', and is ${given}.`);
  }
  if (isText ? !/^[a-z\d .]+$/i.test(given) : given === null || /^-|^NaN|^INTERVAL '-/.test(String(given))) {
    throw badOption(`A tolerance is a distance, such as 3 or '5 minutes', and not ${describeValue(given)}.`);
  }
  return isText ? { kind: 'sql', text: `INTERVAL '${given}'` } : literalOf(given);
}

/** The places of the key columns among a frame's own. */
function placesOf(frame: Frame, keys: readonly string[]): number[] {
  const { columns } = frame.select(keys.map(exactName)).node.analyzed;
  return columns.map(({ id }) => frame.node.analyzed.columns.findIndex(column => column.id === id));
}

const numbered = (frame: Frame, prefix: string): Frame =>
  frame.apply({ kind: 'toDF', shape: frame.fields.map((_, place) => `${prefix}${place}`) });

const fieldOf = (child: ExprNode, name: string): ExprNode => ({ kind: 'extract', child, key: literalOf(name) });

const onlyIf = (condition: ExprNode, value: ExprNode): ExprNode => ({ kind: 'case', branches: [[condition, value]] });

// The columns of the two sides' union, beside the left side's own.
const [TIME, IS_LEFT, ORDER, ROW] = ['key0', 'isLeft', 'order', 'row'].map(exactName);

/** For each row, the last of the right side's that comes before it in one direction. */
function lastSeen(by: readonly ExprNode[], isForward: boolean, exact: boolean): ExprNode {
  const window: WindowNode = {
    partitionBy: by,
    // A null sorts first, and so has seen nothing.
    orderBy: [sortNode(TIME, isForward, true), sortNode(IS_LEFT, !exact), sortNode(ORDER, isForward)],
    frame: { unit: 'rows', start: { kind: 'unboundedPreceding' }, end: { kind: 'currentRow' } },
  };
  return { kind: 'over', child: { ...callWith('last', [ROW]), ignoreNulls: true }, window };
}

/** Both sides' rows in one frame: the keys, the left side's columns, and the right side's as the struct `row`. */
function stacked(
  context: SessionContext,
  left: Frame,
  right: Frame,
  keys: readonly string[],
  kept: readonly number[],
): Frame {
  const keysIn = (frame: Frame, prefix: string): ExprNode[] =>
    placesOf(frame, keys).map((place, i) => aliasNode(exactName(`${prefix}${place}`), `key${i}`));
  const lefts = numbered(left, 'l').select([
    ...keysIn(left, 'l'),
    aliasNode(literalOf(true), 'isLeft'),
    { kind: 'star' },
  ]);
  const members = [placesOf(right, keys)[0], ...kept].map(place => exactName(`r${place}`));
  const rights = numbered(right, 'r')
    .select([
      ...keysIn(right, 'r'),
      aliasNode(literalOf(false), 'isLeft'),
      aliasNode(callNode('monotonically_increasing_id'), 'order'),
      aliasNode(callWith('struct', members), 'row'),
    ])
    .apply({
      kind: 'filter',
      condition: callWith('and', [literalOf(true), ...keys.map((_, i) => callNode('isnotnull', exactName(`key${i}`)))]),
    });
  const byName = { allowMissing: true };
  return new Frame(context, {
    kind: 'setOperation',
    operation: 'union',
    all: true,
    byName,
    left: lefts.node,
    right: rights.node,
  });
}

/** Sorts both sides together, and carries each right row to the left ones after it. A cluster can do all of that too. */
export function joinedAsOf(context: SessionContext, left: Frame, right: Frame, options: AsOfOptions): Frame {
  checkOptions(options);
  const { on, by = [], how = 'left', direction = 'backward', tolerance, allowExactMatches = true } = options;
  const keys = [checkedText(on, 'The option on'), ...[by].flat().map(name => checkedText(name, 'A name in by'))];
  const keyPlaces = placesOf(right, keys);
  const kept = [...right.fields.keys()].filter(place => !keyPlaces.includes(place));
  const both = stacked(context, left, right, keys, kept);

  const groups = keys.slice(1).map((_, i) => exactName(`key${i + 1}`));
  const ways = direction === 'nearest' ? ['backward', 'forward'] : [direction];
  const seen = both
    .apply({
      kind: 'withColumns',
      columns: ways.map(way => [way, lastSeen(groups, way === 'forward', allowExactMatches)]),
    })
    .apply({ kind: 'filter', condition: IS_LEFT });

  const { dataType } = both.fields[0];
  const wide = (node: ExprNode): ExprNode => castNode(node, isIntegral(dataType) ? LONG : dataType);
  const [time, timeOf] = [wide(TIME), (way: string): ExprNode => wide(fieldOf(exactName(way), `r${keyPlaces[0]}`))];
  const candidates = ways.map(way => {
    if (tolerance === undefined) return exactName(way);
    const edge = callNode(way === 'forward' ? 'try_add' : 'try_subtract', time, toleranceOf(tolerance, dataType));
    const isNear = callNode(way === 'forward' ? '<=' : '>=', timeOf(way), edge);
    // An edge past the end of the type leaves nothing out.
    return onlyIf(callNode('coalesce', isNear, literalOf(true)), exactName(way));
  });
  const isLaterCloser = callNode('<', callNode('-', timeOf('forward'), time), callNode('-', time, timeOf('backward')));
  const match =
    ways.length === 1 ? candidates[0] : callNode('coalesce', onlyIf(isLaterCloser, candidates[1]), ...candidates);
  const matched = seen.apply({ kind: 'withColumns', columns: [['row', match]] });

  const rows = how === 'inner' ? matched.apply({ kind: 'filter', condition: callNode('isnotnull', ROW) }) : matched;
  const { fields } = right;
  return rows.select([
    ...left.fields.map(({ name }, place) => aliasNode(exactName(`l${place}`), name)),
    ...kept.map(place => aliasNode(fieldOf(ROW, `r${place}`), fields[place].name)),
  ]);
}
