import * as T from '../../types/index.js';
import { fitsVariant } from '../variant/cast.js';

/** `ansi` raises an error for a bad value, `try` gives null for the same values, and `legacy` is Spark 3's cast. */
export type CastMode = 'ansi' | 'legacy' | 'try';

const isExact = (type: T.DataType): boolean => T.isIntegral(type) || type.kind === 'decimal';

function canCastAtomic(from: T.DataType, to: T.DataType): boolean {
  if (from.kind === to.kind || (T.isDatetime(from) && T.isDatetime(to))) return true;
  if (T.isAnsiInterval(from) || T.isAnsiInterval(to)) return isExact(from) || isExact(to);
  if (T.isNumeric(from)) return T.isNumeric(to) || to === T.BOOLEAN || to === T.TIMESTAMP;
  return T.isNumeric(to) && (from === T.BOOLEAN || from === T.TIMESTAMP);
}

function isLegacyOnly(from: T.DataType, to: T.DataType): boolean {
  if (to === T.BINARY) return T.isIntegral(from);
  if (to === T.BOOLEAN) return from === T.DATE || from === T.TIMESTAMP;
  return (from === T.BOOLEAN && to === T.TIMESTAMP) || (from === T.DATE && T.isNumeric(to));
}

/** The types directly inside a nested type, each with whether it may be null. */
function slotsOf(type: T.DataType): [T.DataType, boolean][] {
  if (type.kind === 'array') return [[type.elementType, type.containsNull]];
  if (type.kind === 'struct') return type.fields.map(field => [field.dataType, field.nullable]);
  return T.innerTypes(type).map((inner, index) => [inner, index === 1 && (type as T.MapType).valueContainsNull]);
}

/** Whether CAST accepts the pair of types. */
export function canCast(from: T.DataType, to: T.DataType, mode: CastMode): boolean {
  if (from === to || from === T.NULL || to.kind === 'string') return true;
  if (from === T.VARIANT) return fitsVariant(to, true);
  if (to === T.VARIANT) return fitsVariant(from, false);
  if (from.kind === 'string') return !T.isNested(to) && to !== T.NULL;
  if (!T.isNested(from)) return canCastAtomic(from, to) || (mode === 'legacy' && isLegacyOnly(from, to));
  const [sources, targets] = [slotsOf(from), slotsOf(to)];
  if (from.kind !== to.kind || sources.length !== targets.length) return false;
  return sources.every(([source, wasNullable], index) => {
    const [target, nullable] = targets[index];
    return (
      canCast(source, target, mode) &&
      (nullable || !(wasNullable || (mode !== 'ansi' && castMayGiveNull(source, target))))
    );
  });
}

const wholeDigits = ({ precision, scale }: T.DecimalType): number => precision - scale;

function decimalHolds(to: T.DecimalType, from: T.DataType): boolean {
  if (!isExact(from) && from !== T.BOOLEAN) return false;
  const source = T.decimalFor(from);
  return wholeDigits(to) >= wholeDigits(source) && to.scale >= source.scale;
}

/** Whether Spark marks the cast as nullable even when its input is not. */
export function castMayGiveNull(from: T.DataType, to: T.DataType): boolean {
  if (from === T.NULL || T.sameType(from, to)) return false;
  if (from === T.VARIANT) return true;
  if (to.kind === 'string') return false;
  if (from.kind === 'string') return to !== T.BINARY;
  if (to === T.DATE) return from !== T.TIMESTAMP;
  if (from === T.DATE) return to !== T.TIMESTAMP;
  if (to.kind === 'decimal')
    return !decimalHolds(to, from) && !(from.kind === 'decimal' && wholeDigits(to) > wholeDigits(from));
  if (to === T.TIMESTAMP) return T.isFloating(from);
  if (!T.isIntegral(to)) return false;
  return T.isFloating(from) || from.kind === 'decimal' || (from === T.TIMESTAMP && to !== T.LONG);
}

/** The primitive numeric types, each of which Spark takes as wider than those before it. */
export const NUMERIC_ORDER: readonly T.DataType[] = [T.BYTE, T.SHORT, T.INT, T.LONG, T.FLOAT, T.DOUBLE];

/** Whether Spark counts the cast as a widening, which has a result for every value. */
export function isUpCast(from: T.DataType, to: T.DataType): boolean {
  if (from === T.NULL || T.sameType(from, to)) return true;
  if (to.kind === 'string') return !T.isNested(from);
  if (to.kind === 'decimal') return from !== T.BOOLEAN && decimalHolds(to, from);
  if (from.kind === 'decimal')
    return (
      T.isIntegral(to) &&
      decimalHolds(T.decimalFor(to), from) &&
      wholeDigits(from) < T.decimalFor(to).precision - Number(to === T.LONG)
    );
  if (T.isNumeric(from) && T.isNumeric(to)) return NUMERIC_ORDER.indexOf(from) < NUMERIC_ORDER.indexOf(to);
  if (T.isTimestamp(to)) return T.isDatetime(from) || from === T.LONG;
  if (from.kind !== to.kind) return from === T.TIMESTAMP && to === T.LONG;
  const targets = T.innerTypes(to);
  return T.innerTypes(from).every((inner, index) => isUpCast(inner, targets[index]));
}
