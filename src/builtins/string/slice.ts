import { checkValueLength } from '../../errors/limits.js';
import { literal, prefix } from '../../plan/build.js';
import { BINARY } from '../../types/index.js';
import { joinBytes } from '../../values/bytes.js';
import { codePointCount, sliceCodePoints } from '../../values/text/code-points.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, scalar } from '../definition.js';
import { isBinary } from './shared.js';

/** What the functions here need of a string, which counts code points, or of binary data. */
interface Sequence<Item> {
  count(value: Item): number;
  slice(value: Item, start: number, end: number): Item;
  join(parts: Item[]): Item;
  repeat(value: Item, times: number): Item;
}

const TEXT: Sequence<string> = {
  count: codePointCount,
  slice: sliceCodePoints,
  join: parts => parts.join(''),
  repeat: (text, times) => text.repeat(times),
};

const BYTES: Sequence<Uint8Array> = {
  count: bytes => bytes.length,
  slice: (bytes, start, end) => bytes.subarray(start, end),
  join: joinBytes,
  repeat: (bytes, times) => new Uint8Array(bytes.length * times).map((_, at) => bytes[at % bytes.length]),
};

const sequenceOf = (bytes: boolean): Sequence<never> => (bytes ? BYTES : TEXT) as Sequence<never>;

const MAX_INT = 2 ** 31 - 1;

/** Positions count from 1, and from the end when negative; 0 is like 1. */
function substringOf<Item>({ count, slice }: Sequence<Item>): (value: Item, position: number, length: number) => Item {
  return (value, position, length) => {
    const start = position > 0 ? position - 1 : position < 0 ? count(value) + position : 0;
    return slice(value, Math.max(start, 0), Math.max(start + length, 0));
  };
}

function bindOverlay(call: CallSite): BoundScalar {
  if (call.types[0].kind !== call.types[1].kind) {
    throw call.mismatch('DATA_DIFF_TYPES', 'the input and its replacement must both be STRING or both be BINARY');
  }
  const sequence = sequenceOf(isBinary(call));
  const substring = substringOf(sequence);
  return {
    run: (input: never, replacement: never, position: number, length: number) => {
      const rest = (position + (length < 0 ? sequence.count(replacement) : length)) | 0;
      return sequence.join([substring(input, 1, (position - 1) | 0), replacement, substring(input, rest, MAX_INT)]);
    },
  };
}

function pad(name: 'lpad' | 'rpad', side: string): FunctionDefinition {
  return scalar({
    names: [name],
    signature: 'str: string|binary, len: int, pad?: string|binary -> str',
    summary: `The value cut to a length, or filled to it on the ${side} with spaces, zero bytes or the given padding.`,
    bind: call => {
      const [value, length, padding] = call.args;
      const bytes = isBinary(call) && (!padding || padding.type === BINARY);
      const fitted = (arg: typeof value): typeof value => (bytes ? arg : call.cast(arg, call.stringType));
      const filler = padding
        ? fitted(padding)
        : bytes
          ? literal(Uint8Array.of(0), BINARY)
          : literal(' ', call.stringType);
      const { count, slice, join, repeat } = sequenceOf(bytes);
      const run = (input: never, size: number, unit: never): never => {
        const missing = size - count(input);
        if (missing <= 0 || count(unit) === 0) return slice(input, 0, Math.max(size, 0));
        checkValueLength(size, name);
        const fill = slice(repeat(unit, Math.ceil(missing / count(unit))), 0, missing);
        return join(name === 'lpad' ? [fill, input] : [input, fill]);
      };
      return { type: filler.type, args: [fitted(value), length, filler], display: prefix(name), run };
    },
  });
}

export const slices: readonly FunctionDefinition[] = [
  scalar({
    names: ['substring', 'substr'],
    signature: `str: string|binary, pos: int, len?: int = ${MAX_INT} -> str`,
    summary: 'The part that starts at a position, counted from 1 or back from the end, and has at most the length.',
    neverFails: true,
    bind: call => ({ run: substringOf(sequenceOf(isBinary(call))) }),
  }),
  scalar({
    names: ['left'],
    signature: 'str: string|binary, len: int -> str',
    summary: 'The first characters of a string, or the first bytes of binary data.',
    neverFails: true,
    bind: call => {
      const { slice } = sequenceOf(isBinary(call));
      return { run: (value: never, length: number) => slice(value, 0, Math.max(length, 0)) };
    },
  }),
  scalar({
    names: ['right'],
    signature: 'str: string, len: int -> string',
    summary: 'The last characters of a string.',
    nullable: true,
    neverFails: true,
    run: (text: string, length: number) =>
      sliceCodePoints(text, Math.max(codePointCount(text) - length, 0), text.length),
  }),
  scalar({
    names: ['overlay'],
    signature: 'input: string|binary, replace: string|binary, pos: int, len?: int = -1 -> input',
    summary: 'The input with a part replaced: by default, one as long as the replacement.',
    neverFails: true,
    bind: bindOverlay,
  }),
  pad('lpad', 'left'),
  pad('rpad', 'right'),
];
