import * as T from '../../types/index.js';

type Merge = (a: T.DataType, b: T.DataType) => T.DataType;

/** The type that holds the values of two inferred types, or the fallback where none does. */
export function mergeInferred(a: T.DataType, b: T.DataType, fallback: T.DataType = T.STRING): T.DataType {
  if (a === b || b.kind === 'null') return a;
  if (a.kind === 'null') return b;
  if (T.isNumeric(a) && T.isNumeric(b)) return mergeNumbers(a, b);
  if (T.isDatetime(a) && T.isDatetime(b)) return a === T.TIMESTAMP || b === T.TIMESTAMP ? T.TIMESTAMP : T.TIMESTAMP_NTZ;
  const merge: Merge = (left, right) => mergeInferred(left, right, fallback);
  if (a.kind === 'array' && b.kind === 'array') return new T.ArrayType(merge(a.elementType, b.elementType));
  return a.kind === 'struct' && b.kind === 'struct' ? mergedStruct([...a.fields, ...b.fields], merge) : fallback;
}

/** The fields sorted by name, with the types of those that share one merged. */
export function mergedStruct(fields: readonly T.StructField[], merge: Merge): T.StructType {
  const types = new Map<string, T.DataType>();
  for (const { name, dataType } of fields)
    types.set(name, types.has(name) ? merge(types.get(name)!, dataType) : dataType);
  return new T.StructType([...types.keys()].sort().map(name => T.field(name, types.get(name)!)));
}

function mergeNumbers(a: T.DataType, b: T.DataType): T.DataType {
  if (T.isFloating(a) || T.isFloating(b)) {
    const hasOnlyFloats = [a, b].every(type => type === T.FLOAT || T.isIntegral(type));
    return hasOnlyFloats ? T.FLOAT : T.DOUBLE;
  }
  if (T.isIntegral(a) && T.isIntegral(b)) return T.LONG;
  const [left, right] = [T.decimalFor(a), T.decimalFor(b)];
  const scale = Math.max(left.scale, right.scale);
  const precision = scale + Math.max(left.precision - left.scale, right.precision - right.scale);
  return precision > T.MAX_PRECISION ? T.DOUBLE : new T.DecimalType(precision, scale);
}

/** An inferred type made fit for a schema: VOID becomes STRING, and structs with no fields go, as does what holds only them. */
export function settleInferred(type: T.DataType, dropsNulls = false): T.DataType | undefined {
  if (type.kind === 'null') return dropsNulls ? undefined : T.STRING;
  if (type.kind === 'array') {
    const element = settleInferred(type.elementType, dropsNulls);
    return element && new T.ArrayType(element);
  }
  if (type.kind !== 'struct') return type;
  const fields = type.fields.flatMap(({ name, dataType }) => {
    const settled = name === '' ? undefined : settleInferred(dataType, dropsNulls);
    return settled ? [T.field(name, settled)] : [];
  });
  return fields.length ? new T.StructType(fields) : undefined;
}

/** The decimal type of a number's text, or `undefined` when it is not a number or needs more than 38 digits. */
export function decimalTypeOfText(text: string): T.DecimalType | undefined {
  const match = /^[+-]?(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
  if (!match) return undefined;
  const [, whole, fraction = '', exponent = '0'] = match;
  const scale = fraction.length - Number(exponent);
  const precision = Math.max((whole + fraction).replace(/^0+/, '').length, 1, scale);
  return scale >= 0 && precision <= T.MAX_PRECISION ? new T.DecimalType(precision, scale) : undefined;
}
