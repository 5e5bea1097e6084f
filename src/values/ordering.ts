import { type DataType, DEFAULT_COLLATION } from '../types/index.js';
import { collationOf } from './text/collation.js';
import type { CalendarIntervalValue, Long, MapValue, Value, VariantValue } from './value.js';

/** Negative, zero or positive, for two values that are not null. */
export type Comparator = (a: Value, b: Value) => number;

/** Spark's order of doubles: NaN equals itself and is the greatest, and -0.0 equals 0.0. */
export function compareDoubles(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** Moves the surrogates above the rest of the UTF-16 units, where the code points they stand for belong. */
function codePointRank(unit: number): number {
  if (unit < 0xd800) return unit;
  return unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** The order of UTF-8 bytes, which is that of code points. JavaScript's `<` compares UTF-16 units. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const [left, right] = [a.charCodeAt(i), b.charCodeAt(i)];
    if (left !== right) return codePointRank(left) - codePointRank(right);
  }
  return a.length - b.length;
}

function compareBytes(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

function compareLongs(a: Long, b: Long): number {
  return a < b ? -1 : Number(a > b);
}

/** Extends an order to null, which comes first. */
export function nullsFirst(compare: Comparator): Comparator {
  return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
}

function compareLists(compareAt: (index: number) => Comparator): Comparator {
  return (left, right) => {
    const [a, b] = [left as readonly Value[], right as readonly Value[]];
    const shared = Math.min(a.length, b.length);
    for (let i = 0; i < shared; i++) {
      const order = compareAt(i)(a[i], b[i]);
      if (order !== 0) return order;
    }
    return a.length - b.length;
  };
}

/** Spark's order for a type. A type that Spark cannot sort gets an arbitrary one that agrees with equality. */
export function comparatorOf(type: DataType): Comparator {
  switch (type.kind) {
    case 'float':
    case 'double':
      return compareDoubles as Comparator;
    case 'string':
      return (
        type.collation === DEFAULT_COLLATION ? compareStrings : collationOf(type.collation).compare
      ) as Comparator;
    case 'binary':
      return compareBytes as Comparator;
    case 'array': {
      const compare = nullsFirst(comparatorOf(type.elementType));
      return compareLists(() => compare);
    }
    case 'struct': {
      const fields = type.fields.map(field => nullsFirst(comparatorOf(field.dataType)));
      return compareLists(index => fields[index]);
    }
    case 'map':
    case 'variant':
    case 'calendarInterval': {
      const keyOf = equalityKeyOf(type);
      return (a, b) => compareStrings(keyOf(a) as string, keyOf(b) as string);
    }
    default:
      return compareLongs as Comparator;
  }
}

/** A primitive that stands for a value in a JavaScript `Map` or `Set`. */
export type EqualityKey = boolean | number | bigint | string;

/** Gives two values, not null, the same key exactly when Spark groups them together. */
export function equalityKeyOf(type: DataType): (value: Value) => EqualityKey {
  switch (type.kind) {
    case 'float':
    case 'double':
      return value => (value as number) + 0;
    case 'string':
      if (type.collation === DEFAULT_COLLATION) return value => value as string;
      return collationOf(type.collation).key as (value: Value) => string;
    case 'binary':
      return value => (value as Uint8Array).join();
    case 'array': {
      const part = keyPartOf(type.elementType);
      return value => (value as Value[]).map(part).join('');
    }
    case 'struct': {
      const parts = type.fields.map(field => keyPartOf(field.dataType));
      return value => (value as Value[]).map((item, index) => parts[index](item)).join('');
    }
    case 'map': {
      const [keyPart, valuePart] = [keyPartOf(type.keyType), keyPartOf(type.valueType)];
      return value => {
        const { keys, values } = value as MapValue;
        const entries = keys.map((key, index) => keyPart(key) + valuePart(values[index]));
        return entries.sort().join('');
      };
    }
    case 'calendarInterval':
      return value => {
        const { months, days, micros } = value as CalendarIntervalValue;
        return `${months},${days},${micros}`;
      };
    case 'variant':
      return value => `${(value as VariantValue).metadata.join()};${(value as VariantValue).value.join()}`;
    default:
      return value => value as EqualityKey;
  }
}

/** A key that says where it ends, so that a list of them can be joined. */
function keyPartOf(type: DataType): (value: Value) => string {
  const keyOf = equalityKeyOf(type);
  return value => {
    if (value === null) return '-';
    const key = String(keyOf(value));
    return `${key.length}:${key}`;
  };
}

/** The same text exactly for values that nothing can tell apart, where even 0.0 and -0.0 differ. */
export function exactKeyOf(value: Value | object): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  return `[${value instanceof Uint8Array ? value.join() : Object.values(value).map(exactKeyOf).join()}]`;
}
