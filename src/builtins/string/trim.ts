import { type Collation, trimTrailingSpaces } from '../../values/text/collation.js';
import { unitKey } from '../../values/text/search.js';
import { type FunctionDefinition, lastResult, scalar } from '../definition.js';
import { searchCollationIn } from './shared.js';

type Side = 'BOTH' | 'LEADING' | 'TRAILING';

function trimLeadingSpaces(text: string): string {
  let start = 0;
  while (text.charCodeAt(start) === 0x20) start++;
  return text.slice(start);
}

const SPACE_TRIMMERS: Record<Side, (text: string) => string> = {
  BOTH: text => trimTrailingSpaces(trimLeadingSpaces(text)),
  LEADING: trimLeadingSpaces,
  TRAILING: trimTrailingSpaces,
};

function trimmerOf(characters: string, side: Side, collation: Collation): (text: string) => string {
  const keys = new Set(Array.from(characters, char => unitKey(char, collation)));
  // Two code points may be equal to one, as a dotted i is to İ.
  const isPair = (a: string, b = ''): boolean =>
    collation.family !== 'binary' && /\p{M}/u.test(b) && keys.has(unitKey(a + b, collation));
  const isTrimmed = (char: string): boolean => keys.has(unitKey(char, collation));
  return text => {
    const chars = [...text];
    let [start, end] = [0, chars.length];
    while (side !== 'TRAILING' && start < end) {
      if (isPair(chars[start], chars[start + 1])) start += 2;
      else if (isTrimmed(chars[start])) start++;
      else break;
    }
    // Under RTRIM the last spaces hide nothing from the trim, and stay unless they are trimmed themselves.
    if (collation.trims && !keys.has(' ')) while (end > start && chars[end - 1] === ' ') end--;
    const spaces = ' '.repeat(chars.length - end);
    while (side !== 'LEADING' && start < end) {
      if (end - start > 1 && isPair(chars[end - 2], chars[end - 1])) end -= 2;
      else if (isTrimmed(chars[end - 1])) end--;
      else break;
    }
    return chars.slice(start, end).join('') + spaces;
  };
}

function trim(name: string, side: Side, where: string): FunctionDefinition {
  return scalar({
    names: [name],
    signature: ['str: string -> string', 'trimStr: string, str: string -> string'],
    summary: `The string without the spaces, or any of the given characters, at ${where}.`,
    display: ([first, second]) =>
      second === undefined ? `${name}(${first})` : `TRIM(${side} ${first} FROM ${second})`,
    neverFails: true,
    bind: call => {
      const collation = searchCollationIn(call);
      if (call.args.length === 1) return { run: SPACE_TRIMMERS[side] };
      const trimmer = lastResult((characters: string) => trimmerOf(characters, side, collation));
      return { run: (characters: string, text: string) => trimmer(characters)(text) };
    },
  });
}

export const trims: readonly FunctionDefinition[] = [
  trim('trim', 'BOTH', 'either end'),
  trim('ltrim', 'LEADING', 'its start'),
  trim('rtrim', 'TRAILING', 'its end'),
  scalar({
    names: ['btrim'],
    signature: 'str: string, trimStr?: string -> string',
    summary: 'Another way to write trim, with the string first.',
    bind: call => call.call('trim', ...call.args.toReversed()),
  }),
];
