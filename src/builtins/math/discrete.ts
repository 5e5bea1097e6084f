import { add, MAX_LONG, multiply, wrapLong } from '../../values/long.js';
import { arithmeticOverflow } from '../../values/number/errors.js';
import { doubleToInteger } from '../../values/number/integer.js';
import type { Long } from '../../values/value.js';
import { type ScalarDefinition, scalar } from '../definition.js';

const MAX_UNSIGNED = 2n ** 64n - 1n;

const isBase = (base: number): boolean => base >= 2 && base <= 36;

/** Reads digits up to the first that is not one. Without ANSI, more than 64 bits become the greatest value. */
function readUnsigned(digits: string, base: number, ansi: boolean): bigint {
  let value: Long = 0;
  for (const character of digits) {
    const digit = Number.parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = add(multiply(value, base), digit);
    if (typeof value === 'number' || value <= MAX_UNSIGNED) continue;
    if (ansi) throw arithmeticOverflow(`Reading '${digits}' as 64 bits in conv`);
    return MAX_UNSIGNED;
  }
  return BigInt(value);
}

function convertBase(given: string, from: number, to: number, ansi: boolean): string | null {
  const text = given.replace(/^ +/, '');
  if (!isBase(from) || !isBase(Math.abs(to)) || text === '') return null;
  const hasMinus = text[0] === '-';
  const size = readUnsigned(hasMinus ? text.slice(1) : text, from, ansi);
  const topBitSet = size > MAX_LONG;
  const write = (value: bigint): string => BigInt.asUintN(64, value).toString(Math.abs(to)).toUpperCase();
  if (to > 0) return write(!hasMinus ? size : topBitSet ? MAX_UNSIGNED : -size);
  return (hasMinus || topBitSet ? '-' : '') + write(topBitSet ? -size : size);
}

function factorial(n: number): Long | null {
  if (n < 0 || n > 20) return null;
  let product: Long = 1;
  for (let factor = 2; factor <= n; factor++) product = multiply(product, factor);
  return product;
}

function widthBucket(given: Long, first: Long, last: Long, count: Long): Long | null {
  const value = Number(given);
  const start = Number(first);
  const end = Number(last);
  if (count <= 0 || count === MAX_LONG || Number.isNaN(value)) return null;
  if (start === end || !Number.isFinite(start) || !Number.isFinite(end)) return null;
  if (start < end ? value < start : value > start) return 0;
  if (start < end ? value >= end : value <= end) return add(count, 1);
  return wrapLong(add(doubleToInteger((Number(count) * (value - start)) / (end - start)), 1));
}

const MEASURE = 'double|year_month|day_time';

export const discreteFunctions: readonly ScalarDefinition[] = [
  scalar({
    names: ['bin'],
    signature: 'value: bigint -> string',
    summary: "The value's binary digits; a negative one in 64-bit two's complement.",
    run: (value: Long) => (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(2),
    neverFails: true,
  }),
  scalar({
    names: ['conv'],
    signature: 'digits: string, fromBase: int, toBase: int -> string',
    summary: 'Rewrites a 64-bit number in another base from 2 to 36. A negative target base gives a signed result.',
    nullable: true,
    bind: ({ ansi }) => ({
      run: (digits: string, from: number, to: number) => convertBase(digits, from, to, ansi),
      neverFails: !ansi,
    }),
  }),
  scalar({
    names: ['factorial'],
    signature: 'n: int -> bigint',
    summary: 'The product of the numbers from 1 to n, or null unless n is from 0 to 20.',
    run: factorial,
    nullable: true,
    neverFails: true,
  }),
  scalar({
    names: ['width_bucket'],
    signature: `value: ${MEASURE}, start: ${MEASURE}, end: ${MEASURE}, count: bigint -> bigint`,
    summary:
      'The number of the equal-width bucket that holds the value: 0 before the start, count + 1 from the end on.',
    nullable: true,
    neverFails: true,
    bind: call => {
      if (call.types.slice(0, 3).every(type => type.kind === call.types[0].kind)) return { run: widthBucket };
      throw call.mismatch('DATA_DIFF_TYPES', 'the value and both bounds must be numbers, or intervals of one kind');
    },
  }),
];
