import { AnalysisError, SparkError } from '../../errors/index.js';
import { isFoldable } from '../../plan/expr-tree.js';
import * as T from '../../types/index.js';
import { xxhash64Of } from '../../values/hash/spark-hash.js';
import { decimalToDouble } from '../../values/number/decimal.js';
import { equalityKeyOf } from '../../values/ordering.js';
import { MAX_LG_K, MIN_LG_K, parseSketch, sketchBytes } from '../../values/sketch/hll-format.js';
import { addHash, estimateOf } from '../../values/sketch/hll-plus-plus.js';
import { HllSketch } from '../../values/sketch/hll-sketch.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Long, Value } from '../../values/value.js';
import { accumulator, aggregate, type CallSite, scalar } from '../definition.js';

const DEFAULT_LG_K = 12;
const MAX_ADDRESS_BITS = 26;

function addressBits(call: CallSite): number {
  const [, given] = call.args;
  const value = given && isFoldable(given) ? call.constant(1) : null;
  if (given && (value === null || (given.type !== T.DOUBLE && given.type.kind !== 'decimal'))) {
    throw new AnalysisError(
      'INVALID_PARAMETER_VALUE.DOUBLE',
      'The relative error of approx_count_distinct must be a constant such as 0.05.',
    );
  }
  const error =
    given?.type.kind === 'decimal'
      ? decimalToDouble(value as Long, given.type.scale)
      : ((value as number | null) ?? 0.05);
  const bits = Math.ceil(2 * Math.log2(1.106 / error));
  if (bits >= 4 && bits <= MAX_ADDRESS_BITS) return bits;
  throw new AnalysisError(
    'FAILED_FUNCTION_CALL',
    `The relative error of approx_count_distinct must be from 0.0002 to 0.39, and is ${error}.`,
  );
}

function sketchOf(bytes: Uint8Array, name: string): HllSketch {
  const sketch = parseSketch(bytes);
  if (sketch) return sketch;
  throw new SparkError(
    'HLL_INVALID_INPUT_SKETCH_BUFFER',
    `${name} was given bytes that are not a sketch. Make one with hll_sketch_agg.`,
  );
}

function checkSameSize(a: HllSketch, b: HllSketch, allowed: boolean, name: string): void {
  if (allowed || a.lgK === b.lgK) return;
  throw new SparkError(
    'HLL_UNION_DIFFERENT_LG_K',
    `${name} was given sketches with lgConfigK ${a.lgK} and ${b.lgK}. Pass true as its last argument to allow that.`,
  );
}

const unionOf = (a: HllSketch, b: HllSketch): HllSketch => new HllSketch(Math.min(a.lgK, b.lgK)).union(a).union(b);

function bytesOf(type: T.DataType): (value: Value) => Uint8Array {
  if (type === T.BINARY) return value => value as Uint8Array;
  const keyOf = equalityKeyOf(type);
  if (type.kind === 'string') return value => encodeUtf8(keyOf(value) as string);
  return value => {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(value as Long), true);
    return bytes;
  };
}

function constantSetting(call: CallSite): Value {
  if (isFoldable(call.args[1])) return call.constant(1) ?? null;
  throw new AnalysisError('NON_FOLDABLE_ARGUMENT', `The second argument of ${call.name} must be a constant.`);
}

export const hyperLogLog = [
  aggregate({
    names: ['approx_count_distinct'],
    signature: 'expr: any, relativeSD?: any -> bigint',
    summary:
      'Estimates the number of distinct values with HyperLogLog++, to a relative error of 0.05 unless another is given.',
    display: ([expr]) => `approx_count_distinct(${expr})`,
    bind(call) {
      const [size, hash] = [2 ** addressBits(call), xxhash64Of(call.types[0])];
      return {
        nullable: false,
        accumulator: accumulator<Uint8Array>({
          init: () => new Uint8Array(size),
          add: (registers, value: Value) => addHash(registers, hash(value, 42)),
          merge: (a, b) => a.map((rank, index) => Math.max(rank, b[index])),
          result: estimateOf,
        }),
      };
    },
  }),
  aggregate({
    names: ['hll_sketch_agg'],
    signature: `expr: strict int|bigint|string|binary, lgConfigK?: strict int = ${DEFAULT_LG_K} -> binary`,
    summary: 'Makes an Apache DataSketches HyperLogLog sketch of the values, with 2^lgConfigK registers.',
    bind(call) {
      const [lgK, encode] = [(constantSetting(call) ?? 0) as number, bytesOf(call.types[0])];
      if (lgK < MIN_LG_K || lgK > MAX_LG_K)
        throw new SparkError('HLL_INVALID_LG_K', `lgConfigK must be from ${MIN_LG_K} to ${MAX_LG_K}, and is ${lgK}.`);
      const add = (sketch: HllSketch, value: Value): HllSketch => sketch.add(encode(value));
      return {
        nullable: false,
        accumulator: accumulator({
          init: () => new HllSketch(lgK),
          add,
          merge: unionOf,
          sequential: true,
          result: sketchBytes,
        }),
      };
    },
  }),
  aggregate({
    names: ['hll_union_agg'],
    signature: 'sketch: strict binary, allowDifferentLgConfigK?: strict boolean = false -> binary',
    summary: 'Merges HyperLogLog sketches into one.',
    bind(call) {
      const allowed = constantSetting(call) === true;
      const add = (union: HllSketch | undefined, bytes: Uint8Array | null): HllSketch | undefined => {
        if (bytes === null) return union;
        const sketch = sketchOf(bytes, call.name);
        if (union) checkSameSize(union, sketch, allowed, call.name);
        return union?.union(sketch) ?? sketch;
      };
      const merge = (a?: HllSketch, b?: HllSketch): HllSketch | undefined => {
        if (a && b) checkSameSize(a, b, allowed, call.name);
        return a || b ? unionOf((a ?? b)!, (b ?? a)!) : undefined;
      };
      const result = (union: HllSketch | undefined): Value => sketchBytes(union ?? new HllSketch(DEFAULT_LG_K));
      return {
        nullable: false,
        accumulator: accumulator<HllSketch | undefined>({
          init: () => undefined,
          add,
          merge,
          sequential: true,
          result,
          acceptsNull: true,
        }),
      };
    },
  }),
  scalar({
    names: ['hll_sketch_estimate'],
    signature: 'sketch: strict binary -> bigint',
    summary: 'Estimates the number of distinct values in a HyperLogLog sketch.',
    run: (bytes: Uint8Array) => Math.round(sketchOf(bytes, 'hll_sketch_estimate').estimate),
  }),
  scalar({
    names: ['hll_union'],
    signature:
      'first: strict binary, second: strict binary, allowDifferentLgConfigK?: strict boolean = false -> binary',
    summary: 'Merges two HyperLogLog sketches.',
    run(first: Uint8Array, second: Uint8Array, allowed: boolean) {
      const [a, b] = [sketchOf(first, 'hll_union'), sketchOf(second, 'hll_union')];
      checkSameSize(a, b, allowed, 'hll_union');
      return sketchBytes(unionOf(a, b));
    },
  }),
];
