import { AnalysisError, SparkError } from '../../errors/index.js';
import { isFoldable } from '../../plan/expr-tree.js';
import { ArrayType } from '../../types/index.js';
import { nullOnError } from '../../values/cast/conversion.js';
import { foldCase } from '../../values/text/collation.js';
import { likeMatcher, likeOnBytes } from '../../values/text/like.js';
import {
  firstMatch,
  nextMatch,
  parseReplacement,
  type Replacement,
  replaceMatches,
  splitByRegex,
} from '../../values/text/regex/matching.js';
import { compileRegex, type JavaRegex } from '../../values/text/regex/translate.js';
import type { Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type FunctionDefinition, lastResult, scalar } from '../definition.js';
import { patternCollationIn } from './shared.js';

const BACKSLASH = '\\';
const LIKE_SIGNATURE = 'str: string, pattern: string, escape?: any -> boolean';

function escapeIn(call: CallSite): string {
  if (call.args.length < 3) return BACKSLASH;
  const char = isFoldable(call.args[2]) ? call.constant(2) : null;
  if (typeof char === 'string' && char.length === 1) return char;
  throw new AnalysisError('INVALID_ESCAPE_CHAR', `The escape of ${call.name} must be a constant of one character.`);
}

/** Whether the pattern is a constant that compiles, so that matching it cannot fail. */
function isSound({ args: [, pattern] }: CallSite, compile: (pattern: string) => unknown): boolean {
  const compiles = nullOnError((text: string) => Boolean(compile(text)));
  return pattern.kind === 'literal' && typeof pattern.value === 'string' && compiles(pattern.value) === true;
}

function bindLike(call: CallSite, fold: ((text: string) => string) | undefined): BoundScalar {
  const escapeChar = escapeIn(call);
  const matcher = lastResult((pattern: string) => likeMatcher(fold?.(pattern) ?? pattern, escapeChar));
  const neverFails = isSound(call, matcher);
  return {
    neverFails,
    onBytes: neverFails && !fold ? likeOnBytes(call.constant(1) as string, escapeChar) : undefined,
    run: (text: string, pattern: string) => matcher(pattern)(fold ? fold(text) : text),
  };
}

/** Compiles a call's pattern once, or once for each change of it. */
function compilerIn(call: CallSite): (pattern: string) => JavaRegex {
  const { ignoresCase } = patternCollationIn(call);
  return lastResult((pattern: string) => compileRegex(pattern, ignoresCase));
}

/** A `bind` for a function of a text, a pattern and a number. */
function withRegex(run: (text: string, regex: JavaRegex, number: number) => Value): (call: CallSite) => BoundScalar {
  return call => {
    const compile = compilerIn(call);
    return { run: (text: string, pattern: string, number: number) => run(text, compile(pattern), number) };
  };
}

function bindRlike(call: CallSite): BoundScalar {
  const compile = compilerIn(call);
  return {
    neverFails: isSound(call, compile),
    run: (text: string, pattern: string) => {
      const { regex } = compile(pattern);
      regex.lastIndex = 0;
      return regex.test(text);
    },
  };
}

function groupOf(match: RegExpExecArray, { groups }: JavaRegex, group: number): string {
  if (group >= 0 && group < groups.length) return match[groups[group]] ?? '';
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
    `The regular expression has no group ${group}. Choose from 0, the whole match, to ${groups.length - 1}.`,
  );
}

function extractAll(text: string, regex: JavaRegex, group: number): string[] {
  const found: string[] = [];
  for (let match = firstMatch(regex, text); match; match = nextMatch(regex, match))
    found.push(groupOf(match, regex, group));
  return found;
}

function bindReplace(call: CallSite): BoundScalar {
  const compile = compilerIn(call);
  if (((call.constant(3) as number | null) ?? 1) < 1)
    throw call.mismatch('VALUE_OUT_OF_RANGE', 'the position counts from 1');
  const replacerOf = lastResult((regex: JavaRegex) =>
    lastResult((replacement: string) => {
      let parsed: Replacement | undefined;
      const read = (): Replacement => {
        parsed ??= parseReplacement(replacement, regex);
        return parsed;
      };
      return (text: string) => replaceMatches(regex, text, read);
    }),
  );
  return {
    run: (text: string, pattern: string, replacement: string, position: number) => {
      const replace = replacerOf(compile(pattern))(replacement);
      if (position === 1) return replace(text);
      return position > text.length ? text : text.slice(0, position - 1) + replace(text.slice(position - 1));
    },
  };
}

export const patterns: readonly FunctionDefinition[] = [
  scalar({
    names: ['like'],
    signature: LIKE_SIGNATURE,
    summary: 'Whether a string matches a pattern in which _ is any character and % is any number of them.',
    display: ([text, pattern, char = BACKSLASH]) =>
      `${text} LIKE ${pattern}${char === BACKSLASH ? '' : ` ESCAPE '${char}'`}`,
    bind: call => bindLike(call, patternCollationIn(call).ignoresCase ? foldCase : undefined),
  }),
  scalar({
    names: ['ilike'],
    signature: LIKE_SIGNATURE,
    summary: 'Whether a string matches a LIKE pattern, whatever the case of its letters.',
    display: ([text, pattern]) => `ilike(${text}, ${pattern})`,
    bind: call => bindLike(call, patternCollationIn(call).ignoresCase ? foldCase : text => text.toLowerCase()),
  }),
  scalar({
    names: ['rlike', 'regexp', 'regexp_like'],
    signature: 'str: string, regexp: string -> boolean',
    summary: "Whether a regular expression, in Java's dialect, matches anywhere in a string.",
    display: (args, call) => `${call.name.toUpperCase()}(${args.join(', ')})`,
    bind: bindRlike,
  }),
  scalar({
    names: ['regexp_extract'],
    signature: 'str: string, regexp: string, idx?: int = 1 -> string',
    summary: 'A group of the first match of a regular expression, or an empty string.',
    bind: withRegex((text, regex, group) => {
      const match = firstMatch(regex, text);
      return match ? groupOf(match, regex, group) : '';
    }),
  }),
  scalar({
    names: ['regexp_extract_all'],
    signature: 'str: string, regexp: string, idx?: int = 1 -> array<string>',
    summary: 'A group of every match of a regular expression.',
    bind: call => ({ ...withRegex(extractAll)(call), type: new ArrayType(call.stringType) }),
  }),
  scalar({
    names: ['regexp_count'],
    signature: 'str: string, regexp: string -> int',
    summary: 'The number of matches of a regular expression.',
    bind: withRegex((text, regex) => extractAll(text, regex, 0).length),
  }),
  scalar({
    names: ['regexp_substr'],
    signature: 'str: string, regexp: string -> string',
    summary: 'The first match of a regular expression, or null when there is none or it is empty.',
    nullable: true,
    bind: withRegex((text, regex) => firstMatch(regex, text)?.[0] || null),
  }),
  scalar({
    names: ['regexp_instr'],
    signature: 'str: string, regexp: string, idx?: int = 0 -> int',
    summary: 'The position, from 1, of the first match of a regular expression, or 0.',
    // Spark ignores the group, and counts UTF-16 units here.
    bind: withRegex((text, regex) => (firstMatch(regex, text)?.index ?? -1) + 1),
  }),
  scalar({
    names: ['regexp_replace'],
    signature: 'str: string, regexp: string, rep: string, position?: const int = 1 -> string',
    summary: 'The string with every match from a position on replaced. In the replacement, $1 is the first group.',
    bind: bindReplace,
  }),
  scalar({
    names: ['split'],
    signature: 'str: string, regex: string, limit?: int = -1 -> array<string>',
    summary: 'The parts of a string between the matches of a regular expression: at most the limit, if it is positive.',
    bind: call => ({
      ...withRegex((text, regex, limit) => splitByRegex(regex, text, limit))(call),
      type: new ArrayType(call.stringType, false),
    }),
  }),
];
