import { implicitCast } from '../../builtins/coercion/cast.js';
import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { callOf, literal } from '../../plan/build.js';
import type { AggregateCall, Expr, Frame, FrameBound, SortKey, WindowCall } from '../../plan/expr.js';
import { exprText, frameText } from '../../plan/expr-text.js';
import { isFoldable } from '../../plan/expr-tree.js';
import type { FrameBoundNode, WindowNode } from '../../syntax/expr.js';
import * as T from '../../types/index.js';
import { canCast } from '../../values/cast/rules.js';
import { add, subtract } from '../../values/long.js';
import type { Settings } from '../../values/settings.js';
import type { Long } from '../../values/value.js';
import type { Scope } from '../context.js';
import { resolve } from './resolve.js';

type FrameNode = NonNullable<WindowNode['frame']>;

/** A frame, and how it is written in a column's name. */
interface NamedFrame {
  readonly frame: Frame;
  readonly text: string;
}

/** A bound as written. One with an offset has it signed: negative precedes. */
interface Edge {
  readonly kind: FrameBoundNode['kind'];
  readonly offset?: Expr;
  readonly text: string;
}

const WORDS = {
  unboundedPreceding: 'UNBOUNDED PRECEDING',
  currentRow: 'CURRENT ROW',
  unboundedFollowing: 'UNBOUNDED FOLLOWING',
};

function plainFrame(unit: Frame['unit'], end: 'current' | 'unbounded'): NamedFrame {
  const frame: Frame = { unit, start: { kind: 'unbounded' }, end: { kind: end } };
  return { frame, text: frameText(frame) };
}

/** The one frame that a ranking or offset function runs under. */
function ownFrame({ name, args }: WindowCall): NamedFrame {
  const [first] = name.split(' ');
  if (first !== 'lag' && first !== 'lead') return plainFrame(first === 'cume_dist' ? 'range' : 'rows', 'current');
  const offset = args[1] ?? literal(1, T.INT);
  const text = `${first === 'lag' ? -Number(evaluateConstant(offset)) : exprText(offset)} FOLLOWING`;
  return { frame: plainFrame('rows', 'current').frame, text: `ROWS BETWEEN ${text} AND ${text}` };
}

export function resolveFrame(
  node: FrameNode | undefined,
  call: AggregateCall | WindowCall,
  orderBy: readonly SortKey[],
  scope: Scope,
): NamedFrame {
  if (call.kind === 'aggregate' || call.usesFrame) {
    if (node) return writtenFrame(node, orderBy, scope);
    return orderBy.length ? plainFrame('range', 'current') : plainFrame('rows', 'unbounded');
  }
  const own = ownFrame(call);
  if (!node || writtenFrame(node, orderBy, scope).text === own.text) return own;
  throw new AnalysisError('_LEGACY_ERROR_TEMP_1036', `${exprText(call)} takes no frame but its own: ${own.text}.`);
}

const mismatch = (subclass: string, message: string): Error =>
  new AnalysisError(`DATATYPE_MISMATCH.${subclass}`, message);

function writtenFrame({ unit, start, end }: FrameNode, orderBy: readonly SortKey[], scope: Scope): NamedFrame {
  const { settings } = scope.context;
  const keyType = unit === 'range' && orderBy.length === 1 ? orderBy[0].expr.type : undefined;
  const [lower, upper] = [edgeOf(start, keyType, scope), edgeOf(end, keyType, scope)];
  const text = `${unit.toUpperCase()} BETWEEN ${lower.text} AND ${upper.text}`;
  checkEdges(unit, lower, upper, text, settings);
  if (unit === 'range') checkRange(lower, upper, orderBy, text);
  const bound = ({ kind, offset }: Edge): FrameBound => {
    if (!offset) return { kind: kind === 'currentRow' ? 'current' : 'unbounded' };
    if (unit === 'rows') return { kind: 'rows', offset: Number(evaluateConstant(offset)) };
    return { kind: 'value', edge: shifted(orderBy[0], offset, settings) };
  };
  return { frame: { unit, start: bound(lower), end: bound(upper) }, text };
}

function edgeOf(node: FrameBoundNode, keyType: T.DataType | undefined, scope: Scope): Edge {
  if (!('offset' in node)) return { kind: node.kind, text: WORDS[node.kind] };
  const { settings } = scope.context;
  const written = resolve(node.offset, scope);
  if (!isFoldable(written)) {
    throw new AnalysisError('_LEGACY_ERROR_TEMP_0064', `The frame's bound ${exprText(written)} must be a constant.`);
  }
  const signed = node.kind === 'preceding' ? callBuiltin('-', [written], settings) : written;
  const coerced =
    keyType &&
    keyType !== T.DATE &&
    keyType !== T.TIMESTAMP &&
    !T.sameType(signed.type, keyType) &&
    canCast(signed.type, keyType, 'legacy');
  const offset = coerced ? implicitCast(signed, keyType, settings) : signed;
  if (node.kind === 'preceding' && !coerced) return { kind: node.kind, offset, text: `${exprText(written)} PRECEDING` };
  return {
    kind: node.kind,
    offset,
    text: `${node.kind === 'preceding' ? `(- ${exprText(written)})` : exprText(written)} FOLLOWING`,
  };
}

const isInterval = (type: T.DataType): boolean => T.isAnsiInterval(type) || type === T.CALENDAR_INTERVAL;

function checkEdges(unit: Frame['unit'], lower: Edge, upper: Edge, text: string, settings: Settings): void {
  for (const { offset } of [lower, upper]) {
    if (!offset || (unit === 'rows' ? offset.type === T.INT : T.isNumeric(offset.type) || isInterval(offset.type)))
      continue;
    const wanted = unit === 'rows' ? 'INT' : 'a number or an interval';
    throw mismatch(
      'SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE',
      `In ${text}, a bound is ${offset.type.sql}, not ${wanted}.`,
    );
  }
  if (lower.kind === 'unboundedFollowing' || upper.kind === 'unboundedPreceding') {
    throw mismatch('SPECIFIED_WINDOW_FRAME_INVALID_BOUND', `${text} ends before it starts.`);
  }
  if (!lower.offset || !upper.offset) return;
  if (!T.sameType(lower.offset.type, upper.offset.type)) {
    throw mismatch('SPECIFIED_WINDOW_FRAME_DIFF_TYPES', `The bounds of ${text} must have one type.`);
  }
  if (T.isOrderable(lower.offset.type) && evaluateConstant(callBuiltin('>', [lower.offset, upper.offset], settings))) {
    throw mismatch('SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON', `${text} ends before it starts.`);
  }
}

function checkRange(lower: Edge, upper: Edge, orderBy: readonly SortKey[], text: string): void {
  if (orderBy.length === 0 && (lower.kind !== 'unboundedPreceding' || upper.kind !== 'unboundedFollowing')) {
    throw mismatch('RANGE_FRAME_WITHOUT_ORDER', `${text} needs a window with an ORDER BY.`);
  }
  const offset = lower.offset ?? upper.offset;
  if (!offset) return;
  if (orderBy.length > 1) throw mismatch('RANGE_FRAME_MULTI_ORDER', `${text} needs exactly one ORDER BY key.`);
  const { type } = orderBy[0].expr;
  if (!canShift(type, offset.type)) {
    throw mismatch(
      'RANGE_FRAME_INVALID_TYPE',
      `In ${text}, ${offset.type.sql} cannot be added to the ${type.sql} key.`,
    );
  }
}

function canShift(key: T.DataType, offset: T.DataType): boolean {
  if (T.isTimestamp(key)) return isInterval(offset);
  if (key !== T.DATE) return T.sameType(key, offset);
  return (
    offset === T.INT ||
    offset.kind === 'yearMonthInterval' ||
    (offset.kind === 'dayTimeInterval' && offset.end === 'day')
  );
}

/** Beyond every decimal, and still within 128 bits. */
const PAST_DECIMALS = 10n ** 38n;

/** The key's value at an offset along the order. A decimal's edge may pass its precision, as in Spark. */
function shifted({ expr, descending }: SortKey, offset: Expr, settings: Settings): Expr {
  const { type } = expr;
  if (type.kind !== 'decimal') {
    return implicitCast(callBuiltin(descending ? '-' : '+', [expr, offset], settings), type, settings);
  }
  const run = (key: Long, by: Long): Long => {
    const edge = descending ? subtract(key, by) : add(key, by);
    return edge > PAST_DECIMALS ? PAST_DECIMALS : edge < -PAST_DECIMALS ? -PAST_DECIMALS : edge;
  };
  const wider = new T.DecimalType(Math.min(type.precision + 1, T.MAX_PRECISION), type.scale);
  return callOf(descending ? 'edge_below' : 'edge_above', [expr, offset], wider, { run, neverFails: true });
}
