import * as T from '../../types/index.js';
import { castMayGiveNull, NUMERIC_ORDER } from '../../values/cast/rules.js';
import { isIntervalType, typeSpanning } from '../../values/interval/fields.js';

type Maybe = T.DataType | undefined;
type Finder = (a: T.DataType, b: T.DataType) => Maybe;

/** The narrowest type that holds both without loss. */
export function tightestType(a: T.DataType, b: T.DataType, ansi: boolean): Maybe {
  if (a === b || b.kind === 'null') return a;
  if (a.kind === 'null') return b;
  if (T.isNested(a)) return nestedType(a, b, (x, y) => tightestType(x, y, ansi));
  if (T.sameType(a, b)) return a;
  if (holdsIntegral(a, b)) return a;
  if (holdsIntegral(b, a)) return b;
  const ranks = [NUMERIC_ORDER.indexOf(a), NUMERIC_ORDER.indexOf(b)];
  if (!ranks.includes(-1)) {
    const wider = NUMERIC_ORDER[Math.max(...ranks)];
    return ansi && wider === T.FLOAT ? T.DOUBLE : wider;
  }
  if (T.isDatetime(a) && T.isDatetime(b)) return a === T.TIMESTAMP || b === T.TIMESTAMP ? T.TIMESTAMP : T.TIMESTAMP_NTZ;
  if (isIntervalType(a) && isIntervalType(b)) return typeSpanning([a.start, a.end, b.start, b.end]);
  return undefined;
}

function holdsIntegral(decimal: T.DataType, other: T.DataType): boolean {
  return (
    decimal.kind === 'decimal' &&
    T.isIntegral(other) &&
    decimal.precision - decimal.scale >= T.decimalFor(other).precision
  );
}

/** The decimal that holds both. Past 38 digits, the fraction gives way. */
export function widerDecimal(a: T.DecimalType, b: T.DecimalType): T.DecimalType {
  const scale = Math.max(a.scale, b.scale);
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  return new T.DecimalType(Math.min(whole + scale, T.MAX_PRECISION), Math.min(scale, T.MAX_PRECISION - whole));
}

/** The type that two values meet in when strings may not change type: it may lose digits of a decimal. */
export function widerTypeKeepingStrings(a: T.DataType, b: T.DataType, ansi: boolean): Maybe {
  if (T.isNested(a) && T.isNested(b)) return nestedType(a, b, (x, y) => widerTypeKeepingStrings(x, y, ansi));
  const tightest = tightestType(a, b, ansi);
  if (tightest || !T.isNumeric(a) || !T.isNumeric(b)) return tightest;
  return T.isFloating(a) || T.isFloating(b) ? T.DOUBLE : widerDecimal(T.decimalFor(a), T.decimalFor(b));
}

/** The type that two values meet in, as in CASE, `coalesce` and UNION. */
export function widerType(a: T.DataType, b: T.DataType, ansi: boolean): Maybe {
  if (T.isNested(a) && T.isNested(b)) return nestedType(a, b, (x, y) => widerType(x, y, ansi));
  return widerTypeKeepingStrings(a, b, ansi) ?? withString(a, b, ansi) ?? withString(b, a, ansi);
}

/** Under ANSI a string gives way to the other type. Otherwise the other gives way to the string. */
export function withString(string: T.DataType, other: T.DataType, ansi: boolean): Maybe {
  if (string.kind !== 'string' || other.kind === 'string' || !T.isAtomic(other)) return undefined;
  if (!ansi) return other === T.BINARY || other === T.BOOLEAN ? undefined : string;
  if (T.isNumeric(other)) return T.isIntegral(other) ? T.LONG : T.DOUBLE;
  return T.isAnsiInterval(other) ? undefined : other;
}

/** The type that a whole list meets in. */
export function commonType(types: readonly T.DataType[], ansi: boolean, find = widerType): Maybe {
  // Without ANSI, two types that do not meet may both give way to a string, so the strings go first.
  const ordered = ansi ? types : [...types.filter(holdsString), ...types.filter(type => !holdsString(type))];
  return ordered.reduce<Maybe>((common, type) => common && find(common, type, ansi), T.NULL);
}

function holdsString(type: T.DataType): boolean {
  return type.kind === 'array' ? holdsString(type.elementType) : type.kind === 'string';
}

function nestedType(a: T.DataType, b: T.DataType, find: Finder): Maybe {
  const gainsNull = (to: T.DataType, ...from: T.DataType[]): boolean => from.some(type => castMayGiveNull(type, to));
  if (a.kind === 'array' && b.kind === 'array') {
    const element = find(a.elementType, b.elementType);
    const nulls = a.containsNull || b.containsNull;
    return element && new T.ArrayType(element, nulls || gainsNull(element, a.elementType, b.elementType));
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [find(a.keyType, b.keyType), find(a.valueType, b.valueType)];
    if (!key || !value || gainsNull(key, a.keyType, b.keyType)) return undefined;
    const nulls = a.valueContainsNull || b.valueContainsNull;
    return new T.MapType(key, value, nulls || gainsNull(value, a.valueType, b.valueType));
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.fields.length !== b.fields.length) return undefined;
  const fields: T.StructField[] = [];
  for (const [index, left] of a.fields.entries()) {
    const right = b.fields[index];
    const type = left.name.toLowerCase() === right.name.toLowerCase() && find(left.dataType, right.dataType);
    if (!type) return undefined;
    const nullable = left.nullable || right.nullable || gainsNull(type, left.dataType, right.dataType);
    fields.push(T.field(left.name, type, nullable));
  }
  return new T.StructType(fields);
}
