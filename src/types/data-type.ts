import { AnalysisError } from '../errors/index.js';

/** Any type that a column can have. Switch on `kind`. */
export type DataType =
  | SimpleType
  | StringType
  | DecimalType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | ArrayType
  | MapType
  | StructType;

abstract class NamedType {
  /** The type as Spark's catalog writes it, such as `array<bigint>`. */
  abstract readonly catalogString: string;

  /** The type as SQL writes it, such as `ARRAY<BIGINT>`. */
  get sql(): string {
    return this.catalogString.toUpperCase();
  }

  /** The same as `catalogString`. */
  get simpleString(): string {
    return this.catalogString;
  }

  /** The type's name in a schema's tree and JSON, such as `long` or `array`. */
  get typeName(): string {
    const [name] = this.catalogString.split('<');
    return TYPE_NAMES.get(name) ?? name;
  }

  toString(): string {
    return this.catalogString;
  }
}

const TYPE_NAMES = new Map([
  ['tinyint', 'byte'],
  ['smallint', 'short'],
  ['int', 'integer'],
  ['bigint', 'long'],
]);

const SIMPLE_NAMES = {
  null: 'void',
  boolean: 'boolean',
  byte: 'tinyint',
  short: 'smallint',
  int: 'int',
  long: 'bigint',
  float: 'float',
  double: 'double',
  binary: 'binary',
  date: 'date',
  timestamp: 'timestamp',
  timestampNtz: 'timestamp_ntz',
  calendarInterval: 'interval',
  variant: 'variant',
} as const;

export type SimpleKind = keyof typeof SIMPLE_NAMES;

/** A type with no parameters. Each has one instance, so `===` compares them. */
export class SimpleType<Kind extends SimpleKind = SimpleKind> extends NamedType {
  readonly catalogString: string;

  constructor(readonly kind: Kind) {
    super();
    this.catalogString = SIMPLE_NAMES[kind];
  }
}

export const DEFAULT_COLLATION = 'UTF8_BINARY';

/** Text, compared under a collation. */
export class StringType extends NamedType {
  readonly kind = 'string';

  constructor(readonly collation: string = DEFAULT_COLLATION) {
    super();
  }

  get catalogString(): string {
    return this.collation === DEFAULT_COLLATION ? 'string' : `string collate ${this.collation}`;
  }

  override get sql(): string {
    return this.collation === DEFAULT_COLLATION ? 'STRING' : `STRING COLLATE ${this.collation}`;
  }
}

export const MAX_PRECISION = 38;

/** An exact number of `precision` digits, `scale` of them after the point. */
export class DecimalType extends NamedType {
  readonly kind = 'decimal';

  constructor(
    readonly precision: number = 10,
    readonly scale: number = 0,
  ) {
    super();
    if (precision > MAX_PRECISION) {
      throw new AnalysisError(
        'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
        `A decimal holds at most ${MAX_PRECISION} digits, not ${precision}.`,
      );
    }
    if (!Number.isInteger(precision) || !Number.isInteger(scale) || scale < 0 || scale > precision) {
      throw new AnalysisError(
        'INVALID_DECIMAL_TYPE',
        `DECIMAL(${precision},${scale}) needs whole numbers, and a scale from 0 to the precision.`,
      );
    }
  }

  get catalogString(): string {
    return `decimal(${this.precision},${this.scale})`;
  }
}

export type YearMonthField = 'year' | 'month';
export type DayTimeField = 'day' | 'hour' | 'minute' | 'second';

const intervalName = (start: string, end: string): string =>
  start === end ? `interval ${start}` : `interval ${start} to ${end}`;

/** A span of whole months. */
export class YearMonthIntervalType extends NamedType {
  readonly kind = 'yearMonthInterval';

  constructor(
    readonly start: YearMonthField = 'year',
    readonly end: YearMonthField = 'month',
  ) {
    super();
  }

  get catalogString(): string {
    return intervalName(this.start, this.end);
  }
}

/** A span of microseconds. */
export class DayTimeIntervalType extends NamedType {
  readonly kind = 'dayTimeInterval';

  constructor(
    readonly start: DayTimeField = 'day',
    readonly end: DayTimeField = 'second',
  ) {
    super();
  }

  get catalogString(): string {
    return intervalName(this.start, this.end);
  }
}

/** A list of values of one type. */
export class ArrayType extends NamedType {
  readonly kind = 'array';

  constructor(
    readonly elementType: DataType,
    readonly containsNull: boolean = true,
  ) {
    super();
  }

  get catalogString(): string {
    return `array<${this.elementType.catalogString}>`;
  }

  override get sql(): string {
    return `ARRAY<${this.elementType.sql}>`;
  }
}

/** Keys of one type, never null, each with a value of another. */
export class MapType extends NamedType {
  readonly kind = 'map';

  constructor(
    readonly keyType: DataType,
    readonly valueType: DataType,
    readonly valueContainsNull: boolean = true,
  ) {
    super();
  }

  get catalogString(): string {
    return `map<${this.keyType.catalogString},${this.valueType.catalogString}>`;
  }

  override get sql(): string {
    return `MAP<${this.keyType.sql}, ${this.valueType.sql}>`;
  }
}

/** One column of a schema, or one field of a struct. */
export interface StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
  /** Notes about the column, such as its `comment`. It is absent when there are none. */
  readonly metadata?: Metadata;
}

/** Any JSON object. */
export type Metadata = Readonly<Record<string, unknown>>;

/** Named fields in order. A frame's schema is one of these. */
export class StructType extends NamedType {
  readonly kind = 'struct';

  constructor(readonly fields: readonly StructField[] = []) {
    super();
  }

  get catalogString(): string {
    return `struct<${this.fields.map(field => `${field.name}:${field.dataType.catalogString}`).join(',')}>`;
  }

  override get sql(): string {
    const fields = this.fields.map(
      ({ name, dataType, nullable }) => `${quoteIfNeeded(name)}: ${dataType.sql}${nullable ? '' : ' NOT NULL'}`,
    );
    return `STRUCT<${fields.join(', ')}>`;
  }
}

/** A name in backticks, as SQL reads it. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A name, in backticks unless it is a plain word. */
export function quoteIfNeeded(name: string): string {
  return /^[a-zA-Z_]\w*$/.test(name) ? name : quoteName(name);
}
