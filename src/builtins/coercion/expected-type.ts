import { internalError } from '../../errors/index.js';
import * as T from '../../types/index.js';

/** A type, or a family of types, that a parameter takes. */
export interface Expected {
  readonly word: string;
  accepts(type: T.DataType): boolean;
  /** What a NULL, and under ANSI any other type that may be cast, becomes. */
  readonly fallback: T.DataType;
  /** Whether it is one type and not a family. */
  readonly concrete: boolean;
  readonly element?: Expected;
}

const CONCRETE: Record<string, T.DataType> = {
  boolean: T.BOOLEAN,
  tinyint: T.BYTE,
  smallint: T.SHORT,
  int: T.INT,
  bigint: T.LONG,
  float: T.FLOAT,
  double: T.DOUBLE,
  string: T.STRING,
  binary: T.BINARY,
  date: T.DATE,
  timestamp: T.TIMESTAMP,
  timestamp_ntz: T.TIMESTAMP_NTZ,
  interval: T.CALENDAR_INTERVAL,
  variant: T.VARIANT,
  year_month: T.YEAR_MONTH,
  day_time: T.DAY_TIME,
};

const FAMILIES: Record<string, [accepts: (type: T.DataType) => boolean, fallback: T.DataType]> = {
  any: [() => true, T.NULL],
  numeric: [T.isNumeric, T.DOUBLE],
  integral: [T.isIntegral, T.INT],
  decimal: [({ kind }) => kind === 'decimal', new T.DecimalType(38, 18)],
  any_timestamp: [T.isTimestamp, T.TIMESTAMP],
  array: [({ kind }) => kind === 'array', new T.ArrayType(T.NULL)],
  map: [({ kind }) => kind === 'map', new T.MapType(T.NULL, T.NULL)],
  struct: [({ kind }) => kind === 'struct', new T.StructType()],
};

/** Reads a word of a signature, or gives `undefined` for one that names no type. */
export function findExpected(word: string): Expected | undefined {
  if (word.startsWith('array<')) {
    const element = findExpected(word.slice('array<'.length, -1));
    if (!element) return undefined;
    const accepts = (type: T.DataType): boolean => type.kind === 'array' && element.accepts(type.elementType);
    return { word, accepts, fallback: new T.ArrayType(element.fallback), concrete: element.concrete, element };
  }
  if (Object.hasOwn(CONCRETE, word)) {
    const fallback = CONCRETE[word];
    return { word, accepts: ({ kind }) => kind === fallback.kind, fallback, concrete: true };
  }
  if (!Object.hasOwn(FAMILIES, word)) return undefined;
  const [accepts, fallback] = FAMILIES[word];
  return { word, accepts, fallback, concrete: false };
}

export function parseExpected(word: string): Expected {
  const expected = findExpected(word);
  if (!expected) throw internalError(`A signature has the unknown type '${word}'`);
  return expected;
}
