import { AnalysisError, SparkError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import { callOf, literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { isFoldable } from '../../plan/expr-tree.js';
import type { Run } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { below } from '../../values/random/java-random.js';
import { MersenneTwister } from '../../values/random/mersenne-twister.js';
import { XorShiftRandom } from '../../values/random/xorshift.js';
import type { Long, Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, scalar } from '../definition.js';

export const freshSeed = (): number => Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);

/** Without a seed, one is chosen now, so that a frame gives the same values each time it runs. */
function seeded(call: CallSite, index: number, start: (seed: Long) => Run): BoundScalar {
  const given = call.args[index];
  if (given && !isFoldable(given))
    throw new AnalysisError('SEED_EXPRESSION_IS_UNFOLDABLE', `The seed of ${call.name} must be a constant.`);
  const seed = given ? ((call.constant(index) ?? 0) as Long) : freshSeed();
  return { nondeterministic: true, acceptsNull: true, neverFails: true, nullable: false, start: () => start(seed) };
}

const drawing =
  (draw: (random: XorShiftRandom) => Value) =>
  (seed: Long): Run => {
    const random = new XorShiftRandom(seed);
    return () => draw(random);
  };

const SEED = 'strict int|bigint';
const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** A version 4 UUID from 32-bit words. */
export function uuidOf(random: MersenneTwister): string {
  const words = Array.from({ length: 4 }, () => random.nextBits(32));
  words[1] = (words[1] & 0xffff0fff) | 0x4000;
  words[2] = (words[2] & 0x3fffffff) | 0x80000000;
  const digits = words.map(word => (word >>> 0).toString(16).padStart(8, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function uniformType(low: T.DataType, high: T.DataType): T.DataType {
  if (low === T.NULL || high === T.NULL) return T.DOUBLE;
  if (low.kind === 'decimal' && high.kind === 'decimal')
    return high.precision - high.scale >= low.precision - low.scale && high.scale >= low.scale ? high : low;
  const rank = ({ kind }: T.DataType): number =>
    ['byte', 'short', 'int', 'long', 'decimal', 'float', 'double'].indexOf(kind);
  return rank(low) > rank(high) ? low : high;
}

function uniform(call: CallSite): Expr {
  const other = call.types.findIndex(
    (type, index) => type !== T.NULL && !(index < 2 ? T.isNumeric(type) : T.isIntegral(type)),
  );
  if (other >= 0) throw call.unexpectedType(other, other < 2 ? 'a number' : 'a whole number');
  const type = uniformType(call.types[0], call.types[1]);
  if (call.types.slice(0, 2).includes(T.NULL)) return literal(null, type);
  const [low, high] = call.args.map(arg => call.cast(arg, T.DOUBLE));
  const share = callOf(
    'rand',
    [],
    T.DOUBLE,
    seeded(
      call,
      2,
      drawing(random => random.nextDouble()),
    ),
    false,
  );
  return {
    ...call.cast(call.call('+', low, call.call('*', call.call('-', high, low), share)), type),
    nullable: low.nullable || high.nullable,
  };
}

export const randomFunctions = [
  scalar({
    names: ['rand', 'random'],
    signature: `seed?: ${SEED} -> double`,
    summary: 'Draws a number from 0 up to 1, evenly.',
    display: args => `rand(${args})`,
    bind: call =>
      seeded(
        call,
        0,
        drawing(random => random.nextDouble()),
      ),
  }),
  scalar({
    names: ['randn'],
    signature: `seed?: ${SEED} -> double`,
    summary: 'Draws a number from the standard normal distribution.',
    bind: call =>
      seeded(
        call,
        0,
        drawing(random => random.nextGaussian()),
      ),
  }),
  scalar({
    names: ['uniform'],
    signature: 'min: const any, max: const any, seed?: const any -> number',
    summary: 'Draws a number between two constants, evenly: a whole one if both are whole.',
    bind: uniform,
  }),
  scalar({
    names: ['randstr'],
    signature: `length: const int, seed?: const ${SEED} -> string`,
    summary: 'Draws a string of letters and digits.',
    bind(call) {
      const length = (call.constant(0) ?? 0) as number;
      if (length < 0)
        throw new SparkError(
          'INVALID_PARAMETER_VALUE.LENGTH',
          `randstr needs a length of 0 or more, and was given ${length}.`,
        );
      checkValueLength(length, call.name);
      const draw = (random: XorShiftRandom): string =>
        Array.from({ length }, () => ALPHABET[Math.abs(random.nextInt() % ALPHABET.length)]).join('');
      return seeded(call, 1, drawing(draw));
    },
  }),
  scalar({
    names: ['uuid'],
    signature: `seed?: ${SEED} -> string`,
    summary: 'Draws a version 4 UUID.',
    display: () => 'uuid()',
    bind: call =>
      seeded(call, 0, seed => {
        const random = new MersenneTwister(seed);
        return () => uuidOf(random);
      }),
  }),
  scalar({
    names: ['shuffle'],
    signature: `array: array, seed?: ${SEED} -> array`,
    summary: "Puts an array's elements in a random order.",
    display: ([array]) => `shuffle(${array})`,
    bind(call) {
      const bound = seeded(call, 1, seed => {
        const random = new MersenneTwister(seed);
        return (items: readonly Value[] | null) =>
          items?.reduce<Value[]>((shuffled, item, index) => {
            const place = below(index + 1, random);
            shuffled[index] = shuffled[place];
            shuffled[place] = item;
            return shuffled;
          }, []) ?? null;
      });
      return { ...bound, type: call.types[0], nullable: call.args[0].nullable };
    },
  }),
];
