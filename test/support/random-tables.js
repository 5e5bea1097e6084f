import fc from 'fast-check';
import { SparkSession } from 'flintframe';
import { sessionWith } from './answers.js';

export const SCHEMA = 'id INT, i INT, l BIGINT, d DOUBLE, s STRING, b BOOLEAN';

const orNull = values => fc.option(values, { freq: 6 });

const row = fc.tuple(
  orNull(fc.oneof(fc.integer({ min: -3, max: 6 }), fc.constantFrom(2 ** 31 - 1, -(2 ** 31), 70_000))),
  orNull(
    fc.oneof(
      { weight: 9, arbitrary: fc.integer({ min: -4, max: 4 }) },
      fc.constantFrom(2 ** 53 - 1, 2n ** 62n, -(2n ** 63n)),
    ),
  ),
  orNull(fc.oneof(fc.constantFrom(0, -0, Number.NaN, 1.5, -2, Number.POSITIVE_INFINITY, 1 + 2 ** -40), fc.double())),
  orNull(
    fc.constantFrom('', 'a', 'a\0', 'ab', 'abcd', 'abcde', 'B', '12', 'é', '\uffff', '😀', 'abcdefghi', 'abcdefghj'),
  ),
  orNull(fc.boolean()),
);

/** Rows of `SCHEMA` with awkward values. Some lists are long enough for dictionaries, radix passes and generated loops. */
export const randomRows = fc
  .oneof(fc.array(row, { maxLength: 12 }), fc.array(row, { minLength: 520, maxLength: 700 }))
  .map(rows => rows.map((values, id) => [id, ...values]));

export const session = (conf = {}) => sessionWith(SparkSession, { 'spark.sql.session.timeZone': 'UTC', ...conf });

export function viewOf(spark, name, rows) {
  spark.createDataFrame(rows, SCHEMA).createOrReplaceTempView(name);
  return spark;
}

export const checkProperty = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 20_240_229, numRuns });

/** Spark's order of two values that are not null, written plainly. */
export function compareValues(a, b) {
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  return a < b ? -1 : Number(a > b);
}

/** The same text for values that Spark groups together. */
export const groupKey = values => JSON.stringify(values.map(value => (value === null ? null : String(value))));
