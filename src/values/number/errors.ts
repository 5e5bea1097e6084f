import { SparkError } from '../../errors/index.js';
import type { DecimalType } from '../../types/index.js';

/** The advice of an error that only ANSI mode raises. */
export function ansiAdvice(alternative?: string): string {
  const use = alternative ? `Use ${alternative} to get NULL, or set` : 'Set';
  return `${use} spark.sql.ansi.enabled to false to carry on.`;
}

export function arithmeticOverflow(what: string, alternative?: string): SparkError {
  return new SparkError('ARITHMETIC_OVERFLOW', `${what} overflows. ${ansiAdvice(alternative)}`);
}

/** For an overflow that is an error whatever the settings. */
export function outOfRange(what: string): SparkError {
  return new SparkError('ARITHMETIC_OVERFLOW', `${what} is out of range.`);
}

export function decimalOverflow(valueText: string, type: DecimalType): SparkError {
  return new SparkError(
    'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
    `${valueText} does not fit in ${type.sql}. ${ansiAdvice()}`,
  );
}
