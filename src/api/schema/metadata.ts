import { AnalysisError } from '../../errors/index.js';
import type { Metadata } from '../../types/index.js';
import { describeValue, isPlainObject } from '../values/shapes.js';

/** A frozen copy of a column's metadata. */
export function copiedMetadata(given: unknown): Metadata {
  let cause: unknown;
  try {
    if (isPlainObject(given)) return JSON.parse(JSON.stringify(given), (_, value) => Object.freeze(value));
  } catch (error) {
    cause = error;
  }
  const message = `Metadata must be an object that JSON can hold, and is ${describeValue(given)}.`;
  throw new AnalysisError('NOT_DICT', message, { cause });
}

/** A field's own copy of its metadata, which is absent when it is empty. */
export function fieldMetadata(given: unknown): Metadata | undefined {
  const copy = given === undefined || given === null ? {} : copiedMetadata(given);
  return Object.keys(copy).length > 0 ? copy : undefined;
}
