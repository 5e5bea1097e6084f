import { type DataType, innerTypes, isFloating, isNested } from '../../types/index.js';
import type { MapValue, Value } from '../../values/value.js';
import { identityOf } from '../values/import.js';

export interface Tolerance {
  readonly rtol: number;
  readonly atol: number;
}

export interface SchemaLeniency {
  readonly ignoreNullable: boolean;
  readonly ignoreColumnName: boolean;
}

function nullability(type: DataType): boolean[] {
  if (type.kind === 'struct') return type.fields.map(field => field.nullable);
  return type.kind === 'array' ? [type.containsNull] : type.kind === 'map' ? [type.valueContainsNull] : [];
}

const namesIn = (type: DataType): string[] => (type.kind === 'struct' ? type.fields.map(field => field.name) : []);

const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean => a.every((item, i) => item === b[i]);

export function typesMatch(a: DataType, b: DataType, leniency: SchemaLeniency): boolean {
  if (a.kind !== b.kind || !isNested(a)) return a.catalogString === b.catalogString;
  const [left, right] = [innerTypes(a), innerTypes(b)];
  return (
    left.length === right.length &&
    (leniency.ignoreColumnName || sameItems(namesIn(a), namesIn(b))) &&
    (leniency.ignoreNullable || sameItems(nullability(a), nullability(b))) &&
    left.every((type, i) => typesMatch(type, right[i], leniency))
  );
}

function sortedEntries({ keys, values }: MapValue): Value[] {
  const entries = keys.map((key, i) => ({ text: String(identityOf(key)), pair: [key, values[i]] }));
  return entries.sort((a, b) => (a.text < b.text ? -1 : 1)).flatMap(({ pair }) => pair);
}

/** Equality in which floats need only be close, NaN equals NaN, and a map's order does not count. */
export function valuesMatch(a: Value, b: Value, type: DataType, tolerance: Tolerance): boolean {
  if (a === null || b === null) return a === b;
  if (isFloating(type)) {
    const [x, y] = [a as number, b as number];
    return Object.is(x, y) || (Number.isFinite(y) && Math.abs(x - y) <= tolerance.atol + tolerance.rtol * Math.abs(y));
  }
  if (!isNested(type)) return identityOf(a) === identityOf(b);
  const inner = innerTypes(type);
  const [left, right] = [a, b].map(each => (type.kind === 'map' ? sortedEntries(each as MapValue) : (each as Value[])));
  return (
    left.length === right.length &&
    left.every((item, i) => valuesMatch(item, right[i], inner[i % inner.length], tolerance))
  );
}

/** Text that is the same for any two values that may match: all that is in them but floats and maps. */
export function exactPart(value: Value, type: DataType): string {
  if (value === null) return 'null';
  if (isFloating(type) || type.kind === 'map') return '';
  if (!isNested(type)) return String(identityOf(value));
  const inner = innerTypes(type);
  return (value as Value[]).map((item, i) => exactPart(item, inner[i % inner.length])).join();
}
