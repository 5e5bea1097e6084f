import { SparkError } from '../../errors/index.js';
import { checkValueLength } from '../../errors/limits.js';
import { DEFAULT_COLLATION } from '../../types/index.js';
import { codePointCount, skipCodePoints } from '../../values/text/code-points.js';
import type { Collation } from '../../values/text/collation.js';
import { partsTest } from '../../values/text/on-bytes.js';
import { haystackOf, significant, splitOn } from '../../values/text/search.js';
import { staticValue } from '../coercion/static-value.js';
import { type FunctionDefinition, scalar } from '../definition.js';
import { collationIn, searchCollationIn } from './shared.js';

type Test = (text: string, part: string) => boolean;

/** Bytes as a string with one character for each, so that they can be searched as text is. */
const asText = (bytes: Uint8Array): string => bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');

function predicate(
  name: 'contains' | 'startswith' | 'endswith',
  summary: string,
  exact: Test,
  collated: (collation: Collation) => Test,
): FunctionDefinition {
  return scalar({
    names: [name],
    signature: 'left: string|binary, right: string|binary -> boolean',
    summary,
    neverFails: true,
    bind: call => {
      if (call.types.every(type => type.kind === 'binary')) {
        return { nullable: true, run: (bytes: Uint8Array, part: Uint8Array) => exact(asText(bytes), asText(part)) };
      }
      const collation = searchCollationIn(call);
      const args = call.args.map(arg => call.cast(arg, call.stringType));
      if (collation.name === DEFAULT_COLLATION) {
        const part = staticValue(args[1]);
        const parts =
          typeof part === 'string' && { contains: ['', part, ''], startswith: [part, ''], endswith: ['', part] }[name];
        return { args, run: exact, onBytes: parts ? partsTest(parts) : undefined };
      }
      const test = collated(collation);
      const run: Test = (text, part) =>
        significant(part, collation) === '' || test(significant(text, collation), significant(part, collation));
      return { args, run };
    },
  });
}

/** The position of a part from a position on, both counted in code points from 1, or 0. */
function locate(text: string, written: string, start: number, collation: Collation): number {
  const part = significant(written, collation);
  if (start < 1 || part === '') return Number(start >= 1);
  const span = haystackOf(text, collation).find(part, skipCodePoints(text, start - 1));
  return span ? codePointCount(text.slice(0, span.start)) + 1 : 0;
}

function substringIndex(text: string, delimiter: string, count: number, collation: Collation): string {
  if (delimiter === '' || count === 0) return '';
  const haystack = haystackOf(text, collation);
  // Each search starts one unit on from the last match's start, so matches may overlap.
  let span = count > 0 ? haystack.find(delimiter, 0) : haystack.findLast(delimiter, text.length);
  for (let left = Math.abs(count) - 1; span && left > 0; left--) {
    span = count > 0 ? haystack.find(delimiter, span.start + 1) : haystack.findLast(delimiter, span.end - 1);
  }
  return !span ? text : count > 0 ? text.slice(0, span.start) : text.slice(span.end);
}

export const searches: readonly FunctionDefinition[] = [
  predicate(
    'contains',
    'Whether the second value occurs in the first.',
    (text, part) => text.includes(part),
    collation => (text, part) => haystackOf(text, collation).find(part, 0) !== undefined,
  ),
  predicate(
    'startswith',
    'Whether the first value starts with the second.',
    (text, part) => text.startsWith(part),
    collation => (text, part) => haystackOf(text, collation).find(part, 0)?.start === 0,
  ),
  predicate(
    'endswith',
    'Whether the first value ends with the second.',
    (text, part) => text.endsWith(part),
    collation => (text, part) => haystackOf(text, collation).findLast(part, text.length)?.end === text.length,
  ),
  scalar({
    names: ['instr'],
    signature: 'str: string, substr: string -> int',
    summary: 'The position, from 1, where the second string first occurs in the first, or 0.',
    neverFails: true,
    bind: call => {
      const collation = searchCollationIn(call);
      return { run: (text: string, part: string) => locate(text, part, 1, collation) };
    },
  }),
  scalar({
    names: ['locate', 'position'],
    signature: 'substr: string, str: string, pos?: int = 1 -> int',
    summary: 'The position, from 1, where the first string occurs in the second at or after a position, or 0.',
    neverFails: true,
    acceptsNull: true,
    bind: call => {
      const collation = searchCollationIn(call);
      return {
        nullable: call.args[0].nullable || call.args[1].nullable,
        // A null position gives 0, as in Hive.
        run: (part: string | null, text: string | null, start: number | null) =>
          start === null ? 0 : part === null || text === null ? null : locate(text, part, start, collation),
      };
    },
  }),
  scalar({
    names: ['find_in_set'],
    signature: 'str: string, str_array: string -> int',
    summary: 'The position, from 1, of a string in a comma-separated list, or 0.',
    neverFails: true,
    bind: call => {
      const { compare } = collationIn(call);
      return { run: (text: string, list: string) => list.split(',').findIndex(item => compare(item, text) === 0) + 1 };
    },
  }),
  scalar({
    names: ['replace'],
    signature: "str: string, search: string, replace?: string = '' -> string",
    summary: 'The string with every occurrence of one string replaced by another, or removed.',
    bind: call => {
      const collation = searchCollationIn(call);
      return {
        run: (text: string, search: string, replacement: string) => {
          const pieces = splitOn(text, search, collation);
          checkValueLength((pieces.length - 1) * replacement.length, 'replace');
          return pieces.join(replacement);
        },
      };
    },
  }),
  scalar({
    names: ['substring_index'],
    signature: 'str: string, delim: string, count: int -> string',
    summary: 'What comes before the nth delimiter, or for a negative count what follows the nth from the end.',
    neverFails: true,
    bind: call => {
      const collation = searchCollationIn(call);
      return {
        run: (text: string, delimiter: string, count: number) =>
          substringIndex(text, significant(delimiter, collation), count, collation),
      };
    },
  }),
  scalar({
    names: ['split_part'],
    signature: 'str: string, delimiter: string, partNum: int -> string',
    summary: 'The nth part between delimiters, counted from 1 or back from the end; empty when there are too few.',
    nullable: true,
    bind: call => {
      const collation = searchCollationIn(call);
      return {
        run: (text: string, delimiter: string, part: number) => {
          if (part === 0) throw new SparkError('INVALID_INDEX_OF_ZERO', 'split_part counts from 1, or back from -1.');
          return splitOn(text, significant(delimiter, collation), collation).at(part > 0 ? part - 1 : part) ?? '';
        },
      };
    },
  }),
];
