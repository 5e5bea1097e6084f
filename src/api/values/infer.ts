import { SparkError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import * as T from '../../types/index.js';
import { fitsLong } from '../../values/long.js';
import { CalendarInterval, DayTimeInterval, Variant, YearMonthInterval } from './classes.js';
import { originOf } from './origin.js';
import { describeValue, isBytes, isDate, isDayjs, isDecimal, listElements, mapEntries, membersOf } from './shapes.js';

export interface Inference {
  /** The type of a whole number: BIGINT for data, and DOUBLE for the results of a user's function. */
  readonly whole: T.DataType;
  /** Where the values come from, for an error message. */
  readonly place: string;
}

export const INFERRED_DECIMAL = new T.DecimalType(38, 18);
const WHOLE_DECIMAL = new T.DecimalType(38, 0);

function atomType(value: unknown, whole: T.DataType): T.DataType | undefined {
  switch (typeof value) {
    case 'string':
      return T.STRING;
    case 'number':
      return Number.isSafeInteger(value) ? whole : T.DOUBLE;
    case 'boolean':
      return T.BOOLEAN;
    case 'bigint':
      return fitsLong(value) ? T.LONG : WHOLE_DECIMAL;
  }
  if (Array.isArray(value)) return undefined;
  if (isDate(value) || isDayjs(value)) return originOf(value)?.type ?? T.TIMESTAMP;
  if (isDecimal(value)) return originOf(value)?.type ?? INFERRED_DECIMAL;
  if (value instanceof YearMonthInterval) return T.YEAR_MONTH;
  if (value instanceof DayTimeInterval) return T.DAY_TIME;
  if (value instanceof CalendarInterval) return T.CALENDAR_INTERVAL;
  if (value instanceof Variant) return T.VARIANT;
  return isBytes(value) ? T.BINARY : undefined;
}

/** Whether a value is one SQL value, and not a collection or a struct. */
export const isAtom = (value: unknown): boolean => atomType(value, T.LONG) !== undefined;

/** Of two types in one of these lists, the later holds both. */
const NUMERIC_ORDER: readonly T.DataType[] = [T.LONG, WHOLE_DECIMAL, INFERRED_DECIMAL, T.DOUBLE];
const TIME_ORDER: readonly T.DataType['kind'][] = ['date', 'timestampNtz', 'timestamp'];

/** The decimal type of a value that was handed out goes ahead of the one that is only a guess. */
function numericRank(type: T.DataType): number {
  const rank = NUMERIC_ORDER.indexOf(type);
  return rank < 0 && type.kind === 'decimal' ? NUMERIC_ORDER.indexOf(INFERRED_DECIMAL) + 0.5 : rank;
}

const timeRank = (type: T.DataType): number => TIME_ORDER.indexOf(type.kind);

function widerAtom(a: T.DataType, b: T.DataType): T.DataType | undefined {
  const rank = [numericRank, timeRank].find(each => each(a) >= 0 && each(b) >= 0);
  return rank && (rank(b) > rank(a) ? b : a);
}

function conflict(type: T.DataType, value: unknown, { place }: Inference): SparkError {
  return new SparkError(
    'CANNOT_MERGE_TYPE',
    `${place} has ${type.sql} values and also ${describeValue(value)}. Give them all one type.`,
  );
}

function widenStruct(type: T.StructType, members: object, inference: Inference, depth: number): T.StructType {
  let { fields } = type;
  for (const [position, [name, member]] of Object.entries(members).entries()) {
    const index = fields[position]?.name === name ? position : fields.findIndex(field => field.name === name);
    const widened = widenType(fields[index]?.dataType ?? T.NULL, member, inference, depth);
    if (index < 0) fields = [...fields, T.field(name, widened)];
    else if (widened !== fields[index].dataType) fields = fields.with(index, T.field(name, widened));
  }
  return fields === type.fields ? type : new T.StructType(fields);
}

function widenNested(type: T.DataType, value: unknown, inference: Inference, depth: number): T.DataType | undefined {
  checkNesting(depth, `${inference.place} has a value that`);
  const isNew = type === T.NULL;
  const elements = listElements(value);
  if (elements) {
    const known = isNew ? new T.ArrayType(T.NULL) : type;
    if (known.kind !== 'array') return undefined;
    const element = widenAll(known.elementType, elements, inference, depth);
    return element === known.elementType ? known : new T.ArrayType(element);
  }
  const entries = mapEntries(value);
  if (entries) {
    const known = isNew ? new T.MapType(T.NULL, T.NULL) : type;
    if (known.kind !== 'map') return undefined;
    let { keyType, valueType } = known;
    for (const [key, item] of entries) {
      keyType = widenType(keyType, key, inference, depth);
      valueType = widenType(valueType, item, inference, depth);
    }
    return keyType === known.keyType && valueType === known.valueType ? known : new T.MapType(keyType, valueType);
  }
  const members = membersOf(value);
  if (!members) {
    throw new SparkError(
      'CANNOT_INFER_TYPE_FOR_FIELD',
      `${inference.place} has ${describeValue(value)}, which has no SQL type.`,
    );
  }
  const known = isNew ? new T.StructType() : type;
  return known.kind === 'struct' ? widenStruct(known, members, inference, depth) : undefined;
}

/** The type that holds the values of `type` and also this one. It is the same object when nothing changes. */
function widenType(type: T.DataType, value: unknown, inference: Inference, depth: number): T.DataType {
  if (value === null || value === undefined) return type;
  const atom = atomType(value, inference.whole);
  if (atom === type || (atom && type === T.NULL)) return atom;
  const widened = atom ? widerAtom(type, atom) : widenNested(type, value, inference, depth + 1);
  if (!widened) throw conflict(type, value, inference);
  return widened;
}

function widenAll(start: T.DataType, values: ArrayLike<unknown>, inference: Inference, depth: number): T.DataType {
  let type = start;
  for (let i = 0; i < values.length; i++) type = widenType(type, values[i], inference, depth);
  return type;
}

/** The type that holds all the values. It is VOID when they are all null. */
export function inferType(values: ArrayLike<unknown>, inference: Inference): T.DataType {
  return widenAll(T.NULL, values, inference, 0);
}
