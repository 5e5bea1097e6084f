import { SparkError } from '../../errors/index.js';
import { infix, prefix } from '../../plan/build.js';
import * as T from '../../types/index.js';
import { multiply, subtract, toLong, wrapLong } from '../../values/long.js';
import { lowBits, rangeOf } from '../../values/number/integer.js';
import type { Long } from '../../values/value.js';
import { meetDecimal, type OperandTypes, promoteStringsForArithmetic, unify } from '../coercion/operands.js';
import { type ScalarDefinition, scalar } from '../definition.js';

const INTEGERS: OperandTypes = { words: 'integers', forNulls: T.INT, accepts: T.isIntegral };
const WORD = 2 ** 32;
const TWO_POWERS = Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

type OnWords = (a: number, b: number) => number;

function highBits(value: Long): number {
  return typeof value === 'number' ? Math.floor(value / WORD) : Number(value >> 32n);
}

function fromWords(high: number, low: number): Long {
  const value = high * WORD + (low >>> 0);
  return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) + BigInt(low >>> 0);
}

function bitwise(operator: string, words: string, onWords: OnWords): ScalarDefinition {
  const onLongs = (a: Long, b: Long): Long =>
    fromWords(onWords(highBits(a), highBits(b)), onWords(lowBits(a), lowBits(b)));
  return scalar({
    names: [operator],
    signature: 'left: any, right: any -> integral',
    summary: `The bits that are set in ${words}.`,
    display: infix(operator),
    neverFails: true,
    bind: call => {
      const args = unify(
        call,
        meetDecimal(call, promoteStringsForArithmetic(call, [call.args[0], call.args[1]])),
        INTEGERS,
      );
      return { args, type: args[0].type, run: args[0].type === T.LONG ? onLongs : onWords };
    },
  });
}

function shift(
  names: [string, string],
  summary: string,
  onInt: OnWords,
  onLong: (value: Long, bits: number) => Long,
): ScalarDefinition {
  return scalar({
    names,
    signature: 'value: int|bigint, bits: int -> value',
    summary: `${summary} Only the low 5 bits of the count are used for an INT, and the low 6 for a BIGINT.`,
    display: (args, { name }) => (name === names[0] ? prefix(name) : infix(name))(args),
    neverFails: true,
    bind: ({ types }) => ({
      run: types[0] === T.LONG ? (value: Long, bits: number) => onLong(value, bits & 63) : onInt,
    }),
  });
}

function shiftLongLeft(value: Long, bits: number): Long {
  return wrapLong(multiply(value, bits < 53 ? TWO_POWERS[bits] : 1n << BigInt(bits)));
}

function shiftLongRight(value: Long, bits: number): Long {
  return typeof value === 'number' ? Math.floor(value / TWO_POWERS[bits]) : toLong(value >> BigInt(bits));
}

function shiftLongUnsigned(value: Long, bits: number): Long {
  return shiftLongRight(value < 0 && bits > 0 ? BigInt.asUintN(64, BigInt(value)) : value, bits);
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const bitwiseOperators: readonly ScalarDefinition[] = [
  bitwise('&', 'both integers', (a, b) => a & b),
  bitwise('|', 'either integer', (a, b) => a | b),
  bitwise('^', 'just one of two integers', (a, b) => a ^ b),
  scalar({
    names: ['~'],
    signature: 'value: strict integral -> value',
    summary: 'The integer with every bit flipped.',
    display: ([value]) => `~${value}`,
    run: (value: Long) => subtract(-1, value),
    neverFails: true,
  }),
  shift(['shiftleft', '<<'], 'Moves the bits left.', (a, b) => a << b, shiftLongLeft),
  shift(['shiftright', '>>'], 'Moves the bits right, keeping the sign.', (a, b) => a >> b, shiftLongRight),
  shift(
    ['shiftrightunsigned', '>>>'],
    'Moves the bits right, filling with zeros.',
    (a, b) => (a >>> b) | 0,
    shiftLongUnsigned,
  ),
  scalar({
    names: ['bit_count'],
    signature: 'value: strict integral|boolean -> int',
    summary: 'How many bits are set in the value, taken as a BIGINT.',
    neverFails: true,
    bind: ({ types }) => ({
      run: types[0] === T.BOOLEAN ? Number : (value: Long) => countBits(highBits(value)) + countBits(lowBits(value)),
    }),
  }),
  scalar({
    names: ['bit_get', 'getbit'],
    signature: 'value: integral, position: int -> tinyint',
    summary: 'The bit at a position, where 0 is the lowest.',
    bind: ({ types: [type] }) => {
      const { bits } = rangeOf(type);
      const run = (value: Long, position: number): number => {
        if (position >= 0 && position < bits)
          return ((position < 32 ? lowBits(value) : highBits(value)) >>> position) & 1;
        throw new SparkError(
          'INVALID_PARAMETER_VALUE.BIT_POSITION_RANGE',
          `${type.sql} has bits 0 to ${bits - 1}, and no bit ${position}.`,
        );
      };
      return { run };
    },
  }),
];
