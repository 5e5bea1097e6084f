import { type DataType, DOUBLE, FLOAT, LONG } from '../../types/index.js';
import { toLong } from '../long.js';
import type { Long, Value } from '../value.js';
import { murmur3Int, murmur3Text } from './murmur3.js';
import { highWord, lowWord } from './words.js';

type HashCode = (value: Value) => number;

const bits = new DataView(new ArrayBuffer(8));

/** Java's `hashCode` of Spark's inner form of a value, for the types where it is simple. */
export function javaHashOf(type: DataType): HashCode | undefined {
  switch (type.kind) {
    case 'boolean':
      return value => (value ? 1231 : 1237);
    case 'byte':
    case 'short':
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return value => value as number;
    case 'long':
    case 'timestamp':
    case 'timestampNtz':
    case 'dayTimeInterval':
      return value => highWord(value as Long) ^ lowWord(value as Long);
    case 'float':
      return value => {
        bits.setFloat32(0, value as number);
        return Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0);
      };
    case 'double':
      return value => {
        bits.setFloat64(0, value as number);
        return Number.isNaN(value) ? 0x7ff80000 : bits.getInt32(0) ^ bits.getInt32(4);
      };
    case 'string':
      return value => murmur3Text(value as string, 42);
    default:
      return undefined;
  }
}

/**
 * Distinct items in the order of Spark's own hash map, which probes ever further and doubles when 70% full.
 * The order shows where Spark takes the first of equals.
 */
export function inOpenHashOrder<Item>(items: readonly Item[], hashOf: (item: Item) => number): Item[] {
  const place = (slots: (Item | undefined)[], item: Item): void => {
    let at = murmur3Int(hashOf(item), 0) & (slots.length - 1);
    for (let step = 1; slots[at] !== undefined; step++) at = (at + step) & (slots.length - 1);
    slots[at] = item;
  };
  let slots = new Array<Item | undefined>(64);
  for (const [index, item] of items.entries()) {
    place(slots, item);
    if (index + 1 <= 0.7 * slots.length) continue;
    const larger = new Array<Item | undefined>(2 * slots.length);
    for (const moved of slots) if (moved !== undefined) place(larger, moved);
    slots = larger;
  }
  return slots.filter(item => item !== undefined);
}

/** Scala hashes a number as the narrowest type that holds it. */
function scalaHashOf(type: DataType): HashCode | undefined {
  const own = javaHashOf(type);
  if (!own || type.kind === 'string' || type.kind === 'boolean') return own;
  const [long, float, double] = [LONG, FLOAT, DOUBLE].map(javaHashOf) as HashCode[];
  return value => {
    if (typeof value !== 'number') return long(value);
    if (value === (value | 0)) return value;
    if (Number.isSafeInteger(value)) return long(value);
    if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) return long(toLong(BigInt(value)));
    return Math.fround(value) === value ? float(value) : double(value);
  };
}

/** Distinct values in the order of Scala's hash set, whose buckets are sorted by hash. Other types keep their order. */
export function inHashSetOrder(values: Value[], type: DataType): Value[] {
  const hashOf = scalaHashOf(type);
  if (!hashOf || values.length < 2) return values;
  let buckets = 16;
  while (values.length >= 0.75 * buckets) buckets *= 2;
  const hashes = values.map(hashOf).map(hash => hash ^ (hash >>> 16));
  const bucketOf = (index: number): number => hashes[index] & (buckets - 1);
  return [...values.keys()].sort((a, b) => bucketOf(a) - bucketOf(b) || hashes[a] - hashes[b]).map(i => values[i]);
}
