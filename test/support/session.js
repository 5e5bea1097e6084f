import { SparkSession } from 'flintframe';
import { sessionWith } from './answers.js';

/** A session of its own, in UTC unless the settings say otherwise. */
export const newSession = conf => sessionWith(SparkSession, { 'spark.sql.session.timeZone': 'UTC', ...conf });

/** Asserts that some work throws an error of this class, and returns the error. */
export function failsWith(t, errorClass, work, message) {
  const error = t.throws(work, message && { message });
  t.is(error.errorClass, errorClass);
  return error;
}
