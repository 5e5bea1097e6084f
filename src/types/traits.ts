import { ArrayType, type DataType, DecimalType, MAX_PRECISION, MapType, StructType } from './data-type.js';

export const isIntegral = ({ kind }: DataType): boolean =>
  kind === 'int' || kind === 'long' || kind === 'short' || kind === 'byte';

export const isFloating = ({ kind }: DataType): boolean => kind === 'double' || kind === 'float';

export const isNumeric = (type: DataType): boolean => isIntegral(type) || isFloating(type) || type.kind === 'decimal';

export const isTimestamp = ({ kind }: DataType): boolean => kind === 'timestamp' || kind === 'timestampNtz';

export const isDatetime = (type: DataType): boolean => type.kind === 'date' || isTimestamp(type);

export const isAnsiInterval = ({ kind }: DataType): boolean =>
  kind === 'yearMonthInterval' || kind === 'dayTimeInterval';

export const isNested = ({ kind }: DataType): boolean => kind === 'array' || kind === 'map' || kind === 'struct';

/** Spark's atomic types: all but the nested ones, VOID and the calendar interval. */
export const isAtomic = (type: DataType): boolean =>
  !isNested(type) && type.kind !== 'null' && type.kind !== 'calendarInterval';

/** The types directly inside a nested type. */
export function innerTypes(type: DataType): DataType[] {
  if (type.kind === 'array') return [type.elementType];
  if (type.kind === 'map') return [type.keyType, type.valueType];
  return type.kind === 'struct' ? type.fields.map(field => field.dataType) : [];
}

/** Whether the type, or one inside it at any depth, passes the test. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || innerTypes(type).some(inner => containsType(inner, test));
}

export const isOrderable = (type: DataType): boolean =>
  !containsType(type, ({ kind }) => kind === 'map' || kind === 'variant' || kind === 'calendarInterval');

/** Equality that ignores nullability and the case of field names. With `ignoreNames`, only the shape counts. */
export function sameType(a: DataType, b: DataType, ignoreNames = false): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  if (!isNested(a)) return a.catalogString === b.catalogString;
  const [left, right] = [innerTypes(a), innerTypes(b)];
  if (left.length !== right.length || !left.every((type, i) => sameType(type, right[i], ignoreNames))) return false;
  if (ignoreNames || a.kind !== 'struct' || b.kind !== 'struct') return true;
  return a.fields.every((field, i) => field.name.toLowerCase() === b.fields[i].name.toLowerCase());
}

/** The type with null allowed at every depth. */
export function asNullable(type: DataType): DataType {
  if (type.kind === 'array') return new ArrayType(asNullable(type.elementType));
  if (type.kind === 'map') return new MapType(asNullable(type.keyType), asNullable(type.valueType));
  if (type.kind !== 'struct') return type;
  return new StructType(type.fields.map(field => ({ ...field, dataType: asNullable(field.dataType), nullable: true })));
}

const DECIMAL_SHAPES: Partial<Record<DataType['kind'], [precision: number, scale: number]>> = {
  boolean: [1, 0],
  byte: [3, 0],
  short: [5, 0],
  int: [10, 0],
  long: [20, 0],
  float: [14, 7],
  double: [30, 15],
};

/** The decimal type that Spark pairs with a numeric type. */
export function decimalFor(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : new DecimalType(...(DECIMAL_SHAPES[type.kind] ?? [MAX_PRECISION, 18]));
}

/** A decimal type with both numbers cut to 38. */
export function boundedDecimal(precision: number, scale: number): DecimalType {
  return new DecimalType(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));
}
