import { SparkError } from '../../errors/index.js';
import { literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import { STRING } from '../../types/index.js';
import { nullOnError } from '../../values/cast/conversion.js';
import { fromBase64, toBase64 } from '../../values/text/base64.js';
import { decodeText, encodeText } from '../../values/text/charset.js';
import { fromHex, toHex } from '../../values/text/hex.js';
import { encodeUtf8, makeValidUtf8 } from '../../values/text/utf8.js';
import type { Long } from '../../values/value.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, scalar } from '../definition.js';

function hex(value: Long | Uint8Array | string): string {
  if (typeof value === 'number' && value >= 0) return value.toString(16).toUpperCase();
  if (value instanceof Uint8Array) return toHex(value).toUpperCase();
  return typeof value === 'string'
    ? hex(encodeUtf8(value))
    : BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
}

function notInFormat(text: string, format: string): never {
  throw new SparkError(
    'CONVERSION_INVALID_INPUT',
    `'${text}' is not ${format}. Use try_to_binary to get null instead.`,
  );
}

/** Unlike `unbase64`, this allows only white space before the padding. */
function strictBase64(text: string): Uint8Array | undefined {
  return /[^A-Za-z0-9+/=\s]|=[^=]|===/.test(text) ? undefined : fromBase64(text);
}

const fromUtf8 = (text: string): Uint8Array => encodeUtf8(makeValidUtf8(text));

const BINARY_READERS = new Map(
  Object.entries({ hex: fromHex, base64: strictBase64, 'utf-8': fromUtf8, utf8: fromUtf8 }),
);

function bindToBinary(call: CallSite, orNull: boolean): BoundScalar {
  const format = call.constant(1);
  if (format === null) return { nullable: true, run: () => null };
  const name = `${format ?? 'hex'}`.toLowerCase();
  const read = BINARY_READERS.get(name);
  if (!read && orNull) return { nullable: true, run: () => null };
  if (!read) throw call.mismatch('INVALID_ARG_VALUE', "the format must be 'hex', 'utf-8', 'utf8' or 'base64'");
  const run = (text: string): Uint8Array => read(text) ?? notInFormat(text, name);
  return { nullable: orNull || name !== 'base64' || call.args[0].nullable, run: orNull ? nullOnError(run) : run };
}

/** `decode(value, search, result, ..., default)` is a CASE in which null matches null. */
function decodeAsCase(call: CallSite): Expr {
  const [value, ...rest] = call.args;
  const branches = rest.map((arg, index) =>
    index % 2 === 0 && index < rest.length - 1 ? call.call('<=>', value, arg) : arg,
  );
  return call.call('when', ...branches, ...(rest.length % 2 ? [] : [literal(null, STRING)]));
}

export const encodings: readonly FunctionDefinition[] = [
  scalar({
    names: ['hex'],
    signature: 'expr: bigint|binary|string -> string',
    summary: 'A number, or the bytes of a string or of binary data, in hexadecimal.',
    neverFails: true,
    run: hex,
  }),
  scalar({
    names: ['unhex'],
    signature: 'expr: string -> binary',
    summary: 'The bytes that hexadecimal digits stand for, or null for other text.',
    nullable: true,
    neverFails: true,
    run: (text: string) => fromHex(text) ?? null,
  }),
  scalar({
    names: ['base64'],
    signature: 'bin: binary -> string',
    summary: 'Bytes as Base64, in lines of 76 characters.',
    neverFails: true,
    run: (bytes: Uint8Array) => toBase64(bytes).replace(/.{76}(?!$)/g, '$&\r\n'),
  }),
  scalar({
    names: ['unbase64'],
    signature: 'str: string -> binary',
    summary: 'The bytes that Base64 text stands for.',
    run: (text: string) => fromBase64(text) ?? notInFormat(text, 'base64'),
  }),
  scalar({
    names: ['to_binary'],
    signature: 'str: string, fmt?: const string -> binary',
    summary: "The bytes of text in the format 'hex', which is the default, 'utf-8' or 'base64'.",
    bind: call => bindToBinary(call, false),
  }),
  scalar({
    names: ['try_to_binary'],
    signature: 'str: string, fmt?: const string -> binary',
    summary: 'As to_binary, with null for text that is not in the format.',
    neverFails: true,
    bind: call => bindToBinary(call, true),
  }),
  scalar({
    names: ['encode'],
    signature: 'str: string, charset: string -> binary',
    summary: 'The bytes of a string in a character set.',
    nullable: true,
    run: encodeText,
  }),
  scalar({
    names: ['decode'],
    signature: ['bin: binary, charset: string -> string', 'expr: any, search: any, result: any, ...more: any -> any'],
    summary: 'The text of bytes in a character set; or the result paired with the first search value that matches.',
    bind: call => (call.args.length === 2 ? { nullable: true, run: decodeText } : decodeAsCase(call)),
  }),
];
