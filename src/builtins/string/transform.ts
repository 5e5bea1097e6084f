import { SparkError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import { ArrayType, BINARY, type DataType } from '../../types/index.js';
import { floorMod } from '../../values/long.js';
import type { Collation } from '../../values/text/collation.js';
import { lowerCaseOf, titleCaseOf, upperCaseOf } from '../../values/text/letter-case.js';
import { unitKey } from '../../values/text/search.js';
import { sentencesOf } from '../../values/text/sentences.js';
import type { Long, Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, lastResult, scalar } from '../definition.js';
import { collationIn, searchCollationIn } from './shared.js';

function changeCase(
  names: string[],
  summary: string,
  changerOf: (collation: Collation) => (text: string) => string,
): FunctionDefinition {
  return scalar({
    names,
    signature: 'str: string -> string',
    summary,
    neverFails: true,
    bind: call => ({ run: changerOf(collationIn(call)) }),
  });
}

function repeat(text: string, times: number): string {
  checkValueLength(text.length * times, 'repeat');
  return text.repeat(Math.max(times, 0));
}

function translatorOf(from: string, to: string, collation: Collation): (text: string) => string {
  const targets = [...to];
  const table = new Map<string, string>();
  for (const [index, char] of [...from].entries()) {
    const key = unitKey(char, collation);
    // Spark marks a character that is to be dropped with U+0000.
    if (!table.has(key)) table.set(key, targets[index]?.replace('\0', '') ?? '');
  }
  const replace = (unit: string): string =>
    table.get(unitKey(unit, collation)) ??
    (unit.length > 2 || /^.\p{M}/u.test(unit) ? unit.replace(/./gsu, replace) : unit);
  if (collation.family !== 'binary') return text => text.replace(/.\p{M}?/gsu, replace);
  return text => {
    let result = '';
    for (const char of text) result += table.get(char) ?? char;
    return result;
  };
}

function bindMask(call: CallSite): BoundScalar {
  const [upper, lower, digit, other] = [1, 2, 3, 4].map(index => {
    const char = call.constant(index) as string | null;
    if (char !== null && char.length !== 1)
      throw call.mismatch('INPUT_SIZE_NOT_ONE', `argument ${index + 1} must be one character`);
    return char;
  });
  const maskOf = (char: string): string | null =>
    /\p{Lu}/u.test(char) ? upper : /\p{Ll}/u.test(char) ? lower : /\p{Nd}/u.test(char) ? digit : other;
  return { run: (text: string | null) => text?.replace(/./gs, char => maskOf(char) ?? char) ?? null };
}

function bindElt(call: CallSite): BoundScalar {
  const [index, ...inputs] = call.args;
  const type: DataType = inputs.every(input => input.type === BINARY) ? BINARY : call.stringType;
  return {
    type,
    args: [index, ...inputs.map(input => call.cast(input, type))],
    run: (place: number | null, ...values: Value[]) => {
      if (place === null) return null;
      if (call.ansi && (place < 1 || place > values.length)) {
        throw new SparkError(
          'INVALID_ARRAY_INDEX',
          `elt has ${values.length} inputs, and was asked for number ${place}.`,
        );
      }
      return values[place - 1] ?? null;
    },
  };
}

function joinPresent(separator: string | null, parts: readonly (string | null)[]): string | null {
  if (separator === null) return null;
  let result: string | undefined;
  for (const part of parts) {
    if (part === null) continue;
    result = result === undefined ? part : result + separator + part;
    checkValueLength(result.length, 'concat_ws');
  }
  return result ?? '';
}

function bindConcatWs({ args, types }: CallSite): BoundScalar {
  const hasArrays = types.some(({ kind }) => kind === 'array');
  return {
    nullable: args[0].nullable,
    run: (separator: string | null, ...parts: (string | null)[]) =>
      joinPresent(separator, hasArrays ? parts.flat() : parts),
  };
}

export const transforms: readonly FunctionDefinition[] = [
  changeCase(['upper', 'ucase'], 'The string in capital letters.', upperCaseOf),
  changeCase(['lower', 'lcase'], 'The string in small letters.', lowerCaseOf),
  changeCase(
    ['initcap'],
    'The string with the first letter of each word a capital, and the others small.',
    titleCaseOf,
  ),
  scalar({
    names: ['chr', 'char'],
    signature: 'expr: bigint -> string',
    summary: 'The character whose code is the number modulo 256; empty for a negative number.',
    neverFails: true,
    run: (code: Long) => (code < 0 ? '' : String.fromCharCode(floorMod(code, 256) as number)),
  }),
  scalar({
    names: ['repeat'],
    signature: 'str: string, n: int -> string',
    summary: 'The string so many times over.',
    run: repeat,
  }),
  scalar({
    names: ['space'],
    signature: 'n: int -> string',
    summary: 'A string of so many spaces.',
    run: (count: number) => repeat(' ', count),
  }),
  scalar({
    names: ['translate'],
    signature: 'input: string, from: string, to: string -> string',
    summary: 'The string with each character of one list replaced by the one at its place in another, or dropped.',
    neverFails: true,
    bind: call => {
      const collation = searchCollationIn(call);
      const translator = lastResult((from: string) => lastResult((to: string) => translatorOf(from, to, collation)));
      return { run: (text: string, from: string, to: string) => translator(from)(to)(text) };
    },
  }),
  scalar({
    names: ['mask'],
    signature:
      "str: strict string, upperChar?: strict string = 'X', lowerChar?: strict string = 'x', digitChar?: strict string = 'n', otherChar?: strict string = null -> string",
    summary: 'The string with its capitals, small letters, digits and other characters replaced; null keeps a kind.',
    namedArguments: true,
    nullable: true,
    acceptsNull: true,
    neverFails: true,
    bind: bindMask,
  }),
  scalar({
    names: ['elt'],
    signature: 'n: int, input: string|binary, ...inputs: string|binary -> string',
    summary: 'The nth input, counted from 1.',
    nullable: true,
    acceptsNull: true,
    bind: bindElt,
  }),
  scalar({
    names: ['concat_ws'],
    signature: 'sep: string, ...values: array<string>|string -> string',
    summary: 'The strings, and those in the arrays, joined by a separator. Nulls are left out.',
    acceptsNull: true,
    bind: bindConcatWs,
  }),
  scalar({
    names: ['sentences'],
    signature: "str: string, lang?: string = '', country?: string = '' -> array",
    summary: 'The words of each sentence in a text.',
    nullable: true,
    acceptsNull: true,
    neverFails: true,
    bind: call => ({
      type: new ArrayType(new ArrayType(call.stringType, false), false),
      run: (text: string | null) => (text === null ? null : sentencesOf(text)),
    }),
  }),
];
