import type { DataType } from '../../types/index.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { CalendarIntervalValue, Long, MapValue, Value, VariantValue } from '../value.js';
import { murmur3Bytes, murmur3Int, murmur3Text, murmur3Words } from './murmur3.js';
import { highWord, lowWord, signedBytes } from './words.js';
import { xxhash64Bytes, xxhash64Int, xxhash64Words } from './xxhash64.js';

/** Hashes a value from a seed, which is the hash of what came before. Null leaves the seed as it is. */
export type Hasher<Hash> = (value: Value, seed: Hash) => Hash;

interface Algorithm<Hash> {
  int(value: number, seed: Hash): Hash;
  words(high: number, low: number, seed: Hash): Hash;
  bytes(bytes: Uint8Array, seed: Hash): Hash;
  text(text: string, seed: Hash): Hash;
}

const MURMUR3: Algorithm<number> = { int: murmur3Int, words: murmur3Words, bytes: murmur3Bytes, text: murmur3Text };

const XXHASH64: Algorithm<Long> = {
  int: xxhash64Int,
  words: xxhash64Words,
  bytes: xxhash64Bytes,
  text: (text, seed) => xxhash64Bytes(encodeUtf8(text), seed),
};

/** The hash that Spark's `hash` gives values of the type. */
export const murmur3Of = (type: DataType): Hasher<number> => hasherOf(type, MURMUR3);

/** The hash that Spark's `xxhash64` gives values of the type. */
export const xxhash64Of = (type: DataType): Hasher<Long> => hasherOf(type, XXHASH64);

const MAX_LONG_DIGITS = 18;
const bits = new DataView(new ArrayBuffer(8));

function hasherOf<Hash>(type: DataType, algorithm: Algorithm<Hash>): Hasher<Hash> {
  const hash = presentHasherOf(type, algorithm) as Hasher<Hash>;
  return (value, seed) => (value === null ? seed : hash(value, seed));
}

function presentHasherOf<Hash>(type: DataType, algorithm: Algorithm<Hash>): (value: never, seed: Hash) => Hash {
  const { int, words, bytes, text } = algorithm;
  const long = (value: Long, seed: Hash): Hash => words(highWord(value), lowWord(value), seed);
  switch (type.kind) {
    case 'boolean':
      return (value: boolean, seed) => int(value ? 1 : 0, seed);
    case 'long':
    case 'timestamp':
    case 'timestampNtz':
    case 'dayTimeInterval':
      return long;
    // Java has one NaN, and Spark hashes -0.0 as 0.0.
    case 'float':
      return (value: number, seed) => {
        bits.setFloat32(0, value + 0);
        return int(Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0), seed);
      };
    case 'double':
      return (value: number, seed) => {
        bits.setFloat64(0, value + 0);
        return Number.isNaN(value) ? words(0x7ff80000, 0, seed) : words(bits.getInt32(0), bits.getInt32(4), seed);
      };
    case 'decimal':
      return type.precision <= MAX_LONG_DIGITS ? long : (value: Long, seed) => bytes(signedBytes(value), seed);
    // Spark hashes the bytes whatever the collation.
    case 'string':
      return text;
    case 'binary':
      return bytes;
    case 'calendarInterval':
      return ({ months, days, micros }: CalendarIntervalValue, seed) => int(months, int(days, long(micros, seed)));
    case 'variant':
      return ({ value, metadata }: VariantValue, seed) => bytes(metadata, bytes(value, seed));
    case 'array': {
      const element = hasherOf(type.elementType, algorithm);
      return (items: Value[], seed) => items.reduce<Hash>((hash, item) => element(item, hash), seed);
    }
    case 'map': {
      const [key, value] = [hasherOf(type.keyType, algorithm), hasherOf(type.valueType, algorithm)];
      return ({ keys, values }: MapValue, seed) =>
        keys.reduce<Hash>((hash, item, index) => value(values[index], key(item, hash)), seed);
    }
    case 'struct': {
      const fields = type.fields.map(field => hasherOf(field.dataType, algorithm));
      return (items: Value[], seed) => items.reduce<Hash>((hash, item, index) => fields[index](item, hash), seed);
    }
    default:
      return int;
  }
}
