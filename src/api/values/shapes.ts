import type { Dayjs } from 'dayjs';
import { isCollection, isKeyed, isRecord } from 'immutable';
import { isColumn } from '../column/node-key.js';
import type { OpenRow } from '../typing/rows.js';
import { Decimal } from './classes.js';

// These tests also hold for values made in another realm, as those of a test runner's sandbox are.

const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export function isPlainObject(value: unknown): value is OpenRow {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isDate = (value: unknown): value is Date => value instanceof Date || tagOf(value) === 'Date';

export const isBytes = (value: unknown): value is Uint8Array => tagOf(value) === 'Uint8Array';

/** `dayjs.isDayjs` does not know the objects of another copy of Day.js from before 1.11.10. */
export const isDayjs = (value: unknown): value is Dayjs =>
  isObject(value) && '$d' in value && isDate(value.$d) && 'utcOffset' in value;

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof (value as PromiseLike<unknown>).then === 'function';

export const isDecimal = (value: unknown): value is Decimal => Decimal.isDecimal(value);

/** The entries of a `Map`, native or Immutable. */
export function mapEntries(value: unknown): Iterable<readonly [unknown, unknown]> | undefined {
  return tagOf(value) === 'Map' || isKeyed(value) ? (value as Iterable<[unknown, unknown]>) : undefined;
}

/** The elements of an array, a typed array, a set or an Immutable list. */
export function listElements(value: unknown): ArrayLike<unknown> | undefined {
  if (Array.isArray(value)) return value;
  if (ArrayBuffer.isView(value)) return 'length' in value ? (value as Uint8Array) : undefined;
  const isList = tagOf(value) === 'Set' || (isCollection(value) && !isKeyed(value));
  return isList ? [...(value as Iterable<unknown>)] : undefined;
}

/** An object, an Immutable record or a map as something whose properties are its members. */
export function membersOf(value: unknown): OpenRow | undefined {
  if (isPlainObject(value)) return value;
  const entries = isRecord(value) ? value.toSeq() : mapEntries(value);
  if (entries) return Object.fromEntries(entries as Iterable<[string, unknown]>);
  const isInstance = tagOf(value) === 'Object' && !isDayjs(value) && !isCollection(value);
  return isInstance && !isPromise(value) && !isColumn(value) ? (value as OpenRow) : undefined;
}

/** An object's member. What every object inherits, such as `constructor`, is not one. */
export function memberOf(members: OpenRow, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(members, name) ? undefined : members[name];
}

/** A value in a few words, for an error message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `'${value.length > 60 ? `${value.slice(0, 60)}...` : value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (!isObject(value) || isDecimal(value)) return String(value);
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : `the Date ${value.toISOString()}`;
  if (isColumn(value)) return `the Column ${value}`;
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  return isPlainObject(value) ? 'an object' : `a ${value.constructor?.name ?? tagOf(value)}`;
}
