import { checkValueLength } from '../../errors/limits.js';
import { type DataType, isIntegral } from '../../types/index.js';
import { murmur3Bytes } from '../../values/hash/murmur3.js';
import { lowWord } from '../../values/hash/words.js';
import { below, JavaRandom } from '../../values/random/java-random.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Long, Value } from '../../values/value.js';
import { accumulator, aggregate } from '../definition.js';

const MAX_INT = 2 ** 31 - 1;
const FORMAT_VERSION = 1;

/** For each row of the sketch, a hash that picks a value's counter. */
function hashesOf(type: DataType, factors: readonly number[]): (value: Value) => number[] {
  if (isIntegral(type)) {
    return value =>
      factors.map(factor => {
        const product = BigInt.asIntN(64, BigInt(factor) * BigInt(value as Long));
        return Number((product + (product >> 32n)) & BigInt(MAX_INT));
      });
  }
  return value => {
    const bytes = typeof value === 'string' ? encodeUtf8(value) : (value as Uint8Array);
    const first = murmur3Bytes(bytes, 0);
    const second = murmur3Bytes(bytes, first);
    return factors.map((_, row) => Math.abs((first + Math.imul(row, second)) | 0));
  };
}

/** The form that Spark's `CountMinSketch.readFrom` reads. */
function serialised(counters: Float64Array, factors: readonly number[], width: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(20 + 8 * (factors.length + counters.length)));
  view.setInt32(0, FORMAT_VERSION);
  view.setBigInt64(4, BigInt(counters.subarray(0, width).reduce((sum, count) => sum + count, 0)));
  view.setInt32(12, factors.length);
  view.setInt32(16, width);
  for (const [index, value] of [...factors, ...counters].entries()) view.setBigInt64(20 + 8 * index, BigInt(value));
  return new Uint8Array(view.buffer);
}

export const countMinSketch = aggregate({
  names: ['count_min_sketch'],
  signature:
    'column: strict integral|string|binary, epsilon: const strict double, confidence: const strict double, seed: const strict int|bigint -> binary',
  summary: "Makes a count-min sketch of how often each value comes, in Spark's binary form.",
  namedArguments: true,
  bind(call) {
    const settings = [1, 2, 3].map(index => call.constant(index));
    if (settings.includes(null)) throw call.mismatch('UNEXPECTED_NULL', 'epsilon, confidence and seed cannot be null');
    const [epsilon, confidence, seed] = settings as [number, number, Long];
    if (!(epsilon > 0 && confidence > 0 && confidence < 1)) {
      throw call.mismatch('VALUE_OUT_OF_RANGE', 'epsilon must be positive, and confidence between 0 and 1');
    }
    const [width, depth] = [Math.ceil(2 / epsilon), Math.ceil(-Math.log1p(-confidence) / Math.LN2)];
    checkValueLength(8 * width * depth, call.name);
    const random = new JavaRandom(lowWord(seed));
    const factors = Array.from({ length: depth }, () => below(MAX_INT, random));
    const hashes = hashesOf(call.types[0], factors);
    return {
      nullable: false,
      accumulator: accumulator({
        init: () => new Float64Array(width * depth),
        add(counters, value: Value) {
          for (const [row, hash] of hashes(value).entries()) counters[row * width + (hash % width)]++;
          return counters;
        },
        result: counters => serialised(counters, factors, width),
      }),
    };
  },
});
