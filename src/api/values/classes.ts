import { Decimal as DecimalJs } from 'decimal.js';
import { SparkError } from '../../errors/index.js';
import { DAY_TIME, YEAR_MONTH } from '../../types/index.js';
import { calendarIntervalText, intervalText } from '../../values/interval/text.js';
import { parseJson } from '../../values/json/parse.js';
import { fitsLong, toLong } from '../../values/long.js';
import { variantFromJson } from '../../values/variant/from-json.js';
import { variantToJson } from '../../values/variant/to-json.js';

/** The decimal.js class of DECIMAL values. It keeps enough digits for the product of any two to be exact. */
export const Decimal: DecimalJs.Constructor = DecimalJs.clone({
  defaults: true,
  precision: 80,
  toExpNeg: -80,
  toExpPos: 80,
});

/** An exact decimal number. */
export type Decimal = DecimalJs;

function checkedInt(value: number, what: string): number {
  if ((value | 0) === value) return value | 0;
  throw new SparkError('INVALID_PARAMETER_VALUE.INTEGER', `An interval's ${what} must be a 32-bit integer: ${value}.`);
}

function checkedMicros(value: number | bigint): number | bigint {
  if ((typeof value === 'bigint' || Number.isInteger(value)) && fitsLong(BigInt(value))) return toLong(BigInt(value));
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.LONG',
    `An interval's microseconds must be a 64-bit integer: ${value}.`,
  );
}

/** A value of INTERVAL YEAR TO MONTH. */
export class YearMonthInterval {
  readonly kind = 'yearMonthInterval';
  /** The whole span, in months. */
  readonly months: number;

  constructor(months: number) {
    this.months = checkedInt(months, 'months');
  }

  /** The interval as a SQL literal. */
  toString(): string {
    return intervalText(this.months, YEAR_MONTH);
  }
}

/** A value of INTERVAL DAY TO SECOND. */
export class DayTimeInterval {
  readonly kind = 'dayTimeInterval';
  /** The whole span, in microseconds. */
  readonly micros: number | bigint;

  constructor(micros: number | bigint) {
    this.micros = checkedMicros(micros);
  }

  /** The interval as a SQL literal. */
  toString(): string {
    return intervalText(this.micros, DAY_TIME);
  }
}

/** A value of the calendar interval type, whose three parts do not convert into each other. */
export class CalendarInterval {
  readonly kind = 'calendarInterval';
  readonly months: number;
  readonly days: number;
  readonly micros: number | bigint;

  constructor(months: number, days: number, micros: number | bigint) {
    this.months = checkedInt(months, 'months');
    this.days = checkedInt(days, 'days');
    this.micros = checkedMicros(micros);
  }

  /** The interval in words. */
  toString(): string {
    return calendarIntervalText(this);
  }
}

/** A VARIANT, in Spark's binary encoding. */
export class Variant {
  readonly kind = 'variant';

  constructor(
    readonly value: Uint8Array,
    readonly metadata: Uint8Array,
  ) {}

  /** The variant that JSON text describes. */
  static parseJson(text: string): Variant {
    const json = parseJson(text);
    const variant = json === undefined ? undefined : variantFromJson(json);
    if (variant) return new Variant(variant.value, variant.metadata);
    throw new SparkError('MALFORMED_RECORD_IN_PARSING', `This is not JSON, or it repeats a key: ${text.slice(0, 60)}.`);
  }

  /** The value as JSON text, with every digit kept and timestamps in the given zone. */
  toJson(timeZone = 'UTC'): string {
    return variantToJson(this, timeZone);
  }

  /** The value as JSON text. */
  toString(): string {
    return this.toJson();
  }
}
