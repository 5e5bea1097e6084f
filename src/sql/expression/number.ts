import type { LiteralNode } from '../../syntax/expr.js';
import * as T from '../../types/index.js';
import { toLong } from '../../values/long.js';
import type { Cursor } from '../cursor.js';
import type { Token } from '../lexer.js';
import { literalNode } from '../nodes.js';

const SUFFIXED: Record<string, [type: T.DataType, bits: number]> = {
  Y: [T.BYTE, 8],
  S: [T.SHORT, 16],
  L: [T.LONG, 64],
};

const FLOAT_MAX = 3.4028234663852886e38;

const fits = (value: bigint, bits: number): boolean => BigInt.asIntN(bits, value) === value;

/** A number and its sign. The sign is part of the literal, which is how the least INT can be written. */
export function numberLiteral(cursor: Cursor): LiteralNode {
  const sign = cursor.take('-') ? '-' : '';
  if (cursor.peek().kind !== 'number') throw cursor.unexpected('a number');
  const token = cursor.next();
  if (/^\d{1,9}$/.test(token.text)) return literalNode(Number(sign + token.text) | 0, T.INT);
  const [, digits, suffix] = /^(.*?)(BD|[YSLDF]|)$/.exec(sign + token.text.toUpperCase())!;
  if (suffix === 'F' || suffix === 'D' || (suffix === '' && digits.includes('E'))) {
    const single = suffix === 'F';
    const value = Number(digits);
    const type = single ? T.FLOAT : T.DOUBLE;
    if (Math.abs(value) > (single ? FLOAT_MAX : Number.MAX_VALUE)) throw outOfRange(cursor, token, type);
    return literalNode(single ? Math.fround(value) : value, type);
  }
  if (suffix === 'BD' || digits.includes('.')) return cursor.located(token, () => decimalLiteral(digits));
  const value = BigInt(digits);
  if (suffix !== '') {
    const [type, bits] = SUFFIXED[suffix];
    if (!fits(value, bits)) throw outOfRange(cursor, token, type);
    return literalNode(toLong(value), type);
  }
  if (fits(value, 64)) return literalNode(toLong(value), fits(value, 32) ? T.INT : T.LONG);
  return cursor.located(token, () => decimalLiteral(digits));
}

function decimalLiteral(text: string): LiteralNode {
  const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d*)(?:\.(\d*))?(?:E(.*))?$/.exec(text)!;
  const digits = (whole + fraction).replace(/^0+(?=.)/, '');
  const shift = Number(exponent) - fraction.length;
  const [zeros, scale] = [Math.max(shift, 0), Math.max(-shift, 0)];
  const type = new T.DecimalType(Math.max(digits.length + (digits === '0' ? 0 : zeros), scale), scale);
  return literalNode(digits === '0' ? 0 : toLong(BigInt(sign + digits + '0'.repeat(zeros))), type);
}

function outOfRange(cursor: Cursor, token: Token, type: T.DataType): Error {
  return cursor.error('INVALID_NUMERIC_LITERAL_RANGE', `${token.text} is outside the range of ${type.sql}.`, token);
}
